"""Security games with one attacker, and the defender's side of one."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from operator import attrgetter, index
from typing import SupportsIndex

from exact import limits
from exact.errors import InputError
from exact.model.notebook import game_html
from exact.model.resources import Resource
from exact.model.targets import Payoff, Target, check_direction
from exact.model.validation import check_names


@dataclass(frozen=True)
class DefenderSide:
    """All that the defender knows of a game: everything but the attacker's payoffs.

    Parameters
    ----------
    names : tuple of str
        The targets, in the order of every coverage vector.
    payoffs : tuple of Payoff
        The defender's payoff at each target.
    resources : tuple of Resource

    Raises
    ------
    InputError
        If a name is blank or repeated, a schedule names an unknown target, coverage hurts the
        defender, or the game is past a limit on size.

    Examples
    --------
    >>> guard = Resource.anywhere(["gate", "yard"], 1)
    >>> DefenderSide(("gate", "yard"), (Payoff(-5, 0), Payoff(-1, 0)), (guard,)).position("yard")
    1
    """

    names: tuple[str, ...]
    payoffs: tuple[Payoff, ...]
    resources: tuple[Resource, ...]

    def __post_init__(self) -> None:
        if not self.names:
            raise InputError("a game needs at least one target")
        if len(self.names) > limits.MAX_TARGETS:
            raise InputError(f"the game has more than {limits.MAX_TARGETS:,} targets")
        if sum(resource.count for resource in self.resources) > limits.MAX_UNITS:
            raise InputError(f"the game has more than {limits.MAX_UNITS:,} resources in all")
        if len(self.payoffs) != len(self.names):
            raise InputError(f"{len(self.names)} targets but {len(self.payoffs)} payoffs")
        check_names("target", self.names)
        check_names("resource", [resource.name for resource in self.resources])
        for name, payoff in zip(self.names, self.payoffs, strict=True):
            check_direction(name, "defender", payoff)
        for resource in self.resources:
            for number, schedule in enumerate(resource.schedules, 1):
                place = f"resource {resource.name!r}, schedule {number}"
                if unknown := [name for name in schedule if name not in self.positions]:
                    raise InputError(f"{place}: unknown target {unknown[0]!r}")
                if len(set(schedule)) < len(schedule):
                    raise InputError(f"{place}: a target is listed twice")

    @cached_property
    def positions(self) -> Mapping[str, int]:
        """Each target's place in a coverage vector, by name."""
        return {name: position for position, name in enumerate(self.names)}

    @property
    def whole_schedules(self) -> bool:
        """Whether some unit must run a whole schedule, so that coverage cannot be given up."""
        return any(resource.count and not resource.subsets for resource in self.resources)

    def position(self, name: str) -> int:
        """One target's place in a coverage vector. An unknown name is an `InputError`."""
        if name not in self.positions:
            known = ", ".join(self.names[:10]) + (", ..." if len(self.names) > 10 else "")
            raise InputError(f"unknown target {name!r}; the targets are {known}")
        return self.positions[name]


@dataclass(frozen=True, init=False)
class Game:
    """A Stackelberg security game with one attacker.

    The defender commits to a random deployment of her resources. The attacker sees how often each
    target is covered, and attacks the one that is best for him. `game[name]` is a target.

    Parameters
    ----------
    targets : iterable of Target
    resources : int or iterable of Resource
        A number stands for that many units that each cover any one target.

    Raises
    ------
    InputError
        If there is no target, a name is blank or repeated, a schedule names an unknown target, or
        the game is past a limit on size.

    Examples
    --------
    >>> gate = Target("gate", attacker=Payoff(5, -1), defender=Payoff(-5, 0))
    >>> yard = Target("yard", attacker=Payoff(2, 0), defender=Payoff(-1, 0))
    >>> Game([gate, yard], resources=1).names
    ('gate', 'yard')
    """

    targets: tuple[Target, ...]
    resources: tuple[Resource, ...]

    def __init__(self, targets: Iterable[Target], resources: int | Iterable[Resource]) -> None:
        object.__setattr__(self, "targets", tuple(targets))
        if isinstance(resources, SupportsIndex) and not isinstance(resources, bool):
            resources = [Resource.anywhere((t.name for t in self.targets), index(resources))]
        if isinstance(resources, str) or not isinstance(resources, Iterable):
            raise InputError("resources must be a whole number or a list of Resources")
        object.__setattr__(self, "resources", tuple(resources))
        _ = self.defender_side  # building it checks names and schedules

    @cached_property
    def defender_side(self) -> DefenderSide:
        """The game without the attacker's payoffs, which is all that a learner may see."""
        return DefenderSide(
            names=tuple(target.name for target in self.targets),
            payoffs=tuple(target.defender for target in self.targets),
            resources=self.resources,
        )

    @property
    def names(self) -> tuple[str, ...]:
        """The targets' names, in the order of every coverage vector."""
        return self.defender_side.names

    @property
    def strictly_monotone(self) -> bool:
        """The paper's standing assumption: no payoff is flat in coverage."""
        return all(target.attacker.slope and target.defender.slope for target in self.targets)

    def __getitem__(self, name: str) -> Target:
        return self.targets[self.defender_side.position(name)]

    def _repr_html_(self) -> str:
        return security_html([("", Fraction(1), self.targets)], self.resources)


def security_html(
    types: Sequence[tuple[str, Fraction, Sequence[Target]]], resources: Iterable[Resource]
) -> str:
    """A notebook's view of a security game. A type is a name, a probability and his targets."""
    four = attrgetter(
        "attacker.uncovered", "attacker.covered", "defender.uncovered", "defender.covered"
    )
    return game_html(
        [target.name for target in types[0][2]],
        [(name, probability, map(four, targets)) for name, probability, targets in types],
        [(r.name, r.count, r.schedules, r.subsets) for r in resources],
    )
