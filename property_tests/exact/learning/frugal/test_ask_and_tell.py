"""A real attacker: resuming, and answers that refute the model or the assumptions."""

import json
import random
import shutil
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.frugal import crowded_game
from checks.verifier import verify
from exact import InputError, UndecidedError, best_response, generate, load_game, solve
from exact.formats.documents import game_document
from exact.learning.frugal.assumptions import AssumptionFailed, Assumptions, InconsistentAnswers
from exact.learning.frugal.consistency import explains, linear_attacker
from exact.learning.frugal.learner import Learner
from exact.learning.oracle import BudgetSpent
from exact.learning.rational_search import NoSuchFraction, find_fraction
from exact.learning.simulation import learn
from property_tests.solver_games import coverage_of

GAME = crowded_game(3, 0, 10)
MODES = [{}, {"assumptions": Assumptions(denominator=10), "exact": True}]


def play(learner, game, most=10**6, ties="adversarial"):
    asked = []
    while len(asked) < most and (question := learner.ask()):
        asked.append(question.coverage)
        learner.tell(best_response(game, question.coverage, ties=ties))
    return asked


@pytest.mark.parametrize("mode", MODES)
def test_an_interrupted_run_asks_nothing_twice(mode, tmp_path):
    path = tmp_path / "run.json"
    whole = play(Learner(GAME.defender_side, **mode), GAME)
    asked = []
    while part := play(Learner(GAME.defender_side, transcript=path, **mode), GAME, most=7):
        asked += part
        assert len(json.loads(path.read_text())["queries"]) == len(asked)
    assert asked == whole
    assert len(set(asked)) == len(asked)
    assert verify(path)


@pytest.mark.parametrize(("suffix", "mode"), [("", MODES[0]), ("-exact", MODES[1])])
def test_an_unfinished_run_of_the_first_release_is_resumed(suffix, mode, tmp_path):
    sample = Path(__file__).parents[3] / "samples" / "unfinished" / f"transcript-1{suffix}.json"
    path = shutil.copy(sample, tmp_path)
    learner = Learner(GAME.defender_side, transcript=path, **mode)
    assert learner.queries == 12
    afresh = play(Learner(GAME.defender_side, **mode), GAME)
    assert len(play(learner, GAME)) <= len(afresh) - 6
    assert verify(path, game=game_document(GAME))


def test_saved_answers_serve_other_options(tmp_path):
    path, side, asked = tmp_path / "run.json", GAME.defender_side, []
    for mode in ({"epsilon": "1e-3"}, {"epsilon": "1e-9"}, MODES[1], {"epsilon": "1e-2"}):
        learner = Learner(side, transcript=path, **mode)
        asked += (new := play(learner, GAME))
        assert verify(path)
        assert solve(GAME).value - learner.result().value <= Fraction(mode.get("epsilon", 0))
    assert len(new) <= 1
    assert len(set(asked)) == len(asked)


def test_a_question_stays_open_until_it_is_answered():
    learner = Learner(GAME.defender_side, budget=3)
    with pytest.raises(InputError, match="no open question"):
        learner.tell("t1")
    play(learner, GAME, most=2)
    question = learner.ask()
    assert coverage_of(GAME.defender_side, question.strategy) == question.coverage
    for nonsense in ("moat", 3, None):
        with pytest.raises(InputError, match="query 3: "):
            learner.tell(nonsense)
    assert learner.ask() is question
    with pytest.raises(UndecidedError, match="query 3 has not been answered"):
        learner.result()
    with pytest.raises(BudgetSpent):
        play(learner, GAME)
    assert learner.queries == 3


def test_a_learner_refuses_the_attackers_payoffs():
    with pytest.raises(InputError, match="defender's side only"):
        Learner(GAME)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda d: d.update(format="exact-ssg/game/1"), "not a transcript"),
        (lambda d: d["game"].update(resources=2), "another game"),
        (lambda d: d.update(queries=None), "'queries' a list"),
        (lambda d: d["queries"].append(d["queries"][0]), "query 5: it repeats"),
        (lambda d: d["queries"][1].update(attacked="moat"), "query 2: unknown target"),
        (lambda d: d["queries"][1].update(coverage=[1, 1, 1]), "query 2: no strategy"),
        (lambda d: d["queries"][1].update(coverage=[0]), "query 2: "),
    ],
)
def test_a_file_that_cannot_be_resumed_is_left_alone(edit, cause, tmp_path):
    path = tmp_path / "run.json"
    play(Learner(GAME.defender_side, transcript=path), GAME, most=4)
    document = json.loads(path.read_text())
    edit(document)
    path.write_text(json.dumps(document))
    with pytest.raises(InputError, match=cause):
        Learner(GAME.defender_side, transcript=path)
    assert json.loads(path.read_text()) == document


