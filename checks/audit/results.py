"""What an audit returns."""

from dataclasses import dataclass, field
from pathlib import Path

from checks.audit.games.doubles import as_decimals
from exact import Game
from exact.formats.documents import Document

FORMAT = "exact-ssg/audit/1"


@dataclass(frozen=True)
class Finding:
    """One cause of one kind of fault, seen on `count` games, of which `game` is the shrunk one.

    `details` holds the exact figures, as in the JSON report. `file` is where `game` was saved.
    """

    kind: str
    failure: bool
    cause: str
    count: int
    message: str
    notes: tuple[str, ...]
    origin: str
    game: Game = field(repr=False)
    details: Document = field(repr=False)
    file: Path | None
    replay: str

    def document(self) -> Document:
        return vars(self) | {
            "notes": list(self.notes),
            "game": as_decimals(self.game),
            "file": self.file and str(self.file),
        }

    def __str__(self) -> str:
        heading = f"{self.kind} ({self.cause}): {self.message}"
        return "\n".join([heading, *self.notes, f"replay: {self.replay}"])


@dataclass(frozen=True)
class Audit:
    """`passed` means that no finding is a failure and no game was left undecided.

    `document` is the object that `exact-ssg audit --json` prints.
    """

    passed: bool
    games: int
    findings: tuple[Finding, ...]
    document: Document = field(repr=False)

    @property
    def failures(self) -> tuple[Finding, ...]:
        return tuple(finding for finding in self.findings if finding.failure)

    def __bool__(self) -> bool:
        return self.passed
