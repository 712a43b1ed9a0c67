"""A comparison means something only if the peers solve the same problem."""

import shutil

import highspy
import pytest

from benchmarks import __main__ as runner
from benchmarks.measuring import measure
from benchmarks.peers import bayesian, floats, maximal_deployments, rationals
from exact import BayesianSecurityGame, generate, solve
from property_tests.solver_games import scheduled_game

GAMES = [scheduled_game(9, resources=2, schedules=6, widths=(1, 4), seed=s) for s in range(4)]


@pytest.fixture(autouse=True)
def any_number_of_threads():
    """HiGHS refuses a peer that asks for another number of threads than the model before it."""
    highspy.Highs.resetGlobalScheduler(True)


@pytest.mark.parametrize("game", GAMES)
def test_the_peers_find_our_value(game):
    value, listed = solve(game).value, maximal_deployments(game)
    assert floats.column_generation(game) == pytest.approx(float(value))
    assert floats.lp_per_target(game, listed) == pytest.approx(float(value))


@pytest.mark.parametrize("seed", range(3))
def test_the_peers_for_types_find_our_value(seed):
    plain = {"family": "plain", "denominator": 100, "seed": seed}
    guarded = BayesianSecurityGame(generate(4, model="bayesian-security", **plain).types, 2)
    for game in (generate(model="bayesian", **plain), guarded):
        for peer in bayesian.MIXED_INTEGER.values():
            assert peer(game) == pytest.approx(float(solve(game).value), abs=1e-5)
    game = generate(model="normal-form", rows=6, columns=6, **plain)
    assert bayesian.pruned_lps(game) == pytest.approx(float(solve(game).value))


@pytest.mark.parametrize("game", GAMES)
def test_cddlib_finds_our_value(game):
    pytest.importorskip("cdd", reason="pycddlib is not installed")
    assert rationals.cddlib_lp(game, maximal_deployments(game)) == solve(game).value


@pytest.mark.skipif(not shutil.which("esolver"), reason="QSopt_ex is not installed")
def test_qsopt_finds_our_value():
    assert rationals.qsopt_lp(GAMES[0], maximal_deployments(GAMES[0])) == solve(GAMES[0]).value


@pytest.mark.deep
def test_a_peer_is_stopped_at_the_limit():
    assert measure(sum, range(5), limit=1).result == 10
    assert not measure(sum, range(10**12), limit=1).finished


def test_topics_are_the_modules_with_a_main(capsys):
    assert {"solving", "facets"} <= runner.topics().keys()
    assert runner.main(["measuring"]) == 2
    assert "solving" in capsys.readouterr().err
