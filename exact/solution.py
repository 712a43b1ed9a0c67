"""What `solve` returns: a `Solution` for a `Game`, and a `Commitment` for the other games."""

import math
import random
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from flint import fmpq

from exact.errors import UndecidedError
from exact.formats.commitments import commitment_certificate
from exact.formats.documents import Document
from exact.formats.solutions import certificate_document
from exact.model.commitment import followers
from exact.model.normal_form import NormalFormGame
from exact.model.notebook import commitment_html, solution_html
from exact.model.strategy import Deployment
from exact.rational import readable, to_fmpq
from exact.solvers.minimax import Minimax, Proof
from exact.solvers.optimum import Optimum, Outcome
from exact.solvers.response_tree import TreeProof
from exact.spaces.comb_sampling import Comb


@dataclass(frozen=True, repr=False)
class Solution(Optimum):
    """An optimal strategy for a security game with one attacker.

    Where schedules are closed under subsets it is conservative: no optimal strategy has a smaller
    sum of coverage.

    Attributes
    ----------
    value, attacker_value : Fraction
        What the defender and the attacker expect.
    attacked : str
        The attacker's target. He breaks ties for the defender; among equal optima it is the first.
    coverage : tuple of Fraction
        The probability that each target is covered.
    strategy : sequence of Deployment
        At most n + 1 for n targets. A very large strategy builds each when it is asked for.
    game : Game
    method : str
        The method that `solve` was given.

    Examples
    --------
    >>> import random
    >>> from checks.verifier import verify
    >>> from exact import load_game, solve
    >>> solution = solve(load_game("figure-1"))
    >>> solution.value, solution.attacked
    (Fraction(-1, 3), 't1')
    >>> solution.sample(random.Random(0)).covered
    ('t2',)
    >>> verify(solution.certificate()).valid
    True
    """

    _proof: "Proof | Commitment | None" = field(default=None, compare=False)

    @property
    def names(self) -> tuple[str, ...]:
        """The targets, in the order of `coverage`."""
        return self.game.names

    @property
    def responses(self) -> tuple[str]:
        """`attacked`, in the form that a `Commitment` gives for each type."""
        return (self.attacked,)

    def certificate(self) -> Document:
        """The JSON object that `verify` checks.

        Enumeration leaves no proof of optimality, so for `vertices` one is found now. It verifies
        only if the two methods agree.
        """
        proof = self._proof
        if isinstance(proof, Commitment):
            return proof.certificate()
        if proof is None:
            minimax = Minimax(self.game)
            minimax.optimum()
            proof = minimax.proof()
        return certificate_document(self, proof)

    def sample(self, rng: random.Random | None = None) -> Deployment:
        """One deployment, drawn with exactly its probability; by default from the system's RNG."""
        return _draw(self.strategy, self._grid, rng)

    @cached_property
    def _grid(self) -> int:
        return _common_denominator(self.strategy)

    def __repr__(self) -> str:
        return (
            f"Solution(value={readable(self.value)}, "
            f"attacker_value={readable(self.attacker_value)}, attacked={self.attacked!r}, "
            f"coverage={_abridged(self.coverage)}, method={self.method!r})"
        )

    def _repr_html_(self) -> str:
        return solution_html(
            self.value,
            self.attacker_value,
            self.attacked,
            dict(zip(self.names, self.coverage, strict=True)),
            ((deployment.probability, deployment.assignment) for deployment in self.strategy),
            len(self.strategy),
        )


@dataclass(frozen=True, repr=False)
class Commitment(Outcome):
    """An optimal strategy for a game in normal form, or for a security game with types.

    Attributes
    ----------
    value : Fraction
        What the leader expects, when every type breaks ties in her favour.
    responses : tuple of str
        Each type's action or target. Of those that are equal for both players, it is the first.
    follower_values : tuple of Fraction
        What each type expects.
    strategy : tuple of Fraction, or sequence of Deployment
        In normal form, a probability for each row. In a security game with n targets, at most
        n + 1 deployments.
    coverage : tuple of Fraction, or None
        The probability that each target is covered. It is None in normal form.
    point : tuple of Fraction
        For code that serves both kinds of game: the rows' probabilities, or the coverage.
    deployments : sequence of Deployment
        Likewise the strategy, in which a row counts as a deployment that covers it.
    game : NormalFormGame or BayesianSecurityGame

    Examples
    --------
    >>> from checks.verifier import verify
    >>> from exact import FollowerType, NormalFormGame, solve
    >>> game = NormalFormGame([FollowerType("rival", 1, [[2, 4], [1, 3]], [[1, 0], [0, 1]])])
    >>> best = solve(game)
    >>> best
    Commitment(value=7/2, responses=('c2',), strategy=(1/2, 1/2))
    >>> verify(best.certificate()).valid
    True
    """

    _proof: TreeProof | None = field(default=None, compare=False)

    @property
    def names(self) -> tuple[str, ...]:
        """The rows in the order of `strategy`, or the targets in the order of `coverage`."""
        return self.game.leader if isinstance(self.game, NormalFormGame) else self.game.names

    @property
    def strategy(self) -> tuple[Fraction, ...] | Sequence[Deployment]:
        """A probability for each row, or a list of deployments."""
        return self.point if isinstance(self.game, NormalFormGame) else self.deployments

    @property
    def coverage(self) -> tuple[Fraction, ...] | None:
        """The probability that each target is covered, or None in normal form."""
        return None if isinstance(self.game, NormalFormGame) else self.point

    def certificate(self) -> Document:
        """The JSON object that `verify` checks. A `TimeLimitError`'s best strategy has none."""
        if self._proof is None:
            raise UndecidedError("this strategy is the best found in time, and not proved optimal")
        return commitment_certificate(self, self._proof)

    def sample(self, rng: random.Random | None = None) -> str | Deployment:
        """A row's name or a deployment, drawn with exactly its probability."""
        drawn = _draw(self.deployments, _common_denominator(self.deployments), rng)
        return drawn.covered[0] if isinstance(self.game, NormalFormGame) else drawn

    def __repr__(self) -> str:
        key = "strategy" if self.coverage is None else "coverage"
        return (
            f"Commitment(value={readable(self.value)}, responses={self.responses!r}, "
            f"{key}={_abridged(self.point)})"
        )

    def _repr_html_(self) -> str:
        types = [(entry.name, entry.probability) for entry in followers(self.game)]
        played = () if self.coverage is None else self.deployments
        return commitment_html(
            self.value,
            self._proof is not None,
            list(zip(types, self.responses, self.follower_values, strict=True)),
            dict(zip(self.names, self.point, strict=True)),
            ((deployment.probability, deployment.assignment) for deployment in played),
            len(played),
        )


def _draw(strategy: Sequence[Deployment], grid: int, rng: random.Random | None) -> Deployment:
    draw = fmpq((rng or random.SystemRandom()).randrange(grid), grid)
    if isinstance(strategy, Comb):
        return strategy.at(draw)
    ends = list(accumulate(to_fmpq(deployment.probability) for deployment in strategy))
    return strategy[bisect_right(ends, draw)]


def _common_denominator(strategy: Sequence[Deployment]) -> int:
    if isinstance(strategy, Comb):
        return math.lcm(*{int(mark.q) for tape in strategy.tapes for mark in tape.marks})
    return math.lcm(*(deployment.probability.denominator for deployment in strategy))


def _abridged(point: Sequence[Fraction]) -> str:
    shown = [readable(p) for p in point[:8]] + ["..."] * (len(point) > 8)
    return f"({', '.join(shown)})"
