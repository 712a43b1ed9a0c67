"""Games built where solvers break. Plain random games find almost nothing.

A probe makes several variants, and serves every model unless it is about schedules. Related games
(one game permuted, rescaled or slightly changed) need no comparing with each other: each is judged
against its own truth.
"""

import random
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import permutations

from checks import transforms
from checks.audit.games.doubles import as_seen
from checks.audit.games.random_games import Draw
from checks.audit.games.restrictions import Restrictions
from checks.audit.games.variations import NAMINGS, VARIATIONS, with_names
from checks.audit.judging.exact_ties import is_exact_in_doubles
from checks.audit.judging.truth import Truth
from checks.transforms import PLAYERS, Player, numbers, rebuilt, rescaled, shifted, types_of
from exact import InputError, Resource
from exact.model.commitment import AnyGame

_Maker = Callable[[Draw, int], AnyGame]

# The gap to a tie is 2^-k of the payoffs: on both sides of any sensible tolerance.
_GAP_EXPONENTS = ((8, 11), (12, 14), (15, 17), (18, 30), (31, 49), (50, 50))
_SIDES: tuple[tuple[Player, ...], ...] = (PLAYERS, ("follower",), ("leader",))
_NO_GAP = Fraction(0)

# The units of each resource.
_COUNTS = (
    *((1,), (1, 1), (2,), (2, 1), (1, 2), (1,), (1, 1), (2,), (1, 1, 1), (1,)),
    *((2, 2), (2, 2), (3, 2), (1, 1, 1, 1, 1), (2, 1, 3), (1, 4), (1, 2, 2, 1)),
)
# Counts and schedules whose marginals promise more than any mixed strategy delivers.
_OVERLAPPING: list[list[tuple[int, list[tuple[int, ...]]]]] = [
    [(1, [(0, 1), (2, 3)]), (1, [(0, 2), (1, 3)])],
    [(3, [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5)])],
    [(1, [(0, 1), (1, 2), (0, 2)])],
]


def _family(name: str, grid: int = 10) -> _Maker:
    return lambda draw, variant: draw.game(name, grid=grid)


def _largest(draw: Draw, variant: int) -> AnyGame:
    return draw.game(size=draw.restrictions.targets[1], grid=100)


def _in_order(draw: Draw, game: AnyGame, variant: int) -> AnyGame:
    """With three actions, six variants are every order."""

    def order(n: int) -> Sequence[int]:
        if n > 3:
            return draw.fresh(variant).rng.sample(range(n), n)
        orders = list(permutations(range(n)))
        return orders[variant % len(orders)]

    return transforms.reordered(game, order)


def _ties(draw: Draw, variant: int) -> AnyGame:
    return _in_order(draw, draw.game("ties", size=3), variant)


def _threshold_ties(draw: Draw, variant: int) -> AnyGame:
    return _in_order(draw, draw.at_threshold(draw.game(size=3, grid=4), _NO_GAP), variant)


