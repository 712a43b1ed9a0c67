"""Checks the transcript of a matrix game from the leader's payoffs and the answers alone.

The follower's payoffs are assumed to be, after scaling, whole numbers from −A to A. The proof lists
payoffs of its own, and some of their columns. Each listed column has a cell: the strategies at
which it is the best of those listed, with equal columns parted by the leader's payoffs.

1. The cells cover the simplex, since some listed column is best at each point.
2. Each vertex v of a cell, with denominator D, has a query x that was answered with the cell's
   action, and 2A·D·‖x − v‖₁ < 1. His preference between two actions is a multiple of 1/D at v, and
   differs by less than that at x. So the action is a best response at v, and on the whole cell.
3. Any other action is then best on a face of the cell at most, so the optimum is at a vertex.
   - If he breaks ties for the leader, it is the best of his answers at the vertices.
   - If some optimal action is best alone somewhere, its cell is all of its region. The optimum is
     then the best that any cell's action earns at one of its vertices.
   Both values can be reached, so under either assumption the optimum is the greater.

The proof's payoffs need not be his. They must give every answer and have the stated optimum, so
that the answers contradict neither each other nor the result. A follower whose payoffs are given is
held to the assumptions too.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from operator import mul, sub
from typing import Any

from checks.verifier.game import has_attacker, require_digest
from checks.verifier.polytopes import Enumerator, Point, Row
from checks.verifier.reading import (
    Rejected,
    fields,
    items,
    one_of,
    rational,
    require,
    require_equal,
    show,
    vector,
    whole,
)
from checks.verifier.transcript.result import require_unedited
from checks.verifier.typed_game import Affine, read_typed_game

_KEYS = ("format", "game", "game_sha256", "assumptions", "queries", "result", "proof")
_TIE_SIGNS = {"strong": 1, "adversarial": -1}


def check(document: dict[str, Any], given: object = None) -> tuple[list[str], list[str]]:
    """`given` is a game that is known to have the transcript's rows, actions and leader."""
    fields(document, "transcript", *_KEYS)
    run = _Run(document)
    result = document["result"]
    require(result is not None, f"the run stopped after {len(run.answers)} answers, with no result")
    fields(result, "result", "value", "earned", "response", "strategy", "evidence_sha256")
    written, duplicates, regions = fields(
        document["proof"], "proof", "follower_payoffs", "duplicates", "regions"
    )
    fitted = run.columns(written, "proof.follower_payoffs")
    sign = _TIE_SIGNS[one_of(duplicates, "proof.duplicates", _TIE_SIGNS)]
    cells = run.confirmed_cells(fitted, sign, regions)
    by_answers, by_cells = run.best_values(cells)
    # If an answer beats every cell, only the assumption of favourable ties is left standing.
    run.require_answers_of(fitted, "the proof's follower", run.favourable or by_answers > by_cells)
    best_responses = _chooser(fitted)
    require(
        all(action in best_responses(v) for action, cell in cells.items() for v in cell),
        "proof.follower_payoffs: an action that is not listed has a region of its own",
    )
    require(
        all(abs(x) <= run.bound for column in fitted for x in column)
        and all(x.denominator == 1 for action in cells for x in fitted[action]),
        "proof.follower_payoffs: they are not whole numbers within the bound",
    )

    strategy = vector(result["strategy"], "result.strategy", run.rows)
    require(strategy in run.answers, "result.strategy: the follower was never asked about it")
    response, answer = run.action(result["response"], "result.response"), run.answers[strategy]
    require(
        response == answer or strategy in cells.get(response, ()),
        "result.response: it is not shown to be a best response",
    )
    value, earned = run.value(strategy, response), run.value(strategy, answer)
    require_equal("result.value", rational(result["value"], "result.value"), value)
    require_equal("result.earned", rational(result["earned"], "result.earned"), earned)
    require_equal("result.value, against the proof's optimum", value, max(by_answers, by_cells))
    require(
        all(
            run.value(vertex, action) <= value
            for cell in cells.values()
            for vertex in cell
            for action in best_responses(vertex)
        ),
        "proof.follower_payoffs: against them, a tie earns the leader more than result.value",
    )
    proved = [
        f"the strategy earns the leader {show(value)} with {run.names[response]!r} as the response",
        "for every follower who fits the answers and assumptions, that is the optimum if ties go "
        "to the leader",
    ]
    if earned != value:
        proved.append(f"this follower broke the tie for {run.names[answer]!r}: {show(earned)}")
    trusted = run.assumptions()
    if has_attacker(given):
        run.require_assumptions_of(_columns(read_typed_game(given).types[0].follower))
        proved.append("the given game's follower fits every answer and every assumption")
        trusted = []
    require_unedited(document)
    return proved, trusted


