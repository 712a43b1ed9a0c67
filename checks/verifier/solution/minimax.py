"""Checks that a strategy is the defender's conservative optimum. Nothing here searches.

1. The strategy is possible, has the stated coverage, and draws the stated attack.
2. One distribution over targets earns the attacker at least v against every deployment. So
   whichever target he attacks gives him at least v, and that caps its coverage.
3. Where his payoff is flat, a proved half-space of P caps the coverage instead.
4. No target, at its cap, is better for the defender, or as good with less coverage in all.
"""

from fractions import Fraction
from typing import Any, NamedTuple

from checks.verifier.game import Game, read_game, require_digest
from checks.verifier.reading import fields, items, rational, require, require_equal, show
from checks.verifier.solution.limits import Limits, by_target
from checks.verifier.solution.strategies import played_coverage

_ZERO, _ONE = Fraction(0), Fraction(1)
_KEYS = ("format", "game", "game_sha256", "value", "attacker_value", "attacked", "coverage")


class _Cap(NamedTuple):
    """The most that the defender can earn with `target` attacked, and the cheapest way to.

    The attacker is then held to `level`, and a target where he is flat has coverage `extra`.
    """

    value: Fraction
    level: Fraction
    extra: Fraction
    target: int


def check(document: dict[str, Any]) -> tuple[list[str], list[str]]:
    compact = ("comb",) if "comb" in document else ()
    fields(document, "certificate", *_KEYS, "strategy", *compact, "minimax", "flat_limits")
    game = read_game(document["game"])
    require_digest(document["game"], document["game_sha256"])
    names = list(game.positions)
    value = rational(document["value"], "value")
    attacker_value = rational(document["attacker_value"], "attacker_value")
    attacked = game.target(document["attacked"], "attacked")
    coverage = played_coverage(game, document)
    require_equal("value", value, game.defender[attacked].at(coverage[attacked]))
    require_equal("attacker_value", attacker_value, game.attacker[attacked].at(coverage[attacked]))

    limits = Limits(game)
    minimax = _least_attacker_value(game, limits, document["minimax"])
    needs = _needs(game, minimax)
    ceilings = _flat_ceilings(game, limits, document["flat_limits"], needs)
    caps = [
        _cap(game, target, minimax, needs[target], ceilings)
        for target, line in enumerate(game.attacker)
        if line.uncovered >= minimax
    ]
    most = max(cap.value for cap in caps)
    # The lower the attacker is held, the more coverage it takes.
    best = min((c for c in caps if c.value == most), key=lambda c: (-c.level, c.extra, c.target))
    require_equal("value, against the most that the proof allows", value, best.value)
    require(attacked == best.target, f"attacked: {names[best.target]!r} is as good and comes first")
    require_equal("attacker_value, for the least coverage", attacker_value, best.level)
    # Exactly this coverage leaves no target worth more than `level`, so `attacked` is a best one.
    least = needs if best.level == minimax else _needs(game, best.level)
    least[attacked] = best.extra or least[attacked]
    for name, stated, derived in zip(names, coverage, least, strict=True):
        if stated != derived:
            require_equal(f"coverage of {name!r}, against the least", stated, derived)
    return [
        f"the strategy is possible, and earns the defender {show(value)} "
        f"with {names[attacked]!r} attacked, if ties go to the defender",
        f"no strategy earns more, as none holds the attacker below {show(minimax)}",
        "no optimal strategy has a smaller sum of coverage",
    ], []


def _least_attacker_value(game: Game, limits: Limits, proof: object) -> Fraction:
    """Step 2. Covering target i costs the attack its probability times its drop."""
    stated, written, limit = fields(proof, "minimax", "value", "attack", "limit")
    attack = by_target(game, written, "minimax.attack")
    require_equal("minimax.attack: the sum of probabilities", sum(attack.values()), 1)
    weights, at_most = limits.proved(limit, "minimax.limit")
    costs = {t: cost for t, p in attack.items() if (cost := -p * game.attacker[t].slope)}
    scale = next((costs.get(t, _ZERO) / weight for t, weight in weights.items()), _ZERO)
    require(
        costs == {t: scale * weight for t, weight in weights.items()},
        "minimax.limit: the weights are not in proportion to what coverage costs the attack",
    )
    minimax = sum(p * game.attacker[t].uncovered for t, p in attack.items()) - scale * at_most
    require_equal("minimax.value", rational(stated, "minimax.value"), minimax)
    require(
        all(line.covered <= minimax for line in game.attacker),
        "minimax.value: the attacker is sure of more at one target alone",
    )
    return minimax


def _flat_ceilings(
    game: Game, limits: Limits, proofs: object, needs: list[Fraction]
) -> dict[int, Fraction]:
    """Step 3. A flat target that is attacked gives him v, so every other target has its need."""
    ceilings: dict[int, Fraction] = {}
    for i, proof in enumerate(items(proofs, "flat_limits")):
        weights, at_most = limits.proved(proof, f"flat_limits[{i}]")
        spare = at_most - sum((w * needs[t] for t, w in weights.items()), _ZERO)
        require(spare >= 0, f"flat_limits[{i}]: it shows that minimax.value is too low")
        lowered = {
            target: spare / weight
            for target, weight in weights.items()
            if not game.attacker[target].slope and spare / weight < ceilings.get(target, _ONE)
        }
        require(lowered, f"flat_limits[{i}]: it lowers no target's ceiling")
        ceilings |= lowered
    return ceilings


def _cap(
    game: Game, target: int, minimax: Fraction, need: Fraction, ceilings: dict[int, Fraction]
) -> _Cap:
    attacker, defender = game.attacker[target], game.defender[target]
    if not defender.slope:
        return _Cap(defender.uncovered, attacker.uncovered, _ZERO, target)
    if attacker.slope:
        return _Cap(defender.at(need), minimax, _ZERO, target)
    extra = ceilings.get(target, _ONE)
    return _Cap(defender.at(extra), minimax, extra, target)


def _needs(game: Game, level: Fraction) -> list[Fraction]:
    """The least coverage that holds the attacker to `level`, which no covered payoff exceeds."""
    return [
        (level - line.uncovered) / line.slope if line.uncovered > level else _ZERO
        for line in game.attacker
    ]
