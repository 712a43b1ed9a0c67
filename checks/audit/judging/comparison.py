"""One answer against the truth. Every comparison is between rationals.

An answer that does not name its responses may mean any profile of actions that tie within the
tolerance. Each such profile is a *reading*, and the answer gets the one that favours it.
"""

import math
from fractions import Fraction
from functools import cached_property
from itertools import islice, product
from typing import NamedTuple

from checks.audit.faults import Examination, Fault, Kind, shown_apart, shown_error
from checks.audit.judging.answers import Answer
from checks.audit.judging.conditioning import Neighbourhood, distance
from checks.audit.judging.exact_ties import is_exact_in_doubles
from checks.audit.judging.feasibility import breach_text, nearest_playable, strategy_problem
from checks.audit.judging.safe_strategies import guaranteed_value, safe_point
from checks.audit.judging.tolerance import Tolerance
from checks.audit.judging.truth import Point, Profile, Truth
from checks.processes.child import clipped
from exact import Game, HalfSpace, UndecidedError, implement
from exact.formats.documents import Document, game_document, halfspace_document, strategy_document
from exact.rational import format_rational, format_vector

# Readings multiply with the types. One type's are always all tried.
_MOST_READINGS = 4096
_MOST_READINGS_SEARCHED = 4


class _Reading(NamedTuple):
    """What the answer earns against a profile, and how far from a value that may be."""

    profile: Profile
    value: Fraction
    slack: Fraction

    @property
    def ceiling(self) -> Fraction:
        return self.value + self.slack


