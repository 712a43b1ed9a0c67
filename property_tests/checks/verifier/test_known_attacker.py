"""A transcript, held against a game that has the attacker's payoffs."""

from fractions import Fraction

import pytest

from benchmarks.frugal import MILLIONTH, learn_unaided, tie_ridden_game
from checks.verifier import verify
from exact import Game, Payoff, Target, load_game, solve
from exact.formats.documents import defender_side_document, game_document
from exact.learning import Assumptions, Learner, learn
from property_tests.checks.verifier.test_transcript import SAMPLES, fits, with_attacker

FIGURE_1 = load_game("figure-1")


@pytest.mark.parametrize(("suffix", "game"), [("", "figure-1"), ("-exact", "flat-target")])
def test_a_released_transcript_fits_its_game(suffix, game):
    assert verify(SAMPLES / f"transcript-1{suffix}.json", game=game_document(load_game(game))).valid


def test_his_payoffs_leave_nothing_on_trust():
    transcript = learn(FIGURE_1).transcript
    assert verify(transcript, game=game_document(FIGURE_1)).trusted == ()
    side = defender_side_document(FIGURE_1.defender_side)
    assert verify(transcript, game=side).trusted == verify(transcript).trusted != ()


def test_another_attacker_would_not_give_the_answers():
    other = with_attacker(FIGURE_1, [Payoff("1/2", 0), Payoff("1.001", 0)])
    checked = verify(learn(FIGURE_1).transcript, game=game_document(other))
    assert checked.status == "rejected"
    assert "would not answer" in checked.reason


@pytest.mark.parametrize(
    ("stated", "third", "reason"),
    [
        (Assumptions(slope_ratio=10), Payoff(-1, "-1.001"), "slopes differ by a factor 1000"),
        (Assumptions(slope_ratio=10), Payoff(-1, -1), "is flat"),
        (Assumptions(denominator=2), Payoff("-1/7", -1), "denominators reach 7"),
    ],
)
def test_an_assumption_that_no_answer_refutes_is_checked(stated, third, reason):
    game = Game([*FIGURE_1.targets, Target("t3", third, Payoff(-5, -4))], 1)
    transcript = learn_unaided(game, stated).transcript
    assert verify(transcript).valid
    checked = verify(transcript, game=game_document(game))
    assert checked.status == "rejected"
    assert reason in checked.reason


def test_ties_that_are_settled_in_no_fixed_order_are_rejected():
    """He is kind at every tie. But where both targets are equal for her, his choice varies."""
    targets = [Target("a", Payoff(1, 1), Payoff(0, 0)), Target("b", Payoff(1, 1), Payoff(0, 9))]
    game = Game(targets, 1)
    learner = Learner(
        game.defender_side, Assumptions(denominator=1, favourable_ties=True), exact=True
    )
    while question := learner.ask():
        learner.tell("b" if any(question.coverage) else "a")
    checked = verify(learner.result().transcript, game=game_document(game))
    assert checked.status == "rejected"
    assert "fixed order" in checked.reason


def test_a_flat_target_that_was_covered_and_never_attacked_is_warned_of():
    """Its ceiling is wide enough and earns too little, but a flat target may have more."""
    targets = [
        Target("a", Payoff(1, -1), Payoff(-8, 4)),
        Target("b", Payoff(2, 1), Payoff(-8, -2)),
        Target("flat", Payoff(1, 1), Payoff(-4, -1)),
    ]
    game = Game(targets, 2)
    learned = learn_unaided(game)
    assert learned.value < -2 < solve(game).value
    assert "flat" in learned.possible_ties


@pytest.mark.parametrize("stated", [None, Assumptions(denominator=2)])
@pytest.mark.parametrize(
    "seeds", [range(40), pytest.param(range(40, 3000), marks=pytest.mark.deep)]
)
def test_a_wrong_result_is_warned_of_and_never_valid(stated, seeds):
    wrong = silent = 0
    for game in map(tie_ridden_game, seeds):
        if learned := learn_unaided(game, stated):
            valid = verify(learned.transcript, game=game_document(game)).valid
            assert valid == fits(game, learned.transcript), game
            if solve(game).value - learned.value > MILLIONTH:
                assert learned.warnings, game
                assert not valid
                wrong += 1
            silent += not learned.warnings
    assert wrong > len(seeds) / 50
    assert silent > Fraction(len(seeds), 2)
