"""The sets from which a leader picks a strategy."""