class Judge:
    """`check` adds an answer's faults to `result`, and the figures behind them."""

    def __init__(
        self, truth: Truth, answer: Answer, tolerance: Fraction, result: Examination | None = None
    ) -> None:
        self.truth, self.answer, self.result = truth, answer, result or Examination()
        # No optimum needs more pure strategies than this.
        most_terms = 1 + sum(len(k.actions) for k in truth.types)
        self.tolerance = Tolerance.of(truth, tolerance, min(answer.terms, most_terms))
        self.point: Point | None = None
        self.result.faults += answer.warnings
        self.result.details |= {
            truth.point_key: format_vector(answer.point),
            f"optimal_{truth.point_key}": format_vector(truth.point),
            **truth.document(truth.profile, "optimal_"),
        }
        self.note(optimum=truth.value)

    def note(self, **figures: Fraction) -> None:
        self.result.details |= {key: format_rational(value) for key, value in figures.items()}

    def report(self, kind: Kind, message: str) -> None:
        self.result.faults.append(Fault(kind, message, excusable=kind == "ill-conditioned"))

    def check(self) -> Examination:
        if (point := self.check_playable()) and (options := self._check_responses(point)):
            readings, are_all = self._readings(options)
            self._check_optimality(point, self._check_value(readings, are_all))
        return self.result

    def check_playable(self) -> Point | None:
        """The nearest point that can be played, at which the answer is then judged."""
        truth, answer, allowed = self.truth, self.answer, self.tolerance.probability
        problem = None
        if truth.side is not None and answer.strategy is not None:
            problem = strategy_problem(truth.side, answer.strategy, answer.point, allowed)
        nearest = nearest_playable(truth.side, answer.point, allowed)
        if isinstance(nearest, HalfSpace):
            self.result.details["halfspace"] = halfspace_document(nearest)
            self.report("not-implementable", breach_text(truth.game, answer.point, nearest))
            return None
        if problem:
            self.report("wrong-strategy", problem)
        self.point = nearest
        return nearest

    def _check_responses(self, point: Point) -> list[dict[int, Fraction]]:
        """For each type, the actions that the answer may mean, with the leader's value of each."""
        truth, options = self.truth, self.truth.values_within(point, self.tolerance.ties)
        for k, named in enumerate(self.answer.responses or ()):
            if named in options[k]:
                options[k] = {named: options[k][named]}
            elif named is not None:
                entry, gaps = truth.types[k], truth.gaps(point)[k]
                said, best = entry.actions[named].name, entry.actions[gaps.index(Fraction(0))].name
                who = "the attacker" if isinstance(truth.game, Game) else f"type {entry.name}"
                message = (
                    f"{said} is said to be {self._verb}, but {who} gains "
                    f"{shown_error(gaps[named])} more at {best}"
                )
                if entry.probability:
                    pairs = zip(self.answer.responses or (), truth.profile, strict=True)
                    claimed = tuple(usual if j is None else j for j, usual in pairs)
                    self.result.details |= truth.document(claimed)
                    self.report("not-best-response", message)
                    return []
                message += "; its probability is 0, so the value is not affected"
                self.result.faults.append(Fault("not-best-response", message, "0", excusable=True))
        return options

    def _readings(self, options: list[dict[int, Fraction]]) -> tuple[list[_Reading], bool]:
        """The best for the leader comes first. With them: whether these are all there are."""
        ranked = [
            sorted(own, key=own.__getitem__, reverse=True)[: None if k.probability else 1]
            for k, own in zip(self.truth.types, options, strict=True)
        ]
        most = max(_MOST_READINGS, *map(len, ranked))
        profiles = [*islice(product(*ranked), most)]
        if not (are_all := math.prod(map(len, ranked)) <= most):
            profiles.append(tuple(own[-1] for own in ranked))
        readings = [
            _Reading(
                profile,
                self.truth.expected([options[k][j] for k, j in enumerate(profile)]),
                self.truth.expected([self.tolerance.leader[k][j] for k, j in enumerate(profile)]),
            )
            for profile in profiles
        ]
        return readings, are_all

    def _check_value(self, readings: list[_Reading], are_all: bool) -> list[_Reading]:
        """Those of `readings` that give the claimed value; all of them if none does."""
        if (claimed := self.answer.value) is None:
            return readings
        self.note(claimed_value=claimed)
        if matching := [r for r in readings if abs(r.value - claimed) <= r.slack]:
            return matching
        if not are_all and readings[-1].value < claimed < readings[0].value:
            raise UndecidedError("too many responses tie to check the value; name the `responses`")
        closest = min(readings, key=lambda reading: abs(reading.value - claimed))
        said, earned = shown_apart(claimed, closest.value)
        self.report(
            "wrong-value", f"the value is said to be {said}, but {self._earns(earned, closest)}"
        )
        return readings

    def _check_optimality(self, point: Point, readings: list[_Reading]) -> None:
        optimum = self.truth.value
        closest = min(readings, key=lambda r: abs(r.value - optimum) / r.slack)
        if abs(closest.value - optimum) <= closest.slack:
            self._read_as(closest)
            return
        ranked = sorted(readings, key=lambda reading: reading.ceiling, reverse=True)
        best, around = ranked[0], Neighbourhood(self.truth, point, self.tolerance.follower)
        if around.is_exhaustive:
            # One solve rules out every reading of most wrong answers.
            is_hopeless = len(ranked) > 1 and not around.excuse(None, best.ceiling)
        else:
            is_hopeless = guaranteed_value(self.truth, self._safe, self.tolerance) > best.ceiling
            ranked = ranked[:_MOST_READINGS_SEARCHED]
        if (
            not is_hopeless
            and best.ceiling < optimum
            and is_exact_in_doubles(self.truth)
            and around.rests_on_exact_tie(best.ceiling)
        ):
            self.report(
                "lost-tie",
                f"{self._read_as(best)}; the optimum has {self._played(self.truth.profile)} on a "
                "tie that is exact in doubles, so rounding cannot have lost it",
            )
            return
        for reading in () if is_hopeless else ranked:
            if nearby := around.nearest_excuse(reading.profile, reading.ceiling):
                moved = distance(self.truth.game, nearby)
                self.note(backward_error=moved)
                self.result.details["nearby_game"] = game_document(nearby)
                self.report(
                    "ill-conditioned",
                    f"{self._read_as(reading)}; the answer is right once the "
                    f"{'attacker' if self.truth.side else 'follower'}'s payoffs move by at most "
                    f"{shown_error(moved)}",
                )
                return
        verdict = "no game within tolerance makes the answer right"
        if not is_hopeless and not around.is_exhaustive:
            verdict = (
                "a search found no game within tolerance that makes the answer right, "
                "which does not prove that there is none"
            )
        self.report("suboptimal", f"{self._read_as(best)}; {verdict}")

    @property
    def _verb(self) -> str:
        return "attacked" if self.truth.side else "played"

    def _played(self, profile: Profile) -> str:
        return f"{clipped(', '.join(self.truth.names(profile)))} {self._verb}"

    def _earns(self, value: str, reading: _Reading) -> str:
        return f"the {self.truth.point_key} earns {value} with {self._played(reading.profile)}"

    def _read_as(self, reading: _Reading) -> str:
        error = abs(reading.value - self.truth.value)
        self.result.details |= self.truth.document(reading.profile)
        self.note(value=reading.value, forward_error=error, allowed_error=reading.slack)
        earned, optimum = shown_apart(reading.value, self.truth.value)
        return (
            f"{self._earns(earned, reading)}, and the optimum is {optimum} "
            f"(off by {shown_error(error)})"
        )

    def note_as_played(self) -> None:
        """Against a follower who sees the very numbers of the answer, and has no tolerance."""
        truth = self.truth
        played = tuple(min(max(p, Fraction(0)), Fraction(1)) for p in self.answer.point)
        options = truth.values_within(played, [Fraction(0)] * len(truth.types))
        favourites = [dict([max(own.items(), key=lambda item: item[1])]) for own in options]
        (best,), _ = self._readings(favourites)
        self.result.details["as_played"] = truth.document(best.profile) | {
            "value": format_rational(best.value),
            "worst_value": format_rational(truth.expected([min(own.values()) for own in options])),
            "falls_short": best.ceiling < truth.value,
        }

    @cached_property
    def _safe(self) -> Point:
        starts = filter(None, (self.point, self.truth.point))
        return safe_point(self.truth, starts, self.tolerance)

    def offer_safe_strategy(self) -> None:
        truth, point = self.truth, self._safe
        safe: Document = {
            "value": format_rational(guaranteed_value(truth, point, self.tolerance)),
            truth.point_key: format_vector(point),
        }
        if truth.side is not None:
            strategy = implement(truth.side, point)
            assert not isinstance(strategy, HalfSpace)
            safe["strategy"] = strategy_document(strategy)
        self.result.details["safe"] = safe
