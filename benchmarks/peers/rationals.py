"""Exact peers. The LP solvers get the single minimax LP, and not one LP for each target."""

import re
import subprocess
import tempfile
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from benchmarks.peers import defender_value
from exact import Game

Facets = set[tuple[int, ...]]
"""Each is (b, *a) in coprime integers, for b + a·p ≥ 0."""


def cddlib_lp(game: Game, deployments: Sequence[list[int]]) -> Fraction:
    """The attacker's side of the LP: cddlib is built for few variables and many rows."""
    import cdd

    payoffs = [target.attacker for target in game.targets]
    n = len(payoffs)
    rows: list[Sequence[int | Fraction]]
    rows = [[-1, *[1] * n, 0], *([0, *(int(i == j) for j in range(n)), 0] for i in range(n))]
    for covered in map(set, deployments):
        rows.append(
            [0, *(p.covered if i in covered else p.uncovered for i, p in enumerate(payoffs)), -1]
        )
    matrix = cdd.Matrix(rows, number_type="fraction")
    matrix.lin_set = frozenset([0])
    matrix.obj_type, matrix.obj_func = cdd.LPObjType.MAX, [0] * (n + 1) + [1]
    program = cdd.LinProg(matrix)
    program.solve()
    return defender_value(game, Fraction(program.obj_value))


def qsopt_lp(game: Game, deployments: Sequence[list[int]]) -> Fraction:
    """Through `esolver`, from Debian's qsopt-ex."""
    holding: list[list[int]] = [[] for _ in game.targets]
    for j, covered in enumerate(deployments):
        for i in covered:
            holding[i].append(j)
    lines = ["Minimize", " obj: v", "Subject To"]
    for i, target in enumerate(game.targets):
        drop = -target.attacker.slope
        terms = [f" + {drop} x{j}" for j in holding[i]]
        lines += [f" t{i}: v", *terms, f" >= {target.attacker.uncovered}"]
    lines += [" total:", *(f" + x{j}" for j in range(len(deployments))), " = 1"]
    with tempfile.TemporaryDirectory() as folder:
        problem, answer = Path(folder, "game.lp"), Path(folder, "game.sol")
        problem.write_text("\n".join([*lines, "Bounds", " v free", "End", ""]))
        command = ["esolver", "-L", "-O", str(answer), str(problem)]
        subprocess.run(command, cwd=folder, capture_output=True, check=True)
        (minimax,) = re.findall(r"Value = (\S+)", answer.read_text())
    return defender_value(game, Fraction(minimax))


def cddlib_hull(corners: Sequence[list[int]]) -> Facets:
    import cdd

    from exact.geometry.polytope import Constraint

    matrix = cdd.Matrix([[1, *corner] for corner in corners], number_type="fraction")
    matrix.rep_type = cdd.RepType.GENERATOR
    rows = (Constraint.of(row[1:], row[0]) for row in cdd.Polyhedron(matrix).get_inequalities())
    return {(row.bound, *row.normal) for row in rows}


def ppl_hull(corners: Sequence[list[int]]) -> Facets:
    import ppl  # type: ignore

    points = ppl.Generator_System()
    for corner in corners:
        points.insert(ppl.point(ppl.Linear_Expression(corner, 0)))
    return {
        (int(row.inhomogeneous_term()), *map(int, row.coefficients()))
        for row in ppl.C_Polyhedron(points).minimized_constraints()
    }
