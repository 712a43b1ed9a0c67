"""The transcript: every query and answer, and at the end the result with its proof."""

import os
from pathlib import Path
from typing import Any

from exact.errors import InputError
from exact.files import write_atomically, write_result
from exact.formats import load_defender_side
from exact.formats.documents import (
    Document,
    defender_side_document,
    digest,
    strategy_document,
    to_json,
)
from exact.formats.json_text import read_json
from exact.formats.solutions import limit_document
from exact.formats.sources import located
from exact.geometry.polytope import Constraint
from exact.geometry.representations import to_coverage
from exact.learning.frugal.assumptions import Assumptions
from exact.learning.frugal.brackets import Brackets
from exact.learning.frugal.consistency import Attacker
from exact.learning.frugal.search import Answers, Space
from exact.learning.frugal.sweep import Sweep
from exact.learning.oracle import Coverage
from exact.model.game import DefenderSide
from exact.rational import excerpt, format_rational, format_vector, to_point
from exact.spaces.coverages import locate
from exact.spaces.ray_shooting import Limit

FORMAT = "exact-ssg/transcript/1"


class Transcript:
    """Answers in the order asked. Those already saved at `path` come first."""

    def __init__(
        self, side: DefenderSide, assumptions: Assumptions, path: str | os.PathLike[str] | None
    ) -> None:
        self._side = side
        self._path = None if path is None else Path(path)
        self._game = defender_side_document(side)
        self._assumptions = assumptions_document(assumptions)
        self._queries: list[Document] = []
        self.answers: dict[Coverage, int] = {}
        if self._path and os.path.isfile(self._path) and self._path.stat().st_size:  # noqa: PTH113
            document = read_json(self._path)
            with located(f"cannot resume {self._path}"):
                self._resume(document)
        else:
            # A path that cannot be written must fail before anybody is asked.
            self.save()

    def add(self, coverage: Coverage, attacked: int) -> None:
        self.answers[coverage] = attacked
        name = self._side.names[attacked]
        self._queries.append({"coverage": format_vector(coverage), "attacked": name})

    def document(self, result: Document | None = None, proof: Document | None = None) -> Document:
        evidence = {"assumptions": self._assumptions, "queries": self._queries}
        return {
            "format": FORMAT,
            "game": self._game,
            "game_sha256": digest(self._game),
            **evidence,
            "result": result and {**result, "evidence_sha256": digest(evidence)},
            "proof": proof,
        }

    def save(self, finished: Document | None = None) -> None:
        """Unsaved answers stop the run. An unsaved proof does not cost the result."""
        if self._path:
            write = write_result if finished else write_atomically
            write(self._path, to_json(finished or self.document()))

    def _resume(self, document: Any) -> None:
        """Only the answers are taken over: they hold whatever is assumed or asked for now."""
        if not isinstance(document, dict) or document.get("format") != FORMAT:
            raise InputError(f"it is not a transcript ('format' must be {FORMAT!r})")
        game, queries = document.get("game"), document.get("queries")
        if not isinstance(game, dict) or not isinstance(queries, list):
            raise InputError("'game' must be an object and 'queries' a list")
        with located("game"):
            saved = defender_side_document(load_defender_side(game))
        if saved != self._game:
            raise InputError("it is the transcript of another game")
        for number, query in enumerate(queries, 1):
            with located(f"query {number}"):
                self.add(*self._read_query(query))

    def _read_query(self, query: Any) -> tuple[Coverage, int]:
        if not isinstance(query, dict) or not isinstance(query.get("coverage"), list):
            raise InputError("expected an object with a list 'coverage'")
        if not isinstance(name := query.get("attacked"), str):
            raise InputError(f"'attacked' must be a target's name, found {excerpt(name)}")
        coverage = to_coverage(query["coverage"], len(self._side.names))
        if coverage in self.answers:
            raise InputError("it repeats an earlier query")
        if isinstance(locate(self._side, to_point(coverage)), Constraint):
            raise InputError("no strategy implements its coverage")
        return coverage, self._side.position(name)


def assumptions_document(assumptions: Assumptions) -> Document:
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


def cuts_proof(space: Space, answers: Answers, brackets: Brackets, attacker: Attacker) -> Document:
    names = space.side.names
    numbers = {coverage: number for number, coverage in enumerate(answers, 1)}
    limits: list[Limit] = []
    ceilings = []
    for step in brackets.derivation():
        if isinstance(step.source, Limit):
            if step.source not in limits:
                limits.append(step.source)
            ceilings.append({"target": names[step.target], "limit": limits.index(step.source) + 1})
        else:
            ceilings.append({"target": names[step.target], "query": numbers[step.source]})
    return {
        "attacker": {
            names[t]: format_vector((line.uncovered, line.covered)) for t, line in attacker.items()
        },
        "floors": [
            {"query": numbers[x], "strategy": strategy_document(space.strategy(x))}
            for t, x in brackets.witnesses.items()
            if x[t]
        ],
        "limits": [limit_document(space.side, limit) for limit in limits],
        "ceilings": ceilings,
    }


def sweep_proof(space: Space, sweep: Sweep, flat_limits: list[Limit]) -> Document:
    return {
        "lines": [
            {
                "target": space.side.names[t],
                "top": format_rational(line.top),
                "drop": format_rational(line.drop),
            }
            for t, line in sweep.lines.items()
        ],
        "depth": format_rational(sweep.depth),
        "limit": sweep.limit and limit_document(space.side, sweep.limit),
        "flat_limits": [limit_document(space.side, limit) for limit in flat_limits],
    }
