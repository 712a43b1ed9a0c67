"""Exact polytopes, on `fmpq` points and integer half-spaces.

- `polytope`: half-spaces and their vertices. `cddlib` is its back end.
- `deployments`: the pure strategies, as bit masks over the targets.
- `coverage`, `facets`: P, the implementable coverage vectors, and strategies for its points.
- `attacker`: the attacker's utilities as half-spaces.
- `restricted`, `regions`: P_t, R^k and R_t^k. All regions are closed: they keep their ties.
- `levels`, `balls`: optima and widths of regions, without their vertices.
- `facade`: the same in `Fraction`s, for the public API.
"""
