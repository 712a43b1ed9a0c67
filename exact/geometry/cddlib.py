"""The only importer of cdd: from half-spaces to generators, in exact mode."""

from collections.abc import Sequence
from fractions import Fraction

import cdd
from flint import fmpq, fmpz_mat

from exact.errors import UndecidedError
from exact.rational import format_rational, to_fmpq

_Generators = list[list[fmpq]]


class _LongInteger(Fraction):
    """pycddlib passes long integers through `str`, which stops at 4,300 digits."""

    def __str__(self) -> str:
        return format_rational(self)


def generators(rows: Sequence[Sequence[int]]) -> _Generators:
    """Generators [1, *vertex] and [0, *ray] of {x : row · (1, *x) ≥ 0 for every row}."""
    # With 1 ≥ 0 no system is homogeneous, so cddlib never leaves the origin out.
    rows = [*rows, [1] + [0] * (len(rows[0]) - 1)]
    entries = [[x if x.bit_length() < 1000 else _LongInteger(x) for x in row] for row in rows]
    try:
        matrix = cdd.Matrix(entries, number_type="fraction")
        matrix.rep_type = cdd.RepType.INEQUALITY
        polyhedron = cdd.Polyhedron(matrix)
        found = polyhedron.get_generators()
    except RuntimeError as error:
        raise UndecidedError(f"cddlib failed: {error}") from error
    if found.lin_set:
        raise UndecidedError("cddlib was given a region that holds a whole line")
    try:
        return [[to_fmpq(x) for x in generator] for generator in found]
    except ValueError:
        # Too many digits for pycddlib to hand over, but it can say which rows are tight.
        return [_solve_tight(rows, tight) for tight in polyhedron.get_incidence()]


def _solve_tight(rows: Sequence[Sequence[int]], tight: frozenset[int]) -> list[fmpq]:
    kernel, dimension = fmpz_mat([list(rows[i]) for i in tight if i < len(rows)]).nullspace()
    if dimension != 1:
        raise UndecidedError("cddlib's tight rows do not fix a vertex")
    generator = [fmpq(kernel[i, 0]) for i in range(kernel.nrows())]
    if generator[0]:
        return [x / generator[0] for x in generator]
    backwards = any(sum(x * a for x, a in zip(generator, row, strict=True)) < 0 for row in rows)
    return [-x for x in generator] if backwards else generator
