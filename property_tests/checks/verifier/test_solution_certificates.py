import copy
import random
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from checks.verifier import verify
from checks.verifier.solution import limits
from exact import Game, Payoff, Resource, Target, implement, load_game, solve
from exact.formats.documents import digest, game_document
from exact.spaces import comb_sampling
from exact.spaces.schedules import branch_and_bound
from property_tests.solver_games import answer, awkward_game, covering_game
from property_tests.tampering import edits

SAMPLES = Path(__file__).parents[2] / "samples"


def target(name, attacker, defender):
    return Target(name, Payoff(*attacker), Payoff(*defender))


FLAT = Game(
    [target("a", (2, 0), (-9, -8)), target("b", (1, 1), (0, 4)), target("c", (1, 1), (0, 6))],
    [Resource("r", [["a"], ["b", "c"]])],
)
SHARED = Game(
    [target(name, (3, 0), (-i, 1)) for i, name in enumerate("abc")],
    [Resource("left", [["a"], ["b"]]), Resource("right", [["b"], ["c"]])],
)
BRANCHING = covering_game(7, count=2, schedules=7, widths=(3, 4), seed=10)


def certificate_of(kind):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(comb_sampling, "_MOST_DUTIES_IN_A_TUPLE", -1 if kind == "comb" else 1000)
        if kind == "conceded":
            patch.setattr(branch_and_bound, "_MOST_PLAIN_NODES", -1)
            patch.setattr(branch_and_bound, "_FEWEST_UNITS_FOR_AN_LP", 1)
        games = {"flat": FLAT, "comb": SHARED, "tree": BRANCHING, "conceded": BRANCHING}
        return solve(games.get(kind) or load_game(kind)).certificate()


KINDS = ["figure-1", "flat-target", "never-attacked", "flat", "comb", "tree", "conceded"]

# Edits that leave another correct certificate.
AS_GOOD = {
    "flat-target": "$.flat_limits[0].weights - t3",  # t3 needs no coverage
    "never-attacked": "$.minimax.limit.tree[0].conceded",  # one schedule holds t1
    "tree": "$.minimax.limit.tree[6].schedule = 5",  # that tree is complete as well
    "comb": "$.comb[1].offset = '1/1000",  # its stretch of b still misses the other
}


def rejection(certificate):
    verification = verify(certificate)
    assert verification.status == "rejected"
    return verification.reason


@pytest.mark.parametrize("name", ["solution-certificate-1", "solution-certificate-1-comb"])
def test_the_samples_still_verify(name):
    assert verify(SAMPLES / f"{name}.json").valid


def test_the_kinds_cover_the_format():
    assert certificate_of("flat")["flat_limits"]
    assert len(certificate_of("comb")["comb"]) == 2
    assert len(certificate_of("tree")["minimax"]["limit"]["tree"]) > 3
    assert any(s.get("conceded") for s in certificate_of("conceded")["minimax"]["limit"]["tree"])


@pytest.mark.parametrize("kind", KINDS)
def test_every_edit_is_rejected(kind):
    certificate = certificate_of(kind)
    assert verify(certificate).valid
    accepted = [place for place, changed in edits(certificate) if verify(changed).valid]
    assert [p for p in accepted if not p.startswith(AS_GOOD.get(kind, ()))] == []


@pytest.mark.parametrize("kind", KINDS)
def test_with_a_fresh_digest_an_edited_game_passes_only_if_the_answer_is_still_right(kind):
    certificate = certificate_of(kind)
    stated = answer(solve(load_game(certificate["game"])))
    rejected = 0
    for place, game in edits(certificate["game"]):
        if verify({**certificate, "game": game, "game_sha256": digest(game)}).valid:
            assert answer(solve(load_game(game))) == stated, place
        else:
            rejected += 1
    assert rejected


def test_no_subtree_can_be_pruned():
    certificate = certificate_of("tree")
    limit = certificate["minimax"]["limit"]
    whole = limit["tree"]
    claimed = {"bound": limit["at_most"], "conceded": {}}
    for start in range(len(whole)):
        end, pending = start, 1
        while pending:
            pending += 1 if "resource" in whole[end] else -1
            end += 1
        limit["tree"] = whole[:start] + whole[end:]
        assert rejection(certificate)
        if end > start + 1:
            limit["tree"] = [*whole[:start], claimed, *whole[end:]]
            assert "derived" in rejection(certificate)


def test_an_honest_leaf_above_the_limit_is_rejected():
    certificate = certificate_of("tree")
    limit = certificate["minimax"]["limit"]
    everything = sum(map(int, limit["weights"].values()))
    limit["tree"] = [{"bound": str(everything), "conceded": dict.fromkeys(limit["weights"], "1")}]
    assert "is above" in rejection(certificate)


def test_a_share_above_one_is_rejected():
    certificate = certificate_of("figure-1")
    certificate["minimax"]["limit"]["tree"][0]["conceded"] = {"t1": "2"}
    assert "concedes more" in rejection(certificate)


def test_the_proof_of_a_game_with_fewer_units_does_not_carry_over():
    twin = Resource("twin", BRANCHING.resources[0].schedules[::-1])
    game = game_document(Game(BRANCHING.targets, [*BRANCHING.resources, twin]))
    assert "tree" in rejection(
        {**certificate_of("tree"), "game": game, "game_sha256": digest(game)}
    )


def test_only_the_conservative_optimum_passes():
    """Possible strategies, stated truthfully, under the real proof."""
    forged = 0
    for seed in range(250):
        game, rng = awkward_game(seed), random.Random(seed)
        optimum = solve(game)
        for _ in range(4):
            coverage = list(optimum.coverage)
            coverage[rng.randrange(len(coverage))] = Fraction(rng.randint(0, 4), 4)
            strategy, t = implement(game, coverage), rng.randrange(len(coverage))
            if isinstance(strategy, tuple):
                forgery = replace(
                    optimum,
                    value=game.targets[t].defender.at(coverage[t]),
                    attacker_value=game.targets[t].attacker.at(coverage[t]),
                    attacked=game.names[t],
                    coverage=tuple(coverage),
                    strategy=strategy,
                )
                assert verify(forgery.certificate()).valid == (answer(forgery) == answer(optimum))
                forged += answer(forgery) != answer(optimum)
    assert forged > 200


def test_a_comb_may_not_cover_a_target_twice_or_overwork_a_resource():
    certificate = certificate_of("comb")
    overlapping = copy.deepcopy(certificate)
    overlapping["comb"][1]["offset"] = "2/3"
    assert "twice" in rejection(overlapping)
    left, right = certificate["comb"]
    left.update(targets=["a", "b"], lengths=["2/3", "2/3"])
    right.update(targets=["c"], lengths=["2/3"])
    assert "too many units" in rejection(certificate)


def test_a_certificate_is_bound_to_its_game():
    certificate = certificate_of("figure-1")
    assert verify(certificate, game=game_document(load_game("figure-1"))).valid
    assert verify(certificate, game=game_document(load_game("near-tie"))).status == "rejected"


def test_a_tree_past_the_limit_is_undecided(monkeypatch):
    monkeypatch.setattr(limits, "MAX_ADDITIONS", 10)
    assert verify(certificate_of("tree")).status == "undecided"
