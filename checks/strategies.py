"""Hypothesis strategies for games of every model, and for the leader's strategies in them.

The payoffs of a game share one grid, so ties and duplicates are common. Games shrink towards one
type, few targets or actions, one resource that covers any one target, and whole payoffs.
"""

from fractions import Fraction
from typing import Any

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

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
from exact.geometry import deployments
from exact.model.commitment import side_of

__all__ = ["bayesian_games", "coverages", "games", "mixed_strategies", "normal_form_games"]


def games(
    *,
    min_targets: int = 1,
    max_targets: int = 4,
    max_denominator: int = 8,
    max_resources: int = 2,
    max_schedule_size: int = 3,
    allow_flat: bool = False,
    allow_uncoverable: bool = True,
    zero_sum: bool = False,
    whole_schedules: bool = False,
) -> st.SearchStrategy[Game]:
    """Security games with one attacker, and payoffs in [−1, 1].

    Parameters
    ----------
    min_targets, max_targets : int
    max_denominator : int
        It bounds the denominators of the payoffs, and so the paper's a.
    max_resources : int
        The most units, over all resources.
    max_schedule_size : int
    allow_flat : bool
        Admit payoffs that do not change with coverage, which the paper excludes.
    allow_uncoverable : bool
        Admit targets that are in no schedule.
    zero_sum : bool
    whole_schedules : bool
        Every unit runs exactly one of its schedules, whole. Some may be empty.

    Returns
    -------
    SearchStrategy of Game

    Raises
    ------
    hypothesis.errors.InvalidArgument
        If a size is below 1, or a maximum is below its minimum.

    Examples
    --------
    >>> from hypothesis import given, settings
    >>> @settings(max_examples=5)
    ... @given(games(min_targets=2))
    ... def test(game):
    ...     assert len(game.names) >= 2
    >>> test()
    """
    _check_range("targets", min_targets, max_targets)
    _check_least("max_denominator", max_denominator, 1)
    _check_least("max_resources", max_resources, 1)
    _check_least("max_schedule_size", max_schedule_size, 1)

    @st.composite
    def build(draw: st.DrawFn) -> Game:
        gains = _gains(draw(st.integers(1, max_denominator)), allow_flat)
        pairs = draw(st.lists(st.tuples(gains, gains), min_size=min_targets, max_size=max_targets))
        targets = [
            Target(f"t{i}", gain, _negated(gain if zero_sum else loss))
            for i, (gain, loss) in enumerate(pairs, 1)
        ]
        names = [target.name for target in targets]
        scheduled = _scheduled(names, max_resources, max_schedule_size, allow_uncoverable)
        game = Game(targets, draw(st.integers(1, max_resources) | scheduled))
        if not whole_schedules:
            return game
        staying_home = st.sampled_from([(), ((),)])
        whole = [
            Resource(r.name, r.schedules + draw(staying_home), r.count, subsets=False)
            for r in game.resources
        ]
        return Game(targets, whole)

    return build()


def bayesian_games(
    *, min_types: int = 1, max_types: int = 3, **options: Any
) -> st.SearchStrategy[BayesianSecurityGame]:
    """Security games with types of attacker, of whom some may have probability 0.

    Parameters
    ----------
    min_types, max_types : int
    **options
        Any option of `games`.

    Returns
    -------
    SearchStrategy of BayesianSecurityGame

    Raises
    ------
    hypothesis.errors.InvalidArgument
        If a size is below 1, or a maximum is below its minimum.

    Examples
    --------
    >>> from hypothesis import given, settings
    >>> @settings(max_examples=5)
    ... @given(bayesian_games(max_targets=2))
    ... def test(game):
    ...     assert sum(entry.probability for entry in game.types) == 1
    >>> test()
    """
    _check_range("types", min_types, max_types)
    first_games = games(**options)

    @st.composite
    def build(draw: st.DrawFn) -> BayesianSecurityGame:
        priors, first = draw(_priors(min_types, max_types)), draw(first_games)
        size: dict[str, Any] = dict.fromkeys(["min_targets", "max_targets"], len(first.names))
        others = games(**options | size)
        targets = [first.targets, *(draw(others).targets for _ in range(len(priors) - 1))]
        types = map(AttackerType, priors, priors.values(), targets)
        return BayesianSecurityGame(types, first.resources)

    return build()


def normal_form_games(
    *,
    min_rows: int = 1,
    max_rows: int = 4,
    min_columns: int = 1,
    max_columns: int = 4,
    min_types: int = 1,
    max_types: int = 1,
    max_denominator: int = 8,
    zero_sum: bool = False,
) -> st.SearchStrategy[NormalFormGame]:
    """Games given by matrices, with payoffs in [−1, 1].

    Parameters
    ----------
    min_rows, max_rows : int
        The number of the leader's actions.
    min_columns, max_columns : int
        The number of a type's actions. Each type draws his own.
    min_types, max_types : int
        With several, some may have probability 0.
    max_denominator : int
        It bounds the denominators of the payoffs.
    zero_sum : bool

    Returns
    -------
    SearchStrategy of NormalFormGame

    Raises
    ------
    hypothesis.errors.InvalidArgument
        If a size is below 1, or a maximum is below its minimum.

    Examples
    --------
    >>> from hypothesis import given, settings
    >>> @settings(max_examples=5)
    ... @given(normal_form_games(max_rows=2))
    ... def test(game):
    ...     assert len(game.leader) <= 2
    >>> test()
    """
    _check_range("rows", min_rows, max_rows)
    _check_range("columns", min_columns, max_columns)
    _check_range("types", min_types, max_types)
    _check_least("max_denominator", max_denominator, 1)

    @st.composite
    def build(draw: st.DrawFn) -> NormalFormGame:
        grid, rows = draw(st.integers(1, max_denominator)), draw(st.integers(min_rows, max_rows))
        payoff, types = st.integers(-grid, grid).map(lambda steps: Fraction(steps, grid)), []
        for name, probability in draw(_priors(min_types, max_types)).items():
            columns = draw(st.integers(min_columns, max_columns))
            row = st.lists(payoff, min_size=columns, max_size=columns)
            matrix = st.lists(row, min_size=rows, max_size=rows)
            follower = draw(matrix)
            leader = [[-gain for gain in gains] for gains in follower] if zero_sum else draw(matrix)
            types.append(FollowerType(name, probability, leader, follower))
        return NormalFormGame(types)

    return build()


