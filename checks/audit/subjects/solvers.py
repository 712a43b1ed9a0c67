"""The three forms of a solver: a function, a command, and an answer saved earlier."""

import contextlib
import hashlib
import json
import os
import re
import shlex
from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

from checks.audit.faults import Examination, Fault, NoAnswer
from checks.audit.games.doubles import as_seen, solver_input
from checks.audit.judging.answers import null_value, read_answer, split_output
from checks.audit.judging.comparison import Judge
from checks.audit.judging.explanations import explanations, objections
from checks.audit.judging.truth import Truth
from checks.audit.subjects.dependencies import file_stamp, log_unseen
from checks.audit.subjects.functions import Function
from checks.audit.subjects.interpreter import plain
from checks.processes.child import Child, ChildFailure, clipped
from checks.processes.worker import call_with_limit
from exact import InputError
from exact.formats.documents import Document
from exact.formats.json_text import parse_json
from exact.formats.sources import located, read_source, source_name
from exact.model.commitment import AnyGame

_SECONDS_TO_FAIL_STARTING = 2
_NOT_FOUND = re.compile(
    r"no such file|not found|no module named|can(no|')t (open|find)|could not (open|find)"
    r"|unable to access",
    re.IGNORECASE,
)


class Subject(ABC):
    """Something to audit. It is picklable until it is first used.

    That is only ever in a campaign's worker, whose supervisor kills whatever it leaves behind.
    """

    kind: str
    name: str
    options: list[str] | None
    """What names it on the command line, if anything can."""

    @property
    def keywords(self) -> dict[str, str]:
        """Its own settings, which a replay must repeat."""
        return {}

    def examine(self, game: AnyGame, tolerance: Fraction, seconds: float | None) -> Examination:
        result = Examination()
        try:
            try:
                self._examine(game, tolerance, seconds, result)
            except ChildFailure as failure:
                raise NoAnswer(failure.kind, str(failure), failure.cause, failure.log) from None
        except NoAnswer as failure:
            result.faults.append(failure.fault)
            if failure.output:
                result.details["output"] = failure.output.encode(errors="replace").decode()
        return result

    @abstractmethod
    def _examine(
        self, game: AnyGame, tolerance: Fraction, seconds: float | None, result: Examination
    ) -> None: ...

    @abstractmethod
    def fingerprint(self) -> list[str]:
        """Changes with the subject, as far as that can be seen."""

    def watch(self, log: Path) -> None:  # noqa: B027
        """Log what else its answers depend on. See `dependencies`."""

    def check_starts(self, game: AnyGame) -> None:  # noqa: B027
        """Raise `InputError` if it cannot be started, where that would look like a crash."""

    def close(self) -> None:  # noqa: B027
        """Stop any process. The next game starts a fresh one."""


class PythonSubject(Subject):
    def __init__(self, function: Callable[..., Any] | str, option: str) -> None:
        self.function = Function(function, learner=self.kind == "learner")
        self.name, reference = self.function.name, self.function.reference
        self.options = [option, reference] if reference else None

    def fingerprint(self) -> list[str]:
        return [self.kind, *self.function.fingerprint()]

    def watch(self, log: Path) -> None:
        self.function.watch(log)

    def close(self) -> None:
        self.function.close()


class FunctionSolver(PythonSubject):
    kind = "function"

    def __init__(self, function: Callable[..., Any] | str) -> None:
        super().__init__(function, "--solver")

    def _examine(
        self, game: AnyGame, tolerance: Fraction, seconds: float | None, result: Examination
    ) -> None:
        document = self.function.call({"game": solver_input(game)}, seconds)
        _judge_into(result, as_seen(game), document, tolerance, doubles=True)


