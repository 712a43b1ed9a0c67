"""What every learner returns, and what it reports on the way."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from exact.model.strategy import Deployment
from exact.rational import readable_repr


@dataclass(frozen=True)
class Learned:
    """A commitment, the target that the attacker picks under it, and what the defender earns.

    `epsilon` is the loss that was allowed, and `delta` the allowed chance of losing more; None
    where the method has no such parameter. `max_bits` is the bit length of the longest query.
    `warnings` say what the learner saw that voids its guarantee.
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
    """`done` of `total` parts of `stage` are finished, after `queries` queries in all."""

    stage: str
    done: int
    total: int
    queries: int
