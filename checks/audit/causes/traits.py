"""What is special about a game. The traits that a fault cannot do without are its cause."""

from fractions import Fraction

from checks.audit.judging.tolerance import scale
from checks.transforms import units
from exact import Game, solve

DUPLICATES = "duplicate targets"

_LARGE = 500
_MANY = 5
_NEAR = Fraction(1, 200)
# Rounding to decimals moves an exact tie by about this much.
_ROUNDING = Fraction(1, 2**52)


def traits(game: Game) -> frozenset[str]:
    schedules = [schedule for resource in game.resources for schedule in resource.schedules]
    level, spread = solve(game).attacker_value, scale(game, "attacker")
    # An uncoverable target that sets the attacker's value ties only with itself.
    coverable = {name for schedule in schedules for name in schedule}
    leads = [(t.attacker.uncovered - level) / spread for t in game.targets if t.name in coverable]
    payoffs = {(t.attacker, t.defender) for t in game.targets}
    sizes = [max(abs(p.uncovered), abs(p.covered)) for pair in payoffs for p in pair]
    found = {
        "large payoffs": max(sizes) > _LARGE,
        "small payoffs": any(0 < size * _LARGE < 1 for size in sizes),
        "an exact tie": any(abs(lead) <= _ROUNDING for lead in leads),
        "a near tie": any(abs(lead) <= _NEAR for lead in leads),
        "a target that is never attacked": any(lead < -_NEAR for lead in leads),
        DUPLICATES: len(payoffs) < len(game.targets),
        "an uncoverable target": len(coverable) < len(game.targets),
        "spare resources": units(game) >= len(game.targets),
        "schedules of several targets": any(len(schedule) > 1 for schedule in schedules),
        "resources that differ": len(game.resources) > 1,
        "many targets": len(game.targets) > _MANY,
        "a flat payoff": not game.strictly_monotone,
    }
    return frozenset(trait for trait, present in found.items() if present)


def described(cause: frozenset[str]) -> str:
    implied = {"a near tie"} if "an exact tie" in cause else set()
    return ", ".join(sorted(cause - implied)) or "ordinary games"
