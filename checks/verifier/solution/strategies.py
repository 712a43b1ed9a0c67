"""A mixed strategy is possible: as a list of deployments, or in the compact form of comb sampling.

A comb gives each resource a tape of targets, laid end to end. One draw θ from [0, 1) sends the
resource's units to the targets that lie under θ, θ + 1, θ + 2, and so on.
"""

from collections import defaultdict
from fractions import Fraction
from functools import reduce
from operator import add
from typing import Any

from checks.verifier.game import Game, strategy_coverage
from checks.verifier.reading import fields, items, one_of, rational, require, require_equal, vector


def played_coverage(game: Game, document: dict[str, Any]) -> tuple[Fraction, ...]:
    """The `coverage` of `document`, once its `strategy` or `comb` is shown to implement it."""
    if "comb" in document:
        require(document["strategy"] is None, "strategy: must be null beside a comb")
        derived = _comb_coverage(game, document["comb"])
    else:
        derived = strategy_coverage(game, document["strategy"], "strategy")
    stated = vector(document["coverage"], "coverage", game.n)
    for name, claimed, actual in zip(game.positions, stated, derived, strict=True):
        if claimed != actual:
            require_equal(f"coverage of {name!r}", claimed, actual)
    return derived


def _comb_coverage(game: Game, comb: object) -> tuple[Fraction, ...]:
    """Its coverage, once no draw is shown to need too many units or to cover a target twice."""
    whole = any(resource.units and not resource.subsets for resource in game.resources.values())
    require(not whole, "comb: it cannot make units run whole schedules")
    stretches: dict[int, list[tuple[Fraction, Fraction]]] = defaultdict(list)
    unused = set(game.resources)
    for i, tape in enumerate(items(comb, "comb")):
        place = f"comb[{i}]"
        name, offset, names, written = fields(
            tape, place, "resource", "offset", "targets", "lengths"
        )
        resource = game.resources[one_of(name, place, game.resources)]
        require(name in unused, f"{place}: {name!r} has two tapes")
        unused.remove(name)
        start = end = rational(offset, place)
        require(0 <= start < 1, f"{place}: the offset is outside [0, 1)")
        reachable = {target for schedule in resource.schedules for target in schedule}
        require(game.targets(names, place) <= reachable, f"{place}: {name!r} has no such schedule")
        for target, length in zip(names, vector(written, place, len(names)), strict=True):
            require(
                0 < length.numerator <= length.denominator, f"{place}: a length is outside (0, 1]"
            )
            stretches[game.positions[target]].append((end, length))
            end += length
        require(end - start <= resource.units, f"{place}: too many units of {name!r}")
    coverage = [Fraction(0)] * game.n
    for name, target in game.positions.items():
        if len(found := stretches.get(target, [])) > 1:
            require(_apart(found), f"comb: a draw covers {name!r} twice")
        if found:
            coverage[target] = reduce(add, (length for _, length in found))
    return tuple(coverage)


def _apart(stretches: list[tuple[Fraction, Fraction]]) -> bool:
    """Whether these arcs of a circle of length 1 are disjoint."""
    arcs = sorted((start % 1, length) for start, length in stretches)
    following = [start for start, _ in arcs[1:]] + [arcs[0][0] + 1]
    return all(start + length <= end for (start, length), end in zip(arcs, following, strict=True))
