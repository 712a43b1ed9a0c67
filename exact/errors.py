"""The two ways a call can end without a result, and the words for a fault of our own."""

INTERNAL_ERROR = "internal error"
TRACEBACK_ADVICE = "set EXACT_SSG_TRACEBACK=1 to see where"


class InputError(ValueError):
    """A game, file or argument is wrong, or a file cannot be written.

    The message names the place and the cause. The command prints it and exits with code 2.

    Examples
    --------
    >>> from exact import InputError, load_game
    >>> try:
    ...     load_game("no-such-game.json")
    ... except InputError as error:
    ...     print(error)
    no-such-game.json: no such file or example; ...
    """


class UndecidedError(RuntimeError):
    """A limit, a time-out or a failing back end stopped the work.

    It is never a verdict: nothing is known about the game or the claim, and the same call may
    succeed with a higher limit. The command prints the message and exits with code 3.

    Examples
    --------
    >>> from exact import TimeLimitError, UndecidedError
    >>> issubclass(TimeLimitError, UndecidedError)
    True
    """


def internal_error_text(error: BaseException) -> str:
    """Describe an exception that we did not expect, so that nobody takes it for a limit.

    >>> internal_error_text(KeyError("t1"))
    "internal error (KeyError: 't1')"
    """
    return f"{INTERNAL_ERROR} ({type(error).__name__}: {error})"
