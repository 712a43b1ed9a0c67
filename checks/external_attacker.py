"""An attacker in another process: one JSON line out for each strategy, one target's name back."""

import contextlib
import json
from collections.abc import Sequence

from checks.processes.child import Child, ChildFailure, clipped
from exact import DefenderSide, Deployment, InputError, UndecidedError
from exact.formats.documents import strategy_document
from exact.learning.oracle import Coverage
from exact.rational import format_vector

_SECONDS_TO_EXIT = 2


class ExternalAttacker:
    """The shell command starts at the first question, and runs until `close`."""

    def __init__(self, command: str, side: DefenderSide, seconds: float | None) -> None:
        if not command.strip():
            raise InputError("the attacker's command is empty")
        self._command, self._side, self._seconds = command, side, seconds
        self._process: Child | None = None
        self._thinking = False

    def answer(self, number: int, coverage: Coverage, strategy: Sequence[Deployment]) -> str:
        question = {
            "format": "exact-ssg/query/1",
            "query": number,
            "targets": list(self._side.names),
            "coverage": format_vector(coverage),
            "strategy": strategy_document(strategy),
        }
        process = self._process = self._process or Child(["/bin/sh", "-c", self._command])
        process.start_clock(self._seconds)
        process.send(json.dumps(question).encode() + b"\n")
        self._thinking = True
        try:
            line = process.read_line()
        except ChildFailure as silence:
            stalled = silence.kind == "timeout"
            hint = " (it must read one line, write one line and flush)" if stalled else ""
            raise UndecidedError(f"query {number}: the attacker failed: {silence}{hint}") from None
        self._thinking = False
        name = self._name(line.decode(errors="replace").removeprefix("\ufeff"), number)
        if process.reply.strip():
            # The extra line would pass for the answer to the next question.
            late = (
                "; an earlier extra line may have passed for an answer, so start a new transcript"
            )
            raise InputError(
                f"query {number}: the attacker wrote more than one line{late if number > 1 else ''}"
            )
        return name

    def _name(self, line: str, number: int) -> str:
        readings = [line.removesuffix("\r"), line.strip()]
        if line.lstrip().startswith('"'):
            with contextlib.suppress(ValueError):
                readings.append(json.loads(line))
        for name in readings:
            if name in self._side.positions:
                return name
        raise InputError(
            f"query {number}: the attacker answered {clipped(line, 60)!r}, which is not the name "
            "of a target"
        )

    def close(self) -> None:
        """An idle attacker sees its input end, and has a moment to finish its own logs."""
        if process := self._process:
            self._process = None
            process.close(grace=0 if self._thinking else _SECONDS_TO_EXIT)
