"""The class of games that a solver supports."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from checks.audit.games.doubles import as_written
from checks.transforms import PLAYERS, Player, numbers, rescaled, shifted, units, zero_sum
from exact import Game, InputError, Resource
from exact.formats.documents import Document
from exact.rational import Number, format_vector, readable, to_fraction


@dataclass(frozen=True, kw_only=True)
class Restrictions:
    """Every game that an audit makes, shrunk ones included, stays inside these.

    `targets` and `payoffs` are inclusive ranges, and `max_resources` counts units. With both
    `single_target` and `identical_resources`, any unit can cover any target. `flat_payoffs` also
    allows payoffs that do not change with coverage, which the paper rules out.
    """

    targets: tuple[int, int] = (2, 8)
    max_resources: int | None = None
    single_target: bool = False
    identical_resources: bool = False
    zero_sum: bool = False
    payoffs: tuple[Number, Number] | None = None
    flat_payoffs: bool = False

    def __post_init__(self) -> None:
        match self.targets:
            case (int(least), int(most)) if 1 <= least <= most:
                pass
            case other:
                raise InputError(f"targets must be a range such as (2, 8), found {other!r}")
        most_units = self.max_resources
        if most_units is not None and (not isinstance(most_units, int) or most_units < 1):
            raise InputError(f"max_resources must be 1 or more, found {most_units!r}")
        _ = self._bounds  # computing them checks them

    @cached_property
    def _bounds(self) -> tuple[Fraction, Fraction] | None:
        if self.payoffs is None:
            return None
        if not isinstance(self.payoffs, tuple | list) or len(self.payoffs) != 2:
            raise InputError("payoffs must be a range such as (-10, 10)")
        low, high = (to_fraction(x, floats="decimal") for x in self.payoffs)
        text = f"the payoff range {readable(low)} to {readable(high)}"
        if self.zero_sum:
            low, high = max(low, -high), min(high, -low)
        if low >= high:
            cause = "must have 0 inside it for zero-sum games" if self.zero_sum else "is empty"
            raise InputError(f"{text} {cause}")
        if (high - low) * 1000 < min(abs(low), abs(high)):
            raise InputError(f"{text} is too narrow: it must span a thousandth of its size")
        return low, high

    @property
    def classic(self) -> bool:
        return self.single_target and self.identical_resources

    def document(self) -> Document:
        fields = {name: getattr(self, name) for name in self.__dataclass_fields__}
        payoffs = self._bounds and format_vector(self._bounds)
        return fields | {"targets": list(self.targets), "payoffs": payoffs}

    def around(self, game: Game) -> "Restrictions":
        """For shrinking a user's game, whose shape may be all that the solver supports."""
        schedules = [schedule for r in game.resources for schedule in r.schedules]
        single = all(len(schedule) <= 1 for schedule in schedules)
        everywhere = len({name for schedule in schedules for name in schedule}) == len(game.names)
        is_zero_sum = game == zero_sum(game)
        bounds = self._bounds if self._in_range(game) else None
        return replace(
            self,
            targets=(min(self.targets[0], len(game.names)), len(game.names)),
            max_resources=None,
            single_target=single,
            identical_resources=len(game.resources) == 1 and (everywhere or not single),
            zero_sum=is_zero_sum,
            payoffs=bounds,
            flat_payoffs=self.flat_payoffs or not game.strictly_monotone,
        )

    def impose(self, game: Game) -> Game:
        """Bend a generated game into the class, and round it to doubles."""
        for player in PLAYERS:
            game = self._into_range(game, player)
        return self._shaped(game)

    def fit(self, game: Game) -> Game | None:
        """The same for a candidate of the shrinker, which is dropped instead of being rescaled."""
        try:
            game = self._shaped(game)
        except InputError:  # beyond the range of doubles
            return None
        allowed = (
            self.targets[0] <= len(game.targets) <= self.targets[1]
            and self._in_range(game)
            and (self.flat_payoffs or game.strictly_monotone)
            and all(resource.schedules for resource in game.resources)
        )
        return game if allowed else None

    def _in_range(self, game: Game) -> bool:
        bounds = self._bounds
        return bounds is None or all(bounds[0] <= x <= bounds[1] for x in numbers(game))

    def _into_range(self, game: Game, player: Player) -> Game:
        if self._bounds is None:
            return game
        low, high = self._bounds
        least, most = min(numbers(game, player)), max(numbers(game, player))
        if low <= least and most <= high:
            return game
        # Powers of two keep ties exact. Tiny payoffs grow, or the shift would round them away.
        factor, spread = Fraction(1), most - least
        while 0 < spread * factor < max(low, -high):
            factor *= 2
        while spread * factor > high - low:
            factor /= 2
        shift = max(low - least * factor, min(high - most * factor, Fraction(0)))
        return shifted(rescaled(game, factor, player), shift, player)

    def _shaped(self, game: Game) -> Game:
        resources = list(game.resources)
        if self.single_target:
            resources = [
                Resource(r.name, dict.fromkeys((t,) for s in r.schedules for t in s), r.count)
                for r in resources
            ]
        if self.classic:
            resources = [Resource.anywhere(game.names, units(game))]
        elif self.identical_resources and len(resources) > 1:
            schedules = dict.fromkeys(s for r in resources for s in r.schedules)
            resources = [Resource(resources[0].name, schedules, units(game))]
        if (left := self.max_resources) is not None:
            resources, wanted = [], resources
            for resource in wanted:
                if count := min(left, resource.count):
                    resources.append(Resource(resource.name, resource.schedules, count))
                    left -= count
        game = Game(game.targets, resources)
        return as_written(zero_sum(game) if self.zero_sum else game)
