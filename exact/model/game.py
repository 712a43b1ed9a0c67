"""The model: targets with linear utilities, and resources with subset-closed schedules."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from operator import index
from typing import SupportsIndex

from exact import limits
from exact.errors import InputError
from exact.rational import Number, format_rational, readable, to_fraction


@dataclass(frozen=True, init=False, repr=False)
class Payoff:
    """One player's utility when a target is attacked, linear in its coverage."""

    uncovered: Fraction
    covered: Fraction

    def __init__(self, uncovered: Number, covered: Number) -> None:
        object.__setattr__(self, "uncovered", to_fraction(uncovered))
        object.__setattr__(self, "covered", to_fraction(covered))

    @property
    def slope(self) -> Fraction:
        return self.covered - self.uncovered

    def at(self, coverage: Fraction) -> Fraction:
        return self.uncovered + self.slope * coverage

    def __repr__(self) -> str:
        return f"Payoff({format_rational(self.uncovered)!r}, {format_rational(self.covered)!r})"


@dataclass(frozen=True)
class Target:
    """Coverage may leave a payoff flat, but never helps the attacker or hurts the defender."""

    name: str
    attacker: Payoff
    defender: Payoff

    def __post_init__(self) -> None:
        if self.attacker.covered > self.attacker.uncovered:
            raise _wrong_way(self.name, "attacker", self.attacker)
        if self.defender.covered < self.defender.uncovered:
            raise _wrong_way(self.name, "defender", self.defender)


@dataclass(frozen=True, init=False)
class Resource:
    """`count` identical units. Each covers one of `schedules`, or any subset of one."""

    name: str
    schedules: tuple[tuple[str, ...], ...]
    count: int

    def __init__(self, name: str, schedules: Iterable[Iterable[str]], count: int = 1) -> None:
        if isinstance(count, bool) or not isinstance(count, int) or count < 0:
            raise InputError(f"resource {name!r}: count must be a whole number, 0 or more")
        if count > limits.MAX_UNITS:
            raise InputError(f"resource {name!r}: count may be at most {limits.MAX_UNITS:,}")
        listed = list(schedules)
        if any(isinstance(schedule, str) for schedule in listed):
            raise InputError(f"resource {name!r}: each schedule must be a list of target names")
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "schedules", tuple(map(tuple, listed)))
        object.__setattr__(self, "count", count)

    @classmethod
    def anywhere(cls, names: Iterable[str], count: int) -> "Resource":
        """What `"resources": count` means: units that each cover any one target."""
        return cls("resource", [(name,) for name in names], count)


@dataclass(frozen=True)
class DefenderSide:
    """All that the defender knows of a game: everything but the attacker's payoffs."""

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
        _check_names("target", self.names)
        _check_names("resource", [resource.name for resource in self.resources])
        for name, payoff in zip(self.names, self.payoffs, strict=True):
            if payoff.covered < payoff.uncovered:
                raise _wrong_way(name, "defender", payoff)
        for resource in self.resources:
            for number, schedule in enumerate(resource.schedules, 1):
                place = f"resource {resource.name!r}, schedule {number}"
                if unknown := [name for name in schedule if name not in self.positions]:
                    raise InputError(f"{place}: unknown target {unknown[0]!r}")
                if len(set(schedule)) < len(schedule):
                    raise InputError(f"{place}: a target is listed twice")

    @cached_property
    def positions(self) -> Mapping[str, int]:
        return {name: position for position, name in enumerate(self.names)}

    def position(self, name: str) -> int:
        if name not in self.positions:
            known = ", ".join(self.names[:10]) + (", ..." if len(self.names) > 10 else "")
            raise InputError(f"unknown target {name!r}; the targets are {known}")
        return self.positions[name]


@dataclass(frozen=True, init=False)
class Game:
    """A Stackelberg security game. `resources=3` is three units that each cover any one target."""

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
        return DefenderSide(
            names=tuple(target.name for target in self.targets),
            payoffs=tuple(target.defender for target in self.targets),
            resources=self.resources,
        )

    @property
    def names(self) -> tuple[str, ...]:
        return self.defender_side.names

    @property
    def strictly_monotone(self) -> bool:
        """The paper's standing assumption: no payoff is flat in coverage."""
        return all(target.attacker.slope and target.defender.slope for target in self.targets)

    def __getitem__(self, name: str) -> Target:
        return self.targets[self.defender_side.position(name)]

    def _repr_html_(self) -> str:
        from exact.model.notebook import game_html

        return game_html(self)


def _wrong_way(name: str, player: str, payoff: Payoff) -> InputError:
    effect = "help" if player == "attacker" else "hurt"
    return InputError(
        f"target {name!r}: coverage must not {effect} the {player}, but the payoff goes from "
        f"{readable(payoff.uncovered)} (uncovered) to {readable(payoff.covered)} (covered); "
        "are the two swapped?"
    )


def _check_names(kind: str, names: Iterable[str]) -> None:
    for name, uses in Counter(names).items():
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"a {kind}'s name must be text that is not blank, found {name!r}")
        if len(name) > limits.MAX_NAME_LENGTH:
            raise InputError(f"a {kind}'s name has more than {limits.MAX_NAME_LENGTH:,} characters")
        # Names are printed on terminals and written one to a line.
        if not name.isprintable() and any(
            unicodedata.category(character) in ("Cc", "Cs", "Zl", "Zp") for character in name
        ):
            raise InputError(f"{kind} name {name!r} holds a control character")
        if uses > 1:
            raise InputError(f"duplicate {kind} name {name!r}")
