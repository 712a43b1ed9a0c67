"""Mixed strategies, and the proof that a coverage has none."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from exact.model.game import DefenderSide
from exact.rational import readable_repr

Assignment = Mapping[str, tuple[tuple[str, ...], ...]]
"""By resource name, what each of its units covers. Idle units and resources are left out."""


@dataclass(frozen=True)
class Deployment:
    """One pure strategy of a mixed strategy."""

    probability: Fraction
    covered: tuple[str, ...]
    assignment: Assignment

    __repr__ = readable_repr


@dataclass(frozen=True)
class HalfSpace:
    """The points p with normal · p ≤ at_most."""

    normal: tuple[Fraction, ...]
    at_most: Fraction

    __repr__ = readable_repr


def coverage_of(side: DefenderSide, strategy: Iterable[Deployment]) -> tuple[Fraction, ...]:
    coverage = dict.fromkeys(side.names, Fraction(0))
    for deployment in strategy:
        for name in deployment.covered:
            coverage[name] += deployment.probability
    return tuple(coverage.values())
