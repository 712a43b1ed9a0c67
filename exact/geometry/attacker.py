"""The attacker's utilities, and his preferences between targets as half-spaces."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import fmpq

from exact.geometry.polytope import Constraint
from exact.model.game import Game
from exact.rational import Point, to_point


@dataclass(frozen=True)
class AttackerUtilities:
    """With coverage p on target i, attacking it gives uncovered[i] − drop[i]·p."""

    uncovered: Point
    drop: Point

    @classmethod
    def of(cls, game: Game) -> "AttackerUtilities":
        payoffs = [target.attacker for target in game.targets]
        return cls(to_point(p.uncovered for p in payoffs), to_point(-p.slope for p in payoffs))

    def at(self, target: int, coverage: fmpq) -> fmpq:
        return self.uncovered[target] - self.drop[target] * coverage

    def best_responses(self, point: Sequence[fmpq]) -> list[int]:
        """Every target tied for the attacker's best, in the game's order."""
        utilities = [u - d * p for u, d, p in zip(self.uncovered, self.drop, point, strict=True)]
        best = max(utilities)
        return [i for i, utility in enumerate(utilities) if utility == best]

    def preference_rows(self, target: int) -> tuple[Constraint, ...]:
        """For each other target in order, the half-space where `target` is at least as good."""
        targets, rows = range(len(self.drop)), []
        for rival in (i for i in targets if i != target):
            weights = {target: self.drop[target], rival: -self.drop[rival]}
            lead = self.uncovered[target] - self.uncovered[rival]
            rows.append(Constraint.of((weights.get(i, 0) for i in targets), lead))
        return tuple(rows)
