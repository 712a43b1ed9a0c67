"""A security game as matrices: a row for each set of targets that can be covered at once."""

from collections.abc import Sequence
from fractions import Fraction

from exact import limits
from exact.errors import InputError, UndecidedError
from exact.geometry.deployments import members, pure_strategies
from exact.model.bayesian import AttackerType
from exact.model.commitment import AnyGame, side_of
from exact.model.game import DefenderSide, Game
from exact.model.normal_form import FollowerType, NormalFormGame
from exact.model.targets import Payoff


def normal_form(game: AnyGame) -> NormalFormGame:
    """The same game, with the defender's pure strategies listed as rows.

    Parameters
    ----------
    game : Game, BayesianSecurityGame or NormalFormGame
        One that is in normal form already is returned as it is.

    Returns
    -------
    NormalFormGame
        It has a row for each set of targets that can be covered at once, smaller sets first, and
        a column for each target. Its optimal value is the security game's.

    Raises
    ------
    InputError
        If `game` is not a game.
    UndecidedError
        If there are too many such sets to list.

    Examples
    --------
    >>> from exact import load_game
    >>> normal_form(load_game("figure-1")).leader
    ('{}', '{t1}', '{t2}')
    """
    if not isinstance(game, AnyGame):
        raise InputError(f"expected a game, found {type(game).__name__}; load_game reads one")
    if isinstance(game, NormalFormGame):
        return game
    side = side_of(game)
    types = [AttackerType("attacker", 1, game.targets)] if isinstance(game, Game) else game.types
    columns = len(types) * len(side.names)
    # These targets are each a row by themselves, which bounds the size before any row is listed.
    alone = {t for r in side.resources if r.count and r.subsets for s in r.schedules for t in s}
    if not side.whole_schedules:
        _check_cells((len(alone) + 1) * columns)
    sets = covered_sets(side)
    _check_cells(len(sets) * columns)

    def matrix(payoffs: Sequence[Payoff]) -> list[list[Fraction]]:
        return [
            [p.covered if covered >> t & 1 else p.uncovered for t, p in enumerate(payoffs)]
            for covered in sets
        ]

    expanded = [
        FollowerType(
            entry.name,
            entry.probability,
            matrix([target.defender for target in entry.targets]),
            matrix([target.attacker for target in entry.targets]),
            side.names,
        )
        for entry in types
    ]
    return NormalFormGame(expanded, _row_names(side, sets))


def covered_sets(side: DefenderSide) -> list[int]:
    """The rows of the normal form, in order, as bit masks of the covered targets."""
    return sorted(pure_strategies(side), key=lambda covered: (covered.bit_count(), covered))


def _row_names(side: DefenderSide, sets: Sequence[int]) -> list[str] | None:
    """Each set written out, unless two would read the same or one would be too long."""
    names = ["{" + ", ".join(side.names[t] for t in members(covered)) + "}" for covered in sets]
    usable = len(set(names)) == len(names) and max(map(len, names)) <= limits.MAX_NAME_LENGTH
    return names if usable else None


def _check_cells(cells: int) -> None:
    if cells > limits.MAX_PAYOFF_CELLS:
        raise UndecidedError(
            f"the normal form has more than {limits.MAX_PAYOFF_CELLS:,} cells, too many to list"
        )
