"""What a claim is, and what deciding it on one game gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from flint import fmpq

from exact.formats.documents import Document

if TYPE_CHECKING:
    from checks.claims.study import Study

Verdict = Literal["holds", "refuted", "not_applicable", "undecided"]


@dataclass(frozen=True)
class Margin:
    """How much room a claim had, for display only. A run shows the one with the least `room`."""

    room: float
    text: str

    @classmethod
    def of(cls, room: fmpq, text: str) -> "Margin":
        """From an exact amount, which may lie beyond the range of doubles."""
        return cls(float(max(fmpq(-(10**300)), min(fmpq(10**300), room))), text)


@dataclass(frozen=True)
class Decision:
    """`evidence` goes into the certificate, and the checker must read every field of it.

    It is None where nothing can be certified. `tallies` are summed over a run, and
    `measures` are kept for plots; neither is part of the certificate.
    """

    verdict: Verdict
    detail: str = ""
    evidence: Document | None = None
    margin: Margin | None = None
    tallies: dict[str, int] = field(default_factory=dict)
    measures: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Budget:
    """A slow claim runs on the first few small games of a run, unless it is asked for."""

    games: int
    max_targets: int
    max_denominator: int


@dataclass(frozen=True)
class Claim:
    """`decide` sees only games with strictly monotone utilities, and may raise `UndecidedError`.

    `erratum` marks a claim known to be false as printed. `summarise` turns the summed tallies
    of a run into lines for the report.
    """

    id: str
    statement: str
    decide: Callable[["Study"], Decision]
    erratum: bool = False
    budget: Budget | None = None
    summarise: Callable[[dict[str, int]], list[str]] | None = None


def not_applicable(reason: str) -> Decision:
    return Decision("not_applicable", reason, evidence={})
