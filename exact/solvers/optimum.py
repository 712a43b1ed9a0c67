"""The answer to a game with one attacker."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from exact.model.game import Game
from exact.model.strategy import Deployment


@dataclass(frozen=True, repr=False)
class Optimum:
    """The fields of `exact.Solution`, which describes them and adds the certificate."""

    value: Fraction
    attacker_value: Fraction
    attacked: str
    coverage: tuple[Fraction, ...]
    strategy: Sequence[Deployment]
    game: Game
    method: str
