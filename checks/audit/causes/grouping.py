"""The second half of an audit: group the faults by cause, and shrink one game for each.

Of the games that show a fault, the one with the fewest traits is shrunk first. The traits that
survive are the cause, and explain every other game that has them. Then the same for the rest.
"""

from collections.abc import Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction

from checks.audit.causes.traits import DUPLICATES, traits
from checks.audit.faults import KINDS, Examination, Fault
from checks.audit.games.doubles import as_written, decimal_height
from checks.audit.games.restrictions import Restrictions
from checks.audit.judging.tolerance import scale
from checks.audit.search import Search, Sighting, Tally
from checks.shrinking import shrink
from checks.transforms import (
    PLAYERS,
    numbers,
    payoffs,
    rescaled,
    reversed_actions,
    rows_of,
    widths,
    with_payoffs,
)
from exact import UndecidedError
from exact.formats.documents import Document
from exact.model.commitment import AnyGame

_MOST_CAUSES_OF_A_FAULT = 3
# While a hang is shrunk, every success is a wait. So the waits are short, and few.
_SHARE_OF_TIME_LIMIT = 0.1
_MOST_HANGS = 8


@dataclass
class Case:
    """One cause of one fault, on the simplest game found. Without shrinking it is not known.

    `after` is a game that the subject must have seen just before, for the fault to show.
    """

    fault: Fault
    game: AnyGame
    details: Document
    origin: str
    cause: frozenset[str] | None = None
    count: int = 0
    notes: list[str] = field(default_factory=list)
    after: AnyGame | None = None


def investigate(search: Search, tally: Tally, attempts: int) -> list[Case]:
    """The subject is asked about at most `attempts` smaller games in all."""
    groups = sorted(
        (list(alike.values()) for alike in tally.sightings.values()),
        key=lambda group: (group[0].fault.excusable, KINDS.index(group[0].fault.kind)),
    )
    cases: list[list[Case]] = [[] for _ in groups]
    investigation = _Investigation(search, attempts)
    with closing(search.subject):
        for _ in range(_MOST_CAUSES_OF_A_FAULT):
            for i, group in enumerate(groups):
                if group:
                    first = min(group, key=lambda s: (len(s.traits), s.size, s.index))
                    case = investigation.study(first, shared_with=sum(map(bool, groups[i:])))
                    cause = first.traits if case.cause is None else case.cause
                    case.count = sum(s.count for s in group if cause <= s.traits)
                    group[:] = [s for s in group if not cause <= s.traits]
                    # An earlier cause that includes this one had traits to spare.
                    narrower = [c for c in cases[i] if c.cause and cause <= c.cause]
                    case.count += sum(c.count for c in narrower)
                    cases[i] = [*(c for c in cases[i] if c not in narrower), case]
    for found, unexplained in zip(cases, groups, strict=True):
        if others := sum(sighting.count for sighting in unexplained):
            found[-1].count += others
            found[-1].notes.append(f"The count includes {others:,} games of other causes.")
    return [case for found in cases for case in found]


@dataclass
class _Investigation:
    search: Search
    attempts: int

    def study(self, sighting: Sighting, shared_with: int) -> Case:
        search, fault = self.search, sighting.fault
        game = search.game(sighting.index)
        case = Case(fault, game, sighting.details, search.origin(sighting.index))
        if not self.attempts or search.subject.kind == "answer":
            return case
        restrictions = search.plan.restrictions
        if sighting.index < len(search.given):
            restrictions = restrictions.around(game)
        allowance = max(1, self.attempts // max(2, shared_with))
        smaller = self._shrunk(game, fault, restrictions, allowance)
        # A replay starts the subject afresh, so the finding has to survive that.
        for candidate in dict.fromkeys((smaller, game)):
            search.subject.close()
            result = _examined(search, candidate)
            if again := result.fault(fault.key):
                result.explain()
                case.fault, case.game, case.details = again, candidate, result.details
                case.cause = sighting.traits & traits(candidate)
                if DUPLICATES & case.cause and self._fails_apart(candidate, fault, restrictions):
                    case.cause -= DUPLICATES
                if fault.kind != "timeout" and not fault.excusable:
                    case.notes += self._relations(candidate, restrictions)
                return case
        before = search.predecessor(sighting.index)
        if sighting.index:
            earlier = search.game(sighting.index - 1 if before is None else before)
            search.subject.close()
            _examined(search, earlier)
            if _examined(search, game).fault(fault.key):
                case.notes.append(
                    "It happens only after another game, which the replay runs first: "
                    "the subject keeps state from one game to the next."
                )
                return replace(case, cause=frozenset(), after=earlier)
        case.notes.append(
            "It did not happen again in a fresh process, so the replay may pass: "
            "the subject is random, or keeps state from one game to the next."
        )
        return replace(case, cause=frozenset())

    def _shrunk(
        self, game: AnyGame, fault: Fault, restrictions: Restrictions, allowance: int
    ) -> AnyGame:
        search, hangs = self.search, 0
        if fault.kind == "timeout" and search.seconds:
            search = replace(search, seconds=search.seconds * _SHARE_OF_TIME_LIMIT)

        def still_fails(candidate: AnyGame) -> bool:
            nonlocal hangs
            if hangs == (_MOST_HANGS if fault.kind == "timeout" else 1):
                return False
            self.attempts -= 1
            result = _examined(search, candidate)
            hangs += result.fault(("timeout", "")) is not None
            return result.fault(fault.key) is not None

        return shrink(
            game, still_fails, attempts=allowance, fit=restrictions.fit, height=decimal_height
        )

    def _fails_apart(self, game: AnyGame, fault: Fault, restrictions: Restrictions) -> bool:
        """Shrinking makes targets alike, so duplicates survive it whether they matter or not."""
        distinct = restrictions.fit(_with_distinct_actions(game))
        if distinct is None or DUPLICATES & traits(distinct):
            return False
        return _examined(self.search, distinct).fault(fault.key) is not None

    def _relations(self, game: AnyGame, restrictions: Restrictions) -> Iterator[str]:
        """Changes that leave the solution as it is, but make the fault go away."""
        noun = "columns" if rows_of(game) else "targets"
        changes = {
            f"its {noun} in reverse order": reversed_actions(game),
            "its payoffs rescaled to about 1": _normalised(game),
        }
        for change, changed in changes.items():
            related = restrictions.fit(changed)
            if related and related != as_written(game):
                result = _examined(self.search, related)
                if result.details and result.verdict == "right":
                    yield f"The same game is answered correctly with {change}."


def _examined(search: Search, game: AnyGame) -> Examination:
    """A game whose truth is out of reach shows nothing."""
    with suppress(UndecidedError):
        return search.examine(game)
    return Examination()


def _with_distinct_actions(game: AnyGame) -> AnyGame:
    """Each action's stakes are lowered by a share of its own, so no payoff leaves its range."""
    steps = 4 * max(widths(game))
    for player in PLAYERS:
        old = payoffs(game, player).items()
        new = {(k, j): [x + (own[-1] - x) * j / steps for x in own] for (k, j), own in old}
        game = with_payoffs(game, player, new)
    return game


def _normalised(game: AnyGame) -> AnyGame:
    for player in PLAYERS:
        if not Fraction(1, 100) < (spread := scale(numbers(game, player))) < 100:
            game = rescaled(game, 1 / spread, player)
    return game
