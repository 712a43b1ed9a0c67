"""The solvers' answers, without their proofs."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from exact.model.commitment import AnyGame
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


@dataclass(frozen=True, repr=False)
class Outcome:
    """A strategy in any game, and what comes of it. `exact.Commitment` describes the fields.

    `point` is the coverage, or the probability of each row. A row is played as a deployment that
    covers it.
    """

    value: Fraction
    responses: tuple[str, ...]
    follower_values: tuple[Fraction, ...]
    point: tuple[Fraction, ...]
    deployments: Sequence[Deployment]
    game: AnyGame
