"""Coverages under general schedules, by column generation: deployments are found, never listed.

The master program mixes the deployments found so far (its columns). Its duals put a weight on each
target. Pricing looks for a deployment that is heavier than those in the mix; the proof that there
is none is a half-space of the strategy space.

- `subsets`, `whole`: the two spaces. `master` is the exact master program of the first.
- `float_master`: a master program in floating point, which in a large game suggests the optimal
  basis. `marginals` gives it its first columns.
- `pools`: the resources, as pricing sees them. `deployments` turns columns back into a strategy.
- `local_search`: fast pricing, which may miss. `branch_and_bound`: exact pricing, with `nodes`
  for its bounds and `relaxation` to suggest tighter ones.
"""
