"""Optimal commitment in any game, by branch and bound over the followers' responses.

Once each type's action is fixed, the best commitment is one linear program (Conitzer and Sandholm,
"Computing the optimal strategy to commit to", 2006). The tree decides those actions one at a time,
and drops a case as soon as a bound shows that it holds nothing better. Its leaves are the proof.

- `problem`: the game in whole numbers, over its strategy space.
- `lagrangian`: the bound. It holds for any multipliers, so they may come from floats.
- `search`: the tree.
- `exact_relaxation`: the program of the decided types, in rationals. It finds the strategies, and
  the multipliers wherever floats fall short. Small games need nothing else.
- `float_relaxation`: what the programs on HiGHS share. `multiple_lps` is that same program. `mip_p`
  is a much tighter one, in two forms: `mip_p_matrices` and `mip_p_security`.
"""

from exact.solvers.response_tree.search import Branch, ResponseTree, TreeProof

__all__ = ["Branch", "ResponseTree", "TreeProof"]
