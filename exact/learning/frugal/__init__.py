"""The optimal commitment in few queries, with a proof.

Let v be the least utility that the defender can hold the attacker to, and x* the least coverage
that does so. The optimum is at x*, up to one target's coordinate, so both searches look for x*.

- `cuts` closes in on it: `brackets` keeps proved bounds, and `guess` suggests where to ask.
- `sweep` finds the attacker's utilities exactly, through `pinning`; `commitment` then chooses.
- `consistency` finds a linear attacker who gives the answers, or the answers that none gives.
- `learner` drives either search by ask and tell. `transcript` saves and resumes it.
- `assumptions`, `search`: what the searches rest on, and what they share.
"""
