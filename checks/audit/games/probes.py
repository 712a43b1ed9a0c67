"""Games built where solvers break. Plain random games find almost nothing.

A probe makes several variants of one draw. Related games (the same one permuted, rescaled or with
a dominated target) need no comparing with each other: each is judged against its own truth.
"""

import random
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from checks.audit.games.random_games import Draw
from checks.audit.games.restrictions import Restrictions
from checks.transforms import PLAYERS, Player, numbers, rescaled, shifted, with_payoffs, zero_sum
from exact import Game, InputError, Payoff, Resource, Target

# The gap to a tie is 2^-k of the payoffs: on both sides of any sensible tolerance.
_GAP_EXPONENTS = ((8, 11), (12, 14), (15, 17), (18, 30), (31, 49), (50, 50))
_SIDES: tuple[tuple[Player, ...], ...] = (PLAYERS, ("attacker",), ("defender",))

# Each resource's count, and its schedules as positions.
_Fleet = list[tuple[int, list[tuple[int, ...]]]]
# Their marginals promise more than any mixed strategy delivers.
_OVERLAPPING: list[_Fleet] = [
    [(1, [(0, 1), (2, 3)]), (1, [(0, 2), (1, 3)])],
    [(3, [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)])],
    [(1, [(0, 1), (1, 2), (0, 2)])],
]
# Resources that differ, of which the first or the last has several units.
_TEAMS: list[_Fleet] = [
    [(2, [(0,), (1,), (2,)]), (1, [(2,), (3,)])],
    [(1, [(0,), (1,)]), (2, [(1,), (2,), (3,)])],
]


def _family(name: str, grid: int = 10) -> Callable[[Draw, int], Game]:
    return lambda draw, variant: draw.fresh(variant).game(name, grid=grid)


def _largest(draw: Draw, variant: int) -> Game:
    return draw.game(size=draw.restrictions.targets[1], grid=100)


def _ties(draw: Draw, variant: int) -> Game:
    return draw.order(draw.game("ties", size=3), variant)


def _threshold_ties(draw: Draw, variant: int) -> Game:
    return draw.order(draw.at_threshold(Fraction(0), size=3), variant)


