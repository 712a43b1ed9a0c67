"""What a caller may say about a source, and the notes that a reader gives back."""

from dataclasses import dataclass

from exact.errors import InputError
from exact.rational import FloatReading, excerpt


class ReadingWarning(UserWarning):
    """Says what part of a source was read as what, or what was passed over.

    The game was read all the same. On the command line these are the lines that start `note:`.

    Examples
    --------
    >>> import io, warnings
    >>> from exact import load_game
    >>> with warnings.catch_warnings(record=True, action="always") as notes:
    ...     game = load_game(io.StringIO("target,value\\ngate,5\\ndock,1"), resources=1)
    >>> print(notes[0].message)
    a list of values is read as a zero-sum game: ...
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


def flag(option: str) -> str:
    """The command line's spelling of a field of `ReadingOptions`."""
    return {"zero_sum": "--zero-sum-matrix", "floats": "floats="}.get(option, f"--{option}")
