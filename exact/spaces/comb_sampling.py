"""Comb sampling (Tsai et al., 2010): a mixed strategy in space linear in the number of targets.

Each resource lays its targets end to end on a tape, from an offset, each as long as the coverage
it gets. One draw θ from [0, 1) puts a unit on every target that lies under θ, θ + 1, θ + 2, ...,
the teeth of the comb. No target is longer than 1, so the chance that a tooth hits it is its length.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, chain
from typing import overload

from flint import fmpq

from exact.model.game import DefenderSide
from exact.model.strategy import Deployment
from exact.rational import from_fmpq
from exact.spaces.flows import Loads
from exact.spaces.ray_shooting import ONE, ZERO

_MOST_DUTIES_IN_A_TUPLE = 2_000


@dataclass(frozen=True)
class Tape:
    resource: str
    offset: fmpq
    targets: tuple[int, ...]
    lengths: tuple[fmpq, ...]

    @cached_property
    def marks(self) -> list[fmpq]:
        """Where each target starts, and then where the last one ends."""
        return list(accumulate(self.lengths, initial=self.offset))


@dataclass(frozen=True, repr=False)
class Comb(Sequence[Deployment]):
    """At most n + 1 deployments, each built when it is asked for."""

    names: tuple[str, ...]
    tapes: tuple[Tape, ...]

    def __len__(self) -> int:
        return len(self._cuts) - 1

    @overload
    def __getitem__(self, index: int) -> Deployment: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Deployment]: ...
    def __getitem__(self, index: int | slice) -> Deployment | Sequence[Deployment]:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return tuple(self[i] for i in chosen)
        cuts, teeth_apart, duties = self._cuts, len(self), {}
        for tape, marks in zip(self.tapes, self._ranked[1], strict=True):
            teeth = range(chosen + teeth_apart * (chosen < marks[0]), marks[-1], teeth_apart)
            duties[tape.resource] = sorted(
                [tape.targets[bisect_right(marks, x) - 1] for x in teeth]
            )
        name = self.names.__getitem__
        return Deployment(
            from_fmpq(cuts[chosen + 1] - cuts[chosen]),
            tuple(map(name, sorted(chain(*duties.values())))),
            {resource: tuple(zip(map(name, ts))) for resource, ts in duties.items() if ts},
        )

    def __repr__(self) -> str:
        return f"<a mixed strategy of {len(self):,} deployments>"

    @property
    def busy_units(self) -> int:
        return sum(int((tape.marks[-1] - tape.offset).ceil()) for tape in self.tapes)

    def at(self, draw: fmpq) -> Deployment:
        """The deployment that a draw from [0, 1) selects."""
        return self[bisect_right(self._cuts, draw) - 1]

    @property
    def _cuts(self) -> list[fmpq]:
        """The draws at which the deployment changes, from 0 to 1."""
        return self._ranked[0]

    @cached_property
    def _ranked(self) -> tuple[list[fmpq], list[list[int]]]:
        """The cuts, and each tape's marks counted in cuts from 0, since integers compare fast."""
        wrapped = [
            (_wrapped(mark), i, j)
            for i, tape in enumerate(self.tapes)
            for j, mark in enumerate(tape.marks)
        ]
        # The leading bits nearly always decide, which spares comparing long fractions.
        wrapped.sort(key=lambda entry: (int((entry[0].p << 60) // entry[0].q), entry[0]))
        cuts, ranks = [ZERO], {}
        for mark, i, j in wrapped:
            if mark != cuts[-1]:
                cuts.append(mark)
            ranks[i, j] = len(cuts) - 1
        return [*cuts, ONE], [
            [int(mark.floor()) * len(cuts) + ranks[i, j] for j, mark in enumerate(tape.marks)]
            for i, tape in enumerate(self.tapes)
        ]


def lay_out(side: DefenderSide, loads: Loads) -> Sequence[Deployment]:
    """A strategy for a flow without cycles: a tuple when that is small, else a `Comb`.

    A target that resources share gets its next stretch where its last one ended, so no draw
    covers it twice. Without cycles, each tape has to be aligned at one target only.
    """
    holders: dict[int, list[int]] = defaultdict(list)
    for resource, load in enumerate(loads):
        for target in load:
            holders[target].append(resource)
    tapes: dict[int, Tape] = {}
    for root in range(len(loads)):
        pending = [(root, ZERO, -1)] if loads[root] and root not in tapes else []
        for resource, offset, first in pending:
            targets = tuple(sorted(loads[resource], key=lambda t: t != first))
            lengths = tuple(loads[resource][t] for t in targets)
            tape = tapes[resource] = Tape(side.resources[resource].name, offset, targets, lengths)
            for target, end in zip(targets, tape.marks[1:], strict=True):
                for other in holders[target]:
                    if other != resource and target != first:
                        pending.append((other, _wrapped(end), target))
                        end += loads[other][target]
    comb = Comb(side.names, tuple(tapes[resource] for resource in sorted(tapes)))
    return tuple(comb) if comb.busy_units * len(holders) <= _MOST_DUTIES_IN_A_TUPLE else comb


def _wrapped(position: fmpq) -> fmpq:
    return position - position.floor()
