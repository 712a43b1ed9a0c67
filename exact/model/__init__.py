"""Games, strategies and solutions."""
