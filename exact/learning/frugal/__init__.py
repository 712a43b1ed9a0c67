"""The optimal commitment of a security game in few queries, with a proof.

P is the set of coverages that the defender can implement. Let v be the least utility that she can
hold the attacker to (his minimax value), and x* the least coverage that does so. The optimum is at
x*, up to one target's coordinate, so both searches look for x*.

- `learner`: the public `Learner`. It picks a search by the kind of `assumptions`.
- `cutting_planes`: the search given a ratio of slopes. `analytic_centre` suggests where to ask, and
  `coverage_bounds` keeps the proved bounds on x*.
- `elicitation`: the search given a bound on denominators. It finds the attacker's utilities
  exactly, and `elicited_optimum` then chooses the commitment.
- `consistency`: finds a linear attacker who gives the answers, or answers that none gives.
- `defender`: her payoffs, and ray shooting in P. `transcript`: the file, and its proofs.
"""
