"""Stackelberg security games over the rationals.

The names below, and those of `exact.learning`, are the public API. They take and return
`Fraction`s and name targets by their labels. Other submodules are internal.
"""

from exact.errors import InputError, UndecidedError
from exact.formats import game_from_arrays, load_defender_side, load_game, save_game
from exact.generators import generate
from exact.geometry.named_regions import Region, region
from exact.model.game import DefenderSide, Game, Payoff, Resource, Target
from exact.model.precision import Precision
from exact.model.strategy import Deployment, HalfSpace
from exact.solvers import implement, solve
from exact.solvers.solution import Solution
from exact.solvers.tie_rules import best_response
from exact.spaces.clock import TimeLimitError

__all__ = [
    "DefenderSide",
    "Deployment",
    "Game",
    "HalfSpace",
    "InputError",
    "Payoff",
    "Precision",
    "Region",
    "Resource",
    "Solution",
    "Target",
    "TimeLimitError",
    "UndecidedError",
    "best_response",
    "game_from_arrays",
    "generate",
    "implement",
    "load_defender_side",
    "load_game",
    "region",
    "save_game",
    "solve",
]