def _near_ties(draw: Draw, variant: int) -> Game:
    draw = draw.fresh(variant)
    exponent = draw.rng.randint(*_GAP_EXPONENTS[variant // 2])
    return draw.at_threshold(Fraction((-1) ** variant, 2**exponent), draw.rng.randint(2, 4))


def _close_values(draw: Draw, variant: int) -> Game:
    """All attackable targets are nearly as good for the defender, so stopping early shows."""
    draw = draw.fresh(variant)
    game = zero_sum(draw.game("ties"))
    gap = max(map(abs, numbers(game))) / 2 ** draw.rng.randint(*_GAP_EXPONENTS[variant + 1])
    bonuses = draw.rng.sample(range(len(game.targets)), len(game.targets))
    pairs = zip((target.defender for target in game.targets), bonuses, strict=True)
    raised = (Payoff(p.uncovered + k * gap, p.covered + k * gap) for p, k in pairs)
    return with_payoffs(game, "defender", dict(enumerate(raised)))


def _scaled(factor: Fraction) -> Callable[[Draw, int], Game]:
    """Later variants hold a gap that is plain at scale 1, but not to a constant in the solver."""

    def make(draw: Draw, variant: int) -> Game:
        draw = draw.fresh(variant)
        if variant < len(_SIDES):
            return rescaled(draw.game(), factor, *_SIDES[variant])
        return rescaled(draw.at_threshold(Fraction(1, 8 if variant % 2 else 128)), factor)

    return make


def _one_sign(draw: Draw, variant: int) -> Game:
    """0 is neither a bound on a value nor a neutral start for a search."""
    return shifted(draw.fresh(variant).game(), 20 if variant else -20)


def _with_dominated(game: Game, first: bool) -> Game:
    """Add a target that the defender would love to have attacked, and that never is."""
    least, best = min(numbers(game, "attacker")), max(numbers(game, "defender"))
    name = f"t{len(game.targets) + 1}"
    target = Target(name, Payoff(least - 1, least - 2), Payoff(best + 1, best + 2))
    reaching, *others = game.resources
    reaching = Resource(reaching.name, [*reaching.schedules, [name]], reaching.count)
    return Game([target, *game.targets] if first else [*game.targets, target], [reaching, *others])


def _relations(draw: Draw, variant: int) -> Game:
    least, most = draw.restrictions.targets
    game = draw.game(size=min(draw.size(), most - 1), grid=20)
    if variant < 3:
        return (game, Game(reversed(game.targets), game.resources), rescaled(game, 3))[variant]
    return _with_dominated(game, first=variant == 3) if least < most else draw.order(game, variant)


def _spare_resources(draw: Draw, variant: int) -> Game:
    game = draw.fresh(variant).game()
    return Game(game.targets, max(1, len(game.targets) - 1 + 2 * variant))


def _scheduled(fleets: Sequence[_Fleet]) -> Callable[[Draw, int], Game]:
    def make(draw: Draw, variant: int) -> Game:
        fleet = fleets[variant]
        needed = 1 + max(i for _, schedules in fleet for schedule in schedules for i in schedule)
        game = draw.fresh(variant).game(size=needed)
        if len(game.targets) < needed:
            return game
        # Every target is worth covering to the full, so the schedules are what binds.
        targets = [replace(t, attacker=Payoff(t.attacker.uncovered, 0)) for t in game.targets]
        resources = [
            Resource(f"r{r}", [[game.names[i] for i in schedule] for schedule in schedules], count)
            for r, (count, schedules) in enumerate(fleet, 1)
        ]
        if rest := game.names[needed:]:
            resources.append(Resource("rest", [rest]))
        return Game(targets, resources)

    return make


def _flat(draw: Draw, variant: int) -> Game:
    draw = draw.fresh(variant)
    game = draw.game("ties")
    position = draw.rng.randrange(len(game.targets))
    for player in _SIDES[variant]:
        level = getattr(game.targets[position], player).uncovered
        game = with_payoffs(game, player, {position: Payoff(level, level)})
    return game


@dataclass(frozen=True)
class _Probe:
    make: Callable[[Draw, int], Game]
    variants: int
    applies: Callable[[Restrictions], bool] = lambda restrictions: True


_PROBES = {
    "plain": _Probe(_family("plain", grid=100), 2),
    "ties": _Probe(_ties, 6),
    "threshold-ties": _Probe(_threshold_ties, 6),
    "near-ties": _Probe(_near_ties, 2 * len(_GAP_EXPONENTS)),
    "large-payoffs": _Probe(_scaled(Fraction(10**6)), 5),
    "small-payoffs": _Probe(_scaled(Fraction(1, 10**6)), 5),
    "overlapping": _Probe(_scheduled(_OVERLAPPING), 3, lambda r: not r.single_target),
    "spare-resources": _Probe(_spare_resources, 3),
    "never-attacked": _Probe(_family("empty-regions"), 2),
    "duplicates": _Probe(_family("duplicates"), 2),
    "uncoverable": _Probe(_family("uncoverable"), 3, lambda r: not r.classic),
    "odd-cycles": _Probe(_family("odd-cycles"), 3, lambda r: not r.single_target),
    "teams": _Probe(_scheduled(_TEAMS), 2, lambda r: not r.identical_resources),
    "relations": _Probe(_relations, 5),
    "one-sign": _Probe(_one_sign, 2),
    "close-values": _Probe(_close_values, 2, lambda r: not r.zero_sum),
    "zero-sum": _Probe(_family("zero-sum"), 1),
    "unequal-slopes": _Probe(_family("unequal-slopes"), 2),
    "long-decimals": _Probe(_family("large-denominators"), 2),
    "largest": _Probe(_largest, 1),
    "flat-payoffs": _Probe(_flat, 3, lambda r: r.flat_payoffs),
}
PROBES = tuple(_PROBES)


@dataclass(frozen=True)
class Plan:
    """An endless, seeded list of games. A longer audit begins with the games of a shorter one."""

    seed: int
    restrictions: Restrictions
    skip: Collection[str] = ()

    def __post_init__(self) -> None:
        if unknown := [name for name in self.skip if name not in _PROBES]:
            raise InputError(f"unknown probe {unknown[0]!r}; the probes are {', '.join(PROBES)}")
        if not self._round:
            raise InputError("every probe is skipped, so there are no games to make")

    @cached_property
    def _round(self) -> Sequence[tuple[str, int]]:
        """Every probe's first variant comes before any second one."""
        slots = [
            (name, variant)
            for name, probe in _PROBES.items()
            if name not in self.skip and probe.applies(self.restrictions)
            for variant in range(probe.variants)
        ]
        return sorted(slots, key=lambda slot: slot[1])

    def probe(self, index: int) -> str:
        return self._round[index % len(self._round)][0]

    def game(self, index: int) -> Game:
        turn, slot = divmod(index, len(self._round))
        name, variant = self._round[slot]
        draw = Draw(random.Random(f"{self.seed}/{turn}/{name}"), self.restrictions)
        return self.restrictions.impose(_PROBES[name].make(draw, variant))
