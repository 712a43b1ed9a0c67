"""Stackelberg security games over the rationals.

The names below are the public API. They take and return `Fraction`s and name targets by their
labels. Submodules are internal.
"""

from exact.errors import InputError, UndecidedError
from exact.formats import load_game, save_game
from exact.game import DefenderSide, Game, Payoff, Resource, Target
from exact.generators import generate
from exact.geometry.facade import Region, region
from exact.precision import Precision
from exact.solvers import implement, solve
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
    "UndecidedError",
    "best_response",
    "generate",
    "implement",
    "load_game",
    "region",
    "save_game",
    "solve",
]
