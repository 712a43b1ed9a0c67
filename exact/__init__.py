"""Stackelberg security games over the rationals.

The names below, and those of `exact.learning`, are the public API. They take and return
`Fraction`s and name targets by their labels. Other submodules are internal.
"""

from exact.errors import InputError, UndecidedError
from exact.formats import game_from_arrays, load_defender_side, load_game, save_game
from exact.game import DefenderSide, Game, Payoff, Resource, Target
from exact.generators import generate
from exact.geometry.facade import Region, region
from exact.precision import Precision
from exact.solvers import implement, solve
from exact.solvers.clock import TimeLimitError
from exact.solvers.solution import Solution
from exact.strategy import Deployment, HalfSpace
from exact.ties import best_response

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
