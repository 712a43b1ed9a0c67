"""Games made from other games, for every model alike.

Any game is read here as a list of follower types, each with a list of actions. An action holds a
tuple of payoffs for each player: a column of a matrix, or a target's (uncovered, covered). The
defender of a security game is its leader, and the attacker its follower.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Literal, NamedTuple, TypeVar, cast

from exact import (
    AttackerType,
    BayesianSecurityGame,
    FollowerType,
    Game,
    NormalFormGame,
    Payoff,
    Resource,
    Target,
)
from exact.model.commitment import AnyGame

G = TypeVar("G", bound=AnyGame)
Player = Literal["follower", "leader"]
PLAYERS: tuple[Player, ...] = ("follower", "leader")
Payoffs = tuple[Fraction, ...]
Place = tuple[int, int]
"""The positions of a type, and of one of its actions."""


class ActionEntry(NamedTuple):
    name: str
    follower: Payoffs
    leader: Payoffs


class TypeEntry(NamedTuple):
    name: str
    probability: Fraction
    actions: Sequence[ActionEntry]


def types_of(game: AnyGame) -> list[TypeEntry]:
    """The game's payoffs, in a form that `rebuilt` turns back into a game."""

    def attacks(targets: Iterable[Target]) -> list[ActionEntry]:
        return [
            ActionEntry(t.name, *((p.uncovered, p.covered) for p in (t.attacker, t.defender)))
            for t in targets
        ]

    def columns(k: FollowerType) -> list[ActionEntry]:
        both = (zip(*matrix, strict=True) for matrix in (k.follower_payoffs, k.leader_payoffs))
        return list(map(ActionEntry, k.actions, *both))

    if isinstance(game, Game):
        return [TypeEntry("attacker", Fraction(1), attacks(game.targets))]
    if isinstance(game, BayesianSecurityGame):
        return [TypeEntry(k.name, k.probability, attacks(k.targets)) for k in game.types]
    return [TypeEntry(k.name, k.probability, columns(k)) for k in game.types]


def rebuilt(
    game: G,
    types: Sequence[TypeEntry] | None = None,
    *,
    resources: int | Iterable[Resource] | None = None,
    rows: Iterable[str] | None = None,
) -> G:
    """A game of the same model, with the parts that are given. The others are kept."""
    types = types_of(game) if types is None else types
    if isinstance(game, NormalFormGame):
        return cast(G, NormalFormGame(map(_follower_type, types), rows or game.leader))
    resources = game.resources if resources is None else resources
    targets = [
        [Target(a.name, Payoff(*a.follower), Payoff(*a.leader)) for a in k.actions] for k in types
    ]
    if isinstance(game, Game):
        return cast(G, Game(targets[0], resources))
    attackers = (AttackerType(k.name, k.probability, targets[i]) for i, k in enumerate(types))
    return cast(G, BayesianSecurityGame(attackers, resources))


def _follower_type(entry: TypeEntry) -> FollowerType:
    leader = zip(*(action.leader for action in entry.actions), strict=True)
    follower = zip(*(action.follower for action in entry.actions), strict=True)
    names = [action.name for action in entry.actions]
    return FollowerType(entry.name, entry.probability, leader, follower, names)


def payoffs(game: AnyGame, player: Player) -> dict[Place, Payoffs]:
    return {
        (k, j): getattr(action, player)
        for k, entry in enumerate(types_of(game))
        for j, action in enumerate(entry.actions)
    }


def numbers(game: AnyGame, *players: Player) -> list[Fraction]:
    """Every payoff of these players; by default, of both."""
    actions = (action for entry in types_of(game) for action in entry.actions)
    return [x for action in actions for p in players or PLAYERS for x in getattr(action, p)]


def resources_of(game: AnyGame) -> tuple[Resource, ...]:
    return () if isinstance(game, NormalFormGame) else game.resources


def rows_of(game: AnyGame) -> tuple[str, ...]:
    return game.leader if isinstance(game, NormalFormGame) else ()


def units(game: AnyGame) -> int:
    return sum(resource.count for resource in resources_of(game))


def scheduled_targets(game: AnyGame) -> set[str]:
    return {name for r in resources_of(game) for schedule in r.schedules for name in schedule}


def widths(game: AnyGame) -> list[int]:
    """Each type's number of actions."""
    return [len(entry.actions) for entry in types_of(game)]


def name_lists(game: AnyGame) -> list[list[str]]:
    """Each list of names that must differ from one another."""
    types = types_of(game)
    lists = [[k.name for k in types], [r.name for r in resources_of(game)], [*rows_of(game)]]
    return lists + [[action.name for action in entry.actions] for entry in types]


def is_strictly_monotone(game: AnyGame) -> bool:
    """Whether coverage changes every payoff, as the paper assumes. Matrices have no coverage."""
    pairs = (pair for player in PLAYERS for pair in payoffs(game, player).values())
    return isinstance(game, NormalFormGame) or all(first != second for first, second in pairs)


def with_actions(game: G, change: Callable[[Place, ActionEntry], ActionEntry]) -> G:
    old = types_of(game)
    new = [
        entry._replace(actions=[change((k, j), action) for j, action in enumerate(entry.actions)])
        for k, entry in enumerate(old)
    ]
    return game if new == old else rebuilt(game, new)  # building a game checks all of it


