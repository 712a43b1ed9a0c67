"""The one way to run a child process under a time limit.

- `child`: any child, seen from its parent: lines go in and out, and it is killed at a deadline.
  An audited solver and an external attacker are run directly as a `Child`.
- `worker`: a child that runs our own Python functions, for work that cannot be interrupted.
- `supervisor`: the other side of a worker, which sees to it that no process outlives the run.
"""
