"""Games in normal form, Bayesian security games and whole schedules, as data."""

from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from exact import (
    AttackerType,
    BayesianSecurityGame,
    FollowerType,
    Game,
    InputError,
    NormalFormGame,
    Payoff,
    Resource,
    Target,
    UndecidedError,
    limits,
    load_game,
    normal_form,
)
from exact.geometry.deployments import pure_strategies
from exact.model.commitment import followers, require_paper_model
from property_tests.typed_games import leader_value

A, B, C = (Target(name, Payoff(k, 0), Payoff(-k, 0)) for k, name in enumerate("abc", 1))
SQUARE = [[1, 2], [3, 4]]


def column(name, probability, rows=2):
    return FollowerType(name, probability, [[0]] * rows, [[0]] * rows)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: FollowerType("k", 1, [[1, 2], [3]], SQUARE), r"'k': leader_payoffs\[1\]: the row"),
        (lambda: FollowerType("k", 1, SQUARE, [[1, 2]]), "is 2×2 but follower_payoffs is 1×2"),
        (lambda: FollowerType("k", 1, [[]], [[]]), "the matrix is empty"),
        (lambda: FollowerType("k", 1, ["12", "34"], SQUARE), r"\[0\]: expected a list"),
        (lambda: FollowerType("k", 1, SQUARE, [[1, 2], [0.1, 4]]), r"\[1\]\[0\]: the float"),
        (lambda: FollowerType("k", -1, SQUARE, SQUARE), "probability: must be from 0 to 1"),
        (lambda: FollowerType("k", 1, SQUARE, SQUARE, ["x"]), r"each column \(2\), found 1"),
        (lambda: FollowerType("k", 1, SQUARE, SQUARE, ["x", "x"]), "duplicate column name 'x'"),
        (lambda: NormalFormGame([]), "at least one type"),
        (lambda: NormalFormGame([SQUARE]), r"types\[0\]: expected FollowerType"),
        (lambda: NormalFormGame([column("j", "1/2"), column("k", "1/3")]), "sum to 5/6, not 1$"),
        (lambda: NormalFormGame([column(k, "0.333") for k in "ijk"]), "off by 1/1000"),
        (lambda: NormalFormGame([column("k", 1), column("k", 0)]), "duplicate type name"),
        (lambda: NormalFormGame([column("j", 1), column("k", 0, 3)]), "'k' is 3×1 but type 'j'"),
        (lambda: NormalFormGame([column("k", 1)], "ab"), "leader: expected a list"),
        (lambda: AttackerType("k", 1, [A, A]), "type 'k': duplicate target name 'a'"),
        (lambda: AttackerType("k", 1, []), "at least one target"),
        (
            lambda: BayesianSecurityGame(
                [AttackerType("j", 1, [A, B]), AttackerType("k", 0, [A, C])], 1
            ),
            "type 'k' lacks the target 'b' and has an extra target 'c'",
        ),
        (
            lambda: BayesianSecurityGame([AttackerType("j", 1, [A])], [Resource("r", [["z"]])]),
            "unknown target 'z'",
        ),
        (lambda: Resource("r", [], 1, subsets=False), "list \\[\\] to let it stay home"),
        (lambda: Resource("r", [["a"]], 1, subsets="no"), "subsets must be true or false"),
    ],
)
def test_a_wrong_game_is_refused_with_the_place(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_sizes_are_limited(monkeypatch):
    monkeypatch.setattr(limits, "MAX_PAYOFF_CELLS", 3)
    with pytest.raises(InputError, match="more than 3 pairs"):
        NormalFormGame([column("j", 1), column("k", 0)])
    with pytest.raises(InputError, match="more than 3 pairs"):
        BayesianSecurityGame([AttackerType(k, "1/2", [A, B]) for k in "jk"], 1)
    with pytest.raises(UndecidedError, match="too many to list"):
        normal_form(Game([A, B], 1))
    monkeypatch.setattr(limits, "MAX_TYPES", 1)
    with pytest.raises(InputError, match="more than 1 types"):
        NormalFormGame([column("j", 1), column("k", 0)])


def test_targets_are_matched_by_name():
    game = BayesianSecurityGame([AttackerType("j", 1, [A, B]), AttackerType("k", 0, [B, A])], 1)
    assert game.types[1].targets == (A, B)


def test_a_tie_goes_to_the_leader():
    game = NormalFormGame([FollowerType("k", 1, [[2, 4], [1, 3]], [[1, 0], [0, 1]])])
    half = Fraction(1, 2)
    assert followers(game)[0].response([half, half]).name == "c2"
    assert leader_value(game, [half, half]) == Fraction(7, 2)


def test_the_normal_form_of_figure_1():
    (attacker,) = normal_form(load_game("figure-1")).types
    half = Fraction(1, 2)
    assert attacker.follower_payoffs == ((half, 1), (0, 1), (half, 0))
    assert attacker.leader_payoffs == ((-half, -1), (0, -1), (-half, 0))


SCHEDULES = st.lists(st.sets(st.sampled_from("abc")).map(sorted), min_size=1, max_size=3)


@given(st.lists(st.tuples(SCHEDULES, st.integers(0, 2), st.booleans()), max_size=2))
def test_the_pure_strategies_are_all_choices_of_the_units(kinds):
    resources = [Resource(f"r{i}", *kind) for i, kind in enumerate(kinds)]
    menus = []
    for resource in resources:
        whole = {sum(1 << "abc".index(t) for t in schedule) for schedule in resource.schedules}
        menus.append({s & part for s in whole for part in range(8)} if resource.subsets else whole)
    expected = {0}
    for resource, menu in zip(resources, menus, strict=True):
        for _ in range(resource.count):
            expected = {covered | s for covered, s in product(expected, menu)}
    assert pure_strategies(Game([A, B, C], resources).defender_side) == expected


def test_only_the_papers_model_passes_its_guard():
    require_paper_model(Game([A], [Resource("r", [["a"]], 0, subsets=False)]), "this")
    for game, reason in [
        (Game([A], [Resource("r", [["a"]], subsets=False)]), "'r' runs whole schedules"),
        (BayesianSecurityGame([AttackerType("k", 1, [A])], 1), "attacker types"),
        (NormalFormGame([column("k", 1)]), "normal form"),
    ]:
        with pytest.raises(InputError, match=f"this needs a security game .*{reason}"):
            require_paper_model(game, "this")
