"""Regions in `Fraction`s and target names."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction

from exact.errors import InputError
from exact.geometry.polytope import Constraint
from exact.geometry.regions import Regions
from exact.model.game import Game
from exact.model.strategy import HalfSpace
from exact.rational import Number, from_point, readable_repr, to_fraction


@dataclass(frozen=True)
class Region:
    """A closed polytope of coverage vectors. An empty one has the single half-space 0 ≤ −1."""

    k: int | None
    target: str | None
    gamma: Fraction
    dimension: int
    vertices: tuple[tuple[Fraction, ...], ...]
    halfspaces: tuple[HalfSpace, ...]

    __repr__ = readable_repr

    @property
    def label(self) -> str:
        """The paper's name for it."""
        subscript = "" if self.target is None else f"_{self.target}"
        return f"P{subscript}" if self.k is None else f"R{subscript}^{self.k}"

    def __contains__(self, coverage: Iterable[Number]) -> bool:
        point = to_coverage(coverage, len(self.halfspaces[0].normal))
        return all(
            sum(a * x for a, x in zip(h.normal, point, strict=True)) <= h.at_most
            for h in self.halfspaces
        )


def region(game: Game, *, k: int | None = None, target: str | None = None) -> Region:
    """P; with `k`, R^k; with `target`, the part of either where it is a best response."""
    if k is not None and (not isinstance(k, int) or k < 0):
        raise InputError(f"k must be a whole number, 0 or more, found {k!r}")
    regions = Regions(game)
    polytope = regions.polytope(k, None if target is None else game.defender_side.position(target))
    return Region(
        k=k,
        target=target,
        gamma=regions.precision.gamma,
        dimension=polytope.dimension,
        vertices=tuple(map(from_point, polytope.vertices)),
        halfspaces=tuple(map(to_halfspace, polytope.without_redundant_rows().rows)),
    )


def to_halfspace(row: Constraint) -> HalfSpace:
    return HalfSpace(tuple(map(Fraction, row.normal)), Fraction(row.bound))


def to_coverage(values: Iterable[Number], targets: int) -> tuple[Fraction, ...]:
    coverage = tuple(map(to_fraction, values))
    if len(coverage) != targets:
        raise InputError(f"coverage has {len(coverage)} entries for {targets} targets")
    return coverage
