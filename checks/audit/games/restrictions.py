"""The class of games that a solver supports."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Literal, get_args

from checks import transforms
from checks.audit.games.doubles import as_written
from checks.transforms import PLAYERS, G, Player, numbers, resources_of, rows_of, widths
from exact import (
    AttackerType,
    BayesianSecurityGame,
    Game,
    InputError,
    NormalFormGame,
    Resource,
    normal_form,
)
from exact.formats.documents import Document
from exact.model.commitment import AnyGame
from exact.rational import Number, format_vector, readable, to_fraction

Model = Literal["security", "bayesian-security", "normal-form", "bayesian"]
MODELS: tuple[Model, ...] = get_args(Model)

_USUAL_TYPES = (1, 3)
_FOR_SECURITY_GAMES = (
    *("max_resources", "single_target", "identical_resources"),
    *("flat_payoffs", "whole_schedules"),
)


@dataclass(frozen=True, kw_only=True)
class Restrictions:
    """The games that a solver supports. Every game that an audit makes or shrinks is one of them.

    Parameters
    ----------
    targets : (int, int)
        The least and most targets; in normal form, the actions of each player.
    max_resources : int, optional
        The most units.
    single_target : bool
        Every schedule is one target.
    identical_resources : bool
        There is one resource. With `single_target`, its units can cover any target.
    zero_sum : bool
        The leader loses what the follower gains.
    payoffs : (number, number), optional
        The least and greatest payoff.
    flat_payoffs : bool
        Also allow payoffs that do not change with coverage, which the paper rules out.
    model : {"security", "bayesian-security", "normal-form", "bayesian"}
        Targets or matrices, with one type of follower or several.
    whole_schedules : bool
        Each unit runs exactly one of its schedules, whole.
    matrices : bool
        The solver is handed each security game in normal form.
    types : (int, int), optional
        The least and most types in a Bayesian model; 1 to 3 by default.

    Raises
    ------
    InputError
        If a range is empty, or the model is unknown.

    Examples
    --------
    >>> Restrictions(targets=(2, 4), single_target=True, identical_resources=True).classic
    True
    """

    targets: tuple[int, int] = (2, 8)
    max_resources: int | None = None
    single_target: bool = False
    identical_resources: bool = False
    zero_sum: bool = False
    payoffs: tuple[Number, Number] | None = None
    flat_payoffs: bool = False
    model: Model = "security"
    whole_schedules: bool = False
    matrices: bool = False
    types: tuple[int, int] | None = None

    def __post_init__(self) -> None:
        for name, span in (("targets", self.targets), ("types", self.types or _USUAL_TYPES)):
            match span:
                case (int(least), int(most)) if 1 <= least <= most:
                    pass
                case _:
                    raise InputError(f"{name} must be a range such as (2, 8), found {span!r}")
        most_units = self.max_resources
        if most_units is not None and (not isinstance(most_units, int) or most_units < 1):
            raise InputError(f"max_resources must be 1 or more, found {most_units!r}")
        if self.model not in MODELS:
            raise InputError(f"model must be one of {', '.join(MODELS)}, found {self.model!r}")
        _ = self._bounds  # computing them checks them

    def check_model(self) -> None:
        """Internal: raise `InputError` if a restriction means nothing in this model."""
        for name in () if self.has_targets else _FOR_SECURITY_GAMES:
            if getattr(self, name):
                flag = name.replace("_", "-")
                raise InputError(f"--{flag} is for security games, but the model is {self.model}")
        if self.types and not self.has_types:
            raise InputError("--types needs --model bayesian or --model bayesian-security")

    @property
    def has_targets(self) -> bool:
        """Internal: whether the model is one of security games."""
        return self.model.endswith("security")

    @property
    def has_types(self) -> bool:
        """Internal: whether the model is a Bayesian one."""
        return self.model.startswith("bayesian")

    @property
    def type_range(self) -> tuple[int, int]:
        """Internal: the least and most types."""
        return (self.types or _USUAL_TYPES) if self.has_types else (1, 1)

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
        """Whether any unit can cover any one target, and no more."""
        return self.single_target and self.identical_resources

    def document(self) -> Document:
        """These restrictions as they stand in a JSON report."""
        fields = {name: getattr(self, name) for name in self.__dataclass_fields__}
        payoffs = self._bounds and format_vector(self._bounds)
        types = self.types and list(self.types)
        return fields | {"targets": list(self.targets), "payoffs": payoffs, "types": types}

    def adopt(self, game: AnyGame) -> AnyGame:
        """Internal: a user's game, in the form that a solver of this model expects."""
        if len(widths(game)) > 1 and self.model == "normal-form":
            raise InputError("the game has several types, so it needs --model bayesian")
        if rows_of(game) and (self.whole_schedules or self.model == "bayesian-security"):
            raise InputError("the game is in normal form, so it has no targets or schedules")
        if isinstance(game, Game) and self.model == "bayesian-security":
            game = BayesianSecurityGame([AttackerType("k1", 1, game.targets)], game.resources)
        return transforms.with_whole_schedules(game) if self.whole_schedules else game

    def handed_over(self, game: AnyGame) -> AnyGame:
        """Internal: the game that the solver gets: this one, or its normal form."""
        return normal_form(game) if self.matrices or not self.has_targets else game

    def around(self, game: AnyGame) -> "Restrictions":
        """Internal: for shrinking a user's game, whose shape may be all that a solver takes."""
        resources, sizes = resources_of(game), _sizes(game)
        schedules = [schedule for r in resources for schedule in r.schedules]
        single = bool(resources) and all(len(schedule) == 1 for schedule in schedules)
        everywhere = len(transforms.scheduled_targets(game)) == sizes[0]
        return replace(
            self,
            targets=(min(self.targets[0], *sizes), max(sizes)),
            types=(min(self.type_range[0], len(widths(game))), len(widths(game))),
            max_resources=None,
            single_target=single,
            identical_resources=len(resources) == 1 and (everywhere or not single),
            zero_sum=game == transforms.zero_sum(game),
            payoffs=self._bounds if self._in_range(game) else None,
            flat_payoffs=self.flat_payoffs or not transforms.is_strictly_monotone(game),
            whole_schedules=bool(resources) and not any(r.subsets for r in resources),
        )

    def impose(self, game: G) -> G:
        """Internal: bend a generated game into the class, and round it to doubles."""
        for player in PLAYERS:
            game = self._into_range(game, player)
        return self._shaped(game)

    def fit(self, game: G) -> G | None:
        """Internal: the same for a candidate of the shrinker, which is dropped, not rescaled."""
        try:
            game = self._shaped(game)
        except InputError:  # beyond the range of doubles
            return None
        allowed = (
            all(self.targets[0] <= size <= self.targets[1] for size in _sizes(game))
            and len(widths(game)) >= self.type_range[0]
            and self._in_range(game)
            and (self.flat_payoffs or transforms.is_strictly_monotone(game))
            and all(resource.schedules for resource in resources_of(game))
        )
        return game if allowed else None

    def _in_range(self, game: AnyGame) -> bool:
        bounds = self._bounds
        return bounds is None or all(bounds[0] <= x <= bounds[1] for x in numbers(game))

    def _into_range(self, game: G, player: Player) -> G:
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
        shifts = low - least * factor, high - most * factor
        shift = max(shifts[0], min(shifts[1], Fraction(0)))
        for whole in (math.floor(shift / factor), math.ceil(shift / factor)):
            shift = whole * factor if shifts[0] <= whole * factor <= shifts[1] else shift
        return transforms.shifted(transforms.rescaled(game, factor, player), shift, player)

    def _shaped(self, game: G) -> G:
        if not rows_of(game) and (resources := self._resources(game)) != [*resources_of(game)]:
            game = transforms.rebuilt(game, resources=resources)
        if self.whole_schedules:
            game = transforms.with_whole_schedules(game)
        return as_written(transforms.zero_sum(game) if self.zero_sum else game)

    def _resources(self, game: AnyGame) -> list[Resource]:
        assert not isinstance(game, NormalFormGame)
        resources, units = list(game.resources), transforms.units(game)
        if self.single_target:
            resources = [
                r
                if {*map(len, r.schedules)} == {1}
                else Resource(r.name, _singles(r) or [game.names[:1]], r.count, r.subsets)
                for r in resources
            ]
        if self.classic:
            resources = [Resource.anywhere(game.names, units)]
        elif self.identical_resources and len(resources) > 1:
            schedules = dict.fromkeys(s for r in resources for s in r.schedules)
            resources = [Resource(resources[0].name, schedules, units)]
        if (left := self.max_resources) is None:
            return resources
        kept = []
        for r in resources:
            # "At most one unit" is the only way to ask for exactly one, so it never gives none.
            count = min(left, r.count if units or self.max_resources != 1 else 1)
            if count or not r.count:
                kept.append(Resource(r.name, r.schedules, count, r.subsets))
            left -= count
        return kept


def _singles(resource: Resource) -> list[tuple[str]]:
    return list(dict.fromkeys((t,) for schedule in resource.schedules for t in schedule))


def _sizes(game: AnyGame) -> list[int]:
    """What `targets` limits: each type's number of actions, and a matrix's number of rows."""
    return [*widths(game), *filter(None, [len(rows_of(game))])]
