"""Exact polytopes, on `fmpq` points and integer half-spaces.

- `polytope`: half-spaces and their vertices. `cddlib` is its back end.
- `deployments`: the pure strategies, as bit masks over the targets.
- `coverage`: P, the implementable coverage vectors, and strategies for its points.
- `attacker`: the attacker's utilities as half-spaces.
- `regions`: P_t, R^k and R_t^k. All regions are closed: they keep their ties.
- `facade`: the same in `Fraction`s, for the public API.
"""