def test_a_simulation_does_not_resume_another_attackers_answers(tmp_path):
    learn(load_game("exact-tie"), transcript=tmp_path / "run.json")
    with pytest.raises(InputError, match="another attacker"):
        learn(load_game("near-tie"), transcript=tmp_path / "run.json")


@pytest.mark.parametrize("mode", MODES)
def test_random_answers_are_reported_or_else_fit_an_attacker(mode):
    outcomes = set()
    for seed in range(25):
        rng, game = random.Random(seed), generate(2 + seed % 3, seed=seed)
        learner = Learner(game.defender_side, budget=2000, **mode)
        try:
            while learner.ask():
                learner.tell(rng.choice(game.names))
            assert verify(learner.result().transcript)
        except (AssumptionFailed, InconsistentAnswers) as failure:
            outcomes.add(type(failure))
            with pytest.raises(type(failure)):
                learner.result()
            if isinstance(failure, InconsistentAnswers):
                named = [learner.answers[number - 1] for number in failure.queries]
                with pytest.raises(InconsistentAnswers):
                    linear_attacker({x: game.names.index(name) for x, name in named})
    assert InconsistentAnswers in outcomes


def test_only_linearity_rules_out_a_curved_boundary():
    def answers(boundary):
        points = [(Fraction(i, 10), Fraction(j, 10)) for i in range(11) for j in range(11)]
        return {(x, y): int(y < boundary(x)) for x, y in points}

    straight = answers(lambda x: x / 2 + Fraction(1, 7))
    assert explains(linear_attacker(straight), straight)
    with pytest.raises(AssumptionFailed, match="not within a factor 3/2"):
        linear_attacker(straight, Fraction(3, 2))
    with pytest.raises(InconsistentAnswers) as caught:
        linear_attacker(answers(lambda x: x * x))
    assert len(caught.value.queries) <= 5


@pytest.mark.parametrize(
    ("game", "stated", "cause"),
    [
        (load_game("exact-tie"), Assumptions(), "narrower than the stated width"),
        (crowded_game(3, 0, 1000), Assumptions(denominator=5), "denominators of at most 5"),
        (crowded_game(5, 0, 100), Assumptions(slope_ratio=1), "not within a factor 1"),
    ],
)
def test_an_assumption_that_the_answers_refute_gives_no_result(game, stated, cause):
    learner = Learner(game.defender_side, stated)
    with pytest.raises(AssumptionFailed, match=cause):
        play(learner, game, ties="strong")


@given(st.fractions(0, 3, max_denominator=60), st.integers(1, 80), st.booleans())
def test_bisection_finds_a_fraction_within_the_limit(hidden, limit, ties_go_down):
    def at_most(trial):
        yield trial
        return hidden < trial or (hidden == trial and ties_go_down)

    search = find_fraction(Fraction(0), Fraction(3), limit, at_most)
    try:
        for _ in range(4 * limit.bit_length() + 12):
            next(search)
    except StopIteration as stop:
        assert stop.value == hidden or hidden.denominator > limit >= stop.value.denominator
    except NoSuchFraction:
        assert hidden.denominator > limit
    else:
        pytest.fail("too many comparisons")


def test_saving_can_wait_for_the_end_of_a_block(tmp_path):
    path = tmp_path / "run.json"
    learner = Learner(GAME.defender_side, transcript=path)

    def saved():
        return Learner(GAME.defender_side, transcript=path).queries

    with learner.saving_at_the_end():
        play(learner, GAME, most=3)
        assert saved() == 0
    assert saved() == 3
    play(learner, GAME, most=1)
    assert saved() == 4
