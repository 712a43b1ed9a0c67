"""Is an answer that is wrong for this game right for one next to it?

A game is *within r* of another if each target's attacker payoffs are moved up or down, together,
by at most r. An answer is *right* for a game if its target is a best response there, and no
commitment earns more than `ceiling`: the answer's own value plus the tolerance.

One game decides whether any within r will do. Let ℓ_s be the attacker's utility at target s
under the least coverage that would earn the defender `ceiling` there. No commitment beats the
ceiling exactly when the attacker's minimax value is at least every ℓ_s. So push the highest ℓ_s
down as far as r allows, and raise every other target as far as it can go without passing that
level or overtaking the answer's target. No other game does better: the minimax value grows with
each payoff, but never faster than the level would.

The game is then solved exactly, so "ill-conditioned" always comes with a witness.
"""

from collections.abc import Sequence
from fractions import Fraction

from checks.audit.judging.tolerance import attacker_gaps
from checks.transforms import numbers, with_payoffs
from exact import Game, Payoff, Target, solve

# The share of the radius that stands in for "any amount above 0" in a strict inequality.
_SLIVER = Fraction(1, 2**20)
_MOST_HALVINGS = 64


def excusing_game(
    game: Game,
    coverage: Sequence[Fraction],
    attacked: int | None,
    ceiling: Fraction,
    radius: Fraction,
) -> Game | None:
    """A game within `radius` for which the answer is right, if there is one.

    With `attacked` None, only the ceiling is asked for.
    """
    sliver = radius * _SLIVER
    if flat := {t: x.attacker.covered for t, x in enumerate(game.targets) if not x.attacker.slope}:
        # The minimax argument needs slopes.
        game = with_payoffs(game, "attacker", {t: Payoff(x, x - sliver) for t, x in flat.items()})
        radius -= sliver
    levels = [_level(target, ceiling, sliver) for target in game.targets]
    gaps = attacker_gaps(game, coverage)
    if attacked is not None and gaps[attacked] > 2 * radius:
        return None
    top = max(
        (
            level + (gaps[t] if t == attacked else 0)
            for t, level in enumerate(levels)
            if level is not None
        ),
        default=Fraction(0),
    )
    moves = [radius if level is None else min(radius, top - radius - level) for level in levels]
    if attacked is not None:
        lead = moves[attacked] - gaps[attacked]
        moves = [min(move, lead + gap) for move, gap in zip(moves, gaps, strict=True)]
    pairs = zip((target.attacker for target in game.targets), moves, strict=True)
    moved = (Payoff(payoff.uncovered + move, payoff.covered + move) for payoff, move in pairs)
    nearby = with_payoffs(game, "attacker", dict(enumerate(moved)))
    return nearby if solve(nearby).value <= ceiling else None


def nearest_excusing_game(
    game: Game, coverage: Sequence[Fraction], attacked: int, ceiling: Fraction, radius: Fraction
) -> Game | None:
    """As `excusing_game`, but at most twice as far as the nearest, or within 2⁻⁶⁴ of `radius`."""
    if (best := excusing_game(game, coverage, attacked, ceiling, radius)) is None:
        return None
    least = attacker_gaps(game, coverage)[attacked] / 2
    if least and (nearest := excusing_game(game, coverage, attacked, ceiling, least)):
        return nearest
    works, fails = 0, _MOST_HALVINGS + 1
    while fails - works > 1:
        halvings = (works + fails) // 2
        if nearer := excusing_game(game, coverage, attacked, ceiling, radius / 2**halvings):
            best, works = nearer, halvings
        else:
            fails = halvings
    return best


def distance(game: Game, other: Game) -> Fraction:
    return max(abs(x - y) for x, y in zip(numbers(game), numbers(other), strict=True))


def _level(target: Target, ceiling: Fraction, sliver: Fraction) -> Fraction | None:
    """ℓ for this target, or None if no coverage of it beats the ceiling."""
    defender = target.defender
    if defender.covered <= ceiling:
        return None
    if defender.uncovered > ceiling:
        return target.attacker.uncovered + sliver  # it must not even tie
    return target.attacker.at((ceiling - defender.uncovered) / defender.slope)
