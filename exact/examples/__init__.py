"""Small games that ship with the package, one to a .json file. `catalogue` finds them by name."""

from exact.examples.catalogue import DESCRIPTIONS, example_paths

__all__ = ["DESCRIPTIONS", "example_paths"]
