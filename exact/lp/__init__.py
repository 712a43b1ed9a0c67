"""Linear programming over the rationals."""
