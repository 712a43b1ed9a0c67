"""What a caller may say about a source, and the notes that a reader gives back."""

from dataclasses import dataclass

from exact.errors import InputError
from exact.rational import FloatReading, excerpt


class ReadingWarning(UserWarning):
    """Says what part of a source was read as what, or what was passed over.

    The game was read all the same. On the command line these are the lines that start `note:`.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings(action="error", category=ReadingWarning):
    ...     pass  # in here, a source that needs a note is refused
    """


@dataclass(frozen=True)
class ReadingOptions:
    """The keywords of `load_game`, which documents them."""

    resources: int | None = None
    floats: FloatReading | None = None
    encoding: str | None = None
    sheet: str | None = None
    ignore: tuple[str, ...] = ()
    leader: str | int | None = None
    zero_sum: bool = False

    def __post_init__(self) -> None:
        if self.floats not in (None, "decimal", "binary"):
            raise InputError(f'floats must be "decimal" or "binary", found {excerpt(self.floats)}')
