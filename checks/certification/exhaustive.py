"""Every game with n targets and a ≤ A that meets the paper's assumptions, up to symmetry.

The class is infinite as users write games, but the claims tell only finitely many of them apart:

- Payoffs are scaled to lie in [−1, 1] before anything else, so only scaled ones are listed.
- Resources matter only through the sets of targets that they can cover at once. Any such family
  is that of one resource with the sets as its schedules. That game also has the least m, so it
  is the hardest case for Lemma 1's count.
- The defender's payoffs matter only through a. They also settle the attacker's ties and which
  target is best, but each claim that is decided for all points is decided whatever those are.
  So she gets one payoff, with denominator a, at every target.
- The order of the targets does not matter, so one game stands for all its permutations.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import permutations, product
from operator import itemgetter
from typing import NamedTuple

from exact import Game, InputError, Payoff, Resource, Target
from exact.geometry.deployments import maximal_sets, members

MAX_TARGETS = 5
MAX_DENOMINATOR = 20
MAX_GAMES = 1_000_000

Family = frozenset[int]
"""Sets of targets, as bit masks."""


class Representative(NamedTuple):
    """A game, in far less memory than a `Game` takes."""

    schedules: tuple[int, ...]
    attacker: tuple[Payoff, ...]
    a: int

    def game(self) -> Game:
        names = [f"t{i + 1}" for i in range(len(self.attacker))]
        defender = Payoff(Fraction(-1, self.a), 0)
        schedules = [[names[i] for i in members(mask)] for mask in self.schedules if mask]
        targets = (Target(*entry, defender) for entry in zip(names, self.attacker, strict=True))
        return Game(targets, [Resource("r", schedules)] if schedules else 0)


@cache
def representatives(fewest: int, most: int, denominator: int) -> list[Representative]:
    """For `fewest` to `most` targets and a ≤ `denominator`, in the same order on every machine."""
    if most > MAX_TARGETS or denominator > MAX_DENOMINATOR:
        raise InputError(
            f"--all takes at most {MAX_TARGETS} targets and a denominator of {MAX_DENOMINATOR}"
        )
    payoffs = _attacker_payoffs(denominator)
    # A game has at most n! permutations, so the class has at least this many.
    at_least = len(payoffs) ** most * len(_families(most)) // math.factorial(most)
    if at_least > MAX_GAMES:
        raise InputError(
            f"there are at least {at_least:,} games with {most} targets and a ≤ {denominator}, and "
            f"--all takes {MAX_GAMES:,}; lower --targets or --denominator"
        )
    return [game for n in range(fewest, most + 1) for game in _of_size(n, payoffs, denominator)]


def _of_size(n: int, payoffs: dict[Payoff, int], denominator: int) -> Iterator[Representative]:
    listed, denominators = list(payoffs), list(payoffs.values())
    for family, symmetries in _families_up_to_order(n):
        schedules = tuple(maximal_sets(family))
        reorderings = [itemgetter(*order) for order in symmetries[1:]]
        for choice in product(range(len(listed)), repeat=n):
            if all(choice <= reorder(choice) for reorder in reorderings):
                attacker = tuple(listed[i] for i in choice)
                for a in range(max(denominators[i] for i in choice), denominator + 1):
                    yield Representative(schedules, attacker, a)


def _attacker_payoffs(denominator: int) -> dict[Payoff, int]:
    """Each falling utility within [−1, 1], with the larger denominator of intercept and slope."""
    numbers = sorted(
        {Fraction(p, q) for q in range(1, denominator + 1) for p in range(-2 * q, q + 1)}
    )
    return {
        Payoff(uncovered, uncovered + slope): max(uncovered.denominator, slope.denominator)
        for uncovered, slope in product(numbers, repeat=2)
        if slope < 0 and uncovered + slope >= -1
    }


@cache
def _families(n: int) -> list[Family]:
    """Every family of sets of n targets that is closed under subsets, the empty set included."""
    if n == 0:
        return [frozenset([0])]
    # The sets with the last target are, once it is dropped, a family within the others.
    return [
        others | {mask | 1 << n - 1 for mask in with_last}
        for others in _families(n - 1)
        for with_last in (frozenset[int](), *_families(n - 1))
        if with_last <= others
    ]


def _families_up_to_order(n: int) -> Iterator[tuple[Family, list[tuple[int, ...]]]]:
    """Each with the permutations of the targets that leave it unchanged, the identity first.

    Those with the most schedules come first, since slow claims run on the first games only.
    """
    seen: set[Family] = set()
    for family in sorted(_families(n), key=lambda family: -len(maximal_sets(family))):
        if family not in seen:
            images = {
                order: frozenset(sum(1 << order[i] for i in members(mask)) for mask in family)
                for order in permutations(range(n))
            }
            seen.update(images.values())
            yield family, [order for order, image in images.items() if image == family]
