"""The transcript of a matrix game, and the proof that ends it."""

import os
from collections.abc import Sequence
from typing import Any

from flint import fmpq

from exact.errors import InputError
from exact.formats.documents import Document, leader_side_document
from exact.formats.loading import read_game
from exact.formats.options import ReadingOptions
from exact.learning.normal_form.lattice import Whole
from exact.learning.normal_form.regions import RegionSearch, to_strategy
from exact.learning.oracle import over_one_denominator
from exact.learning.transcript import Transcript, Vector
from exact.model.normal_form import LeaderSide
from exact.rational import format_rational, format_vector, to_fraction


class MatrixTranscript(Transcript):
    FORMAT = "exact-ssg/matrix-transcript/1"
    POINT_KEY, ANSWER_KEY, ACTION = "strategy", "response", "action"

    def __init__(
        self, side: LeaderSide, bound: int, favourable: bool, path: str | os.PathLike[str] | None
    ) -> None:
        assumptions = {"denominator": format_rational(bound), "favourable_ties": favourable}
        super().__init__(leader_side_document(side), side.actions, assumptions, path)
        self._rows = len(side.leader)

    def _read_game(self, saved: Document) -> Document:
        side, _ = read_game(saved, ReadingOptions(), with_attacker=False)
        return leader_side_document(side) if isinstance(side, LeaderSide) else saved

    def _read_point(self, saved: list[Any]) -> Vector:
        strategy = tuple(map(to_fraction, saved))
        if len(strategy) != self._rows or min(strategy) < 0 or sum(strategy) != 1:
            raise InputError(f"the strategy must be {self._rows} probabilities that sum to 1")
        return strategy

    def whole_answers(self) -> dict[Whole, int]:
        """`answers`, with each strategy as coprime whole numbers."""
        return {tuple(over_one_denominator(x)[0]): answer for x, answer in self.answers.items()}

    def proof(
        self, search: RegionSearch, payoffs: Sequence[Sequence[fmpq]], duplicates: str
    ) -> Document:
        """Fitted payoffs, and for each vertex of their regions the query that confirms it."""
        numbers = {point: number for number, point in enumerate(self.whole_answers(), 1)}
        return {
            "follower_payoffs": [format_vector(row) for row in zip(*payoffs, strict=True)],
            "duplicates": duplicates,
            "regions": {
                self.actions[action]: [
                    numbers[region.witnesses[vertex]]
                    for vertex in sorted(region.vertices, key=to_strategy)
                ]
                for action, region in sorted(search.regions.items())
            },
        }