def with_payoffs(game: G, player: Player, new: Mapping[Place, Iterable[Fraction | int]]) -> G:
    """Give one player new payoffs at these places."""
    return with_actions(
        game, lambda place, a: _with(a, player, map(Fraction, new[place])) if place in new else a
    )


def with_numbers(game: G, change: Callable[[Fraction], Fraction], *players: Player) -> G:
    """Apply a non-decreasing `change` to every payoff of these players; by default, of both."""

    def changed(_: Place, action: ActionEntry) -> ActionEntry:
        for player in players or PLAYERS:
            action = _with(action, player, map(change, getattr(action, player)))
        return action

    return with_actions(game, changed)


def _with(action: ActionEntry, player: Player, new: Iterable[Fraction]) -> ActionEntry:
    if player == "leader":
        return ActionEntry(action.name, action.follower, tuple(new))
    return ActionEntry(action.name, tuple(new), action.leader)


def rescaled(game: G, factor: Fraction | int, *players: Player) -> G:
    return with_numbers(game, lambda x: x * factor, *players)


def shifted(game: G, amount: Fraction | int, *players: Player) -> G:
    return with_numbers(game, lambda x: x + amount, *players)


def with_bonuses(game: G, player: Player, bonuses: Mapping[Place, Fraction]) -> G:
    """Add a constant to all that a player gets from each of these actions."""
    old = payoffs(game, player)
    return with_payoffs(game, player, {at: [x + bonuses[at] for x in old[at]] for at in bonuses})


def zero_sum(game: G) -> G:
    """The leader loses what the follower gains."""
    return with_actions(game, lambda _, a: a._replace(leader=tuple(-x for x in a.follower)))


def with_priors(game: G, weights: Sequence[Fraction | int]) -> G:
    """The types' probabilities are in proportion to `weights`."""
    pairs = zip(types_of(game), weights, strict=True)
    return rebuilt(game, [k._replace(probability=Fraction(w) / sum(weights)) for k, w in pairs])


def with_types(game: G, kept: Iterable[int]) -> G:
    """Only the types in these positions. If none of them can occur, they become equally likely."""
    every = types_of(game)
    types = [every[k] for k in kept]
    total = sum(k.probability for k in types)
    priors = (k.probability / total if total else Fraction(1, len(types)) for k in types)
    return rebuilt(game, [k._replace(probability=p) for k, p in zip(types, priors, strict=True)])


def with_rows(game: G, kept: Sequence[int]) -> G:
    """A game in normal form with only the rows in these positions, in this order."""

    def cut(a: ActionEntry) -> ActionEntry:
        return ActionEntry(a.name, *(tuple(p[i] for i in kept) for p in (a.follower, a.leader)))

    types = [k._replace(actions=[*map(cut, k.actions)]) for k in types_of(game)]
    return rebuilt(game, types, rows=[rows_of(game)[i] for i in kept])


def reordered(game: G, order: Callable[[int], Iterable[int]]) -> G:
    """Each type's n actions, in the order of the positions `order(n)`."""
    types = types_of(game)
    return rebuilt(
        game, [k._replace(actions=[k.actions[j] for j in order(len(k.actions))]) for k in types]
    )


def reversed_actions(game: G) -> G:
    return reordered(game, lambda n: reversed(range(n)))


def without_actions(game: G, names: Collection[str]) -> G:
    """These columns or targets go, from every type and every schedule."""

    def rest(r: Resource) -> Resource:
        cut = [tuple(t for t in schedule if t not in names) for schedule in r.schedules]
        # An empty schedule matters only to a unit that must run a whole one.
        kept = dict.fromkeys(filter(None, cut) if r.subsets else cut)
        return Resource(r.name, kept, r.count, r.subsets)

    types = [
        k._replace(actions=[a for a in k.actions if a.name not in names]) for k in types_of(game)
    ]
    return rebuilt(game, types, resources=[*map(rest, resources_of(game))])


def with_whole_schedules(game: G) -> G:
    """Every unit must run one of its schedules, whole. One that has none stays home."""
    whole = [Resource(r.name, r.schedules or [()], r.count, False) for r in resources_of(game)]
    return rebuilt(game, resources=whole)


def renamed(game: G, names: Callable[[str, int], Sequence[str]]) -> G:
    """`names(letter, n)` gives n names, where t1, c1, r1 or k1 would be the first plain one."""
    types, resources, rows = types_of(game), resources_of(game), rows_of(game)
    actions = names("c" if rows else "t", max(widths(game)))
    targets = dict(zip((a.name for a in types[0].actions), actions, strict=False))
    types = [
        TypeEntry(
            name, k.probability, [a._replace(name=actions[j]) for j, a in enumerate(k.actions)]
        )
        for k, name in zip(types, names("k", len(types)), strict=True)
    ]
    teams = [
        Resource(name, ([targets[t] for t in s] for s in r.schedules), r.count, r.subsets)
        for r, name in zip(resources, names("r", len(resources)), strict=True)
    ]
    return rebuilt(game, types, resources=teams, rows=names("r", len(rows)))


def plain_names(letter: str, count: int) -> list[str]:
    return [f"{letter}{number}" for number in range(1, count + 1)]
