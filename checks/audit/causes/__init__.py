"""Why a solver fails.

- `traits`: what is special about a game.
- `grouping`: groups the faults by the traits that they need, and shrinks a game for each group.
- `innocent`: causes that call for another option, not for a repair.
"""
