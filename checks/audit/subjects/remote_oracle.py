"""The oracle that an audited learner holds. The attacker's payoffs are in another process."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from exact.formats import load_defender_side
from exact.formats.documents import Document
from exact.learning.oracle import NotImplementable, Oracle
from exact.rational import Number, format_vector, to_fraction


class RemoteOracle(Oracle):
    """Also takes floats, at their exact values."""

    def __init__(self, side: Document, exchange: Callable[[Document], Any]) -> None:
        super().__init__(load_defender_side(side), self._relay)
        self._exchange = exchange

    def ask(self, coverage: Iterable[Number]) -> str:
        return super().ask(to_fraction(p, floats="binary") for p in coverage)

    def _implementable(self, numerators: Sequence[int], denominator: int) -> bool:
        return True  # the other side decides, and counts what it refuses

    def _relay(self, coverage: Sequence[Fraction]) -> str:
        reply = self._exchange({"query": format_vector(coverage)})
        if "refused" in reply:
            raise NotImplementable(reply["refused"])
        return str(reply["attacked"])
