"""The compact form of a strategy: tapes of targets, read at θ, θ + 1, ... for one θ in [0, 1)."""

from collections import defaultdict
from fractions import Fraction

from checks.verifier.game import Game
from checks.verifier.reading import fields, items, one_of, rational, require, vector


def comb_coverage(game: Game, comb: object) -> tuple[Fraction, ...]:
    """Its coverage, once no draw is shown to need too many units or to cover a target twice."""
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
            require(0 < length <= 1, f"{place}: a length is outside (0, 1]")
            stretches[game.positions[target]].append((end, length))
            end += length
        require(end - start <= resource.units, f"{place}: too many units of {name!r}")
    coverage = [Fraction(0)] * game.n
    for name, target in game.positions.items():
        if len(found := stretches.get(target, [])) > 1:
            require(_apart(found), f"comb: a draw covers {name!r} twice")
        for _, length in found:
            coverage[target] += length
    return tuple(coverage)


def _apart(stretches: list[tuple[Fraction, Fraction]]) -> bool:
    """Whether these arcs of a circle of length 1 are disjoint."""
    arcs = sorted((start % 1, length) for start, length in stretches)
    following = [start for start, _ in arcs[1:]] + [arcs[0][0] + 1]
    return all(start + length <= end for (start, length), end in zip(arcs, following, strict=True))
