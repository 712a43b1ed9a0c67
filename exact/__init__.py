"""Stackelberg games over the rationals: security games, and games in normal form.

The names below, and those of `exact.learning`, are the public API. They take and return
`Fraction`s and name targets by their labels. Other submodules are internal.
"""

from exact.deadline import TimeLimitError
from exact.errors import InputError, UndecidedError
from exact.formats import (
    ReadingWarning,
    game_from_arrays,
    game_from_matrices,
    load_defender_side,
    load_game,
    save_game,
)
from exact.generators import generate
from exact.geometry.normal_form import normal_form
from exact.geometry.representations import Region, region
from exact.model.bayesian import AttackerType, BayesianSecurityGame
from exact.model.game import DefenderSide, Game
from exact.model.normal_form import FollowerType, LeaderSide, NormalFormGame
from exact.model.precision import Precision
from exact.model.resources import Resource
from exact.model.strategy import Deployment, HalfSpace
from exact.model.targets import Payoff, Target
from exact.solution import Commitment, Solution
from exact.solvers.tie_rules import best_response
from exact.solving import implement, solve

__all__ = [
    "AttackerType",
    "BayesianSecurityGame",
    "Commitment",
    "DefenderSide",
    "Deployment",
    "FollowerType",
    "Game",
    "HalfSpace",
    "InputError",
    "LeaderSide",
    "NormalFormGame",
    "Payoff",
    "Precision",
    "ReadingWarning",
    "Region",
    "Resource",
    "Solution",
    "Target",
    "TimeLimitError",
    "UndecidedError",
    "best_response",
    "game_from_arrays",
    "game_from_matrices",
    "generate",
    "implement",
    "load_defender_side",
    "load_game",
    "normal_form",
    "region",
    "save_game",
    "solve",
]
