"""Reading a game of two players from Gambit's .nfg, in its payoff form or its outcome form.

The file has a title, the players, and each player's strategies, by name or by count. Then comes
either a payoff for each player in each cell, or a list of outcomes and each cell's number in it.
In both, the first player's strategy changes fastest.
"""

import re
from collections.abc import Callable
from fractions import Fraction
from typing import TypeVar

from exact.errors import InputError
from exact.formats.nfg.labels import from_label
from exact.formats.reading import Reading, listing
from exact.formats.sources import line_of
from exact.model.normal_form import FollowerType, NormalFormGame
from exact.model.validation import check_cells
from exact.rational import excerpt

_TOKEN = re.compile(r'"(?:[^"\\]++|\\.)*+"|[{}"]|[^\s,{}"]+', re.DOTALL)
_T = TypeVar("_T")


def is_nfg(text: str) -> bool:
    return bool(re.match(r"\s*NFG\s+\d", text))


def read_nfg(reading: Reading, text: str) -> NormalFormGame:
    """The first player has the rows. Both players' names are left in `reading.players`."""
    tokens = _Tokens(reading, text)
    for expected in (("NFG",), ("1",), ("R", "D")):
        tokens.expect(*expected)
    tokens.text()
    players = tokens.group(tokens.text)
    if len(players) != 2:
        raise InputError(
            f"a Stackelberg game has two players, a leader and a follower, but this one has "
            f"{len(players)}: {listing(map(excerpt, players), most=10)}"
        )
    strategies = tokens.group(tokens.strategies)
    if len(strategies) != 2 or not all(strategies):
        raise tokens.error("each of the two players needs at least one strategy")
    height, width = (s if isinstance(s, int) else len(s) for s in strategies)
    check_cells(height * width)
    if tokens.next.startswith('"'):
        tokens.text()  # a comment
    if tokens.next == "{":
        outcomes = [(Fraction(0), Fraction(0)), *tokens.group(tokens.outcome)]
        cells = [
            outcomes[tokens.whole("an outcome's number", len(outcomes) - 1)]
            for _ in range(height * width)
        ]
    else:
        cells = [(tokens.payoff(), tokens.payoff()) for _ in range(height * width)]
    if tokens.next:
        raise tokens.error(f"more follows the last of the {height}×{width} cells")
    first, second = ([[c[p] for c in cells[i::height]] for i in range(height)] for p in (0, 1))
    rows, columns = (_names(reading, *player) for player in zip(players, strategies, strict=True))
    reading.players = tuple(name if name.strip() else "k1" for name in map(_one_line, players))
    return NormalFormGame([FollowerType(reading.players[1], 1, first, second, columns)], rows)


class _Tokens:
    """The file's words, braces and quoted texts. `next` is the first unread one, or ""."""

    def __init__(self, reading: Reading, text: str) -> None:
        self._reading, self._text = reading, text
        self._matches = _TOKEN.finditer(text)
        self.next, self._offset = "", 0
        self._advance()

    def error(self, cause: object) -> InputError:
        return InputError(f"line {line_of(self._text, self._offset)}: {cause}")

    def expect(self, *words: str) -> None:
        if self.next not in words:
            raise self._unexpected(" or ".join(words))
        self._advance()

    def group(self, read_item: Callable[[], _T]) -> list[_T]:
        self.expect("{")
        items = []
        while self.next != "}":
            items.append(read_item())
        self._advance()
        return items

    def text(self) -> str:
        if len(self.next) < 2 or not self.next.startswith('"'):
            raise self._unexpected("a name between quotation marks")
        return from_label(re.sub(r'\\(["\\])', r"\1", self._advance()[1:-1]))

    def whole(self, what: str, most: int) -> int:
        if not re.fullmatch("[0-9]{1,18}", self.next) or int(self.next) > most:
            raise self._unexpected(f"{what}, at most {most:,}")
        return int(self._advance())

    def payoff(self) -> Fraction:
        if self.next in ("", "{", "}"):
            raise self._unexpected("a payoff")
        try:
            value = self._reading.number(self.next)
        except InputError as error:
            raise self.error(error) from None
        self._advance()
        return value

    def strategies(self) -> int | list[str]:
        if self.next == "{":
            return self.group(self.text)
        return self.whole("a number of strategies", 10**9)

    def outcome(self) -> tuple[Fraction, Fraction]:
        self.expect("{")
        self.text()
        payoffs = self.payoff(), self.payoff()
        self.expect("}")
        return payoffs

    def _advance(self) -> str:
        token, match = self.next, next(self._matches, None)
        self.next, self._offset = (match[0], match.start()) if match else ("", self._offset)
        return token

    def _unexpected(self, expected: str) -> InputError:
        found = excerpt(self.next) if self.next else "the end of the file; is it cut short?"
        return self.error(f"expected {expected}, found {found}")


def _names(reading: Reading, player: str, labels: int | list[str]) -> list[str] | None:
    """Gambit allows blank and repeated labels, but a result must name each strategy."""
    if isinstance(labels, int) or not any(map(str.strip, labels)):
        return None
    names = list(map(_one_line, labels))
    if all(map(str.strip, names)) and len(set(names)) == len(names):
        return names
    reading.notes.append(
        f"the strategies of {excerpt(player)} have blank or repeated names, so each is numbered"
    )
    return [f"{name} ({number})".lstrip() for number, name in enumerate(names, 1)]


def _one_line(label: str) -> str:
    return re.sub(r"[\t\r\n]+", " ", label)
