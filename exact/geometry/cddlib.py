"""Vertex enumeration by Fukuda's cddlib, in its exact mode, through pycddlib 2.1.

pycddlib is optional, so it is imported on demand, and only here. It is handed integers, because it
reads FLINT's 1/3 as 0.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache

from flint import fmpq, fmpz_mat

from exact.errors import UndecidedError
from exact.rational import format_rational, to_fmpq


class _LongInteger(Fraction):
    """pycddlib passes long integers through `str`, which stops at 4,300 digits."""

    def __str__(self) -> str:
        return format_rational(self)


@cache
def is_available() -> bool:
    """Whether pycddlib imports. Version 3 does not count: its interface is another."""
    try:
        import cdd
    except ImportError:
        return False
    return hasattr(cdd, "NumberTypeable")


def generators(rows: Sequence[Sequence[int]]) -> list[list[fmpq]]:
    """See `engines.generators`. Without the row 1 ≥ 0, cddlib would leave the origin out."""
    import cdd

    entries = [[x if x.bit_length() < 1000 else _LongInteger(x) for x in row] for row in rows]
    try:
        matrix = cdd.Matrix(entries, number_type="fraction")
        matrix.rep_type = cdd.RepType.INEQUALITY
        polyhedron = cdd.Polyhedron(matrix)
        found = polyhedron.get_generators()
    except RuntimeError as error:
        raise UndecidedError(f"cddlib failed: {error}") from error
    if found.lin_set:
        raise UndecidedError("a region holds a whole line, so it has no vertices")
    try:
        return [[to_fmpq(x) for x in generator] for generator in found]
    except ValueError:
        # Too many digits for pycddlib to hand over, but it can say which rows are tight.
        return [_solve_tight(rows, tight) for tight in polyhedron.get_incidence()]


def _solve_tight(rows: Sequence[Sequence[int]], tight: frozenset[int]) -> list[fmpq]:
    """The generator at which these rows hold with equality."""
    kernel, dimension = fmpz_mat([list(rows[i]) for i in tight if i < len(rows)]).nullspace()
    if dimension != 1:
        raise UndecidedError("cddlib's tight rows do not fix a vertex")
    generator = [fmpq(kernel[i, 0]) for i in range(kernel.nrows())]
    if generator[0]:
        return [x / generator[0] for x in generator]
    backwards = any(sum(x * a for x, a in zip(generator, row, strict=True)) < 0 for row in rows)
    return [-x for x in generator] if backwards else generator