def _near_ties(draw: Draw, variant: int) -> AnyGame:
    gap = Fraction((-1) ** variant, 2 ** draw.rng.randint(*_GAP_EXPONENTS[variant // 2]))
    return draw.at_threshold(draw.game(size=draw.rng.randint(2, 4), grid=4), gap)


def _is_exact(draw: Draw, game: AnyGame) -> bool:
    return is_exact_in_doubles(Truth.of(draw.restrictions.handed_over(as_seen(game))))


def _exact_ties(draw: Draw, variant: int) -> AnyGame:
    """The optimum rests on a tie that no rounding disturbs, so a solver has no excuse to lose it.

    Half the variants tie where a target is fully covered or a row is played for sure, and half at
    a true mixture. In every other pair, the target that ties is in no schedule.
    """

    def make() -> AnyGame:
        size = draw.rng.randint(2 + variant % 2, 4)
        game = draw.at_threshold(draw.with_binary_slopes(draw.game(size=size, grid=4)), _NO_GAP)
        if variant % 4 < 2:
            return game
        actions = (action for entry in types_of(game) for action in entry.actions)
        favourite = max(actions, key=lambda action: max(action.leader)).name
        resources = transforms.resources_of(game)
        if resources and len(types_of(game)[0].actions) > 1:
            resources = transforms.resources_of(transforms.without_actions(game, [favourite]))
        return rebuilt(game, resources=[r for r in resources if r.schedules] or 1)

    def is_wanted(game: AnyGame) -> bool:
        is_mixed = any(0 < p < 1 for p in Truth.of(game).point)
        return is_mixed == variant % 2 and _is_exact(draw, game)

    game = draw.until(make, is_wanted)
    return game if _is_exact(draw, game) else draw.until(make, lambda g: _is_exact(draw, g))


def _zeros(draw: Draw, variant: int) -> AnyGame:
    """One player's value is exactly 0, even in doubles, which code may take for "none yet"."""
    player: Player = "follower" if variant % 3 == 2 else "leader"

    def make() -> AnyGame:
        game = draw.with_binary_slopes(draw.game(size=draw.rng.randint(2, 4), grid=4))
        return transforms.with_priors(game, [1, *(2**k for k in range(len(types_of(game)) - 1))])

    def is_wanted(game: AnyGame) -> bool:
        # A worse action must be there to be taken instead: after the best one, or before it.
        truth = Truth.of(game)
        rivals = truth.values_within(truth.point, [_NO_GAP] * len(truth.types))[0]
        worse = [j for j in rivals if rivals[j] < rivals[truth.profile[0]]]
        is_placed = any((j > truth.profile[0]) != (variant % 3 == 1) for j in worse)
        return is_placed and _is_exact(draw, game)

    game = draw.until(make, is_wanted)
    truth = Truth.of(game)
    level = truth.types[0].actions[truth.profile[0]].follower.at(truth.point)
    return shifted(game, -(truth.value if player == "leader" else level), player)


def _close_values(draw: Draw, variant: int) -> AnyGame:
    """All best responses are nearly as good for the leader, so stopping early shows."""

    def has_a_tie(game: AnyGame) -> bool:
        truth = Truth.of(game)
        return any(gaps.count(_NO_GAP) > 1 for gaps in truth.gaps(truth.point))

    game = draw.until(lambda: transforms.zero_sum(draw.game("ties")), has_a_tie, tries=5)
    gap = max(map(abs, numbers(game))) / 2 ** draw.rng.randint(*_GAP_EXPONENTS[2])
    # The last of the tied actions is the best in one variant, and the first in the other.
    bonuses = {(k, j): (-1) ** variant * j * gap for k, j in transforms.payoffs(game, "leader")}
    return transforms.with_bonuses(game, "leader", bonuses)


def _scaled(factor: Fraction) -> _Maker:
    """Later variants hold a gap that is plain at scale 1, but not to a constant in the solver."""

    def make(draw: Draw, variant: int) -> AnyGame:
        if variant < len(_SIDES):
            return rescaled(draw.game(), factor, *_SIDES[variant])
        gap = Fraction(1, 8 if variant % 2 else 128)
        return rescaled(draw.at_threshold(draw.game(grid=4), gap), factor)

    return make


def _one_sign(draw: Draw, variant: int) -> AnyGame:
    """Neither 0 nor a large constant is a bound on a value, or a neutral start for a search."""
    game = draw.game()
    margin = (max(map(abs, numbers(game))) + 1) * (1 if variant < 2 else 2)
    moved = shifted(game, margin if variant % 2 else -margin)
    return moved if variant < 2 or "large-payoffs" in draw.skip else rescaled(moved, 10**5)


def _unequal_types(draw: Draw, variant: int) -> AnyGame:
    """One type's payoffs are on a scale of their own, for one player or for both."""
    game = draw.game()
    k, factor = draw.rng.randrange(len(types_of(game))), draw.rng.choice([100, 1000])
    factor = 10 if "large-payoffs" in draw.skip else factor
    for player in _SIDES[variant]:
        old = transforms.payoffs(game, player)
        new = {at: [x * factor for x in old[at]] for at in old if at[0] == k}
        game = transforms.with_payoffs(game, player, new)
    return game


def _dominated(draw: Draw, variant: int) -> AnyGame:
    """The first or last action is one that the leader would love, and that is never taken."""
    game = draw.game(grid=20)
    least, best = min(numbers(game, "follower")), max(numbers(game, "leader"))
    rows = len(transforms.rows_of(game))
    places = [(k, variant * (width - 1)) for k, width in enumerate(transforms.widths(game))]
    his, hers = (
        [least - 1] * rows or [least - 1, least - 2],
        [best + 1] * rows or [best + 1, best + 2],
    )
    game = transforms.with_payoffs(game, "follower", dict.fromkeys(places, his))
    return transforms.with_payoffs(game, "leader", dict.fromkeys(places, hers))


def _teams(draw: Draw, variant: int) -> AnyGame:
    """Each list of counts meets each way of naming in a game where a misreading has a cost."""
    restrictions = draw.restrictions
    most = 6 if restrictions.has_types or restrictions.matrices else restrictions.targets[1]
    game = draw.varied(draw.teams(_COUNTS[variant], most))
    if variant < len(NAMINGS) and "names" not in draw.skip:
        game = with_names(game, draw.rng, NAMINGS[variant])
    return draw.contested(game)


def _relations(draw: Draw, variant: int) -> AnyGame:
    """The first variant, with one part changed. A solver that remembers too much shows here."""
    if draw.restrictions.has_targets:
        game = draw.contested(draw.teams(draw.rng.choice([(1,), (1, 1)]), most=4))
    else:
        game = draw.game()
    if not variant:
        return game
    truth = Truth.of(draw.restrictions.impose(game))
    changes = _changes(draw.fresh(variant).rng, truth)
    # A change that leaves the old answer right shows nothing.
    change = changes[(variant - 1) % len(changes)]
    return draw.until(change, lambda changed: Truth.of(changed).point != truth.point, tries=3)


def _changes(rng: random.Random, truth: Truth) -> list[Callable[[], AnyGame]]:
    game = truth.game
    resources, types = transforms.resources_of(game), types_of(game)

    def one_payoff(player: Player, end: int) -> Callable[[], AnyGame]:
        def change() -> AnyGame:
            old = transforms.payoffs(game, player)
            place = rng.choice([*old] if end else [*enumerate(truth.profile)])
            new = list(old[place])
            new[end] += 2 * (new[end] - new[-1 - end])
            return transforms.with_payoffs(game, player, {place: new})

        return change

    def one_resource(edit: Callable[[Resource], Resource]) -> Callable[[], AnyGame]:
        def change() -> AnyGame:
            chosen = rng.choice(resources)
            return rebuilt(game, resources=[edit(r) if r is chosen else r for r in resources])

        return change

    def moved(r: Resource) -> Resource:
        names = [action.name for action in types[0].actions]
        new = dict(zip(names, rng.sample(names, len(names)), strict=True))
        return Resource(r.name, ([new[t] for t in s] for s in r.schedules), r.count)

    changes = [lambda: transforms.reversed_actions(game)]
    changes += [one_payoff(player, end) for player in PLAYERS for end in (0, -1)]
    if resources:
        changes += map(one_resource, (lambda r: Resource(r.name, r.schedules, r.count + 1), moved))
    if len(types) > 1:
        changes.append(lambda: transforms.with_priors(game, [rng.randint(1, 9) for _ in types]))
    return changes


def _spare_resources(draw: Draw, variant: int) -> AnyGame:
    game = draw.game()
    return rebuilt(game, resources=max(1, transforms.widths(game)[0] + (-1, 0, 1, 4)[variant]))


def _overlapping(draw: Draw, variant: int) -> AnyGame:
    teams = _OVERLAPPING[variant]
    needed = 1 + max(i for _, schedules in teams for schedule in schedules for i in schedule)
    game = draw.unvaried(size=needed)
    names = [action.name for action in types_of(game)[0].actions]
    if len(names) < needed:
        return game
    resources = [
        Resource(f"r{r}", [[names[i] for i in schedule] for schedule in schedules], count)
        for r, (count, schedules) in enumerate(teams, 1)
    ]
    return draw.contested(rebuilt(game, resources=resources))


def _decoy(draw: Draw, variant: int) -> AnyGame:
    """The defender's favourite target is in every schedule, and she gains by leaving it open."""
    game = draw.contested(draw.teams([(2,), (1, 1)][variant], most=5))
    j = draw.rng.randrange(transforms.widths(game)[0])
    name = types_of(game)[0].actions[j].name
    resources = [
        Resource(r.name, (dict.fromkeys([*s, name]) for s in r.schedules), r.count)
        for r in transforms.resources_of(game)
    ]
    places = [(k, j) for k in range(len(types_of(game)))]
    game = transforms.with_payoffs(game, "follower", dict.fromkeys(places, (20, -3)))
    game = transforms.with_payoffs(game, "leader", dict.fromkeys(places, (4, 9)))
    return rebuilt(game, resources=resources)


def _indifferent(draw: Draw, variant: int) -> AnyGame:
    """All of a player's payoffs are equal, so there is no spread to divide by."""
    level = Fraction(draw.rng.randint(-1, 1))
    return transforms.with_numbers(draw.game(), lambda _: level, *_SIDES[variant])


def _flat(draw: Draw, variant: int) -> AnyGame:
    game = draw.game("ties")
    place = draw.rng.choice(list(transforms.payoffs(game, "leader")))
    for player in _SIDES[variant]:
        level = transforms.payoffs(game, player)[place][0]
        game = transforms.with_payoffs(game, player, {place: (level, level)})
    return game


@dataclass(frozen=True)
class _Probe:
    """The variants of a `related` probe start from the same random draw."""

    make: _Maker
    variants: int
    applies: Callable[[Restrictions], bool] = lambda restrictions: True
    related: bool = False


def _reaching_all(game: AnyGame) -> AnyGame:
    """The first resource gets a schedule for each target that is in none."""
    if not (resources := transforms.resources_of(game)):
        return game
    first, listed = resources[0], transforms.scheduled_targets(game)
    missing = [[action.name] for action in types_of(game)[0].actions if action.name not in listed]
    first = Resource(first.name, [*first.schedules, *missing], first.count)
    return rebuilt(game, resources=[first, *resources[1:]])


def _has_routes(restrictions: Restrictions) -> bool:
    return restrictions.has_targets and not restrictions.single_target


_PROBES = {
    "plain": _Probe(_family("plain", grid=100), 2),
    "ties": _Probe(_ties, 6, related=True),
    "threshold-ties": _Probe(_threshold_ties, 6, related=True),
    "near-ties": _Probe(_near_ties, 2 * len(_GAP_EXPONENTS)),
    "large-payoffs": _Probe(_scaled(Fraction(10**6)), 5),
    "small-payoffs": _Probe(_scaled(Fraction(1, 10**6)), 5),
    "teams": _Probe(_teams, len(_COUNTS), lambda r: r.has_targets),
    "exact-ties": _Probe(_exact_ties, 4),
    "zeros": _Probe(_zeros, 4),
    "overlapping": _Probe(_overlapping, 3, _has_routes),
    "decoys": _Probe(_decoy, 2, _has_routes),
    "spare-resources": _Probe(_spare_resources, 4, lambda r: r.has_targets),
    "never-attacked": _Probe(_family("empty-regions"), 1),
    "dominated": _Probe(_dominated, 2),
    "duplicates": _Probe(_family("duplicates"), 2),
    "uncoverable": _Probe(_family("uncoverable"), 2, lambda r: r.has_targets and not r.classic),
    "odd-cycles": _Probe(_family("odd-cycles"), 2, _has_routes),
    "relations": _Probe(_relations, 9, related=True),
    "one-sign": _Probe(_one_sign, 4),
    "close-values": _Probe(_close_values, 2, lambda r: not r.zero_sum),
    "zero-sum": _Probe(_family("zero-sum"), 1),
    "unequal-slopes": _Probe(_family("unequal-slopes"), 2),
    "unequal-types": _Probe(_unequal_types, 3, lambda r: r.has_types),
    "long-decimals": _Probe(_family("large-denominators"), 2),
    "largest": _Probe(_largest, 1),
    "indifferent": _Probe(_indifferent, 3, lambda r: r.flat_payoffs or not r.has_targets),
    "flat-payoffs": _Probe(_flat, 3, lambda r: r.flat_payoffs),
}
PROBES = (*_PROBES, *VARIATIONS, "unequal-widths")
"""All that can be skipped: the probes, and the variations that are mixed into them."""


@dataclass(frozen=True)
class Plan:
    """An endless, seeded list of games. A longer audit begins with the games of a shorter one."""

    seed: int
    restrictions: Restrictions
    skip: Collection[str] = ()

    def __post_init__(self) -> None:
        self.restrictions.check_model()
        if unknown := [name for name in self.skip if name not in PROBES]:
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

    def game(self, index: int) -> AnyGame:
        turn, slot = divmod(index, len(self._round))
        name, variant = self._round[slot]
        probe = _PROBES[name]
        rng = random.Random(f"{self.seed}/{turn}/{name}/{0 if probe.related else variant}")
        game = probe.make(Draw(rng, self.restrictions, self.skip), variant)
        return self.restrictions.impose(_reaching_all(game) if "uncoverable" in self.skip else game)

    def predecessor(self, index: int) -> int | None:
        """The game that a solver must have seen just before this one, if there is one."""
        slot = index % len(self._round)
        name, variant = self._round[slot]
        is_changed = name == "relations" and variant
        return index - slot + self._round.index((name, 0)) if is_changed else None
