"""A region's two representations, its vertices and its half-spaces, in `Fraction`s and names.

This is the public face of the package: nothing of FLINT's leaves through it.
"""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from fractions import Fraction

from exact.errors import InputError
from exact.geometry.engines import engine
from exact.geometry.polytope import Constraint
from exact.geometry.regions import Regions
from exact.model.game import DefenderSide, Game
from exact.model.strategy import HalfSpace
from exact.rational import Number, excerpt, from_point, readable_repr, to_fraction


@dataclass(frozen=True)
class Region:
    """A closed polytope of coverage vectors, as `region` returns it.

    Coordinates follow the order of the game's targets. `coverage in region` tests a point exactly.

    Attributes
    ----------
    k, target : int or None, str or None
        Which region it is: the arguments of `region`.
    gamma : Fraction
        The game's γ, the step by which each R^k lies inside the one before.
    dimension : int
        0 for a single point, and −1 if the region is empty.
    vertices : tuple of tuple of Fraction
        In lexicographic order.
    halfspaces : tuple of HalfSpace
        One for each facet, then those that hold a flat region flat. An empty region has the
        single half-space 0 ≤ −1.
    engine : str
        What listed the vertices: "cddlib" where pycddlib is installed, and otherwise "builtin".
        The environment variable EXACT_SSG_ENGINE picks one. Both give the same region.

    Raises
    ------
    InputError
        From `in`, if the coverage has the wrong length, or an entry that is a float or no number.

    Examples
    --------
    >>> from exact import load_game, region
    >>> attacked = region(load_game("figure-1"), target="t2")
    >>> attacked.label, attacked.dimension
    ('P_t2', 2)
    >>> ("1/3", "2/3") in attacked, (0, 1) in attacked
    (True, False)
    """

    k: int | None
    target: str | None
    gamma: Fraction
    dimension: int
    vertices: tuple[tuple[Fraction, ...], ...]
    halfspaces: tuple[HalfSpace, ...]
    engine: str = field(default_factory=engine, compare=False, repr=False)

    __repr__ = readable_repr

    @property
    def label(self) -> str:
        """The paper's name for it: P, P_t, R^k or R_t^k."""
        subscript = "" if self.target is None else f"_{self.target}"
        return f"P{subscript}" if self.k is None else f"R{subscript}^{self.k}"

    def __contains__(self, coverage: Iterable[Number]) -> bool:
        point = to_coverage(coverage, len(self.halfspaces[0].normal))
        return all(
            sum(a * x for a, x in zip(h.normal, point, strict=True)) <= h.at_most
            for h in self.halfspaces
        )


def region(game: Game, *, k: int | None = None, target: str | None = None) -> Region:
    """List the vertices and half-spaces of one of the paper's regions.

    With no options it is P, the coverage vectors that the defender can implement.

    Parameters
    ----------
    game : Game
        A security game of up to 16 targets.
    k : int, optional
        Take the restricted region R^k in place of P. It is P with its half-spaces rounded inwards
        and moved in by k steps of γ (the paper's Definition 1).
    target : str, optional
        Keep only the part where this target is a best response, ties included.

    Returns
    -------
    Region
        It may be empty, or flat.

    Raises
    ------
    InputError
        If `k` is not a whole number from 0 up, or the game has no such target. Also if it is
        outside the paper's model: in normal form, with attacker types or with whole schedules.
    UndecidedError
        If there are too many targets, pure strategies or half-spaces to list.

    Examples
    --------
    >>> from exact import load_game, region
    >>> game = load_game("figure-1")
    >>> [tuple(map(str, vertex)) for vertex in region(game).vertices]
    [('0', '0'), ('0', '1'), ('1', '0')]
    >>> ("16/51", "67/102") in region(game, k=1, target="t2")
    True
    """
    if k is not None and (not isinstance(k, int) or k < 0):
        raise InputError(f"k must be a whole number, 0 or more, found {k!r}")
    if isinstance(game, DefenderSide):
        raise InputError("a region needs the attacker's payoffs too: pass the whole game")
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


def to_coverage(
    values: Iterable[Number], targets: int, names: Sequence[str] = ()
) -> tuple[Fraction, ...]:
    """A user's numbers as a coverage vector of the right length.

    Given the targets' `names`, a mapping or a labelled pandas Series is read by name.
    """
    entries = list(values.items()) if names and hasattr(values, "items") else []
    labels = [label for label, _ in entries]
    if entries and (isinstance(values, Mapping) or labels != list(range(len(labels)))):
        if sorted(map(str, labels)) != sorted(names):
            raise InputError("the coverage's labels must be the targets' names, each once")
        by_name = {str(label): value for label, value in entries}
        values = [by_name[name] for name in names]
    if isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        raise InputError(f"coverage must be a list of numbers, found {excerpt(values)}")
    coverage = tuple(map(to_fraction, values))
    if len(coverage) != targets:
        raise InputError(f"coverage has {len(coverage)} entries for {targets} targets")
    return coverage
