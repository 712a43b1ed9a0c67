"""Learning the optimal commitment from the attacker's answers alone.

- `oracle`, `result`: the attacker as a learner sees him, and what a learner returns.
- `paper`: Algorithms 1 and 2.
- `frugal`: the learner to use, and its transcript.
- `simulation`: runs it against a known game. It is the one module here, beside `oracle`, that
  reads the attacker's payoffs.
"""
