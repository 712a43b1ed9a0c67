"""A seeded random game of any model."""

import random
from fractions import Fraction
from numbers import Integral
from typing import Literal, get_args, overload

from exact.errors import InputError
from exact.generators import matrices, security
from exact.model.bayesian import AttackerType, BayesianSecurityGame
from exact.model.commitment import AnyGame
from exact.model.game import Game
from exact.model.normal_form import FollowerType, NormalFormGame
from exact.model.validation import check_cells
from exact.rational import excerpt

Model = Literal["security", "bayesian-security", "normal-form", "bayesian"]
MODELS: tuple[Model, ...] = get_args(Model)

_USUAL_SIZE = 3
# Resources and their schedules both grow with the targets, so a game grows with their square.
_LARGEST_SIZE = 2_000
_LARGEST_DENOMINATOR = 10**18
_SIZES = {
    "security": ("targets",),
    "bayesian-security": ("targets", "types"),
    "normal-form": ("rows", "columns"),
    "bayesian": ("rows", "columns", "types"),
}


@overload
def generate(
    targets: int | None = ...,
    *,
    seed: int | str = ...,
    family: str | None = ...,
    denominator: int = ...,
    whole_schedules: bool = ...,
) -> Game: ...
@overload
def generate(
    targets: int | None = ...,
    *,
    seed: int | str = ...,
    family: str | None = ...,
    denominator: int = ...,
    model: Model,
    types: int | None = ...,
    rows: int | None = ...,
    columns: int | None = ...,
    whole_schedules: bool = ...,
) -> AnyGame: ...
def generate(
    targets: int | None = None,
    *,
    seed: int | str = 0,
    family: str | None = None,
    denominator: int = 8,
    model: Model = "security",
    types: int | None = None,
    rows: int | None = None,
    columns: int | None = None,
    whole_schedules: bool = False,
) -> AnyGame:
    """A random game, the same on every machine.

    Parameters
    ----------
    targets : int, optional
        For the two security models. Like every size, it is 3 unless given.
    seed : int or str
    family : str, optional
        One of plain, zero-sum, ties, near-ties, duplicates, thin-regions, empty-regions and
        large-denominators; for security games also uncoverable, odd-cycles and unequal-slopes.
        By default the seed picks one.
    denominator : int
        Payoffs are multiples of 1/d for some d up to this, except in the families that are about
        finer ones: near-ties, thin-regions, unequal-slopes and large-denominators.
    model : {"security", "bayesian-security", "normal-form", "bayesian"}
        A security game with one attacker or with types; matrices with one follower or with types.
    types : int, optional
        For the two Bayesian models. The types are not equally likely.
    rows, columns : int, optional
        For the two models in normal form.
    whole_schedules : bool
        Whether each unit of a security game must run one of its schedules, whole.

    Returns
    -------
    Game, BayesianSecurityGame or NormalFormGame

    Raises
    ------
    InputError
        If a size is out of range, or an argument makes no sense for the model.

    Examples
    --------
    >>> generate(2, seed=7, family="ties").names
    ('t1', 't2')
    >>> game = generate(model="bayesian", types=2, rows=4, columns=2)
    >>> game.leader, [entry.actions for entry in game.types]
    (('r1', 'r2', 'r3', 'r4'), [('c1', 'c2'), ('c1', 'c2')])
    """
    size = _sizes(model, {"targets": targets, "types": types, "rows": rows, "columns": columns})
    _check_range("denominator", denominator, _LARGEST_DENOMINATOR)
    has_targets = "targets" in size
    if whole_schedules and not has_targets:
        raise InputError(f"whole schedules are for security games, not for model {model!r}")
    rng = random.Random("/".join(map(str, [seed, *size.values()])))
    families = security.FAMILIES if has_targets else matrices.FAMILIES
    family = family or rng.choice(families)
    if family not in families:
        raise InputError(
            f"unknown family {family!r} for model {model!r}; the families are {', '.join(families)}"
        )
    grid = rng.randint(min(2, denominator), denominator)
    if model == "security":
        return security.random_game(rng, size["targets"], family, grid, whole_schedules)
    weights = [rng.randint(1, 9) for _ in range(size.get("types", 1))]
    priors = {f"k{k}": Fraction(weight, sum(weights)) for k, weight in enumerate(weights, 1)}
    if has_targets:
        check_cells(len(priors) * size["targets"])
        first = security.random_game(rng, size["targets"], family, grid, whole_schedules)
        drawn = [first.targets]
        drawn += [security.random_targets(rng, size["targets"], family, grid) for _ in weights[1:]]
        return BayesianSecurityGame(
            map(AttackerType, priors, priors.values(), drawn), first.resources
        )
    shape = size["rows"], size["columns"]
    check_cells(len(priors) * shape[0] * shape[1])
    return NormalFormGame(
        FollowerType(name, probability, *matrices.random_matrices(rng, *shape, family, grid))
        for name, probability in priors.items()
    )


def _sizes(model: str, given: dict[str, int | None]) -> dict[str, int]:
    if model not in MODELS:
        raise InputError(f"unknown model {excerpt(model)}; the models are {', '.join(MODELS)}")
    for name, size in given.items():
        if size is not None and name not in _SIZES[model]:
            others = " or ".join(repr(other) for other in MODELS if name in _SIZES[other])
            raise InputError(f"model {model!r} has no {name}; that needs model {others}")
        if size is not None:
            _check_range(name, size, _LARGEST_SIZE)
    return {name: given[name] or _USUAL_SIZE for name in _SIZES[model]}


def _check_range(name: str, value: object, most: int) -> None:
    if not isinstance(value, Integral) or not 1 <= int(value) <= most:
        limit = (
            f"a denominator of at most {most:.0e}"
            if name == "denominator"
            else f"at most {most:,} {name}"
        )
        raise InputError(
            f"{name} must be a whole number, 1 or more, and a generated game has {limit}; "
            f"found {excerpt(value)}"
        )
