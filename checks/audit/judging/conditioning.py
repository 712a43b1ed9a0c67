"""Is an answer that is wrong for this game right for one next to it?

A game is *within r* of another if the follower's payoffs for each action are moved up or down,
together, by at most r. An answer is *right* for a game if its responses are best responses there,
and no commitment earns more than `ceiling`: the answer's own value plus the tolerance. Whatever
game is proposed here is solved exactly, so "ill-conditioned" always comes with a witness.

In the paper's model, one game decides whether any within r will do. Let ℓ_s be the attacker's
utility at target s under the least coverage that would earn the defender `ceiling` there. No
commitment beats the ceiling exactly when the attacker's minimax value is at least every ℓ_s. So
push the highest ℓ_s down as far as r allows, and raise every other target as far as it can go
without passing that level or overtaking the answer's target. No other game does better: the
minimax value grows with each payoff, but never faster than the level would.

In other models there is a search, and finding nothing proves nothing. It raises every action as
far as it can go, since that shrinks the regions of the others. While some commitment then beats
the ceiling, it lowers the responses on which that commitment rests.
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
    def is_decided(self) -> bool:
        """Whether finding no excuse proves that there is none."""
        return not outside_paper_model(self.truth.game)

    def excuse(
        self, profile: Profile | None, ceiling: Fraction, share: Fraction = Fraction(1)
    ) -> AnyGame | None:
        """A game within this share of the radii for which the answer is right.

        With `profile` None, only the ceiling is asked for.
        """
        radii, game = [share * radius for radius in self.radii], self.truth.game
        if isinstance(game, Game) and self.is_decided:
            return self._by_minimax(
                game, None if profile is None else profile[0], ceiling, radii[0]
            )
        return self._by_search(profile, ceiling, radii)

    def nearest_excuse(self, profile: Profile, ceiling: Fraction) -> AnyGame | None:
        """As `excuse`, at most twice as far as the nearest, or within 2⁻⁶⁴ of the radii."""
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
            lead = moves[attacked] - gaps[attacked]
            moves = [min(move, lead + gap) for move, gap in zip(moves, gaps, strict=True)]
        nearby = with_bonuses(game, "follower", {(0, t): move for t, move in enumerate(moves)})
        return nearby if solve(nearby).value <= ceiling else None

    def _by_search(
        self, profile: Profile | None, ceiling: Fraction, radii: Sequence[Fraction]
    ) -> AnyGame | None:
        gaps = self.truth.gaps(self.point)
        moves = {(k, j): radii[k] for k, own in enumerate(gaps) for j in range(len(own))}
        for _ in range(_MOST_STEPS):
            if profile is not None:  # no action may overtake the answer's
                leads = [moves[k, j] - gaps[k][j] for k, j in enumerate(profile)]
                moves = {(k, j): min(m, leads[k] + gaps[k][j]) for (k, j), m in moves.items()}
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
    """ℓ for this target, or None if no coverage of it beats the ceiling."""
    defender = target.defender
    if defender.covered <= ceiling:
        return None
    if defender.uncovered > ceiling:
        return target.attacker.uncovered + sliver  # it must not even tie
    return target.attacker.at((ceiling - defender.uncovered) / defender.slope)
