"""Is an answer that is wrong for this game right for a game next to it?

If so, it is *ill-conditioned*: rounding may explain it, and the nearby game is its *excuse*.

A game is *within r* of this one if it comes from adding one constant, between −r and r, to all the
follower's payoffs for each action. Each action has a constant of its own, its *move*. An answer is
*right* for a game if its responses are best responses there, and no commitment earns more than the
`ceiling`, which is the answer's own value plus the tolerance. Every game that is proposed below is
then solved exactly, so an excuse is never taken on trust.

In the paper's model we build the game within r that is most favourable to the answer. If that one
is no excuse, there is none.

1. Let a target's *level* be the attacker's utility there, under the coverage at which an attack on
   it would earn the defender exactly the ceiling. To earn more she must cover it more, and so hold
   him below that level at every target. So no commitment beats the ceiling exactly when his
   minimax value, the least that he can be held to, is at least every level.
2. A move shifts its target's level by the same amount. The minimax value never falls when a target
   is moved up, and it rises by c when all are moved up by c. So to raise the highest level is never
   a gain: the minimax value cannot rise by more. The best moves make the highest level as low as r
   allows, and then raise every target as far as it can go without passing it.
3. The answer's target must also be a best response. If it is g short of one, it must be moved up
   by g more than the best target is. So in step 2 its level counts as g higher, and afterwards any
   target that would overtake it is lowered until they tie.

In other models we search, and finding nothing proves nothing. Every action starts as high as it can
go, since that shrinks the regions of the others. While some commitment then beats the ceiling, the
responses on which it rests are lowered.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from checks.audit.judging.truth import Point, Profile, Truth
from checks.transforms import numbers, with_bonuses, with_payoffs
from exact import Game, Target, solve
from exact.model.commitment import AnyGame, outside_paper_model

# The share of the radius that stands in for "any amount above 0" in a strict inequality.
_SLIVER = Fraction(1, 2**20)
_MOST_HALVINGS = 64
# The search lowers an action by this share of the radius more than is certainly needed.
_STEP = Fraction(1, 2)
_MOST_STEPS = 40


@dataclass(frozen=True)
class Neighbourhood:
    """The games within each type's radius of the true one, as excuses for an answer at `point`."""

    truth: Truth
    point: Point
    radii: Sequence[Fraction]

    @property
    def is_exhaustive(self) -> bool:
        """Whether finding no excuse proves that there is none."""
        return not outside_paper_model(self.truth.game)

    def excuse(
        self, profile: Profile | None, ceiling: Fraction, share: Fraction = Fraction(1)
    ) -> AnyGame | None:
        """A game within this share of the radii for which the answer is right.

        With `profile` None, only the ceiling is asked for.
        """
        radii, game = [share * radius for radius in self.radii], self.truth.game
        if isinstance(game, Game) and self.is_exhaustive:
            return self._by_minimax(
                game, None if profile is None else profile[0], ceiling, radii[0]
            )
        return self._by_search(profile, ceiling, radii)

    def nearest_excuse(self, profile: Profile, ceiling: Fraction) -> AnyGame | None:
        """As `excuse`, at most twice as far as the nearest, or 2⁻⁶⁴ times the radii away."""
        if (best := self.excuse(profile, ceiling)) is None:
            return None
        triples = zip(self.truth.gaps(self.point), profile, self.radii, strict=True)
        least = max(gaps[j] / (2 * radius) for gaps, j, radius in triples)
        if least and (nearest := self.excuse(profile, ceiling, least)):
            return nearest
        works, fails = 0, _MOST_HALVINGS + 1
        while fails - works > 1:
            halvings = (works + fails) // 2
            if nearer := self.excuse(profile, ceiling, Fraction(1, 2**halvings)):
                best, works = nearer, halvings
            else:
                fails = halvings
        return best

    def rests_on_exact_tie(self, ceiling: Fraction) -> bool:
        """Whether next to no move at all brings the optimum down to the ceiling."""
        return self.excuse(None, ceiling, Fraction(1, 2**_MOST_HALVINGS)) is not None

    def _by_minimax(
        self, game: Game, attacked: int | None, ceiling: Fraction, radius: Fraction
    ) -> Game | None:
        sliver = radius * _SLIVER
        lines = [target.attacker for target in game.targets]
        if flat := {(0, t): x.covered for t, x in enumerate(lines) if not x.slope}:
            # The minimax argument needs slopes.
            game = with_payoffs(game, "follower", {at: (x, x - sliver) for at, x in flat.items()})
            radius -= sliver
        levels = [_level(target, ceiling, sliver) for target in game.targets]
        gains = [t.attacker.at(p) for t, p in zip(game.targets, self.point, strict=True)]
        best = max(gains)
        gaps = [best - gain for gain in gains]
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
            limit = moves[attacked] - gaps[attacked]
            moves = [min(move, limit + gap) for move, gap in zip(moves, gaps, strict=True)]
        nearby = with_bonuses(game, "follower", {(0, t): move for t, move in enumerate(moves)})
        return nearby if solve(nearby).value <= ceiling else None

    def _by_search(
        self, profile: Profile | None, ceiling: Fraction, radii: Sequence[Fraction]
    ) -> AnyGame | None:
        gaps = self.truth.gaps(self.point)
        moves = {(k, j): radii[k] for k, own in enumerate(gaps) for j in range(len(own))}
        for _ in range(_MOST_STEPS):
            if profile is not None:  # no action may overtake the answer's
                limits = [moves[k, j] - gaps[k][j] for k, j in enumerate(profile)]
                moves = {(k, j): min(m, limits[k] + gaps[k][j]) for (k, j), m in moves.items()}
            if any(move < -radii[k] for (k, _), move in moves.items()):
                break
            nearby = Truth.of(with_bonuses(self.truth.game, "follower", moves))
            if nearby.value <= ceiling:
                return nearby.game
            # Lower a response to just below its best rival there, if the radius leaves room.
            lowered = {}
            for k, (j, rivals) in enumerate(
                zip(nearby.profile, nearby.gaps(nearby.point), strict=True)
            ):
                lead = min(rivals[:j] + rivals[j + 1 :], default=2 * radii[k])
                if nearby.types[k].probability and (room := moves[k, j] + radii[k] - lead) > 0:
                    lowered[k, j] = moves[k, j] - lead - min(room, _STEP * radii[k])
            if not lowered:
                break
            # The answer's own responses are lowered last, since their rivals must follow them.
            own = set(enumerate(profile or ()))
            moves |= {at: move for at, move in lowered.items() if at not in own} or lowered
        return None


def distance(game: AnyGame, other: AnyGame) -> Fraction:
    return max(abs(x - y) for x, y in zip(numbers(game), numbers(other), strict=True))


def _level(target: Target, ceiling: Fraction, sliver: Fraction) -> Fraction | None:
    """The target's level, or None if no coverage of it beats the ceiling."""
    defender = target.defender
    if defender.covered <= ceiling:
        return None
    if defender.uncovered > ceiling:
        return target.attacker.uncovered + sliver  # it must not even tie
    return target.attacker.at((ceiling - defender.uncovered) / defender.slope)
