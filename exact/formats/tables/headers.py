"""Finding a table's header row, and what each of its columns means."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import islice, product

from exact import limits
from exact.errors import InputError
from exact.rational import excerpt

ATTACKER = ("attacker_uncovered", "attacker_covered")
DEFENDER = ("defender_uncovered", "defender_covered")

Row = Sequence[object]

# Headings are compared without case, spaces, punctuation and these words.
_FILLER = re.compile(r"payoffs?|utility|utilities|value|['’]s\b|\b(?:if|when|of|for|the|to)\b")
_PLAYERS = {
    "attacker": ("attacker", "att", "atk", "adversary", "follower", "a"),
    "defender": ("defender", "def", "leader", "d"),
}
_STATES = {
    "uncovered": ("uncovered", "notcovered", "unprotected", "undefended", "uncov", "unc", "u"),
    "covered": ("covered", "protected", "defended", "cov", "c"),
}
_NAMES = ("target", "targets", "targetname", "name", "label", "targetid", "id", "site", "location")


@dataclass(frozen=True)
class Header:
    """`payoffs` lists the positions of the columns that mean each payoff; one each is right."""

    row: int
    cells: Row
    payoffs: dict[str, list[int]]

    def label(self, position: int) -> str:
        """For example `column C ('Ua_covered')`."""
        heading = str(self.cells[position]).strip() if position < len(self.cells) else ""
        return f"column {_letters(position)}" + (f" ({excerpt(heading)})" if heading else "")

    def position(self, payoff: str) -> int:
        if payoff not in self.payoffs:
            found = ", ".join(excerpt(cell) for cell in self.cells[:12] if _squashed(cell))
            raise InputError(f"row {self.row}: no column for {payoff}; the headings are {found}")
        return self._only(self.payoffs[payoff], payoff)

    def is_penalty(self, position: int) -> bool:
        heading = _squashed(self.cells[position])
        return "penalty" in heading or heading in ("pa", "pd")

    def name_position(self) -> int | None:
        """None when there is no column that could hold names."""
        headings = [_squashed(cell) for cell in self.cells]
        for alias in _NAMES:
            if positions := [i for i, heading in enumerate(headings) if heading == alias]:
                return self._only(positions, "the target's name")
        taken = {i for positions in self.payoffs.values() for i in positions}
        if any(heading for i, heading in enumerate(headings) if i not in taken):
            raise InputError(f"row {self.row}: no column of names; give one the heading 'target'")
        # pandas and R leave the heading of their row labels blank.
        return min(taken) - 1 if min(taken) else None

    def _only(self, positions: list[int], meaning: str) -> int:
        if len(positions) > 1:
            first, second = map(self.label, positions[:2])
            raise InputError(f"row {self.row}: {first} and {second} both mean {meaning}")
        return positions[0]


def find_header(rows: Iterable[Row]) -> Header | None:
    """The first of the top rows that names the most payoffs. What is above it is a title."""
    best = None
    for number, cells in enumerate(islice(rows, limits.MAX_TITLE_ROWS + 1), 1):
        payoffs: dict[str, list[int]] = {}
        for position, cell in enumerate(cells[: limits.MAX_COLUMNS]):
            if payoff := _meaning(cell):
                payoffs.setdefault(payoff, []).append(position)
        if len(payoffs) > (len(best.payoffs) if best else 0):
            best = Header(number, cells, payoffs)
        if len(payoffs) == len(ATTACKER + DEFENDER):
            break
    return best


def no_header() -> InputError:
    return InputError(
        f"found no header row with the columns target, {', '.join(ATTACKER + DEFENDER)}"
    )


def _meaning(cell: object) -> str | None:
    if not isinstance(cell, str) or not 0 < len(cell) <= 100:
        return None
    without_unit = re.sub(r"[(\[][^()\[\]]*[)\]]\s*$", "", cell)
    return _aliases().get(_squashed(cell)) or _aliases().get(_squashed(without_unit))


def _squashed(cell: object) -> str:
    text = unicodedata.normalize("NFKC", str(cell)[:100]).casefold().replace("_", " ")
    return re.sub(r"\W", "", _FILLER.sub("", text))


@cache
def _aliases() -> dict[str, str]:
    aliases: dict[str, str] = {}
    for player, state in product(_PLAYERS, _STATES):
        outcome = "reward" if (player == "attacker") == (state == "uncovered") else "penalty"
        spellings = [outcome[0] + player[0]]  # Ra, Pa, Rd, Pd
        for who, what in product(_PLAYERS[player], (*_STATES[state], outcome)):
            spellings += [who + what, what + who, f"u{who}{what}", f"u{what}{who}"]
        aliases |= dict.fromkeys(spellings, f"{player}_{state}")
    del aliases["ua"], aliases["ud"]  # these name a utility, not whether it is covered
    return aliases


def _letters(position: int) -> str:
    higher, last = divmod(position, 26)
    return (_letters(higher - 1) if higher else "") + chr(ord("A") + last)
