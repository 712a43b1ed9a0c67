"""What every solver returns."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from exact.strategy import Deployment


@dataclass(frozen=True)
class Solution:
    """A conservative optimum: no optimal strategy has a smaller sum of coverage.

    The attacker breaks ties for the defender. Among equal optima, `attacked` is the first target.
    """

    value: Fraction
    attacker_value: Fraction
    attacked: str
    coverage: tuple[Fraction, ...]
    strategy: Sequence[Deployment] = field(repr=False)
    names: tuple[str, ...] = field(repr=False)
    method: str
