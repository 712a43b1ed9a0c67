"""Grouping faults by cause, and shrinking a game for each."""
