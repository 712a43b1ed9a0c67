"""What every learner returns, and what it reports on the way."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from exact.model.strategy import Deployment
from exact.rational import readable_repr


@dataclass(frozen=True)
class Learned:
    """A learned commitment.

    Parameters
    ----------
    coverage : tuple of Fraction
        Each target's chance of being covered.
    strategy : sequence of Deployment
        A mixed strategy with that coverage.
    attacked : str
        The target that the attacker picks under it.
    value : Fraction
        What the defender then earns.
    queries : int
    method : {"frugal", "paper"}
    epsilon : Fraction or None
        The loss that was allowed; None for the exact optimum.
    delta : Fraction or None
        The allowed chance of losing more; None for a method that draws no random numbers.
    max_bits : int
        The bit length of the longest query's common denominator.
    warnings : tuple of str
        Reasons to doubt that the attacker meets the method's assumptions.

    Examples
    --------
    >>> from exact import load_game
    >>> from exact.learning import learn
    >>> learned = learn(load_game("figure-1"), exact=True)
    >>> print(learned.value, learned.attacked)
    -1/3 t1
    """

    coverage: tuple[Fraction, ...]
    strategy: Sequence[Deployment] = field(repr=False)
    attacked: str
    value: Fraction
    queries: int
    method: str
    epsilon: Fraction | None = None
    delta: Fraction | None = None
    max_bits: int = 0
    warnings: tuple[str, ...] = ()

    __repr__ = readable_repr


@dataclass(frozen=True)
class Progress:
    """How far the paper's Algorithm 2 has come. `learn_by_annealing` reports these.

    Parameters
    ----------
    stage : str
        The region that is being searched.
    done, total : int
        How many parts of that stage are finished, and how many it has.
    queries : int
        In all stages so far.

    Examples
    --------
    >>> at = Progress("t1 in P", done=3, total=40, queries=1200)
    >>> f"{at.stage}: {at.done}/{at.total}"
    't1 in P: 3/40'
    """

    stage: str
    done: int
    total: int
    queries: int
