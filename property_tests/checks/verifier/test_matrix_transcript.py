"""No edit makes a matrix game's transcript prove something false."""

import json
from pathlib import Path

import pytest

from checks.verifier import verify
from exact import LeaderSide
from exact.formats.documents import digest, game_document, leader_side_document
from exact.learning import AssumptionFailed, MatrixLearner
from exact.learning.normal_form.fitting import Fit
from property_tests.matrix_games import brute_force, follower, matrix_game, play
from property_tests.tampering import edits

SAMPLE = Path(__file__).parents[2] / "samples" / "matrix-transcript-1.json"
# The third action is best only at (1/2, 1/2), on a tie, and is the leader's favourite.
HERS, HIS = [[2, 4, 6], [1, 3, 5]], [[2, 0, 1], [0, 2, 1]]
GAME = matrix_game(HERS, HIS)


def sample():
    return json.loads(SAMPLE.read_text())


def resealed(transcript, **changes):
    """As a forger would leave it, with the digest made to fit."""
    forged = transcript | changes
    evidence = {key: forged[key] for key in ("assumptions", "queries")}
    return forged | {"result": forged["result"] | {"evidence_sha256": digest(evidence)}}


def assuming(transcript, **changes):
    return resealed(transcript, assumptions=transcript["assumptions"] | changes)


def test_the_sample_verifies_and_resumes(tmp_path):
    checked = verify(SAMPLE)
    assert checked.valid and "earns the leader 11/2 with 'c3'" in checked.proved[0]
    (copy := tmp_path / "run.json").write_text(SAMPLE.read_text())
    assert MatrixLearner(GAME.leader_side, 2, transcript=copy).queries == len(sample()["queries"])


@pytest.mark.parametrize("favourable", [True, False])
def test_the_checker_trusts_what_the_learner_assumes(favourable):
    hers, his = [[2, 4], [1, 3]], [[1, 0], [0, 1]]
    result = play(hers, follower(hers, his), 7, favourable_ties=favourable)
    game = matrix_game(hers, his)
    assert verify(result.transcript).trusted == result.assumptions
    assert verify(result.transcript, game=leader_side_document(game.leader_side)).trusted
    checked = verify(result.transcript, game=game_document(game))
    assert checked.valid and not checked.trusted


def test_every_edit_is_rejected():
    # Query 4 is close enough to the vertex (1, 0) to stand in for query 3, so that proof is right.
    accepted = [place for place, edited in edits(sample()) if verify(edited)]
    assert accepted == ["$.proof.regions.c1[1] = 4"]


def test_every_changed_answer_is_rejected_though_the_digest_fits():
    transcript = sample()
    for i, query in enumerate(transcript["queries"]):
        for name in {"c1", "c2", "c3"} - {query["response"]}:
            queries = list(transcript["queries"])
            queries[i] = query | {"response": name}
            assert verify(resealed(transcript, queries=queries)).status == "rejected", (i, name)


def test_the_answers_do_not_prove_it_for_a_larger_bound():
    assert "too far from its vertex" in verify(assuming(sample(), denominator="1000")).reason
    assert "within the bound" in verify(assuming(sample(), denominator="1")).reason


def test_a_region_cannot_be_left_out():
    transcript = sample()
    proof = transcript["proof"] | {"regions": {"c1": transcript["proof"]["regions"]["c1"]}}
    assert "too far from its vertex" in verify(transcript | {"proof": proof}).reason


def test_a_lesser_result_is_not_the_optimum():
    result = sample()["result"] | {
        "strategy": ["0", "1"],
        "response": "c2",
        "value": "3",
        "earned": "3",
    }
    assert "against the proof's optimum" in verify(sample() | {"result": result}).reason


def test_a_tie_cannot_be_hidden_by_dropping_its_query():
    transcript = sample()
    tie = next(i for i, query in enumerate(transcript["queries"]) if query["response"] == "c3")
    queries = list(transcript["queries"])
    queries[tie] = {"strategy": ["1/9", "8/9"], "response": "c2"}
    result = transcript["result"] | {
        "strategy": ["0", "1"],
        "response": "c2",
        "value": "3",
        "earned": "3",
    }
    assert "never asked" in verify(resealed(transcript, queries=queries, result=result)).reason


def test_an_optimum_on_a_tie_needs_every_tie_to_go_to_the_leader():
    transcript = assuming(sample(), favourable_ties=False)
    assert verify(transcript, game=game_document(GAME))
    # A fourth action ties with the first at (1, 0), where the answer was c1 and not her best, c4.
    hers, his = [[2, 4, 6, 3], [1, 3, 5, 0]], [[2, 0, 1, 2], [0, 2, 1, -2]]
    kind, game = follower(hers, his), matrix_game(hers, his)
    run = play(hers, lambda x: "c1" if x == (1, 0) else kind(x), 2).transcript
    assert verify(run) and "about ties is false" in verify(run, game=game_document(game)).reason
    proof = run["proof"] | {"follower_payoffs": [list(map(str, row)) for row in his]}
    assert "if ties go to the leader" in verify(run | {"proof": proof}).reason


def test_a_given_game_is_held_to_the_answers_and_the_assumptions():
    def reason(transcript, hers=HERS, his=HIS):
        return verify(transcript, game=game_document(matrix_game(hers, his))).reason

    assert reason(sample()) == ""
    assert "leader's payoffs differ" in reason(sample(), hers=HIS)
    assert "would not answer" in reason(sample(), his=[[2, 0, 0], [0, 2, 0]])
    assert "his common denominator is 3" in reason(sample(), his=[[3, 1, 2], [1, 3, 2]])
    # A follower who takes the first of tied actions never shows the third.
    shy = play(HERS, follower(HERS, HIS, 0), 2).transcript
    assert verify(shy) and shy["result"]["value"] == "7/2"
    assert "only a tie reaches the optimum 11/2" in reason(shy)
    never = [[2, 0, 0], [0, 2, 0]]
    kind = play(HERS, follower(HERS, never), 2, favourable_ties=True).transcript
    assert "would not answer 'c2' if ties go to the leader" in reason(kind)


@pytest.mark.parametrize(
    ("hers", "his", "bound", "extra"),
    [
        # No columns that differ within the bound switch at 999/1999. So his are equal, and she
        # could have 1000.
        ([[1000, 0], [0, 999]], [[0, 0], [0, 0]], 1, []),
        # He once answers c2 on the edge between two rows. So it is best on all of that edge.
        ([[0, 9], [0, 9], [1, 0]], [[1, 1], [1, 1], [1, 0]], 1, [(["1/2", "1/2", "0"], "c2")]),
    ],
)
def test_no_result_stands_that_its_own_answers_refute(
    monkeypatch, tmp_path, hers, his, bound, extra
):
    path, respond = tmp_path / "run.json", follower(hers, his, -1)
    MatrixLearner(LeaderSide(hers), bound, transcript=path)
    saved = [{"strategy": strategy, "response": response} for strategy, response in extra]
    path.write_text(json.dumps(json.loads(path.read_text()) | {"queries": saved}))
    with pytest.raises(AssumptionFailed, match="settled one against her"):
        play(hers, respond, bound, transcript=path)

    def fit_to_any_optimum(search, answers, duplicates, favourable, optimum):
        return Fit(search, answers, duplicates, favourable, None)

    monkeypatch.setattr("exact.learning.normal_form.learner.Fit", fit_to_any_optimum)
    careless = play(hers, respond, bound, transcript=path)
    assert careless.value < brute_force(hers, his)
    assert "a tie earns the leader more" in verify(careless.transcript).reason
