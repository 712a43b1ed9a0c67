"""Games, strategies and solutions: data that checks itself, with no algorithm.

- `targets`, `resources`: the two parts of a security game.
- `game`: security games with one attacker, which are the paper's.
- `bayesian`: security games with several types of attacker.
- `normal_form`: games given by matrices, with one type of follower or several.
- `commitment`: the one view of all three that the solver and the audit work on.
- `validation`: the rules for names and probabilities that they share.
- `strategy`: mixed strategies. `precision`: the paper's a, L and γ. `notebook`: display.
"""