class _Run:
    """The leader's side, the assumptions and the answers."""

    def __init__(self, document: dict[str, Any]) -> None:
        game = read_typed_game(document["game"])
        require(
            game.security is None and len(game.types) == 1 and not game.types[0].follower,
            "game: expected the leader's side of a matrix game with one type",
        )
        require_digest(document["game"], document["game_sha256"])
        self.rows, self.names = len(game.names), game.types[0].actions
        self._leader = _columns(game.types[0].leader)
        bound, self.favourable = fields(
            document["assumptions"], "assumptions", "denominator", "favourable_ties"
        )
        self.bound = rational(bound, "assumptions.denominator")
        require(
            self.bound >= 1 and self.bound.denominator == 1,
            "assumptions.denominator: expected a whole number, 1 or more",
        )
        require(
            type(self.favourable) is bool, "assumptions.favourable_ties: expected true or false"
        )
        self.answers: dict[Point, int] = {}
        for number, query in enumerate(items(document["queries"], "queries"), 1):
            place = f"query {number}"
            written, response = fields(query, place, "strategy", "response")
            strategy = vector(written, place, self.rows)
            require(min(strategy) >= 0 and sum(strategy) == 1, f"{place}: it is not a strategy")
            require(strategy not in self.answers, f"{place}: it repeats an earlier query")
            self.answers[strategy] = self.action(response, place)

    def action(self, name: object, place: str) -> int:
        return self.names.index(one_of(name, place, self.names))

    def columns(self, matrix: object, place: str) -> list[Point]:
        rows = [vector(row, place, len(self.names)) for row in items(matrix, place, self.rows)]
        return list(zip(*rows, strict=True))

    def value(self, strategy: Point, action: int) -> Fraction:
        pairs = zip(self._leader[action], strategy, strict=True)
        return sum((payoff * x for payoff, x in pairs if x), Fraction())

    def assumptions(self) -> list[str]:
        otherwise = ", or some optimal action is his only best response to some strategy"
        return [
            "the answers are best responses of one follower with fixed payoffs",
            "scaled to [-1, 1], his payoffs have a common denominator of at most "
            f"{show(self.bound)}",
            "he breaks every tie in the leader's favour" + ("" if self.favourable else otherwise),
        ]

    def confirmed_cells(
        self, fitted: Sequence[Point], sign: int, regions: object
    ) -> dict[int, list[Point]]:
        """Steps 1 and 2: the vertices of each listed action's cell."""
        if not isinstance(regions, dict) or not regions:
            raise Rejected("proof.regions: expected an object with at least one action")
        listed = [self.action(name, "proof.regions") for name in regions]
        queries, cells = list(self.answers.items()), {}
        for action, numbers in zip(listed, regions.values(), strict=True):
            place = f"proof.regions[{self.names[action]!r}]"
            cells[action] = self._vertices(
                map(sub, fitted[action], fitted[rival])
                if fitted[action] != fitted[rival]
                else (sign * x for x in map(sub, self._leader[action], self._leader[rival]))
                for rival in listed
            )
            numbers = items(numbers, f"{place}, a query for each vertex", len(cells[action]))
            for vertex, number in zip(cells[action], numbers, strict=True):
                strategy, answer = queries[whole(number, place, 1, len(queries)) - 1]
                require(answer == action, f"{place}: query {number} has another answer")
                distance = sum(map(abs, map(sub, strategy, vertex)))
                require(
                    2 * self.bound * _denominator(vertex) * distance < 1,
                    f"{place}: query {number} is too far from its vertex",
                )
        return cells

    def best_values(self, cells: dict[int, list[Point]]) -> tuple[Fraction, Fraction]:
        """Step 3: the best value by the answers at the vertices, and by the cells' own actions."""
        corners = [(vertex, action) for action, cell in cells.items() for vertex in cell]
        require(
            all(vertex in self.answers for vertex, _ in corners),
            "proof.regions: a vertex was never asked about, so a tie there may be missed",
        )
        by_answers = max(self.value(vertex, self.answers[vertex]) for vertex, _ in corners)
        return by_answers, max(self.value(*corner) for corner in corners)

    def require_answers_of(self, follower: Sequence[Point], who: str, favourable: bool) -> None:
        best_responses = _chooser(follower)
        for number, (strategy, answer) in enumerate(self.answers.items(), 1):
            best = best_responses(strategy)
            failure = f"query {number}: {who} would not answer {self.names[answer]!r}"
            require(answer in best, f"{failure}, as {self.names[best[0]]!r} is worth more to him")
            if favourable and len(best) > 1:
                most = max(self.value(strategy, action) for action in best)
                require(self.value(strategy, answer) == most, f"{failure} if ties go to the leader")

    def require_assumptions_of(self, follower: Sequence[Point]) -> None:
        who = "the given game's follower"
        self.require_answers_of(follower, who, self.favourable)
        entries = [x for column in follower for x in column]
        scale = max(map(abs, entries)) or 1
        found = _denominator(x / scale for x in entries)
        require(
            found <= self.bound,
            f"assumptions.denominator is false of {who}: his common denominator is {show(found)}",
        )
        if not self.favourable and (optimum := self._optimum_on_a_tie(follower)) is not None:
            try:
                self.require_answers_of(follower, "he", favourable=True)
            except Rejected as failure:
                raise Rejected(
                    f"the assumption about ties is false of {who}: only a tie reaches the optimum "
                    f"{show(optimum)}, and in {failure}"
                ) from None

    def _optimum_on_a_tie(self, follower: Sequence[Point]) -> Fraction | None:
        """The optimum against him, if no optimal action is ever his only best response."""
        outcomes = []
        for action, column in enumerate(follower):
            if region := self._vertices(map(sub, column, rival) for rival in follower):
                # If it is best alone anywhere, it is at the mean of its region's vertices.
                inside = tuple(sum(axis, Fraction()) for axis in zip(*region, strict=True))
                alone = _chooser(follower)(inside) == [action]
                outcomes.append((max(self.value(vertex, action) for vertex in region), alone))
        optimum, alone = max(outcomes)
        return None if alone else optimum

    def _vertices(self, normals: Iterable[Iterable[Fraction]]) -> list[Point]:
        """Those of the strategies x with normal · x ≥ 0 for each normal, in lexicographic order."""
        ones = [1] * self.rows
        rows = [Row.of(ones, 1), Row.of([-x for x in ones], -1)]
        rows += [Row.of([-x for x in normal], 0) for normal in normals]
        return sorted(Enumerator().vertices(rows))


def _columns(payoffs: Sequence[Affine]) -> list[Point]:
    return [tuple(column.values()) for column in payoffs]


def _chooser(follower: Sequence[Point]) -> Callable[[Point], list[int]]:
    """A function from a strategy to his best responses. Scaling to whole numbers keeps them."""
    scale = _denominator(x for column in follower for x in column)
    columns = [[int(x * scale) for x in column] for column in follower]

    def best_responses(strategy: Point) -> list[int]:
        common = _denominator(strategy)
        point = [x.numerator * (common // x.denominator) for x in strategy]
        gains = [sum(map(mul, column, point)) for column in columns]
        most = max(gains)
        return [action for action, gain in enumerate(gains) if gain == most]

    return best_responses


def _denominator(values: Iterable[Fraction]) -> int:
    return math.lcm(*(x.denominator for x in values))
