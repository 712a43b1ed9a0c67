"""From a mix that covers enough to a strategy that covers exactly what is needed."""

from collections.abc import Mapping, Sequence

from flint import fmpq

from exact.geometry.deployments import to_deployment
from exact.model.game import DefenderSide
from exact.model.strategy import Deployment
from exact.rational import from_fmpq
from exact.spaces.ray_shooting import ZERO
from exact.spaces.schedules.fleet import Column, Duty, Fleet


def trimmed_strategy(
    side: DefenderSide, fleet: Fleet, mix: Sequence[tuple[Column, int]], needs: Mapping[int, fmpq]
) -> tuple[Deployment, ...]:
    """Subsets of schedules are schedules, so a target can be dropped from any deployment.

    Each target with a surplus splits at most one deployment in two. A basis has n + 1 columns,
    surpluses included, so at most n + 1 deployments come out.
    """
    total = sum(odds for _, odds in mix)
    parts = [(set(fleet.column(c.duties).covered & needs.keys()), c.duties) for c, _ in mix]
    shares = [fmpq(odds, total) for _, odds in mix]
    for target, need in needs.items():
        for k in [k for k, (covered, _) in enumerate(parts) if target in covered]:
            covered, duties = parts[k]
            if not need:
                covered.remove(target)
            elif shares[k] > need:
                parts.append((covered - {target}, duties))
                shares.append(shares[k] - need)
                shares[k], need = need, ZERO
            else:
                need -= shares[k]
    merged: dict[frozenset[int], tuple[fmpq, tuple[Duty, ...]]] = {}
    for (covered, duties), share in zip(parts, shares, strict=True):
        earlier, duties = merged.get(frozenset(covered), (ZERO, duties))
        merged[frozenset(covered)] = earlier + share, duties
    return tuple(
        to_deployment(side, from_fmpq(share), _assigned(side, fleet, set(covered), duties))
        for covered, (share, duties) in merged.items()
    )


def _assigned(
    side: DefenderSide, fleet: Fleet, wanted: set[int], duties: Sequence[Duty]
) -> tuple[tuple[int, int], ...]:
    """Hand a pool's schedules to its resources, and each wanted target to one unit."""
    free = [resource.count for resource in side.resources]
    assigned = []
    for p, s in duties:
        pool = fleet.pools[p]
        if targets := wanted.intersection(pool.schedules[s]):
            wanted -= targets
            resource = next(r for r in pool.resources if free[r])
            free[resource] -= 1
            assigned.append((resource, sum(1 << target for target in targets)))
    return tuple(sorted(assigned))
