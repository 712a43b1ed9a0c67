"""Optimal commitments. `exact.solving` picks the method.

- `minimax`: one attacker, and schedules closed under subsets. One linear program does it.
- `vertices`: the ground truth for small games, by enumeration. Its optimum owes nothing to
  `minimax`.
- `response_tree`: every other game: matrices, several types, and whole schedules.
- `optimum`: what those return. `tie_rules`: the attacker's best response.
"""
