"""An attacker in another process: one JSON line out for each strategy, one action's name back."""

import contextlib
import json
from collections.abc import Sequence

from checks.processes.child import Child, ChildFailure, clipped, require_unix
from exact import InputError, UndecidedError
from exact.learning.ask_and_tell import AnyQuestion

_SECONDS_TO_EXIT = 2


class ExternalAttacker:
    """The shell command starts at the first question, and runs until `close`.

    It may answer with any of `names`. `kind` is what messages call one of them.
    """

    def __init__(
        self, command: str, names: Sequence[str], seconds: float | None, kind: str = "a target"
    ) -> None:
        require_unix("--attacker")
        if not command.strip():
            raise InputError("the attacker's command is empty")
        self._command, self._names, self._seconds, self._kind = command, names, seconds, kind
        self._process: Child | None = None
        self._thinking = False

    def answer(self, question: AnyQuestion) -> str:
        document = question.document()
        number = document["query"]
        process = self._process = self._process or Child(["/bin/sh", "-c", self._command])
        process.start_clock(self._seconds)
        process.send(json.dumps(document).encode() + b"\n")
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
            if name in self._names:
                return name
        raise InputError(
            f"query {number}: the attacker answered {clipped(line, 60)!r}, which is not the name "
            f"of {self._kind}"
        )

    def close(self) -> None:
        """An idle attacker sees its input end, and has a moment to finish its own logs."""
        if process := self._process:
            self._process = None
            process.close(grace=0 if self._thinking else _SECONDS_TO_EXIT)
