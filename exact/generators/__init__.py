"""Seeded random games, in families chosen to hurt.

- `models`: `generate`, which checks its arguments and builds a game of the model asked for.
- `security`, `matrices`: the families of security games, and of games in normal form.
"""

from exact.generators.models import MODELS, generate
from exact.generators.security import FAMILIES

__all__ = ["FAMILIES", "MODELS", "generate"]
