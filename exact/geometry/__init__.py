"""Exact polytopes, and the regions of a security game that the paper reasons about.

Points are tuples of FLINT's `fmpq`, and half-spaces have integer coefficients. Everything here
lists vertices or pure strategies, so it is for small games. Each layer uses only those before it.

1. Any polytope.
   - `double_description`, `cddlib`: from half-spaces to vertices, by our code and by cddlib's.
   - `engines`: which of the two runs.
   - `polytope`: half-spaces with their vertices, facets and dimension.
2. P, the coverage vectors that the defender can implement. It needs her side alone.
   - `deployments`: her pure strategies, whose convex hull P is.
   - `facets`, `matroids`: P's half-spaces, in general and in a common special case.
   - `coverage`: P itself.
   - `inward_rounding`: the restricted regions R^k of Definition 1, which lie just inside P.
3. P_t and R_t^k, the parts of P and R^k where target t is a best response. All are closed: each
   keeps its ties, whoever wins them.
   - `attacker`: his preferences, as half-spaces.
   - `regions`: every region of one game.
   - `least_points`, `inscribed_ball`: a region's optimum and its width, with no vertex listed.
4. `representations`: the public `region`, in `Fraction`s and target names.
"""
