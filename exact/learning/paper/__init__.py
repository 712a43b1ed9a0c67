"""Sections 4.3 and 4.4 of Blum, Haghtalab and Procaccia. Nothing here sees a game.

- `membership`: the three-step membership oracle, and the problem that Theorem 2.1 solves.
- `starts`: Lemma 9's well-centred points, with a rational step.
- `rounding`: Algorithm 1, as printed and as corrected.
- `optimize`: Algorithm 2. It takes Theorem 2.1's optimizer as an argument.
"""
