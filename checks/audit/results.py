"""What an audit returns."""

from dataclasses import dataclass, field
from pathlib import Path

from checks.audit.games.doubles import as_decimals
from exact.formats.documents import Document
from exact.model.commitment import AnyGame

FORMAT = "exact-ssg/audit/1"


@dataclass(frozen=True)
class Finding:
    """One cause of one kind of fault, shown on the simplest game that was found.

    Attributes
    ----------
    kind : str
        Such as "suboptimal", "lost-tie" or "crash".
    failure : bool
        Whether it fails the audit. One that does not is only noted.
    cause : str
        The traits that the game kept while it was shrunk: a hint at where to look.
    count : int
        The number of games that showed it.
    message : str
    notes : tuple of str
        What else was learned, such as a change to the game that makes the fault go away.
    origin : str
        The probe, or the user's game, that it came from.
    game : Game, BayesianSecurityGame or NormalFormGame
        The shrunk game, as the solver was handed it.
    details : dict
        The exact figures, as in the JSON report.
    file : Path or None
        Where `game` was saved.
    replay : str
        A command, or a Python call, that shows it again.

    Examples
    --------
    >>> from checks.audit import audit_answer
    >>> (finding,) = audit_answer("figure-1", [0.5, 0.5]).findings
    >>> finding.kind, finding.details["value"], finding.details["optimum"]
    ('suboptimal', '-1/2', '-1/3')
    """

    kind: str
    failure: bool
    cause: str
    count: int
    message: str
    notes: tuple[str, ...]
    origin: str
    game: AnyGame = field(repr=False)
    details: Document = field(repr=False)
    file: Path | None
    replay: str

    def document(self) -> Document:
        """This finding as it stands in the JSON report."""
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
    """The result of an audit. It is true if the audit passed.

    Attributes
    ----------
    passed : bool
        No finding is a failure, and no game was left undecided. It is no proof for other games.
    games : int
        The number of games examined.
    findings : tuple of Finding
        Failures come first.
    document : dict
        The object that `exact-ssg audit --json` prints.

    Examples
    --------
    >>> from checks.audit import audit_answer
    >>> audit_answer("figure-1", ["1/3", "2/3"])
    Audit(passed=True, games=1, findings=())
    """

    passed: bool
    games: int
    findings: tuple[Finding, ...]
    document: Document = field(repr=False)

    @property
    def failures(self) -> tuple[Finding, ...]:
        """The findings that fail the audit."""
        return tuple(finding for finding in self.findings if finding.failure)

    @property
    def advice(self) -> str | None:
        """The innocent cause that the wrong answers share, with the option to use, if any."""
        return str(found["message"]) if (found := self.document.get("advice")) else None

    def __bool__(self) -> bool:
        return self.passed
