"""The two ways a call can end without a result."""


class InputError(ValueError):
    """A game, file or argument is wrong. The message names the place and the cause."""


class UndecidedError(RuntimeError):
    """A limit, a time-out or a failing back end stopped the work. Never a verdict."""
