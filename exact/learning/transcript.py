"""The transcript file: every query and answer, and at the end the result with its proof.

It is also a learner's only saved state. Each kind of game has a subclass, which names the format
and the keys, and says what a valid query is.
"""

import os
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from pathlib import Path
from typing import Any, ClassVar

from exact.errors import InputError
from exact.files import write_atomically, write_result
from exact.formats.documents import Document, digest, to_json
from exact.formats.json_text import read_json
from exact.formats.sources import located
from exact.rational import excerpt, format_vector

Vector = tuple[Fraction, ...]
"""A point of the leader's strategy space: a coverage, or a probability for each row."""

Answers = Mapping[Vector, int]
"""The position of the follower's answer at each point so far, in the order asked."""


class Transcript(ABC):
    """`game` is the leader's side as JSON, and `actions` are the names of the possible answers."""

    FORMAT: ClassVar[str]
    POINT_KEY: ClassVar[str]
    ANSWER_KEY: ClassVar[str]
    ACTION: ClassVar[str]
    """What messages call one of `actions`."""

    def __init__(
        self,
        game: Document,
        actions: Sequence[str],
        assumptions: Document,
        path: str | os.PathLike[str] | None,
    ) -> None:
        self.actions = actions
        self.answers: dict[Vector, int] = {}
        self._game, self._assumptions = game, assumptions
        self._path = None if path is None else Path(path)
        self._queries: list[Document] = []

    @abstractmethod
    def _read_game(self, saved: Document) -> Document:
        """A saved game in the form that this release writes, so that the two can be compared."""

    @abstractmethod
    def _read_point(self, saved: list[Any]) -> Vector:
        """A saved query. Raises `InputError` unless the leader can play it."""

    def open(self) -> None:
        """Take over the answers in the file. If there is none, make it before anybody is asked."""
        # Unlike Path.is_file, this does not raise on a name that is too long.
        if self._path and os.path.isfile(self._path) and self._path.stat().st_size:  # noqa: PTH113
            document = read_json(self._path)
            with located(f"cannot resume {self._path}"):
                self._resume(document)
        else:
            self.save()

    def position(self, name: object) -> int:
        if not isinstance(name, str):
            raise InputError(f"expected the name of the {self.ACTION}, found {excerpt(name)}")
        if name not in self.actions:
            known = ", ".join(self.actions[:10]) + (", ..." if len(self.actions) > 10 else "")
            raise InputError(f"unknown {self.ACTION} {name!r}; the {self.ACTION}s are {known}")
        return self.actions.index(name)

    def add(self, point: Vector, answer: int) -> None:
        self.answers[point] = answer
        query = {self.POINT_KEY: format_vector(point), self.ANSWER_KEY: self.actions[answer]}
        self._queries.append(query)

    def require_answered_by(self, respond: Callable[[Vector], int]) -> None:
        for number, (point, answer) in enumerate(self.answers.items(), 1):
            if respond(point) != answer:
                raise InputError(
                    f"cannot resume {self._path}: query {number} was answered by another attacker"
                )

    def save(self) -> None:
        """Write the answers so far, with no result."""
        if self._path:
            write_atomically(self._path, to_json(self._document(None, None)))

    def finish(self, result: Document, proof: Document) -> Document:
        """Write and return the whole transcript, which `verify` can check."""
        document = self._document(result, proof)
        if self._path:
            write_result(self._path, to_json(document))  # a failure must not cost the result
        return document

    def _document(self, result: Document | None, proof: Document | None) -> Document:
        evidence = {"assumptions": self._assumptions, "queries": self._queries}
        return {
            "format": self.FORMAT,
            "game": self._game,
            "game_sha256": digest(self._game),
            **evidence,
            "result": result and {**result, "evidence_sha256": digest(evidence)},
            "proof": proof,
        }

    def _resume(self, document: Any) -> None:
        """Only the answers are taken over: they stay true whatever is assumed or asked for now."""
        if not isinstance(document, dict) or document.get("format") != self.FORMAT:
            raise InputError(f"it is not a transcript ('format' must be {self.FORMAT!r})")
        game, queries = document.get("game"), document.get("queries")
        if not isinstance(game, dict) or not isinstance(queries, list):
            raise InputError("'game' must be an object and 'queries' a list")
        with located("game"):
            saved = self._read_game(game)
        if saved != self._game:
            raise InputError("it is the transcript of another game")
        for number, query in enumerate(queries, 1):
            with located(f"query {number}"):
                if not isinstance(query, dict) or not isinstance(query.get(self.POINT_KEY), list):
                    raise InputError(f"expected an object with a list {self.POINT_KEY!r}")
                if (point := self._read_point(query[self.POINT_KEY])) in self.answers:
                    raise InputError("it repeats an earlier query")
                self.add(point, self.position(query.get(self.ANSWER_KEY)))
