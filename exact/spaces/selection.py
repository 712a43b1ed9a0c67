"""Which space belongs to which game."""

from exact.deadline import Deadline
from exact.model.commitment import AnyGame, require_paper_model, side_of
from exact.model.game import DefenderSide
from exact.model.normal_form import NormalFormGame
from exact.spaces.ray_shooting import SubsetSpace
from exact.spaces.schedules.subsets import ScheduleSpace
from exact.spaces.schedules.whole import WholeScheduleSpace
from exact.spaces.simplex import Simplex
from exact.spaces.single_target import SingleTargetSpace
from exact.spaces.space import StrategySpace


def strategy_space(game: AnyGame | DefenderSide, deadline: Deadline | None = None) -> StrategySpace:
    """The leader's mixed strategies, or the defender's coverages."""
    if isinstance(game, NormalFormGame):
        return Simplex(game.leader, deadline or Deadline())
    if (side := side_of(game)).whole_schedules:
        return WholeScheduleSpace(side, deadline or Deadline())
    return paper_space(side, deadline)


def paper_space(side: DefenderSide, deadline: Deadline | None = None) -> SubsetSpace:
    """The paper's P. Whole schedules are an `InputError`."""
    require_paper_model(side, "ray shooting")
    single = all(len(s) <= 1 for r in side.resources if r.count for s in r.schedules)
    return (SingleTargetSpace if single else ScheduleSpace)(side, deadline or Deadline())
