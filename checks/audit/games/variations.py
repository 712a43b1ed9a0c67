"""Whatever a game's format allows, and a solver's author may not have thought of.

Each variation is applied at random to the games of every probe, so they also meet one another.
One that does not apply to a game's model returns the game as it is.
"""

import random
from collections.abc import Callable, Sequence
from fractions import Fraction

from checks import transforms
from checks.transforms import rebuilt, resources_of, types_of
from exact import Resource
from exact.model.commitment import AnyGame

_Teams = list[tuple[int, Sequence[Sequence[str]]]]

# Each gives the i-th name of a list, from the letter of its plain names.
NAMINGS: tuple[Callable[[str, int], str], ...] = (
    lambda letter, i: f"{letter}1{'0' * i}",  # each is the start of the next
    lambda letter, i: f"gate {i + 1}" if i else "gate",
    lambda letter, i: "north " * i + "pier",  # each is the end of the next
    lambda letter, i: str(i),  # numbers that are not the positions
    lambda letter, i: str(3 * i + 5),  # numbers whose order is not the alphabet's
    lambda letter, i: ("bay", "Bay", "BAY")[i % 3] + "s" * (i // 3),
    lambda letter, i: "a" + " _-.,/:"[i % 7] * (1 + i // 7) + "b",  # alike once made identifiers
    lambda letter, i: ("a", "b", "ab", "a,b", "a b", "ba")[i % 6] + "'" * (i // 6),
    lambda letter, i: ("Zürich", "Zurich", "東門", "西門", 'the "Hill"')[i % 5] + "²" * (i // 5),
    lambda letter, i: f"the long way round the old harbour wall, stop {i // 2}, {'AB'[i % 2]} side",
)


def _names(game: AnyGame, rng: random.Random) -> AnyGame:
    # Names that contain one another trip the most solvers.
    return with_names(game, rng, rng.choice(NAMINGS[:3] if rng.random() < 0.3 else NAMINGS))


def with_names(game: AnyGame, rng: random.Random, naming: Callable[[str, int], str]) -> AnyGame:
    return transforms.renamed(
        game, lambda letter, n: [naming(letter, i) for i in rng.sample(range(n), n)]
    )


def _order(game: AnyGame, rng: random.Random) -> AnyGame:
    def mixed(r: Resource) -> Resource:
        schedules = [rng.sample(s, len(s)) for s in rng.sample(r.schedules, len(r.schedules))]
        return Resource(r.name, schedules, r.count)

    resources = resources_of(game)
    game = rebuilt(game, resources=[*map(mixed, rng.sample(resources, len(resources)))])
    return transforms.reordered(game, lambda n: rng.sample(range(n), n))


def _on_resources(
    change: Callable[[Resource, list[str], random.Random], _Teams],
) -> Callable[[AnyGame, random.Random], AnyGame]:
    """`change` gives the counts and schedules that replace one resource, given the targets."""

    def vary(game: AnyGame, rng: random.Random) -> AnyGame:
        if not (resources := resources_of(game)):
            return game
        at, targets = rng.randrange(len(resources)), [a.name for a in types_of(game)[0].actions]
        teams = [(r.count, r.schedules) for r in resources]
        new = [*teams[:at], *change(resources[at], targets, rng), *teams[at + 1 :]]
        named = (Resource(f"r{r}", s, count) for r, (count, s) in enumerate(new, 1))
        return rebuilt(game, resources=list(named))

    return vary


def _idle(r: Resource, targets: list[str], rng: random.Random) -> _Teams:
    """A resource with no units, or units with nothing to cover."""
    own = (r.count, r.schedules)
    idle: _Teams = [(0, [[t] for t in targets]), (0, [targets]), (1, [[]])]
    return [(0, r.schedules)] if rng.random() < 0.3 else rng.sample([own, rng.choice(idle)], 2)


def _equal_resources(r: Resource, targets: list[str], rng: random.Random) -> _Teams:
    share = rng.randint(1, max(1, r.count - 1))
    return [(share, r.schedules), (max(1, r.count - share), r.schedules)]


def _redundant_schedules(r: Resource, targets: list[str], rng: random.Random) -> _Teams:
    """One is repeated, one is part of another, or one is empty."""
    schedules = list(r.schedules)
    for _ in range(rng.randint(1, 3)):
        model = rng.choice(r.schedules)
        extra = rng.choice([model, model[:-1], model[1:]])
        schedules.insert(rng.choice([0, len(schedules), rng.randint(0, len(schedules))]), extra)
    return [(r.count, schedules)]


def _equal_rows(game: AnyGame, rng: random.Random) -> AnyGame:
    """Two rows are the same to one player, or to both."""
    if (rows := len(transforms.rows_of(game))) < 2:
        return game
    original, copy = rng.sample(range(rows), 2)
    for player in rng.sample(transforms.PLAYERS, rng.randint(1, 2)):
        old = transforms.payoffs(game, player).items()
        new = {place: (*c[:copy], c[original], *c[copy + 1 :]) for place, c in old}
        game = transforms.with_payoffs(game, player, new)
    return game


def _equal_types(game: AnyGame, rng: random.Random) -> AnyGame:
    """Two types have the same payoffs for one player, or for both."""
    widths = transforms.widths(game)
    original, copy = rng.sample(range(len(widths)), 2) if len(widths) > 1 else (0, 0)
    for player in rng.sample(transforms.PLAYERS, rng.randint(1, 2)):
        old = transforms.payoffs(game, player)
        shared = range(min(widths[original], widths[copy]))
        game = transforms.with_payoffs(game, player, {(copy, j): old[original, j] for j in shared})
    return game


def _prior(shares: Sequence[Fraction]) -> Callable[[AnyGame, random.Random], AnyGame]:
    def vary(game: AnyGame, rng: random.Random) -> AnyGame:
        weights = [entry.probability for entry in types_of(game)]
        at, share = rng.randrange(len(weights)), rng.choice(shares)
        if rest := 1 - weights[at]:
            weights[at] = rest * share / (1 - share)
        return transforms.with_priors(game, weights)

    return vary


VARIATIONS: dict[str, tuple[float, Callable[[AnyGame, random.Random], AnyGame]]] = {
    "redundant-schedules": (0.2, _on_resources(_redundant_schedules)),
    "equal-resources": (0.15, _on_resources(_equal_resources)),
    "idle-resources": (0.15, _on_resources(_idle)),
    "equal-rows": (0.15, _equal_rows),
    "equal-types": (0.2, _equal_types),
    "rare-types": (0.2, _prior([Fraction(1, 10**k) for k in (2, 3, 4)])),
    "impossible-types": (0.12, _prior([Fraction(0)])),
    "order": (0.5, _order),
    "names": (0.4, _names),
}
"""By name, the share of games that get each variation, and the variation."""
