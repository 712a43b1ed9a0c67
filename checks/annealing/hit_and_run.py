"""Hit-and-run on the Boltzmann distribution of a convex set, given only its membership test.

Each step draws a direction, then a point of the chord in that direction by slice sampling (Neal,
2003). A random level of the density cuts the chord, at no query. Points are then drawn from a
window around the current one, which shrinks after each miss, until one is inside. That leaves the
distribution unchanged, at about two queries a step.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

# NumPy is slow to load, so only the functions that walk import it.
Array = Any
"""A NumPy array, of doubles or of Python's integers."""
Position = list[Any]
"""Doubles or integers, as the frame holds them. The walk only adds whole multiples of its axes."""

# A direction is a vector of integers of about this length, and a move is a whole multiple of it.
_DIRECTION_LENGTH = 2**10
_MULTIPLES = 2**20
TICKS = _DIRECTION_LENGTH * _MULTIPLES
"""How many axis vectors make one unit of the frame: one standard deviation, once it is round."""

# In units of the frame. Wider windows cost more queries a step, and narrower ones more steps.
_WINDOW = 8 * _MULTIPLES


@dataclass(frozen=True)
class Trail:
    """Where a walk ended, its highest point, and each point visited in units of the frame."""

    last: Position
    highest: Position
    offsets: Array


def hit_and_run(
    inside: Callable[[Position], bool],
    position: Position,
    axes: Array,
    gradient: Sequence[float],
    steps: int,
    rng: Any,
) -> Trail:
    """`axes` has an axis in each row, and the log-density rises by `gradient` along each.

    `rng` is a NumPy generator.
    """
    import numpy as np

    normals = rng.standard_normal((steps, len(position)))
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    headings = np.rint(normals / lengths * _DIRECTION_LENGTH).astype(np.int64)
    directions = (headings.astype(axes.dtype) @ axes).tolist()
    rates = (headings @ gradient).tolist()
    depths = rng.standard_exponential(steps).tolist()
    uniform = _uniforms(rng, 4 * steps).__next__

    moves = []
    highest, height, record = position, 0.0, 0.0
    for direction, rate, depth in zip(directions, rates, depths, strict=True):
        low = -_WINDOW * uniform()
        high = low + _WINDOW
        if rate * low < -depth:
            low = -depth / rate
        elif rate * high < -depth:
            high = -depth / rate
        while move := int(low + (high - low) * uniform()):
            candidate = [x + move * d for x, d in zip(position, direction)]  # noqa: B905 (speed)
            if inside(candidate):
                position = candidate
                height += rate * move
                if height > record:
                    highest, record = position, height
                break
            if move < 0:
                low = move
            else:
                high = move
        moves.append(move)
    offsets = np.cumsum(headings * np.array(moves)[:, None], axis=0) / TICKS
    return Trail(position, highest, offsets)


def _uniforms(rng: Any, batch: int) -> Iterator[float]:
    while True:
        yield from rng.random(batch).tolist()
