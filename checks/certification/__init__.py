"""`certify`: the claims, over many games.

- `plan`: which games, which claims on each, and the work of one game.
- `exhaustive`: every game of a given size, for `--all`.
- `certificates`: a game's decisions as records, and in the form that `checks.verifier` reads.
- `tally`: one claim's results, summed as they arrive.
- `counterexamples`: shrinking and saving what was refuted.
- `run`: all of it together, giving the report.
"""
