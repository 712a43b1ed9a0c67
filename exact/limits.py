"""Stated limits. Input past one is an `InputError`; work past one is an `UndecidedError`."""

MAX_DIGITS = 100_000
MAX_EXPONENT = 10_000

MAX_LISTED_DEPLOYMENTS = 200_000
MAX_ENUMERATED_TARGETS = 16
MAX_ENUMERATED_ROWS = 2_000
