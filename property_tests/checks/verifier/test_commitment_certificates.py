import json
from fractions import Fraction as F
from pathlib import Path

import pytest

from checks.verifier import verify
from checks.verifier.game import digest
from exact import FollowerType, Game, NormalFormGame, Resource, generate, load_game, solve
from exact.deadline import Deadline
from exact.formats.commitments import outcome_fields
from exact.formats.documents import game_document
from exact.solvers.response_tree import search
from property_tests.tampering import edits
from property_tests.typed_games import TINY, brute_force, matrix_game, security_game

SAMPLES = sorted((Path(__file__).parents[2] / "samples").glob("commitment-certificate-1*.json"))


def sealed(certificate):
    """With digests that match, so that only the mathematics can reject it."""
    proof = {key: certificate[key] for key in ("mixes", "tree")}
    return certificate | {"game_sha256": digest(certificate["game"]), "proof_sha256": digest(proof)}


def whole_schedules():
    game = load_game("subsets-matter")
    return Game(game.targets, [Resource("r1", game.resources[0].schedules, subsets=False)])


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_every_edit_is_rejected(sample):
    certificate = json.loads(sample.read_text())
    assert verify(certificate).valid
    for place, edited in edits(certificate):
        assert verify(edited).status in ("rejected", "unreadable"), place


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_an_edit_with_fresh_digests_passes_only_if_it_is_still_true(sample):
    certificate = json.loads(sample.read_text())
    for key in ("game", "mixes", "tree"):
        for place, edited in edits(certificate[key]):
            if verify(sealed(certificate | {key: edited})).valid and key == "game":
                assert brute_force(load_game(edited)) == F(certificate["value"]), place


@pytest.mark.parametrize("make", [matrix_game, security_game])
def test_a_worse_strategy_cannot_borrow_the_tree(monkeypatch, make):
    """Each leaf is closed against the value, so the optimum's own leaf must fail for any less."""
    monkeypatch.setattr(search, "_MOST_WORK_WITHOUT_FLOATS", 0)
    forged = 0
    for game in map(make, range(24)):
        best, start = solve(game), search.ResponseTree(game, Deadline()).best()
        if start.value < best.value:
            forged += 1
            answer = outcome_fields(start, compact=True)
            certificate = {k: v for k, v in best.certificate().items() if k != "comb"}
            assert "it allows a value" in verify(certificate | answer).reason
    assert forged >= 5


@pytest.fixture
def near_miss():
    """The claim that the leader gets 0, where a tie gives her 9; and a leaf with no multipliers."""

    def game(gap):
        follower = [[2, 0, 1 - gap], [0, 2, 1 - gap]]
        return NormalFormGame([FollowerType("k", 1, [[0, 0, 9]] * 2, follower)])

    certificate = solve(game(TINY)).certificate() | {"game": game_document(game(0))}
    empty = {key: [] for key in ("types", "actions", "rivals", "multipliers")}
    return certificate, {"leader_weight": "1", **empty, "prices": [[]], "limit": None}


def test_forged_trees_are_rejected(near_miss):
    certificate, leaf = near_miss
    third = {"type": 0, "action": 2}

    def weighted(*multipliers, action=2, rivals=(0, 1), weight="0"):
        columns = {"types": [0, 0], "actions": [action] * 2, "rivals": list(rivals)}
        return leaf | columns | {"leader_weight": weight, "multipliers": list(multipliers)}

    for tree, reason in [
        (certificate["tree"], "does not show that its case is empty"),
        ([], "a case is missing"),
        ([leaf], "allows a value of 9"),
        ([third], "a case is missing"),
        ([third, third, leaf], "already decided"),
        ([{"type": 1, "action": 0}], "no such action"),
        ([leaf | {"leader_weight": "0"}], "does not show that its case is empty"),
        ([third, leaf | {"leader_weight": "-1"}, leaf], "not positive"),
        ([third, weighted("1", "-9"), leaf], "not positive"),
        ([third, weighted("1", "1"), leaf], "does not show that its case is empty"),
        ([third, weighted("1", "1", action=0), leaf], "no action that is left"),
        ([third, weighted("1", "1", rivals=(0, 3)), leaf], "no action that is left"),
        ([third, weighted("1", "1", rivals=(0, -1)), leaf], "expected positions"),
        ([third, weighted("1", "1/2"), leaf], "expected whole numbers"),
        ([leaf | {"prices": [["-9", "-9"]]}], "allows a value of 9"),
        ([leaf | {"prices": [["-9"]]}], "a price for each coordinate"),
        ([leaf | {"prices": []}], "0 entries, expected 1"),
        ([leaf | {"limit": {}}], "no deployments"),
    ]:
        assert reason in verify(sealed(certificate | {"tree": tree})).reason, tree


@pytest.mark.parametrize(
    ("mix", "reason"),
    [
        (["1", "1", "0"], "does not show that its case is empty"),
        (["1", "1", "-3"], "a weight is negative"),
        (["1", "1"], "a weight for each action"),
        ([], "no action that is left"),
    ],
)
def test_a_forged_mix_is_rejected(near_miss, mix, reason):
    certificate, leaf = near_miss
    mixed = {
        "leader_weight": "0",
        "types": [0],
        "actions": [2],
        "rivals": [3],
        "multipliers": ["1"],
    }
    forged = certificate | {"mixes": [mix], "tree": [{"type": 0, "action": 2}, leaf | mixed, leaf]}
    assert reason in verify(sealed(forged)).reason


def test_no_proof_crosses_between_subsets_and_whole_schedules():
    subsets, whole = load_game("subsets-matter"), whole_schedules()
    for solved, other, reason in [
        (subsets, whole, "this kind of certificate needs subsets"),
        (whole, subsets, "tree["),
    ]:
        certificate = solve(solved).certificate()
        assert "resources differ" in verify(certificate, game=game_document(other)).reason
        swapped = certificate | {"game": game_document(other)}
        swapped["game_sha256"] = digest(swapped["game"])
        assert reason in verify(swapped).reason


@pytest.mark.parametrize(
    ("duties", "reason"), [([["t1"]], "no such schedule"), ([], "runs none of its schedules")]
)
def test_a_unit_must_run_a_whole_schedule(duties, reason):
    certificate = solve(whole_schedules()).certificate()
    covered = [name for duty in duties for name in duty]
    certificate["strategy"][0] |= {"covered": covered, "assignment": {"r1": duties}}
    assert reason in verify(certificate).reason


@pytest.mark.parametrize("model", ["bayesian", "bayesian-security"])
def test_the_given_game_must_be_the_certified_one(model):
    game = generate(model=model, types=2, seed=3)
    certificate, written = solve(game).certificate(), game_document(game)
    assert verify(certificate, game=written).valid
    for place, edited in edits(written["types"]):
        if not place.startswith(("$[0].name = 'k", "$[1].name = 'k")):
            assert not verify(certificate, game=written | {"types": edited}), place


def test_a_proof_with_one_case_does_not_count_its_cases():
    game = NormalFormGame([FollowerType("k1", 1, [[1], [2]], [[0], [0]])])
    assert verify(solve(game).certificate()).proved[1] == "no strategy earns more"
