"""Which program lists a polytope's vertices: cddlib, or our own double description.

cddlib is independent of this project and has been in use for decades, so it is the engine wherever
pycddlib is installed. That needs a C compiler, and elsewhere `double_description` takes over. The
environment variable EXACT_SSG_ENGINE, "cddlib" or "builtin", overrides the choice.
"""

import os
from collections.abc import Sequence

from flint import fmpq

from exact.errors import InputError
from exact.geometry import cddlib, double_description
from exact.rational import excerpt

VARIABLE = "EXACT_SSG_ENGINE"


def engine() -> str:
    """The engine's name. Raises `InputError` if the variable asks for one that is not there."""
    wanted = os.environ.get(VARIABLE, "").strip().lower()
    if wanted not in ("", "cddlib", "builtin"):
        raise InputError(f"{VARIABLE} must be 'cddlib' or 'builtin', found {excerpt(wanted)}")
    if wanted != "builtin" and cddlib.is_available():
        return "cddlib"
    if wanted == "cddlib":
        raise InputError(
            f"{VARIABLE} asks for cddlib, but pycddlib 2.1 is not installed; install exact-ssg's "
            "'cdd' extra, or unset the variable"
        )
    return "builtin"


def generators(rows: Sequence[Sequence[int]]) -> list[list[fmpq]]:
    """The vertices v, as [1, *v], and the rays r, as [0, *r], of {x : row · (1, *x) ≥ 0}.

    An empty region has neither. One that holds a whole line is an `UndecidedError`.
    """
    # With the row 1 ≥ 0, the region is the slice x₀ = 1 of a cone that lies within x₀ ≥ 0.
    cone = [*rows, [1] + [0] * (len(rows[0]) - 1)]
    found = (cddlib if engine() == "cddlib" else double_description).generators(cone)
    return found if any(generator[0] for generator in found) else []
