"""Making the games of an audit.

- `probes`: games built where solvers break, and the seeded plan that lists them.
- `random_games`: the random games of each model that probes start from.
- `variations`: changes of names, resources and types, which are mixed into every probe.
- `restrictions`: the class of games that the user's solver supports.
- `doubles`: the game that a solver receives, in floating point.
"""
