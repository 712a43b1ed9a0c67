"""One game under study. The claims share its regions, so each is computed once."""

from exact import Game
from exact.geometry.regions import Regions


class Study:
    def __init__(self, game: Game, seed: int = 0) -> None:
        self.game = game
        self.seed = seed
        self.regions = Regions(game)
        self.n = self.regions.n
