"""The attacker's best response under each of the three tie rules."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Literal, get_args

from flint import fmpq

from exact.errors import InputError
from exact.geometry.attacker import AttackerUtilities
from exact.geometry.representations import to_coverage
from exact.model.commitment import require_paper_model
from exact.model.game import Game
from exact.rational import Number, from_fmpq, to_point
from exact.solvers.minimax import best_values

TieRule = Literal["paper", "strong", "adversarial"]
TIE_RULES: tuple[TieRule, ...] = get_args(TieRule)


class Responder:
    """Answers many coverage vectors of one game with the position of the attacked target."""

    def __init__(self, game: Game, ties: TieRule) -> None:
        if ties not in TIE_RULES:
            raise InputError(f"ties must be one of {', '.join(TIE_RULES)}, found {ties!r}")
        self._game = game
        self._ties = ties
        self._utilities = AttackerUtilities.of(game)

    def __call__(self, point: Sequence[fmpq]) -> int:
        tied = self._utilities.best_responses(point)
        if len(tied) == 1:
            return tied[0]
        if self._ties == "paper":
            return min(tied, key=self.paper_order.index)
        choose = max if self._ties == "strong" else min
        return choose(tied, key=lambda t: self._game.targets[t].defender.at(from_fmpq(point[t])))

    @cached_property
    def paper_order(self) -> list[int]:
        """By the best value the defender can reach when each is attacked, then by position."""
        require_paper_model(self._game, "the tie rule 'paper'")
        values = best_values(self._game)
        return sorted(range(len(values)), key=lambda t: (values[t] is None, -(values[t] or 0)))


def best_response(game: Game, coverage: Iterable[Number], *, ties: TieRule = "strong") -> str:
    """The target that the attacker picks against a coverage.

    Parameters
    ----------
    game : Game
    coverage : iterable of int, str, Fraction or Decimal
        The probability of covering each target, in the game's order, or by name in a mapping or a
        pandas Series. It need not be implementable.
    ties : {"strong", "adversarial", "paper"}
        Of his equally good targets, he picks the defender's best at this coverage, her worst, or
        the first in the paper's fixed order: by the most that she can earn with each attacked.

    Returns
    -------
    str
        The target's name.

    Raises
    ------
    InputError
        If the game has no single attacker, the tie rule is unknown, or `coverage` is not one number
        for each target.

    Examples
    --------
    >>> from exact import load_game
    >>> game = load_game("figure-1")
    >>> best_response(game, ["1/3", "2/3"]), best_response(game, ["1/2", "1/2"])
    ('t1', 't2')
    """
    if not isinstance(game, Game):
        raise InputError(f"expected a Game, with one attacker, found {type(game).__name__}")
    point = to_point(to_coverage(coverage, len(game.targets), game.names))
    return game.names[Responder(game, ties)(point)]
