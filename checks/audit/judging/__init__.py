"""Judging one answer against the exact truth."""
