"""What `solve` returns for a security game with one attacker."""

import math
import random
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate

from flint import fmpq

from exact.formats.documents import Document
from exact.formats.solutions import certificate_document
from exact.model.notebook import solution_html
from exact.model.strategy import Deployment
from exact.rational import readable, to_fmpq
from exact.solvers.minimax import Minimax, Proof
from exact.solvers.optimum import Optimum
from exact.spaces.comb_sampling import Comb


@dataclass(frozen=True, repr=False)
class Solution(Optimum):
    """A conservative optimum: no optimal strategy has a smaller sum of coverage.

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

    _proof: Proof | None = field(default=None, compare=False)

    @property
    def names(self) -> tuple[str, ...]:
        """The targets, in the order of `coverage`."""
        return self.game.names

    def certificate(self) -> Document:
        """The JSON object that `verify` checks.

        Enumeration leaves no proof of optimality, so for `vertices` one is found now. It verifies
        only if the two methods agree.
        """
        proof = self._proof
        if proof is None:
            minimax = Minimax(self.game)
            minimax.optimum()
            proof = minimax.proof()
        return certificate_document(self, proof)

    def sample(self, rng: random.Random | None = None) -> Deployment:
        """One deployment, drawn with exactly its probability; by default from the system's RNG."""
        draw = fmpq((rng or random.SystemRandom()).randrange(self._grid), self._grid)
        if isinstance(self.strategy, Comb):
            return self.strategy.at(draw)
        ends = list(accumulate(to_fmpq(deployment.probability) for deployment in self.strategy))
        return self.strategy[bisect_right(ends, draw)]

    @cached_property
    def _grid(self) -> int:
        """A common denominator of the probabilities."""
        if isinstance(self.strategy, Comb):
            return math.lcm(*{int(mark.q) for tape in self.strategy.tapes for mark in tape.marks})
        return math.lcm(*(deployment.probability.denominator for deployment in self.strategy))

    def __repr__(self) -> str:
        shown = [readable(p) for p in self.coverage[:8]] + ["..."] * (len(self.coverage) > 8)
        return (
            f"Solution(value={readable(self.value)}, "
            f"attacker_value={readable(self.attacker_value)}, attacked={self.attacked!r}, "
            f"coverage=({', '.join(shown)}), method={self.method!r})"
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
