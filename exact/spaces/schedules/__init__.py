"""Coverages under general schedules, by column generation: deployments are found, never listed.

The master program mixes the deployments found so far (its columns). Its duals put a weight on each
target. Pricing looks for a deployment that is heavier than those in the mix; the proof that there
is none is a half-space of the strategy space.

- `subsets`, `whole`: the two spaces, each with its exact master program.
- `float_master`: the same in floating point. In a large game it suggests the optimal basis.
- `pools`: the resources, as pricing sees them. `deployments` turns columns back into a strategy.
- `local_search`: fast pricing, which may miss. `branch_and_bound`: exact pricing, with `nodes`
  for its bounds and `relaxation` to suggest tighter ones.
"""
