"""Both engines list the same vertices, and every report says which one ran."""

import random
import subprocess
import sys

import pytest
from flint import fmpz_mat

from checks.claims import decide, implementable
from exact import InputError, load_game, region
from exact.geometry import cddlib, engines
from exact.geometry.polytope import Constraint

WORDS = {"cddlib": "by cddlib", "builtin": "by the built-in double description"}


def require_cddlib():
    pytest.importorskip("cdd", reason="pycddlib is not installed")


@pytest.fixture(params=list(WORDS))
def engine(request, monkeypatch):
    if request.param == "cddlib":
        require_cddlib()
    monkeypatch.setenv(engines.VARIABLE, request.param)
    return request.param


def degenerate_rows(seed):
    """Small entries give repeated rows, flat and empty regions, rays and crowded vertices."""
    rng = random.Random(seed)
    n = rng.randint(1, 5)
    rows = [
        [rng.randint(-1, 3), *(rng.randint(-1, 1) for _ in range(n))]
        for _ in range(rng.randint(n, 3 * n + 2))
    ]
    rows += [[-x for x in row] for row in rows if rng.random() < 0.05]
    return rows if fmpz_mat([row[1:] for row in rows]).rank() == n else degenerate_rows(f"{seed}+")


@pytest.mark.parametrize(
    "seeds", [range(300), pytest.param(range(300, 10_000), marks=pytest.mark.deep)]
)
def test_the_engines_agree_on_degenerate_regions(seeds, monkeypatch):
    require_cddlib()

    def listed(name, rows):
        monkeypatch.setenv(engines.VARIABLE, name)
        return sorted(Constraint.of(generator, 0) for generator in engines.generators(rows))

    for rows in map(degenerate_rows, seeds):
        assert listed("builtin", rows) == listed("cddlib", rows), rows


def test_cddlib_is_the_engine_wherever_it_is_installed(monkeypatch):
    require_cddlib()
    monkeypatch.delenv(engines.VARIABLE, raising=False)
    assert engines.engine() == "cddlib"


def test_everything_runs_without_pycddlib():
    script = (
        "import os, sys; sys.modules['cdd'] = None; os.environ.pop('EXACT_SSG_ENGINE', None)\n"
        "from exact import load_game, region\n"
        "found = region(load_game('figure-1')); print(found.engine, len(found.vertices))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "builtin 3\n"


@pytest.mark.parametrize(
    ("value", "message"), [("cddlib", "is not installed"), ("lrs", "found 'lrs'")]
)
def test_an_engine_that_is_not_there_is_refused(value, message, monkeypatch, run):
    monkeypatch.setattr(cddlib, "is_available", lambda: False)
    monkeypatch.setenv(engines.VARIABLE, value)
    with pytest.raises(InputError, match=message):
        region(load_game("figure-1"))
    for command in (["certify"], ["regions"], ["solve", "--method", "vertices"]):
        result = run(*command, "figure-1")
        assert result.exit_code == 2 and message in result.stderr


@pytest.mark.parametrize("command", [["regions"], ["solve", "--method", "vertices"]])
def test_the_output_names_the_engine(engine, command, run, run_json):
    assert run_json(*command, "figure-1")["engine"] == engine
    assert WORDS[engine] in " ".join(run(*command, "figure-1").stdout.split())


def test_certify_claims_no_independent_check_without_cddlib(
    engine, run, run_json, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    command = ["certify", "figure-1", "--claim", "lemma-1"]
    assert run_json(*command)["engine"] == engine
    text = run(*command, "--report", "page.html").stdout
    for report in (text, (tmp_path / "page.html").read_text()):
        assert WORDS[engine] in report
        assert ("also finds the facets" in report) == (engine == "builtin")


def test_our_engine_does_not_check_the_facets_by_repeating_their_search(engine, monkeypatch):
    used = []
    monkeypatch.setattr(implementable, "_inside_by_duality", lambda *_: used.append(1) or True)
    assert decide(load_game("lemma-1-witness"), "lemma-1").verdict == "holds"
    assert bool(used) == (engine == "cddlib")
