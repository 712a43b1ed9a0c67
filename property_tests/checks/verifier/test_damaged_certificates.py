"""Damage never crashes the checker, and never makes it prove something new.

A damaged certificate can still be valid: a claim may be dropped, or a witness may still work.
"""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from checks.verifier import is_certificate_format, verify
from property_tests.damage import damaged_bytes, damaged_json

SAMPLES = {
    path.name: path
    for path in sorted((Path(__file__).parents[2] / "samples").glob("*.json"))
    if is_certificate_format(json.loads(path.read_bytes()).get("format"))
}


@pytest.fixture(scope="module", params=SAMPLES)
def sample(request):
    content = SAMPLES[request.param].read_bytes()
    sound = verify(json.loads(content))
    assert sound.valid and sound.proved
    return content, sound


def check(result, sound):
    assert bool(result.reason) != result.valid
    assert set(result.proved) <= set(sound.proved)


def test_there_are_samples():
    assert SAMPLES


@settings(max_examples=2 * settings().max_examples)
@given(data=st.data())
def test_damaged_fields(sample, data):
    content, sound = sample
    original = json.loads(content)
    damaged = data.draw(damaged_json(original))
    result = verify(damaged)
    check(result, sound)
    assert not result.valid or damaged["game"] == original["game"]


@given(data=st.data())
def test_damaged_files(sample, tmp_path_factory, data):
    content, sound = sample
    path = tmp_path_factory.getbasetemp() / "damaged.json"
    path.write_bytes(data.draw(damaged_bytes(content)))
    check(verify(path), sound)
