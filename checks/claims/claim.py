"""What a claim is, and what deciding it on one game gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Literal

from flint import fmpq

from checks.claims.study import Study
from exact.formats.documents import Document
from exact.rational import from_fmpq

Verdict = Literal["holds", "refuted", "not_applicable", "undecided"]


@dataclass(frozen=True)
class Margin:
    """How much room a claim had, for display only. A run shows the one with the least `room`."""

    room: float
    text: str

    @classmethod
    def of(cls, room: fmpq, text: str) -> "Margin":
        """From an exact amount, which may lie beyond the range of doubles."""
        return cls(float(max(-(10**300), min(10**300, from_fmpq(room)))), text)


@dataclass(frozen=True)
class Decision:
    """What one claim comes to on one game.

    Attributes
    ----------
    verdict : {"holds", "refuted", "not_applicable", "undecided"}
        "holds" is a proof for this game, except for Lemma 11 and the two theorems. There it means
        that the claim passed on the inputs or runs that were tried. "not_applicable" means that a
        premise fails, and "undecided" that the work could not be finished.
    detail : str
        The witness or the reason, in words.
    evidence : dict or None
        What goes into the certificate, where the checker reads every field. None if nothing can
        be certified.
    margin : Margin or None
        How much room the claim had, rounded for display.
    tallies : dict
        Counts that `certify` adds up over its games.
    measures : dict
        Numbers for plots and benchmarks. Like the tallies, they are in no certificate.

    Examples
    --------
    >>> from checks.claims import decide
    >>> from exact import load_game
    >>> decision = decide(load_game("exact-tie"), "lemma-7")
    >>> decision.verdict, decision.detail
    ('not_applicable', "the region of 't2' holds no ball of radius 2^-L")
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
    decide: Callable[[Study], Decision]
    erratum: bool = False
    budget: Budget | None = None
    summarise: Callable[[dict[str, int]], list[str]] | None = None


def not_applicable(reason: str) -> Decision:
    return Decision("not_applicable", reason, evidence={})
