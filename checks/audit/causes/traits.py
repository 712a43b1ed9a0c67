"""What is special about a game. The traits that a fault cannot do without are its cause."""

from collections.abc import Collection, Hashable
from fractions import Fraction

from checks import transforms
from checks.audit.faults import Kind
from checks.audit.judging.tolerance import scale
from checks.audit.judging.truth import Truth
from checks.shrinking import has_unusual_names
from checks.transforms import PLAYERS, Payoffs, numbers, payoffs, types_of
from exact import FollowerType, NormalFormGame, solve
from exact.model.commitment import AnyGame

DUPLICATES = frozenset(["duplicate targets", "duplicate columns"])

_LARGE = 500
_MANY = 5
# Up to this many columns, a game is solved for each to look for ties.
_SMALL = 4
_NEAR = Fraction(1, 200)
_RARE = Fraction(1, 50)
# Rounding to decimals moves an exact tie by about this much.
_ROUNDING = Fraction(1, 2**52)
# Where a cause has the first trait, the second goes without saying.
_IMPLIED = (
    ("an exact tie", "a near tie"),
    ("a type of probability 0", "a rare type"),
    ("a rare type", "unequal priors"),
    ("unequal priors", "several types"),
    ("types of unequal width", "several types"),
    ("types of unequal width", "a matrix that is not square"),
    ("leader's payoffs that differ by type", "several types"),
    ("resources with equal schedules", "several resources"),
    ("resources that differ", "several resources"),
)


def traits(game: AnyGame) -> frozenset[str]:
    truth, types = Truth.of(game), types_of(game)
    noun, priors = "target" if truth.side else "column", [k.probability for k in types]
    sizes = [max(map(abs, own)) for player in PLAYERS for own in payoffs(game, player).values()]
    leads = _leads(truth)
    found = {
        "large payoffs": max(sizes) > _LARGE,
        "small payoffs": any(0 < size * _LARGE < 1 for size in sizes),
        "an exact tie": any(abs(lead) <= _ROUNDING for lead in leads),
        "a near tie": any(abs(lead) <= _NEAR for lead in leads),
        "an optimum of 0": not truth.value,
        "unusual names": has_unusual_names(game),
        f"duplicate {noun}s": any(_repeats([a[1:] for a in k.actions]) for k in types),
        f"many {noun}s": max(transforms.widths(game)) > _MANY,
        "a flat payoff": not transforms.is_strictly_monotone(game),
        "several types": len(types) > 1,
        "unequal priors": max(priors) - min(priors) > _RARE,
        "a rare type": min(priors) < _RARE,
        "a type of probability 0": not all(priors),
        "types of unequal width": len(set(transforms.widths(game))) > 1,
        "leader's payoffs that differ by type": (
            len({tuple(action.leader for action in k.actions) for k in types}) > 1
        ),
    }
    if truth.side is None:
        found["negative payoffs"] = min(numbers(game)) < 0
        found["a matrix that is not square"] = {*transforms.widths(game)} != {len(truth.point)}
    else:
        resources = truth.side.resources
        schedules = [[frozenset(s) for s in r.schedules] for r in resources]
        kinds = [frozenset(own) for own in schedules]
        found |= {
            "a target that is never attacked": any(lead < -_NEAR for lead in leads),
            "an uncoverable target": len(transforms.scheduled_targets(game)) < len(truth.point),
            "spare resources": transforms.units(game) >= len(truth.point),
            "schedules of several targets": any(len(s) > 1 for own in schedules for s in own),
            "an empty schedule": any(frozenset() in own for own in schedules),
            "a repeated schedule": any(map(_repeats, schedules)),
            "a resource with no units": not all(r.count for r in resources),
            "several resources": len(resources) > 1,
            "resources that differ": len(set(kinds)) > 1,
            "resources with equal schedules": _repeats(kinds),
        }
    return frozenset(trait for trait, present in found.items() if present)


def _leads(truth: Truth) -> list[Fraction]:
    """How near each action is to dropping out, as a share of the spread. At 0 it can only tie.

    For a target, that is its uncovered payoff less what the attacker gets at the optimum. For a
    column, it is the most by which it ever beats all the others.
    """
    leads, coverable = [], transforms.scheduled_targets(truth.game)
    for entry, k, j in zip(types_of(truth.game), truth.types, truth.profile, strict=True):
        spread = scale([x for action in entry.actions for x in action.follower])
        if truth.side:
            level = k.actions[j].follower.at(truth.point)
            # An uncoverable target that sets the attacker's value ties only with itself.
            own = [a.follower[0] - level for a in entry.actions if a.name in coverable]
        else:
            columns = [action.follower for action in entry.actions]
            own = [_margin(columns, j) for j in range(len(columns)) if 1 < len(columns) <= _SMALL]
        leads += [lead / spread for lead in own]
    return leads


def _margin(columns: list[Payoffs], j: int) -> Fraction:
    """The value of the zero-sum game in which the leader wins column j's lead over another."""
    others = columns[:j] + columns[j + 1 :]
    lead = [[x - other[i] for other in others] for i, x in enumerate(columns[j])]
    deficit = [[-x for x in row] for row in lead]
    return solve(NormalFormGame([FollowerType("k1", 1, lead, deficit)])).value


def _repeats(items: Collection[Hashable]) -> bool:
    return len(set(items)) < len(items)


def described(cause: frozenset[str], kind: Kind) -> str:
    cause |= {"an exact tie"} if kind == "lost-tie" else set()
    implied = {second for first, second in _IMPLIED if first in cause}
    return ", ".join(sorted(cause - implied)) or "ordinary games"
