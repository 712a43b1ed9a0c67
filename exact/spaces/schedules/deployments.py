"""From a mix of columns to a mixed strategy that names each unit's targets."""

from collections.abc import Mapping, Sequence

from flint import fmpq

from exact.geometry.deployments import to_deployment
from exact.lp import whole_numbers
from exact.model.game import DefenderSide
from exact.model.strategy import Deployment
from exact.rational import from_fmpq
from exact.spaces.schedules.pools import Column, Pool

Mix = Sequence[tuple[Column, fmpq]]
"""Columns with their probabilities."""


def without_surplus(mix: Mix, needs: Mapping[int, fmpq]) -> Mix:
    """A mix that covers exactly `needs`, from one that covers at least that.

    Subsets of schedules are schedules, so a target can be dropped from any column. Each target
    with a surplus splits at most one column in two. A basic solution has at most n + 1 columns
    and surpluses together, so at most n + 1 columns come out.
    """
    parts = [(set(column.covered & needs.keys()), column.duties) for column, _ in mix]
    # Over one denominator, since every sum of long fractions would cost a gcd.
    numbers, denominator = whole_numbers([*(share for _, share in mix), *needs.values()])
    shares = numbers[: len(mix)]
    for target, need in zip(needs, numbers[len(mix) :], strict=True):
        for k in [k for k, (covered, _) in enumerate(parts) if target in covered]:
            covered, duties = parts[k]
            if not need:
                covered.remove(target)
            elif shares[k] > need:
                parts.append((covered - {target}, duties))
                shares.append(shares[k] - need)
                shares[k], need = need, 0
            else:
                need -= shares[k]
    merged: dict[frozenset[int], tuple[Column, int]] = {}
    for (covered, duties), share in zip(parts, shares, strict=True):
        column = Column(frozenset(covered), duties)
        column, earlier = merged.get(column.covered, (column, 0))
        merged[column.covered] = column, earlier + share
    return [(column, fmpq(share, denominator)) for column, share in merged.values()]


def to_strategy(side: DefenderSide, pools: Sequence[Pool], mix: Mix) -> tuple[Deployment, ...]:
    return tuple(
        to_deployment(side, from_fmpq(share), _assigned(side, pools, column))
        for column, share in mix
    )


def _assigned(
    side: DefenderSide, pools: Sequence[Pool], column: Column
) -> tuple[tuple[int, int], ...]:
    """Hand a pool's schedules to its resources. Where subsets allow, no target has two units."""
    free = [resource.count for resource in side.resources]
    wanted, assigned, spare_duty = set(column.covered), [], {}
    for p, s in sorted(column.duties, key=lambda duty: not pools[duty[0]].whole):
        pool, schedule = pools[p], pools[p].schedules[s]
        if targets := set(schedule) if pool.whole else wanted.intersection(schedule):
            wanted -= targets
            resource = next(r for r in pool.resources if free[r])
            free[resource] -= 1
            assigned.append((resource, sum(1 << target for target in targets)))
            if pool.whole and () not in pool.schedules.values():
                spare_duty[p] = assigned[-1][1]
    # A spare unit that may not stay home repeats another's schedule, which changes no coverage.
    for p, mask in spare_duty.items():
        assigned += [(r, mask) for r in pools[p].resources for _ in range(free[r])]
    return tuple(sorted(assigned))
