"""A game's exact optimum, and what any point earns in it.

A *point* is what the leader commits to: a coverage, or a probability for each row. A *profile* is
one action for each type of follower, by position.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from exact import DefenderSide, Game, NormalFormGame, Solution, solve
from exact.formats.documents import Document
from exact.model.commitment import AnyGame, Follower, followers, side_of

Point = tuple[Fraction, ...]
Profile = tuple[int, ...]


@dataclass(frozen=True)
class Truth:
    game: AnyGame
    types: tuple[Follower, ...]
    value: Fraction
    point: Point
    profile: Profile

    @classmethod
    def of(cls, game: AnyGame) -> "Truth":
        best, types = solve(game), followers(game)
        pairs = zip(types, best.responses, strict=True)
        profile = tuple([action.name for action in k.actions].index(name) for k, name in pairs)
        point = best.coverage if isinstance(best, Solution) else best.point
        return cls(game, types, best.value, tuple(point), profile)

    @property
    def side(self) -> DefenderSide | None:
        """The targets and resources of a security game."""
        return None if isinstance(self.game, NormalFormGame) else side_of(self.game)

    @property
    def point_key(self) -> str:
        """What answers and reports call a point."""
        return "strategy" if isinstance(self.game, NormalFormGame) else "coverage"

    def gaps(self, point: Sequence[Fraction]) -> list[list[Fraction]]:
        """What each type loses by each action, against his best."""
        gains = [[action.follower.at(point) for action in k.actions] for k in self.types]
        pairs = zip(gains, map(max, gains), strict=True)
        return [[best - gain for gain in own] for own, best in pairs]

    def values_within(self, point: Point, ties: Sequence[Fraction]) -> list[dict[int, Fraction]]:
        """For each type, what the leader earns from each action within `ties` of his best."""
        return [
            {j: k.actions[j].leader.at(point) for j, gap in enumerate(gaps) if gap <= tie}
            for k, gaps, tie in zip(self.types, self.gaps(point), ties, strict=True)
        ]

    def expected(self, by_type: Sequence[Fraction]) -> Fraction:
        pairs = zip(self.types, by_type, strict=True)
        return sum((k.probability * number for k, number in pairs), Fraction(0))

    def names(self, profile: Profile) -> list[str]:
        return [k.actions[j].name for k, j in zip(self.types, profile, strict=True)]

    def document(self, profile: Profile, prefix: str = "") -> Document:
        """A profile as it stands in a report."""
        names = self.names(profile)
        if isinstance(self.game, Game):
            return {f"{prefix}attacked": names[0]}
        return {f"{prefix}responses": names}
