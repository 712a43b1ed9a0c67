"""Judging one answer against the exact truth, for every model alike.

- `answers`: reads what a solver returned. `truth`: the game's optimum.
- `comparison`: the judge. It allows the errors of `tolerance`, and asks the next four.
- `feasibility`: can the answer be played?
- `conditioning`: is a wrong answer right for a game next to this one?
- `exact_ties`: could rounding have decided a tie?
- `safe_strategies`: what can be earned without resting on a tie?
- `explanations`: would another option have made a wrong answer right?
- `learners`: scores a learned coverage.
"""
