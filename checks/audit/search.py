"""The first half of an audit: examine every game, and keep a bounded summary of what went wrong."""

from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from dataclasses import asdict, dataclass, field, replace
from fractions import Fraction

from checks.audit.causes.innocent import Innocence
from checks.audit.causes.traits import traits
from checks.audit.faults import Examination, Fault, Kind
from checks.audit.games.doubles import decimal_height
from checks.audit.games.probes import Plan
from checks.audit.subjects.solvers import Subject
from checks.campaign import Settings, TaskResult, run_campaign
from checks.shrinking import complexity
from exact import NormalFormGame
from exact.formats.documents import Document, digest, game_document
from exact.model.commitment import AnyGame
from exact.rational import format_rational, parse_rational

# A time-out costs the whole limit, and a dead interpreter has to import the subject again.
_MOST_TIMEOUTS = 3
_MOST_DEATHS = 20
# Beyond the subject's own limit, for starting it and for computing the truth.
_SECONDS_FOR_TRUTH = 600
_MOST_UNDECIDED_LISTED = 20
_MOST_SIGNATURES = 8
# The first right answers can rule out an innocent cause of the wrong ones.
_RIGHT_ANSWERS_EXPLAINED = 16


@dataclass(frozen=True)
class Search:
    """The user's games, by label, and then `generated` games of the plan."""

    subject: Subject
    given: tuple[tuple[str, AnyGame], ...]
    plan: Plan
    generated: int
    tolerance: Fraction
    seconds: float | None

    @property
    def count(self) -> int:
        return len(self.given) + self.generated

    def origin(self, index: int) -> str:
        made = index - len(self.given)
        return self.given[index][0] if made < 0 else self.plan.probe(made)

    def game(self, index: int) -> AnyGame:
        made = index - len(self.given)
        return self.given[index][1] if made < 0 else self.plan.game(made)

    def examine(self, game: AnyGame) -> Examination:
        handed = self.plan.restrictions.handed_over(game)
        return self.subject.examine(handed, self.tolerance, self.seconds)

    def predecessor(self, index: int) -> int | None:
        made = index - len(self.given)
        before = None if made < 0 else self.plan.predecessor(made)
        return None if before is None else len(self.given) + before

    def identity(self) -> Document:
        return {
            "audit": self.subject.fingerprint(),
            "given": [digest(game_document(game)) for _, game in self.given],
            "plan": [self.plan.seed, self.plan.restrictions.document(), sorted(self.plan.skip)],
            "tolerance": format_rational(self.tolerance),
            "seconds": self.seconds,
        }

    def __call__(self, index: int) -> Iterator[Document]:
        game = self.game(index)
        # The workers share out the games, so a pair that belongs together is run as one task.
        if (before := self.predecessor(index)) is not None:
            self.examine(self.game(before))
        result = self.examine(game)
        record: Document = {"faults": list(map(asdict, result.faults)), "details": result.details}
        if result.faults:
            record |= {"traits": sorted(traits(game)), "size": complexity(game, decimal_height)}
        if result.faults or index < len(self.given) + _RIGHT_ANSWERS_EXPLAINED:
            record["explanations"] = result.explain()
        if not result.faults and index >= len(self.given):
            summed = ("as_played", "queries", "refused", "loss")
            record["details"] = {k: result.details[k] for k in summed if k in result.details}
        yield record


@dataclass
class Sighting:
    """The simplest of `count` games that show one fault and have the same traits."""

    fault: Fault
    traits: frozenset[str]
    size: list[int]
    index: int
    details: Document
    count: int = 1


@dataclass
class Tally:
    """Its size does not grow with the number of generated games."""

    verdicts: Counter[str] = field(default_factory=Counter)
    probes: dict[str, Document] = field(default_factory=dict)
    sightings: dict[tuple[Kind, str], dict[frozenset[str], Sighting]] = field(default_factory=dict)
    undecided: list[Document] = field(default_factory=list)
    answers: list[Document] = field(default_factory=list)
    sums: Counter[str] = field(default_factory=Counter)
    worst_loss: Fraction = Fraction(0)
    stopped: str | None = None
    innocence: Innocence = field(default_factory=Innocence)

    def add(self, search: Search, task: TaskResult) -> None:
        origin = search.origin(task.index)
        if task.failure is not None:
            self.verdicts["undecided"] += 1
            if len(self.undecided) < _MOST_UNDECIDED_LISTED:
                self.undecided.append({"origin": origin, "reason": task.failure})
            return
        (record,) = task.records
        result = Examination([Fault(**fault) for fault in record["faults"]], record["details"])
        self.verdicts[result.verdict] += 1
        if task.index < len(search.given):
            game = search.plan.restrictions.handed_over(search.game(task.index))
            names = list(game.leader if isinstance(game, NormalFormGame) else game.names)
            entry = {"origin": origin, "verdict": result.verdict, "targets": names}
            messages = [f"{fault.kind}: {fault.message}" for fault in result.faults]
            self.answers.append(entry | {"messages": messages, "details": result.details})
        else:
            probe = self.probes.setdefault(origin, {"games": 0, "wrong": 0})
            probe["games"] += 1
            probe["wrong"] += result.verdict == "wrong"
        self._add_scores(result)
        self.innocence.add(record.get("explanations", {}), origin)
        for fault in result.faults:
            self.sums["timeouts"] += fault.kind == "timeout"
            self.sums["deaths"] += fault.signature.startswith(("signal ", "exit status "))
            seen = frozenset(record["traits"])
            self._add_sighting(Sighting(fault, seen, record["size"], task.index, result.details))

    def reason_to_stop(self, subject: Subject) -> str | None:
        if self.sums["timeouts"] >= _MOST_TIMEOUTS:
            return f"{_MOST_TIMEOUTS} time-outs; if it is only slow, raise the time limit"
        if self.sums["deaths"] >= _MOST_DEATHS and subject.kind != "command":
            return f"the interpreter had died {_MOST_DEATHS} times"
        return None

    def _add_scores(self, result: Examination) -> None:
        details = result.details
        if result.verdict == "right" and "as_played" in details:
            self.sums["fall_short"] += details["as_played"]["falls_short"]
        self.sums.update({key: details.get(key, 0) for key in ("queries", "refused")})
        self.sums["most_queries"] = max(self.sums["most_queries"], details.get("queries", 0))
        self.worst_loss = max(self.worst_loss, parse_rational(details.get("loss", "0")))

    def _add_sighting(self, new: Sighting) -> None:
        key = new.fault.key
        kin = [other for other in self.sightings if other[0] == new.fault.kind]
        if key not in kin and len(kin) >= _MOST_SIGNATURES:
            next(iter(self.sightings[kin[-1]].values())).count += 1
            return
        alike = self.sightings.setdefault(key, {})
        if old := alike.get(new.traits):
            new = replace(min(old, new, key=lambda sighting: sighting.size), count=old.count + 1)
        alike[new.traits] = new


def run_search(search: Search, settings: Settings) -> Tally:
    # A saved answer runs nothing, so there the user's limit is on our own work.
    if search.subject.kind != "answer":
        limit = None if search.seconds is None else search.seconds + _SECONDS_FOR_TRUTH
        settings = replace(settings, time_limit=limit)
    tally = Tally()
    tasks = run_campaign(search, search.count, identity=search.identity(), settings=settings)
    with closing(tasks):
        for task in tasks:
            tally.add(search, task)
            done = task.index + 1
            if (reason := tally.reason_to_stop(search.subject)) and done < search.count:
                tally.stopped = f"stopped at game {done:,} of {search.count:,}, after {reason}"
                break
    return tally
