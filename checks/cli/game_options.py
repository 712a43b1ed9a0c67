"""The options of every command that reads a game, and the notes that reading gives."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, cast

import click

from exact import Game, InputError
from exact.formats.loading import read_game
from exact.formats.options import ReadingOptions, flag
from exact.formats.reading import GameOrSide
from exact.model.commitment import AnyGame, outside_paper_model

_OPTIONS = {
    "resources": click.option(
        "--resources",
        type=click.IntRange(min=0),
        metavar="N",
        help="The number of units, if GAME gives none. Without schedules, each covers any target.",
    ),
    "sheet": click.option("--sheet", metavar="NAME", help="The worksheet with GAME's payoffs."),
    "ignore": click.option(
        "--ignore",
        metavar="NAME",
        multiple=True,
        help="Pass over this column or sheet of GAME; 'schedules' passes over all schedules.",
    ),
    "encoding": click.option(
        "--encoding", metavar="NAME", help="GAME's legacy code page, such as cp1251."
    ),
    "leader": click.option(
        "--leader", metavar="PLAYER", help="Who leads in a matrix or .nfg file: 1, 2 or a name."
    ),
    "zero_sum_matrix": click.option(
        "--zero-sum-matrix",
        is_flag=True,
        help="GAME is one matrix: the row player's gains, which the column player loses.",
    ),
}


@dataclass(frozen=True)
class GameReader:
    """Reads GAME as the options say, and prints the notes on standard error."""

    options: ReadingOptions

    def any_game(self, source: str) -> AnyGame:
        return cast(AnyGame, self._read(source, with_attacker=True))

    def game(self, source: str) -> Game:
        """A security game with one attacker, for commands that take no other kind."""
        game = self.any_game(source)
        if not isinstance(game, Game):
            raise InputError(
                f"{source}: this command needs a security game with one attacker, "
                f"but {outside_paper_model(game)}"
            )
        return game

    def side(self, source: str) -> GameOrSide:
        """The follower's payoffs are left out, unless he has several types."""
        return self._read(source, with_attacker=False)

    def game_or_side(self, source: str) -> GameOrSide:
        """The defender's side only where the source has no attacker's payoffs at all."""
        return self._read(source, with_attacker=None)

    def refuse_options(self, reason: str) -> None:
        """For a run without a game, where the options would have no effect."""
        for name, default in vars(ReadingOptions()).items():
            if getattr(self.options, name) != default:
                raise click.UsageError(f"{flag(name)} {reason}")

    def _read(self, source: str, with_attacker: bool | None) -> GameOrSide:
        game, notes = read_game(source, self.options, with_attacker=with_attacker)
        for note in notes:
            click.echo(f"note: {note}", err=True)
        return game


def game_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the reading options to a command, which receives them as `reader`, a `GameReader`."""

    @functools.wraps(command)
    def with_reader(**arguments: Any) -> Any:
        chosen = {name.removesuffix("_matrix"): arguments.pop(name) for name in _OPTIONS}
        return command(reader=GameReader(ReadingOptions(**chosen)), **arguments)

    for option in reversed(_OPTIONS.values()):
        with_reader = option(with_reader)
    return with_reader