def coverages(game: Game | BayesianSecurityGame) -> st.SearchStrategy[tuple[Fraction, ...]]:
    """Implementable coverage vectors of a small security game, often on the boundary.

    Parameters
    ----------
    game : Game or BayesianSecurityGame
        Its deployments are listed, so it must be small.

    Returns
    -------
    SearchStrategy of tuple of Fraction

    Raises
    ------
    hypothesis.errors.InvalidArgument
        If `game` is not a security game.

    Examples
    --------
    >>> from hypothesis import given, settings
    >>> from exact import load_game
    >>> @settings(max_examples=5)
    ... @given(coverages(load_game("figure-1")))
    ... def test(coverage):
    ...     assert sum(coverage) <= 1
    >>> test()
    """
    if not isinstance(game, Game | BayesianSecurityGame):
        raise InvalidArgument("coverages needs a security game; for matrices use mixed_strategies")
    return _mixes(sorted(deployments.pure_strategies(side_of(game))), len(game.names))


def mixed_strategies(game: NormalFormGame) -> st.SearchStrategy[tuple[Fraction, ...]]:
    """A probability for each row of a game in normal form, often with some at 0.

    Parameters
    ----------
    game : NormalFormGame

    Returns
    -------
    SearchStrategy of tuple of Fraction

    Raises
    ------
    hypothesis.errors.InvalidArgument
        If `game` is not in normal form.

    Examples
    --------
    >>> from hypothesis import given, settings
    >>> from exact import load_game
    >>> @settings(max_examples=5)
    ... @given(mixed_strategies(load_game("commitment-pays")))
    ... def test(strategy):
    ...     assert sum(strategy) == 1
    >>> test()
    """
    if not isinstance(game, NormalFormGame):
        raise InvalidArgument("mixed_strategies needs a game in normal form; else use coverages")
    return _mixes([1 << i for i in range(len(game.leader))], len(game.leader))


@st.composite
def _mixes(draw: st.DrawFn, pure: list[int], n: int) -> tuple[Fraction, ...]:
    """Mixes of pure strategies, which are bit masks over n coordinates."""
    weighted = st.tuples(st.sampled_from(pure), st.integers(1, 12))
    mix = draw(st.lists(weighted, min_size=1, max_size=n + 1))
    total = sum(weight for _, weight in mix)
    return tuple(
        Fraction(sum(weight for mask, weight in mix if mask >> i & 1), total) for i in range(n)
    )


@st.composite
def _priors(draw: st.DrawFn, least: int, most: int) -> dict[str, Fraction]:
    """Each type's probability, by name."""
    weights = draw(st.lists(st.sampled_from([1, 2, 3, 7, 0]), min_size=least, max_size=most))
    if not any(weights):
        weights[0] = 1
    return {f"k{k}": Fraction(weight, sum(weights)) for k, weight in enumerate(weights, 1)}


def _check_range(name: str, least: int, most: int) -> None:
    _check_least(f"min_{name}", least, 1)
    _check_least(f"max_{name}", most, least)


def _check_least(name: str, value: object, least: int) -> None:
    if not isinstance(value, int) or value < least:
        raise InvalidArgument(f"{name}={value!r} must be an integer of at least {least}")


@st.composite
def _gains(draw: st.DrawFn, grid: int, allow_flat: bool) -> Payoff:
    """Payoffs that fall with coverage, shrinking to 1 uncovered and 0 covered."""
    least_drop = 0 if allow_flat else 1
    uncovered = grid - draw(st.integers(0, 2 * grid - least_drop))
    covered = draw(st.integers(-grid, uncovered - least_drop))
    return Payoff(Fraction(uncovered, grid), Fraction(covered, grid))


def _negated(payoff: Payoff) -> Payoff:
    return Payoff(-payoff.uncovered, -payoff.covered)


@st.composite
def _scheduled(
    draw: st.DrawFn, names: list[str], max_units: int, max_size: int, allow_uncoverable: bool
) -> list[Resource]:
    schedule = st.frozensets(st.sampled_from(names), min_size=1, max_size=max_size)
    schedules = st.lists(schedule, min_size=1, max_size=len(names) + 1, unique=True)
    kinds = draw(st.lists(schedules, min_size=1, max_size=max_units))
    if not (allow_uncoverable and draw(st.booleans())):
        covered = {name for kind in kinds for members in kind for name in members}
        kinds[0] += [frozenset([name]) for name in names if name not in covered]
    counts = [1 + draw(st.integers(0, max_units - len(kinds)))] + [1] * (len(kinds) - 1)
    return [
        Resource(f"r{r}", [sorted(members, key=names.index) for members in kind], count)
        for r, (kind, count) in enumerate(zip(kinds, counts, strict=True), 1)
    ]
