"""The transcript of a security game, and the two kinds of proof that can end it."""

import os
from typing import Any

from exact.errors import InputError
from exact.formats import load_defender_side
from exact.formats.documents import (
    Document,
    defender_side_document,
    strategy_document,
)
from exact.formats.solutions import limit_document
from exact.geometry.representations import to_coverage
from exact.learning.frugal.assumptions import Assumptions
from exact.learning.frugal.consistency import Attacker
from exact.learning.frugal.coverage_bounds import CoverageBounds
from exact.learning.frugal.defender import Defender
from exact.learning.frugal.elicitation import Elicitation
from exact.learning.oracle import Coverage
from exact.learning.transcript import Transcript
from exact.rational import format_rational, format_vector, from_point, to_point
from exact.spaces import Limit


class SecurityTranscript(Transcript):
    FORMAT = "exact-ssg/transcript/1"
    POINT_KEY, ANSWER_KEY, ACTION = "coverage", "attacked", "target"

    def __init__(
        self, defender: Defender, assumptions: Assumptions, path: str | os.PathLike[str] | None
    ) -> None:
        side = defender.side
        stated = _assumptions_document(assumptions)
        super().__init__(defender_side_document(side), side.names, stated, path)
        self._space = defender.space

    def _read_game(self, saved: Document) -> Document:
        return defender_side_document(load_defender_side(saved))

    def _read_point(self, saved: list[Any]) -> Coverage:
        coverage = to_coverage(saved, len(self.actions))
        if self._space.separate(to_point(coverage)):
            raise InputError("no strategy implements its coverage")
        return coverage


def _assumptions_document(assumptions: Assumptions) -> Document:
    if assumptions.denominator is not None:
        return {
            "denominator": format_rational(assumptions.denominator),
            "favourable_ties": assumptions.favourable_ties,
        }
    assert assumptions.slope_ratio and assumptions.width
    return {
        "slope_ratio": format_rational(assumptions.slope_ratio),
        "width": format_rational(assumptions.width),
    }


def slope_ratio_proof(defender: Defender, bounds: CoverageBounds, attacker: Attacker) -> Document:
    names = defender.side.names
    limits: list[Limit] = []
    ceilings: list[Document] = []
    for step in bounds.derivation():
        if isinstance(step.source, Limit):
            if step.source not in limits:
                limits.append(step.source)
            ceilings.append({"target": names[step.target], "limit": limits.index(step.source) + 1})
            if step.supposed is not None:
                ceilings[-1]["at_most"] = format_rational(step.supposed)
        else:
            ceilings.append({"target": names[step.target], "query": step.source.number})
    return {
        "attacker": {
            names[t]: format_vector((line.uncovered, line.covered)) for t, line in attacker.items()
        },
        "floors": [
            {"query": number, "strategy": strategy_document(defender.strategy(from_point(point)))}
            for t, (number, point) in bounds.witnesses.items()
            if point[t]
        ],
        "limits": [limit_document(defender.side, limit) for limit in limits],
        "ceilings": ceilings,
    }


def denominator_proof(
    defender: Defender, elicited: Elicitation, flat_limits: list[Limit]
) -> Document:
    return {
        "lines": [
            {
                "target": defender.side.names[t],
                "top": format_rational(line.top),
                "drop": format_rational(line.drop),
            }
            for t, line in elicited.lines.items()
        ],
        "depth": format_rational(elicited.depth),
        "limit": elicited.limit and limit_document(defender.side, elicited.limit),
        "flat_limits": [limit_document(defender.side, limit) for limit in flat_limits],
    }
