"""What a claim is, and what deciding it on one game gives."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from flint import fmpq

from checks.claims.study import Study
from exact.errors import INTERNAL_ERROR, UndecidedError
from exact.formats.documents import Document
from exact.rational import from_fmpq

Verdict = Literal["holds", "refuted", "not_applicable", "undecided"]

_HUGE = Fraction(10**300)


@dataclass(frozen=True)
class Margin:
    """How much room a claim had, for display only. A run shows the one with the least `room`."""

    room: float
    text: str

    @classmethod
    def of(cls, room: fmpq, text: str) -> "Margin":
        """From an exact amount, which may lie beyond the range of doubles."""
        return cls(float(max(-_HUGE, min(_HUGE, from_fmpq(room)))), text)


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
    """One statement of the paper, or our correction of one.

    Attributes
    ----------
    decide
        It sees only games that meet the paper's standing assumptions, and may raise
        `UndecidedError`.
    erratum, witness
        Whether the claim is known to be false as printed, and a shipped game that refutes it.
    summarise
        It turns the summed tallies of a run into lines for the report.
    decided_on
        What "holds" rests on: a proof for all points of the game, or some inputs or runs.
    theorem
        The statement in `checks/proofs/Statements.v` that proves the claim for all games.
    by_construction
        Why the way that we build the regions leaves the decision no room to fail, if it does.
    """

    id: str
    statement: str
    decide: Callable[[Study], Decision]
    erratum: bool = False
    budget: Budget | None = None
    summarise: Callable[[dict[str, int]], list[str]] | None = None
    witness: str | None = None
    decided_on: Literal["all_points", "inputs", "runs"] = "all_points"
    theorem: str | None = None
    by_construction: str | None = None


def not_applicable(reason: str) -> Decision:
    return Decision("not_applicable", reason, evidence={})


def contradiction(text: str) -> UndecidedError:
    """For two of our own computations that disagree. That is a fault of ours, and no limit."""
    return UndecidedError(f"{INTERNAL_ERROR}: {text}")
