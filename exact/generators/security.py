"""The families of random security games. Each changes a plain random game in place."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from exact.model.game import Game
from exact.model.resources import Resource
from exact.model.targets import Payoff, Target

_Schedules = list[list[int]]


@dataclass
class _Draft:
    """A plain random game that a family then changes. Payoffs lie in [−1, 1]."""

    rng: random.Random
    denominator: int
    attacker: list[Payoff]
    defender: list[Payoff]
    resources: list[tuple[int, _Schedules]]

    @property
    def n(self) -> int:
        return len(self.attacker)

    def pair(self) -> tuple[int, int]:
        """Two different targets, where there are two."""
        first, *rest = self.rng.sample(range(self.n), min(2, self.n))
        return first, rest[0] if rest else first

    def targets(self) -> tuple[Target, ...]:
        names = (f"t{i + 1}" for i in range(self.n))
        return tuple(map(Target, names, self.attacker, self.defender))


def random_game(rng: random.Random, n: int, family: str, grid: int, whole_schedules: bool) -> Game:
    """A game with n targets, whose plain payoffs are multiples of 1/`grid`."""
    draft = _drawn(rng, n, family, grid, with_resources=True)
    targets, resources = draft.targets(), []
    for r, (count, schedules) in enumerate(draft.resources, 1):
        named = [[targets[i].name for i in sorted(schedule)] for schedule in schedules]
        if whole_schedules and not named:
            named = [[]]
        resources.append(Resource(f"r{r}", named, count, subsets=not whole_schedules))
    return Game(targets, resources)


def random_targets(rng: random.Random, n: int, family: str, grid: int) -> tuple[Target, ...]:
    """Only the payoffs of such a game, for a further type of attacker."""
    return _drawn(rng, n, family, grid, with_resources=False).targets()


def _drawn(rng: random.Random, n: int, family: str, grid: int, with_resources: bool) -> _Draft:
    attacker = [_falling(rng, grid) for _ in range(n)]
    defender = [_rising(rng, grid) for _ in range(n)]
    draft = _Draft(
        rng, grid, attacker, defender, _random_resources(rng, n) if with_resources else []
    )
    _FAMILIES[family](draft)
    return draft


def _falling(rng: random.Random, grid: int) -> Payoff:
    # Attackers mostly gain when uncovered and lose when covered, so that regions compete.
    uncovered = rng.randint(1, grid)
    covered = rng.randint(-grid, uncovered - 1 if rng.random() < 0.3 else 0)
    return Payoff(Fraction(uncovered, grid), Fraction(covered, grid))


def _rising(rng: random.Random, grid: int) -> Payoff:
    low, high = sorted(rng.sample(range(-grid, grid + 1), 2))
    return Payoff(Fraction(low, grid), Fraction(high, grid))


def _random_resources(rng: random.Random, n: int) -> list[tuple[int, _Schedules]]:
    if rng.random() < 0.4:
        return [(rng.randint(1, max(1, n // 2)), [[i] for i in range(n)])]
    widest = min(4, max(1, n - 1), 1 + n // 2)
    resources = [
        [rng.sample(range(n), rng.randint(1, widest)) for _ in range(rng.randint(1, n))]
        for _ in range(rng.randint(1, 1 + n // 3))
    ]
    covered = {i for schedules in resources for schedule in schedules for i in schedule}
    for missed in sorted(set(range(n)) - covered):
        rng.choice(resources).append([missed])
    return [(1, schedules) for schedules in resources]


def _plain(draft: _Draft) -> None:
    """Random payoffs on a grid, with random overlapping schedules."""


def _zero_sum(draft: _Draft) -> None:
    """Every attackable target is optimal."""
    draft.defender = [Payoff(-p.uncovered, -p.covered) for p in draft.attacker]


def _ties(draft: _Draft) -> None:
    """Several targets are equally attractive when nothing is covered."""
    top = max(p.uncovered for p in draft.attacker)
    for i in draft.rng.sample(range(draft.n), draft.rng.randint(min(2, draft.n), draft.n)):
        draft.attacker[i] = Payoff(top, draft.attacker[i].covered)


def _near_ties(draft: _Draft) -> None:
    """A tie, missed by as little as 2^-50."""
    _ties(draft)
    i = max(range(draft.n), key=lambda i: draft.attacker[i].uncovered)
    gap = Fraction(1, draft.denominator * 2 ** draft.rng.randint(8, 50))
    draft.attacker[i] = Payoff(draft.attacker[i].uncovered - gap, draft.attacker[i].covered)


def _duplicates(draft: _Draft) -> None:
    """Two targets have the same payoffs."""
    original, copy = draft.pair()
    draft.attacker[copy], draft.defender[copy] = draft.attacker[original], draft.defender[original]


def _overshadow(draft: _Draft, lead: Fraction) -> None:
    """One target, uncovered, beats another one fully covered by `lead`."""
    strong, weak = draft.pair()
    draft.attacker = [Payoff(p.uncovered / 2 - Fraction(1, 2), -1) for p in draft.attacker]
    draft.attacker[strong] = Payoff(1, 0)
    draft.attacker[weak] = Payoff(lead, -1)


def _thin_regions(draft: _Draft) -> None:
    """One region is a sliver, or has no volume at all."""
    sliver = Fraction(1, 2 ** draft.rng.randint(4, 40))
    _overshadow(draft, draft.rng.choice([Fraction(0), sliver]))


def _empty_regions(draft: _Draft) -> None:
    """One target is never attacked."""
    strong, weak = draft.pair()
    step = Fraction(1, draft.denominator)
    draft.attacker[strong] = Payoff(1, draft.rng.randrange(draft.denominator) * step)
    if draft.denominator > 1:
        draft.attacker[weak] = Payoff(-step, -1)


def _uncoverable(draft: _Draft) -> None:
    """One target is in no schedule, so P is flat."""
    lost = draft.rng.randrange(draft.n)
    draft.resources = [
        (count, [rest for schedule in schedules if (rest := [i for i in schedule if i != lost])])
        for count, schedules in draft.resources
    ]


def _odd_cycles(draft: _Draft) -> None:
    """Schedules are the edges of an odd cycle, which gives P facets beyond the obvious ones."""
    order = draft.rng.sample(range(draft.n), draft.n)
    length = draft.n - 1 + draft.n % 2
    edges = [sorted({order[i], order[(i + 1) % length]}) for i in range(length)]
    count = draft.rng.randint(1, max(1, length // 2))
    draft.resources = [(count, edges + [[i] for i in order[length:]])]


def _unequal_slopes(draft: _Draft) -> None:
    """One target barely reacts to coverage, and competes with one that reacts fully."""
    steep, shallow = draft.pair()
    draft.attacker[steep] = Payoff(1, -1)
    top = draft.rng.choice([Fraction(1), draft.attacker[shallow].uncovered])
    drop = Fraction(1, draft.rng.choice([7, 10, 50, 1000, 10**6]))
    draft.attacker[shallow] = Payoff(top, top - drop)


def _large_denominators(draft: _Draft) -> None:
    """Every coefficient has its own denominator, of up to 17 digits."""
    digits = draft.rng.randint(3, 17)

    def share() -> Fraction:
        denominator = draft.rng.randrange(10 ** (digits - 1), 10**digits)
        return Fraction(draft.rng.randrange(1, denominator), denominator)

    for i in range(draft.n):
        gain, loss = share(), share()
        draft.attacker[i] = Payoff(gain, gain - share())
        draft.defender[i] = Payoff(-loss, share() - loss)


_FAMILIES: dict[str, Callable[[_Draft], None]] = {
    "plain": _plain,
    "zero-sum": _zero_sum,
    "ties": _ties,
    "near-ties": _near_ties,
    "duplicates": _duplicates,
    "thin-regions": _thin_regions,
    "empty-regions": _empty_regions,
    "uncoverable": _uncoverable,
    "odd-cycles": _odd_cycles,
    "unequal-slopes": _unequal_slopes,
    "large-denominators": _large_denominators,
}
FAMILIES = tuple(_FAMILIES)
