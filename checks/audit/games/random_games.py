"""Seeded random games of the sizes that the user allows: what probes are made from."""

import math
import random
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import permutations

from checks.audit.games.restrictions import Restrictions
from checks.transforms import PLAYERS, numbers, rescaled, with_payoffs, without_targets
from exact import Game, Payoff, generate, solve


@dataclass(frozen=True)
class Draw:
    rng: random.Random
    restrictions: Restrictions

    def size(self, wanted: int | None = None) -> int:
        """Small games are drawn more often: they are quicker, and as good at finding faults."""
        least, most = self.restrictions.targets
        if wanted is None:
            wanted = min(self.rng.randint(least, most), self.rng.randint(least, most))
        return max(least, min(wanted, most))

    def game(self, family: str = "plain", size: int | None = None, grid: int = 10) -> Game:
        """Payoffs on a grid become whole numbers, so that their ties survive rounding."""
        game = generate(
            self.size(size), seed=self.rng.getrandbits(64), family=family, denominator=grid
        )
        for player in PLAYERS:
            whole = math.lcm(*(x.denominator for x in numbers(game, player)))
            game = rescaled(game, whole if whole <= 2 * grid else 1, player)
        return Game(game.targets, [r for r in game.resources if r.schedules] or 1)

    def at_threshold(self, gap: Fraction, size: int | None = None) -> Game:
        """The defender's favourite target is `gap` short of ever being attacked.

        The optimal value jumps as the gap passes 0.
        """
        game = self.restrictions.impose(self.game(size=size, grid=4))
        if len(game.targets) == 1:
            return game
        position = self.rng.randrange(len(game.targets))
        name = game.names[position]
        level = solve(without_targets(game, [name])).attacker_value
        # The level must be a double, and stay one when the gap is taken from it.
        twos = 1 << max(0, level.denominator.bit_length() - 3)
        stretch = Fraction(level.denominator, twos) if level.denominator < 2**20 else Fraction(1)
        game, level = rescaled(game, stretch, "attacker"), level * stretch
        unit = 1 << int(max(map(abs, numbers(game, "attacker")))).bit_length()
        best = max(numbers(game, "defender"))
        game = with_payoffs(game, "attacker", {position: Payoff(level - gap * unit, level - unit)})
        return with_payoffs(game, "defender", {position: Payoff(best + 1, best + 2)})

    def order(self, game: Game, variant: int) -> Game:
        """With three targets, six variants are every order."""
        if len(game.targets) <= 3:
            orders = list(permutations(game.targets))
            return Game(orders[variant % len(orders)], game.resources)
        return Game(self.fresh(variant).rng.sample(game.targets, len(game.targets)), game.resources)

    def fresh(self, variant: int) -> "Draw":
        """A draw that shares nothing with the other variants."""
        return replace(self, rng=random.Random(f"{self.rng.random()}/{variant}"))
