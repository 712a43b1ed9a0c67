"""`certify --all`: one game stands for each game of the class, and gets the same verdicts."""

import itertools
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

from checks.certification.exhaustive import representatives
from checks.claims.registry import CLAIMS, decide_on
from checks.claims.study import Study
from exact import Game, Payoff, Precision, Resource, Target
from exact.geometry.deployments import members, pure_strategies

DECIDED = [claim for claim in CLAIMS.values() if claim.decided_on == "all_points"]


def falling(a):
    """Written another way than in the source: from both payoffs, on a grid that holds them all."""
    grid = [F(i, 6) for i in range(-6, 7)]
    pairs = ((u, c) for u in grid for c in grid if c < u)
    return [Payoff(u, c) for u, c in pairs if max(u.denominator, (u - c).denominator) <= a]


def shape(game):
    """What is left of a game once its order, its resources' names and the defender are dropped."""
    sets = [list(members(mask)) for mask in pure_strategies(game.defender_side)]
    return Precision.of(game).a, min(
        (
            tuple(
                (game.targets[i].attacker.uncovered, game.targets[i].attacker.covered)
                for i in order
            ),
            tuple(sorted(sum(1 << order.index(i) for i in covered) for covered in sets)),
        )
        for order in itertools.permutations(range(len(game.targets)))
    )


@pytest.mark.parametrize(("n", "a"), [(1, 3), (2, 2), (3, 1)])
def test_each_game_is_there_exactly_once(n, a):
    names = [f"t{i}" for i in range(n)]
    schedules = [s for size in range(n) for s in itertools.combinations(names, size + 1)]
    antichains = [
        chosen
        for size in range(n + 1)
        for chosen in itertools.combinations(schedules, size)
        if not any(set(s) < set(t) for s in chosen for t in chosen)
    ]
    expected = {
        shape(Game(map(Target, names, attacker, [Payoff(0, F(1, q))] * n), [Resource("r", chosen)]))
        for attacker in itertools.product(falling(a), repeat=n)
        for chosen in antichains
        for q in range(1, a + 1)
    }
    assert sorted(shape(entry.game()) for entry in representatives(n, n, a)) == sorted(expected)


@pytest.mark.parametrize(("n", "families"), [(1, 2), (2, 4), (3, 9), (4, 29)])
def test_the_resources_are_counted_by_dedekinds_numbers_up_to_order(n, families):
    assert len({entry.schedules for entry in representatives(n, n, 1)}) == families


@pytest.fixture(scope="module")
def by_shape():
    return {shape(game := entry.game()): game for entry in representatives(2, 2, 3)}


@given(st.data())
def test_a_game_with_any_defender_and_resources_fares_like_its_representative(by_shape, data):
    payoffs = st.lists(st.sampled_from(falling(3)), min_size=2, max_size=2)
    defender = [Payoff(-p.uncovered, -p.covered) for p in data.draw(payoffs)]
    schedules = st.lists(st.sampled_from([["x"], ["y"], ["x", "y"]]), max_size=2, unique_by=tuple)
    resources = [
        Resource(name, data.draw(schedules), data.draw(st.integers(0, 2))) for name in "rs"
    ]
    game = Game(map(Target, "xy", data.draw(payoffs), defender), resources)
    own, stand_in = Study(game), Study(by_shape[shape(game)])
    for claim in DECIDED:
        assert decide_on(own, claim).verdict == decide_on(stand_in, claim).verdict, claim.id


def test_the_command_says_what_is_decided_for_the_class_and_resumes(
    run, run_json, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    arguments = ["certify", "--all", "--targets", 2, "--denominator", 1, "--out", "out"]
    arguments += ["--claim", "lemma-8", "--claim", "lemma-11-queries"]
    report = run_json(*arguments)
    assert (report["games"], report["class"]) == (27, {"targets": [2], "denominator": 1})
    assert [entry["decided_for_class"] for entry in report["claims"].values()] == [True, False]
    assert run_json("verify", "out")["valid"]
    monkeypatch.setattr(Study, "__init__", None)  # nothing is decided twice
    text = run(*arguments, "--junit", "r.xml").stdout
    assert "1 of 2 claims are decided for that whole class" in text
    assert (tmp_path / "r.xml").read_text().count("decided for every game of this size") == 1


def test_a_class_with_an_undecided_game_is_not_decided(run_json, monkeypatch):
    monkeypatch.setattr("exact.limits.MAX_ENUMERATED_TARGETS", 1)
    arguments = ["--all", "--targets", "1-2", "--denominator", 1, "--claim", "lemma-4"]
    entry = run_json("certify", *arguments, exit_code=3)["claims"]["lemma-4"]
    assert (entry["holds"], entry["undecided"], entry["decided_for_class"]) == (6, 27, False)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--targets 2", "needs both --targets and --denominator"),
        ("--targets 2 --denominator 1 figure-1", "takes no GAME"),
        ("--targets 2 --denominator 1 --games 5", "takes no --games"),
        ("--targets 2 --denominator 1 --family ties", "takes no --family"),
        ("--targets 6 --denominator 1", "at most 5 targets"),
        ("--targets 4 --denominator 3", "lower --targets or --denominator"),
    ],
)
def test_bad_usage(run, arguments, message):
    result = run("certify", "--all", *arguments.split())
    assert (result.exit_code, result.stdout, message in result.stderr) == (2, "", True)
