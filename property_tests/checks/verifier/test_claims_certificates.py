import copy
import json
from pathlib import Path

import pytest
from hypothesis import given

from checks.certification.certificates import certificate_for
from checks.claims import CLAIM_IDS
from checks.strategies import games
from checks.verifier import polytopes, verify
from exact import generate, load_game
from exact.formats.documents import digest
from exact.generators import FAMILIES
from exact.geometry.regions import Regions
from exact.rational import from_point
from property_tests.tampering import edits

LEMMAS = CLAIM_IDS[: CLAIM_IDS.index("lemma-10") + 1]
SAMPLE = Path(__file__).parents[2] / "samples" / "claims-certificate-1.json"


def assert_valid_in_full(game):
    verification = verify(json.loads(json.dumps(certificate_for(game, LEMMAS))))
    assert (verification.status, verification.reason, verification.trusted) == ("valid", "", ())
    assert len(verification.proved) == len(LEMMAS)


@given(games(allow_flat=True) | games())
def test_every_verdict_is_confirmed(game):
    assert_valid_in_full(game)


@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_is_confirmed(family):
    for targets in (1, 2, 3, 5):
        assert_valid_in_full(generate(targets, seed=1, family=family))


def test_the_saved_sample_still_verifies():
    assert "lemma-9 refuted" in verify(SAMPLE).proved


@given(games(max_targets=5))
def test_the_checkers_own_enumeration_agrees_with_the_engine(game):
    region = Regions(game).polytope(0, 0)
    found = polytopes.Enumerator().vertices([polytopes.Row(*row) for row in region.rows])
    assert sorted(found) == list(map(from_point, region.vertices))


@pytest.mark.parametrize(
    ("game", "claims"),
    [
        (load_game("lemma-9-witness"), LEMMAS),
        (load_game("exact-tie"), LEMMAS),
        (load_game("flat-target"), LEMMAS),
        (generate(3, seed=1, family="odd-cycles"), LEMMAS),
        (generate(3, seed=1, family="uncoverable"), LEMMAS),
    ],
)
def test_tampering_with_any_field_is_rejected(game, claims):
    certificate = certificate_for(game, claims)
    proved = set(verify(certificate).proved)
    for place, tampered in edits(certificate):
        # Only leaving a claim out is allowed: that proves less, and says nothing false.
        verification = verify(tampered)
        assert not verification.valid or set(verification.proved) < proved, place


@pytest.mark.parametrize("name", ["figure-1", "lemma-9-witness", "exact-tie", "flat-target"])
def test_no_other_verdict_is_accepted_with_any_evidence(name):
    certificate = certificate_for(load_game(name), LEMMAS)
    elsewhere = certificate_for(load_game("lemma-9-witness"), LEMMAS)["claims"]
    for entry in certificate["claims"]:
        for verdict in {"holds", "refuted", "not_applicable"} - {entry["verdict"]}:
            for evidence in ({}, entry["evidence"], *(other["evidence"] for other in elsewhere)):
                forged = {"id": entry["id"], "verdict": verdict, "evidence": evidence}
                assert verify({**certificate, "claims": [forged]}).status == "rejected", forged


def test_a_counterexample_does_not_carry_over_to_another_game():
    certificate = certificate_for(load_game("lemma-9-witness"), ["lemma-9"])
    certificate["game"]["targets"][0]["attacker"]["covered"] = "5/7"
    certificate["game_sha256"] = digest(certificate["game"])
    assert verify(certificate).reason.startswith("lemma-9: ")


def test_lemma_1s_counterexample_is_checked_in_full():
    certificate = certificate_for(load_game("lemma-1-witness"), ["lemma-1-count"])
    assert (verify(certificate).proved, verify(certificate).trusted) == (
        ("lemma-1-count refuted",),
        (),
    )
    miscounted = copy.deepcopy(certificate)
    miscounted["claims"][0]["evidence"]["halfspaces"] = 74
    assert "stated 74, derived 73, difference 1" in verify(miscounted).reason
    del certificate["facets"][5]
    assert "a facet of P is missing" in verify(certificate).reason


def test_what_is_too_large_to_derive_is_declared_and_never_proves_a_counterexample(monkeypatch):
    holds = certificate_for(generate(4, seed=1, family="plain"), ["lemma-4", "lemma-10"])
    refuted = certificate_for(load_game("lemma-9-witness"), ["lemma-9"])
    monkeypatch.setattr(polytopes, "MAX_STEPS", 0)
    assert verify(holds).valid
    assert [line.split()[0] for line in verify(holds).trusted] == ["lemma-10's", "that"]
    assert verify(refuted).status == "undecided"
    holds["facets"][0]["at_most"] = "7"
    assert "not a facet" in verify(holds).reason
