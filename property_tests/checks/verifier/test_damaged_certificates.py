"""Damage never crashes the checker, and never makes it prove something new.

A damaged certificate can still be valid: a claim may be dropped, or a witness may still work.
"""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checks.verifier.files import read_json
from checks.verifier.verification import is_certificate_format, verify
from property_tests.damage import damaged_bytes, damaged_json

SAMPLES = {
    path.name: path
    for path in sorted((Path(__file__).parents[2] / "samples").glob("*.json"))
    if is_certificate_format(json.loads(path.read_bytes()).get("format"))
}


@pytest.fixture(scope="module", params=SAMPLES)
def sound(request):
    content = SAMPLES[request.param].read_bytes()
    assert verify(json.loads(content)).valid
    return content


def statements(document):
    """What a certificate asserts, apart from the evidence for it."""
    if "claims" in document:
        return {(claim["id"], claim["verdict"]) for claim in document["claims"]}
    # Another ε, or the other target of a tie, can be just as true of a transcript.
    stated = document.get("result", document)
    keys = ["value", "coverage"] + (["attacker_value", "attacked"] if stated is document else [])
    return {(key, json.dumps(stated.get(key))) for key in keys}


def check(result, read_damaged, sound):
    assert bool(result.reason) != result.valid == bool(result.proved)
    if result.valid:
        damaged, original = read_damaged(), json.loads(sound)
        assert statements(damaged) <= statements(original)
        for given_fact in ("game", "assumptions", "queries"):
            assert damaged.get(given_fact) == original.get(given_fact)


def test_there_are_samples():
    assert SAMPLES


@settings(max_examples=2 * settings().max_examples)
@given(data=st.data())
def test_damaged_fields(sound, data):
    damaged = data.draw(damaged_json(json.loads(sound)))
    check(verify(damaged), lambda: damaged, sound)


@given(data=st.data())
def test_damaged_files(sound, tmp_path_factory, data):
    path = tmp_path_factory.getbasetemp() / "damaged.json"
    path.write_bytes(data.draw(damaged_bytes(sound)))
    check(verify(path), lambda: read_json(path), sound)
