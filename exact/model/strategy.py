"""Mixed strategies, and the proof that a coverage has none."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from exact.rational import readable_repr

Assignment = Mapping[str, tuple[tuple[str, ...], ...]]
"""By resource name, what each of its units covers. Idle units and resources are left out."""


@dataclass(frozen=True)
class Deployment:
    """One pure strategy of the defender, with its probability in a mixed strategy.

    Parameters
    ----------
    probability : Fraction
    covered : tuple of str
        The targets that it covers.
    assignment : mapping
        By resource name, the targets that each of its units covers. Idle units are left out.

    Examples
    --------
    >>> from exact import load_game, solve
    >>> solve(load_game("figure-1")).strategy[0]
    Deployment(probability=1/3, covered=('t1',), assignment={'resource': (('t1',),)})
    """

    probability: Fraction
    covered: tuple[str, ...]
    assignment: Assignment

    __repr__ = readable_repr


@dataclass(frozen=True)
class HalfSpace:
    """The coverages p with normal · p ≤ at_most.

    Parameters
    ----------
    normal : tuple of Fraction
        A weight for each target.
    at_most : Fraction

    Examples
    --------
    One guard cannot cover two targets for more than all of the time:

    >>> from exact import implement, load_game
    >>> implement(load_game("figure-1"), ["2/3", "2/3"])
    HalfSpace(normal=(1, 1), at_most=1)
    """

    normal: tuple[Fraction, ...]
    at_most: Fraction

    __repr__ = readable_repr
