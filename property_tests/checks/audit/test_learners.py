"""Learners are scored by what they earn and by what they ask."""

import contextlib
import gc
from fractions import Fraction
from pathlib import Path

from checks.audit import Restrictions, audit_learner
from exact import Game, InputError, load_game

BISECTION = f"{Path(__file__).parents[3]}/examples/bisection_learner.py:learn"
TWO_TARGETS = Restrictions(
    targets=(2, 2), max_resources=1, single_target=True, identical_resources=True
)


def on_figure_1(learner, **options):
    return audit_learner(learner, games=["figure-1"], shrink=0, **options)


def test_a_good_learner_passes_until_more_is_asked_of_it():
    result = audit_learner(BISECTION, games=20, restrictions=TWO_TARGETS)
    scores = result.document["scores"]
    assert result.passed
    assert (scores["most_queries"], scores["refused"]) == (14, 0)
    assert 0 < Fraction(scores["worst_loss"]) < Fraction(1, 1000)
    assert [f.kind for f in on_figure_1(BISECTION, epsilon=1e-9).findings] == ["suboptimal"]


def test_a_learner_that_does_not_ask_is_scored_by_what_it_earns():
    (finding,) = on_figure_1(lambda side, oracle: [0.5, 0.5]).findings
    assert (finding.kind, finding.details["value"], finding.details["queries"]) == (
        "suboptimal",
        "-1/2",
        0,
    )


def test_queries_are_counted_outside_the_learner_and_rounding_is_forgiven():
    def learner(side, oracle):
        oracle.ask([0.1, 0.9])  # as doubles, just above 1
        for _ in range(2):
            with contextlib.suppress(InputError):
                oracle.ask([0.75, 0.75])
        oracle.queries = 0
        return [0.333, 0.667]

    result = on_figure_1(learner)
    (finding,) = result.findings
    assert (finding.kind, finding.details["query"]) == ("bad-query", ["3/4", "3/4"])
    assert "query 2 cannot be played" in finding.message
    assert (result.document["scores"]["queries"], result.document["scores"]["refused"]) == (1, 2)


def test_a_refusal_that_ends_the_learner_is_one_finding():
    result = audit_learner(lambda side, oracle: oracle.ask([2] * len(side.names)), games=3)
    assert [(f.kind, len(f.game.targets)) for f in result.findings] == [("bad-query", 2)]


def test_the_tie_rule_decides_what_a_point_on_a_tie_earns():
    def on_the_tie(side, oracle):
        return {"coverage": [1, 0]}

    for ties, earned in (("strong", "0"), ("adversarial", "-9")):
        result = audit_learner(on_the_tie, games=["exact-tie"], ties=ties)
        assert result.document["answers"][0]["details"]["value"] == earned
        assert result.passed  # 0 exists only on the tie, so it is not asked for


def test_the_attackers_payoffs_are_not_in_the_learners_process():
    def curious(side, oracle):
        assert not any(isinstance(thing, Game) for thing in gc.get_objects())
        return [Fraction(333, 1000), Fraction(667, 1000)]

    assert audit_learner(curious, games=[load_game("figure-1")]).passed
