"""P, P_t, R^k and R_t^k of one game, each built once."""

from functools import cached_property

from exact.geometry.attacker import AttackerUtilities
from exact.geometry.coverage import CoverageSpace
from exact.geometry.inward_rounding import RestrictedRegions
from exact.geometry.polytope import Polytope
from exact.model.commitment import require_paper_model
from exact.model.game import Game
from exact.model.precision import Precision


class Regions:
    """P holds the implementable coverages, and R^k is P shrunk by k steps (see `inward_rounding`).

    P_t and R_t^k are their parts where target t is a best response.
    """

    def __init__(self, game: Game) -> None:
        require_paper_model(game, "a region")
        self.game = game
        self.n = len(game.targets)
        self.space = CoverageSpace(game.defender_side)
        self.attacker = AttackerUtilities.of(game)
        self._attacked: dict[tuple[int | None, int], Polytope] = {}

    @cached_property
    def precision(self) -> Precision:
        return Precision.of(self.game)

    @cached_property
    def restricted(self) -> RestrictedRegions:
        return RestrictedRegions(self.space, self.precision.gamma)

    def polytope(self, k: int | None = None, target: int | None = None) -> Polytope:
        """P, or R^k given `k`; given `target`, its closed part where that is a best response.

        The rows are the floors, then the upper rows, then the attacker's preferences.
        """
        whole = self.space.polytope if k is None else self.restricted[k]
        if target is None:
            return whole
        if (k, target) not in self._attacked:
            self._attacked[k, target] = Polytope(whole.rows + self.attacker.preference_rows(target))
        return self._attacked[k, target]
