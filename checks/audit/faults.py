"""What examining one game can show."""

from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, get_args

from exact.formats.documents import Document
from exact.rational import approximate

Kind = Literal[
    "crash",
    "timeout",
    "malformed",
    "not-finite",
    "bad-query",
    "not-implementable",
    "wrong-strategy",
    "not-best-response",
    "wrong-value",
    "suboptimal",
    "lost-tie",
    "noise",
    "misspelt-key",
    "ill-conditioned",
]
KINDS: tuple[Kind, ...] = get_args(Kind)
_DIGITS, _MOST_DIGITS = 9, 60


@dataclass(frozen=True)
class Fault:
    """`signature` tells faults of one kind apart, such as two exceptions.

    A fault that is `excusable` fails only a strict audit.
    """

    kind: Kind
    message: str
    signature: str = ""
    excusable: bool = False

    @property
    def key(self) -> tuple[Kind, str]:
        return self.kind, self.signature


class NoAnswer(Exception):
    """The subject gave nothing that can be judged."""

    def __init__(self, kind: Kind, message: str, signature: str = "", output: str = "") -> None:
        super().__init__(message)
        self.fault = Fault(kind, message, signature)
        self.output = output


@dataclass
class Examination:
    """The faults of one answer, and the exact figures behind them as JSON.

    `explain()` adds a safe strategy to the figures, and returns the evidence for and against an
    innocent cause. It is costly, so it is not called for every answer.
    """

    faults: list[Fault] = field(default_factory=list)
    details: Document = field(default_factory=dict)
    explain: Callable[[], Document] = dict

    def fault(self, key: tuple[Kind, str]) -> Fault | None:
        return next((fault for fault in self.faults if fault.key == key), None)

    @property
    def verdict(self) -> Literal["right", "ill_conditioned", "wrong"]:
        if not all(fault.excusable for fault in self.faults):
            return "wrong"
        return "ill_conditioned" if self.fault(("ill-conditioned", "")) else "right"


def shown(value: Fraction) -> str:
    """Enough digits to see an error at the default tolerance."""
    return approximate(value, _DIGITS)


def shown_apart(first: Fraction, second: Fraction) -> tuple[str, str]:
    """Two numbers that are said to differ, with the digits that it takes to see so."""
    for digits in range(_DIGITS, _MOST_DIGITS + 1):
        texts = approximate(first, digits), approximate(second, digits)
        if texts[0] != texts[1] or first == second:
            break
    return texts


def shown_error(value: Fraction) -> str:
    return approximate(value, 3)
