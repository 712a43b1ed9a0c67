"""One linear program over the rationals: maximise c·x subject to Ax ≤ b and x ≥ 0.

- `simplex`: the program, and the simplex method. Every answer carries its proof: a primal and a
  dual solution, a Farkas ray, or a ray along which the objective grows for ever.
- `basis`: the exact linear algebra behind it, on FLINT's integer matrices.
- `highs`: the same form in floating point, and the only module that runs HiGHS. It may suggest a
  `Basis`, which `LinearProgram.solve` confirms or repairs. HiGHS is slow to load, so the first
  `FloatProgram` loads it.
"""

from exact.lp.simplex import Basis, Infeasible, LinearProgram, Optimal, Unbounded, whole_numbers

__all__ = ["Basis", "Infeasible", "LinearProgram", "Optimal", "Unbounded", "whole_numbers"]
