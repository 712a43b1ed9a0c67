"""Seeded random games of the model and sizes that the user allows: what probes are made from."""

import math
import random
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from checks import transforms
from checks.audit.games.restrictions import Restrictions
from checks.audit.games.variations import VARIATIONS
from checks.transforms import PLAYERS, ActionEntry, Payoffs, Place, TypeEntry, numbers, rescaled
from exact import FollowerType, Game, NormalFormGame, Resource, generate, solve
from exact.model.commitment import AnyGame

# Rows grow with the subsets of the targets, and a solver's work with the types' joint actions.
_USUAL_MOST_ACTIONS = 5


@dataclass(frozen=True)
class Draw:
    """A source of random games. The variations in `skip` are left out."""

    rng: random.Random
    restrictions: Restrictions
    skip: Collection[str] = ()

    def fresh(self, variant: int) -> "Draw":
        """A draw that shares nothing with the other variants."""
        return replace(self, rng=random.Random(f"{self.rng.random()}/{variant}"))

    def size(self, wanted: int | None = None) -> int:
        """Small games are drawn more often: they are quicker, and as good at finding faults."""
        least, most = self.restrictions.targets
        if wanted is None:
            wanted = min(self.rng.randint(least, most), self.rng.randint(least, most))
            if self.restrictions.has_types or self.restrictions.matrices:
                wanted = min(wanted, _USUAL_MOST_ACTIONS)
        return max(least, min(wanted, most))

    def game(self, family: str = "plain", size: int | None = None, grid: int = 10) -> AnyGame:
        return self.varied(self.unvaried(family, size, grid))

    def unvaried(self, family: str = "plain", size: int | None = None, grid: int = 10) -> AnyGame:
        """Every type is drawn from one of `exact.generate`'s families, or its like for matrices."""
        rng, (least, most) = self.rng, self.restrictions.type_range
        # Most faults of a Bayesian solver need a second type.
        count, width = max(rng.randint(least, most), rng.randint(least, most)), self.size(size)
        if self.restrictions.has_targets:
            games: list[AnyGame] = [self._targets(family, width, grid) for _ in range(count)]
        else:
            rows, alike = self.size(size), "unequal-widths" in self.skip or rng.random() < 0.5
            widths = [width] + [width if alike else self.size() for _ in range(count - 1)]
            games = [self._matrices(family, rows, columns, grid) for columns in widths]
        weights = [rng.randint(1, 9) for _ in games] if rng.random() < 0.8 else [1] * count
        types = [
            TypeEntry(f"k{k + 1}", Fraction(weights[k], sum(weights)), entry.actions)
            for k, game in enumerate(games)
            for entry in transforms.types_of(game)
        ]
        return transforms.rebuilt(self.restrictions.adopt(games[0]), types)

    def varied(self, game: AnyGame) -> AnyGame:
        for name, (share, vary) in VARIATIONS.items():
            if self.rng.random() < share and name not in self.skip:
                game = vary(game, self.rng)
        return game

    def until(
        self, make: Callable[[], AnyGame], is_wanted: Callable[[AnyGame], bool], tries: int = 40
    ) -> AnyGame:
        """The first wanted game. Restrictions may allow none, and then it is the last one tried."""
        for _ in range(tries):
            if is_wanted(game := self.restrictions.impose(make())):
                break
        return game

    def _targets(self, family: str, size: int, grid: int) -> Game:
        """Payoffs on a grid become whole numbers, so that their ties survive rounding."""
        game = generate(size, seed=self.rng.getrandbits(64), family=family, denominator=grid)
        for player in PLAYERS:
            whole = math.lcm(*(x.denominator for x in numbers(game, player)))
            game = rescaled(game, whole if whole <= 2 * grid else 1, player)
        return Game(game.targets, [r for r in game.resources if r.schedules] or 1)

    def _matrices(self, family: str, rows: int, columns: int, grid: int) -> NormalFormGame:
        rng = self.rng
        top = {"ties": 2, "large-denominators": 10**15}.get(family, grid)
        low, unit = rng.choice([0, -top]), Fraction(1, top if top > 10**6 else 1)
        follower, leader = (
            [[unit * rng.randint(low, top) for _ in range(columns)] for _ in range(rows)]
            for _ in PLAYERS
        )
        # With independent payoffs, the leader's best cell is usually hers for the asking.
        opposed, j, other = rng.random() < 0.6, rng.randrange(columns), rng.randrange(columns)
        for his, hers in zip(follower, leader, strict=True):
            if family == "duplicates":
                his[j] = his[other]
            elif family == "unequal-slopes":
                his[j] = 1 + his[j] / 1000
            if opposed or family == "zero-sum":
                pairs = zip(hers, his, strict=True)
                hers[:] = [-y if family == "zero-sum" else x - 2 * y for x, y in pairs]
            if family == "empty-regions" and j != other:
                his[j], hers[j] = his[other] - 1, Fraction(4 * top)
        return NormalFormGame([FollowerType("k1", 1, leader, follower)])

    def teams(self, counts: Sequence[int], most: int) -> AnyGame:
        """Resources with these counts and random schedules, which cannot cover everything.

        There are at most `most` targets, if the restrictions allow so few.
        """
        rng, units = self.rng, sum(counts)
        longest = rng.choice([1, max(1, (most - 1) // units), rng.randint(1, 2)])
        game = self.unvaried(size=min(most, units * longest + rng.randint(1, 3)))
        names = [action.name for action in transforms.types_of(game)[0].actions]
        teams = []
        for r, count in enumerate(counts, 1):
            area = rng.sample(names, rng.randint(min(len(names), count * longest + 1), len(names)))
            schedules = [[name] for name in area]
            if longest > 1:
                sizes = (rng.randint(1, longest) for _ in range(rng.randint(2, 2 * len(area) + 1)))
                schedules = [rng.sample(area, min(size, len(area))) for size in sizes]
            teams.append(Resource(f"r{r}", schedules, count))
        return transforms.rebuilt(game, resources=teams)

    def contested(self, game: AnyGame) -> AnyGame:
        """Payoffs under which every unit and every target counts, so no misreading is harmless."""
        rng, game = self.rng, self.restrictions.impose(game)
        reached = {
            t for r in transforms.resources_of(game) if r.count for s in r.schedules for t in s
        }

        def contest(_: Place, action: ActionEntry) -> ActionEntry:
            # A target that nobody can cover would be attacked whatever the units do.
            gain = Fraction(rng.randint(12, 20) if action.name in reached else 1)
            loss, cost = Fraction(-rng.randint(0, 3)), rng.randint(0, 2)
            return ActionEntry(action.name, (gain, loss), (-gain - cost, -loss))

        return transforms.with_actions(game, contest)

    def with_binary_slopes(self, game: AnyGame) -> AnyGame:
        """The follower's payoffs are small, whole, and differ by powers of two."""
        rng, rows = self.rng, len(transforms.rows_of(game))

        def column() -> Iterable[int]:
            top = rng.randint(-1, 4)
            return rng.choices([0, 1, 2], k=rows) or (top, top - rng.choice([1, 1, 2, 2, 4, 8]))

        new = {place: column() for place in transforms.payoffs(game, "follower")}
        return transforms.with_payoffs(game, "follower", new)

    def at_threshold(self, game: AnyGame, gap: Fraction) -> AnyGame:
        """The leader's favourite action is `gap` short of ever being a best response.

        The optimal value jumps as the gap passes 0.
        """
        game = self.restrictions.impose(game)
        types, rows = transforms.types_of(game), len(transforms.rows_of(game))
        k = max(range(len(types)), key=lambda k: (types[k].probability, self.rng.random()))
        if len(types[k].actions) == 1:
            return game
        j = self.rng.randrange(len(types[k].actions))
        rest = transforms.without_actions(
            transforms.with_types(game, [k]), [types[k].actions[j].name]
        )
        level = -solve(transforms.zero_sum(rest)).value  # the least he can be held to
        # The level must be a double, and stay one when the gap is taken from it.
        twos = 1 << max(0, level.denominator.bit_length() - 3)
        stretch = Fraction(level.denominator, twos) if level.denominator < 2**20 else Fraction(1)
        game, level = rescaled(game, stretch, "follower"), level * stretch
        unit = 1 << int(max(map(abs, numbers(game, "follower")))).bit_length()
        ours = numbers(game, "leader")
        # With several types, the prize must outweigh what the others then cost her.
        prize = max(ours) + 1 + (len(types) - 1) * (max(ours) - min(ours))
        his: Payoffs = (level - gap * unit,) * rows or (level - gap * unit, level - unit)
        game = transforms.with_payoffs(game, "follower", {(k, j): his})
        return transforms.with_payoffs(
            game, "leader", {(k, j): [prize] * rows or [prize, prize + 1]}
        )