class CommandSolver(Subject):
    kind = "command"

    def __init__(self, command: str) -> None:
        try:
            self._words = shlex.split(command)
        except ValueError as error:
            raise InputError(f"cannot read the command {command!r}: {error}") from None
        if not self._words:
            raise InputError("the command is empty")
        self.name, self.options = command, ["--command", command]

    def fingerprint(self) -> list[str]:
        return [self.kind, self.name, *map(file_stamp, self._words)]

    def watch(self, log: Path) -> None:
        log_unseen(log, "the command")

    def _started(self, game: AnyGame, seconds: float | None) -> contextlib.closing[Child]:
        request = json.dumps(solver_input(game)).encode() + b"\n"
        process = Child(["/bin/sh", "-c", self.name])
        process.start_clock(seconds)
        process.send(request, last=True)
        return contextlib.closing(process)

    def check_starts(self, game: AnyGame) -> None:
        call_with_limit(self._try_starting, game, seconds=None)

    def _try_starting(self, game: AnyGame) -> None:
        with self._started(game, _SECONDS_TO_FAIL_STARTING) as process:
            try:
                status = process.finish()
            except ChildFailure:
                return
        lines = process.log_text.splitlines()
        # An interpreter does start, but then says that the script it was given is not there.
        absent = [word for word in self._words[1:] if word[:1] != "-" and not _exists(word)]
        complaints = [
            line
            for line in lines
            if _NOT_FOUND.search(line) and any(len(word) > 2 and word in line for word in absent)
        ]
        if status in (126, 127) or (status and complaints):
            reason = (complaints or lines or [f"exit status {status}"])[-1]
            raise InputError(f"cannot start the command {self.name!r}: {clipped(reason)}")

    def _examine(
        self, game: AnyGame, tolerance: Fraction, seconds: float | None, result: Examination
    ) -> None:
        with self._started(game, seconds) as process:
            if process.finish():
                raise process.crash()
        document, noise = split_output(bytes(process.reply))
        if noise:
            message = f"standard output holds more than the answer: {clipped(noise)}"
            result.faults.append(Fault("noise", message))
        result.faults += null_value(document)
        _judge_into(result, as_seen(game), document, tolerance, doubles=True)


class SavedAnswer(Subject):
    """We handed its solver no doubles, so the game and the answer are both read as written."""

    kind = "answer"

    def __init__(self, source: Any) -> None:
        self._is_from_python = not isinstance(source, str | bytes | os.PathLike) and not hasattr(
            source, "read"
        )
        if self._is_from_python:
            self.name, self.options = "answer", None
            try:
                content: str | bytes = json.dumps(plain(source))
            except (RecursionError, ValueError) as error:
                raise InputError(f"the answer cannot be read: {error}") from None
        else:
            self.name = source_name(source) or "answer"
            self.options = ["--answer", self.name] if _exists(self.name) else None
            with located(self.name):
                content = read_source(source)
        with located(self.name):
            self._document = parse_json(content)
        self._digest = hashlib.sha256(ascii(content).encode()).hexdigest()

    def fingerprint(self) -> list[str]:
        return [self.kind, self._digest]

    def _examine(
        self, game: AnyGame, tolerance: Fraction, seconds: float | None, result: Examination
    ) -> None:
        if not self._is_from_python:
            result.faults += null_value(self._document)
        _judge_into(result, game, self._document, tolerance, doubles=False)


def _judge_into(
    result: Examination, game: AnyGame, document: object, tolerance: Fraction, *, doubles: bool
) -> None:
    answer, truth = read_answer(document, game, doubles=doubles), Truth.of(game)
    judge = Judge(truth, answer, tolerance, result)
    judge.check()
    if judge.point is not None:
        judge.note_as_played()

    def explain() -> Document:
        judge.offer_safe_strategy()
        is_wrong = any(not f.excusable and f.kind != "noise" for f in result.faults)
        return (explanations if is_wrong else objections)(truth, answer, tolerance)

    result.explain = explain


def _exists(path: str) -> bool:
    try:
        return Path(path).exists()
    except (OSError, ValueError):
        return False
