"""The claims about the paper's algorithms. They run them against a simulated attacker.

- `inputs`: nearly optimal points to feed Algorithm 1.
- `lemma_11`: Algorithm 1's result and its number of queries.
- `start`: Algorithm 2's first starting point.
- `theorems`: Theorems 1 and 2.1, which `statistics` judges from repeated runs.
"""
