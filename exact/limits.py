"""Stated limits. Input past one is an `InputError`; work past one is an `UndecidedError`."""

MAX_FILE_BYTES = 128 * 2**20
MAX_NESTING = 100
MAX_CELLS = 20_000_000
MAX_ROWS = 2**20
MAX_COLUMNS = 16_384
MAX_TITLE_ROWS = 100

MAX_DIGITS = 100_000
MAX_EXPONENT = 10_000
# Exponents let a small file stand for huge numbers, so a game's digits are also counted in all.
MAX_TOTAL_DIGITS = 100_000_000

MAX_TARGETS = 1_000_000
MAX_UNITS = 1_000_000
MAX_NAME_LENGTH = 1_000
MAX_TYPES = 10_000
# Over all types: the cells of a game in normal form, or the targets of a Bayesian security game.
MAX_PAYOFF_CELLS = 1_000_000

MAX_LISTED_DEPLOYMENTS = 200_000
MAX_ENUMERATED_TARGETS = 16
MAX_ENUMERATED_ROWS = 2_000
# Learning a matrix game: its rows, and the vertices of one region, each of which takes a query.
MAX_LEARNED_ROWS = 64
MAX_LEARNED_VERTICES = 10_000
MAX_NFG_CELLS = 1_000_000
