"""Starting columns for column generation, from the marginal relaxation. All of it is in floats.

The relaxation has a variable for how often each schedule is run, and pretends that schedules never
overlap (ERASER-C, in Kiekintveld et al., 2009). It is small, and often has the true optimum. Its
frequencies are then rounded to a series of deployments that avoid overlap where it would cost
something, and the master program has little left to do but mix them.
"""

from collections.abc import Mapping, Sequence

from exact.deadline import Deadline
from exact.lp.highs import FloatProgram
from exact.spaces.schedules.pools import Column, Pool

_TOLERANCE = 1e-9
_COLUMNS_PER_SCHEDULE = 3


def starting_columns(
    pools: Sequence[Pool], needs: Mapping[int, tuple[float, float]], deadline: Deadline
) -> list[Column]:
    """Target t needs `needs[t][0] − x·needs[t][1]`, and x is to be as small as possible."""
    rows = {target: row for row, target in enumerate(needs)}
    duties = [(p, s) for p, pool in enumerate(pools) for s in pool.schedules]
    program = FloatProgram([-need for need, _ in needs.values()] + [pool.units for pool in pools])
    program.add_column(-1.0, rows.values(), [-rate for _, rate in needs.values()], lower=-1.0)
    for p, s in duties:
        column = {rows[target]: -1.0 for target in pools[p].schedules[s]} | {len(rows) + p: 1.0}
        program.add_column(0.0, column, list(column.values()), upper=1.0)
    if not program.solve(deadline):
        return []
    scarce = {
        target for target, dual in zip(rows, program.dual(), strict=False) if dual > _TOLERANCE
    }
    used = [(d, x) for d, x in zip(duties, program.primal()[1:], strict=True) if x > _TOLERANCE]
    held = [scarce.intersection(pools[p].schedules[s]) for (p, s), _ in used]
    # Each schedule earns credit at its frequency and pays 1 when it is run. The richest go first.
    credit, columns = [0.0] * len(used), []
    for _ in range(_COLUMNS_PER_SCHEDULE * len(used)):
        deadline.check()
        credit = [earned + x for earned, (_, x) in zip(credit, used, strict=True)]
        free, covered, taken = [pool.units for pool in pools], set[int](), []
        for k in sorted(range(len(used)), key=credit.__getitem__, reverse=True):
            duty = used[k][0]
            if free[duty[0]] and covered.isdisjoint(held[k]):
                free[duty[0]] -= 1
                covered |= held[k]
                credit[k] -= 1
                taken.append(duty)
        targets = frozenset(t for p, s in taken for t in pools[p].schedules[s])
        columns.append(Column(targets, tuple(sorted(taken))))
    return list(dict.fromkeys(columns))
