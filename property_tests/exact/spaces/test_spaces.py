"""The three jobs of every space, against listed pure strategies and the independent checker."""

import random
from contextlib import suppress
from dataclasses import replace

import pytest
from flint import fmpq

from checks.verifier.game import read_game
from checks.verifier.reading import Rejected
from checks.verifier.solution.limits import Limits
from exact import DefenderSide, FollowerType, NormalFormGame, Payoff, Resource
from exact.formats.documents import defender_side_document
from exact.formats.solutions import limit_document
from exact.geometry.deployments import pure_strategies
from exact.lp.basis import BasisMatrix
from exact.rational import from_fmpq, from_point
from exact.spaces import Limit, Ray, paper_space, strategy_space
from exact.spaces.limits import Leaf, ScheduleBranch, TargetBranch
from exact.spaces.schedules import branch_and_bound, float_master
from exact.spaces.schedules.local_search import LocalSearch
from exact.spaces.schedules.nodes import Node
from exact.spaces.schedules.pools import Column, pools_of
from property_tests.solver_games import assert_implements, awkward_game, scheduled_game
from property_tests.tampering import edits


def with_whole_schedules(side, rng, share):
    resources = [
        Resource(r.name, r.schedules, r.count, not r.schedules or rng.random() >= share)
        for r in side.resources
    ]
    return replace(side, resources=tuple(resources))


def awkward_side(seed):
    """Resources that cover subsets, run whole schedules, or both."""
    rng = random.Random(seed)
    side = awkward_game(seed, most_targets=7, widths=(1, 2, 3, 4)).defender_side
    if seed % 5 == 0:
        side = scheduled_game(7, resources=2, count=2, schedules=6, widths=(1, 4), seed=seed)
        side = side.defender_side
    return with_whole_schedules(side, rng, rng.choice([0, 0.5, 1]))


def checker(side):
    return Limits(
        read_game(defender_side_document(side), with_attacker=False, whole_schedules=True)
    )


def assert_proved(side, limit):
    proved = checker(side).proved(limit_document(side, limit), "limit", signed=True)
    assert proved == (limit.weights, limit.at_most)


def heaviest(side, weights):
    return max(
        sum(w for t, w in weights.items() if mask >> t & 1) for mask in pure_strategies(side)
    )


def poor_local_search(self, weights, start=None):
    duties = [(p, min(pool.schedules)) for p, pool in enumerate(self._pools) if pool.whole]
    return Column.of(self._pools, duties, weights)


@pytest.fixture(params=["plain", "no local search", "floats"])
def variant(request, monkeypatch):
    if request.param != "plain":
        monkeypatch.setattr(branch_and_bound, "_MOST_TARGETS_TO_BRANCH_ON", 1)
    if request.param == "no local search":
        monkeypatch.setattr(LocalSearch, "improve", poor_local_search)
    if request.param == "floats":
        monkeypatch.setattr(float_master, "MOST_TARGETS_WITHOUT_FLOATS", 0)
        monkeypatch.setattr(branch_and_bound, "_MOST_PLAIN_NODES", -1)
        monkeypatch.setattr(branch_and_bound, "_FEWEST_UNITS_FOR_AN_LP", 1)


SEEDS = [range(100), pytest.param(range(100, 1500), marks=pytest.mark.deep)]


@pytest.mark.parametrize("seeds", SEEDS)
def test_maximise_finds_and_proves_the_heaviest_deployment(variant, seeds):
    for seed in seeds:
        side, rng = awkward_side(seed), random.Random(seed)
        space = strategy_space(side)
        for least, most in ((-9, 9), (0, 3), (-3, 0), (-1, 10**30)):
            weights = {t: rng.randint(least, most) for t in range(space.dimension)}
            value, vertex, limit = space.maximise(weights)
            assert value == limit.at_most == heaviest(side, weights)
            assert value == sum(weights[t] for t in vertex)
            assert sum(1 << t for t in vertex) in pure_strategies(side)
            assert_proved(side, limit)


@pytest.mark.parametrize("seeds", SEEDS)
def test_a_point_is_played_or_refused_with_a_proof(variant, seeds):
    refused = set()
    for seed in seeds:
        side, rng = awkward_side(seed), random.Random(seed)
        space, masks = strategy_space(side), list(pure_strategies(side))
        for nudge in (0, fmpq(1, 10**17), fmpq(-1, 10**17), fmpq(1, 3)):
            mix = rng.choices(masks, k=3)
            point = [fmpq(sum(m >> t & 1 for m in mix), 3) for t in range(space.dimension)]
            point[rng.randrange(space.dimension)] += nudge
            found = space.decompose(point)
            refused.add(isinstance(found, Limit))
            assert isinstance(found, Limit) == bool(space.separate(point))
            if isinstance(found, Limit):
                assert found.slack(point) < 0 and found.at_most >= heaviest(side, found.weights)
                assert_proved(side, found)
            else:
                assert_implements(side, found, from_point(point))
    assert refused == {True, False}


def random_tree(node, rng):
    """Any splits and any shares, so the leaves are rarely tight."""
    duties = [(p, s) for p, menu in enumerate(node.menus) for s in menu if node.units[p]]
    negative = [t for t, weight in enumerate(node.weights) if weight < 0]
    if negative and rng.random() < 0.2:
        step = TargetBranch(rng.choice(negative))
        cases = node.split_on_target(step.target)
    elif duties and rng.random() < 0.45:
        p, s = rng.choice(duties)
        step, cases = ScheduleBranch(node.pools[p].resources[0], s), node.split_on_schedule((p, s))
    else:
        wanted = [t for t, weight in enumerate(node.weights) if weight > 0 and rng.random() < 0.3]
        conceded = {t: fmpq(rng.randint(1, 3), 3) for t in wanted}
        return [Leaf(conceded, node.bound(conceded)[0])]
    return [step, *(later for case in cases for later in random_tree(case, rng))]


def test_no_tree_proves_a_false_bound():
    for seed in range(600):
        side, rng = awkward_side(seed), random.Random(seed)
        weights = {t: rng.choice([-4, -1, 2, 3]) for t in range(len(side.names))}
        tree = random_tree(Node.root(pools_of(side), list(weights.values())), rng)
        at_most = max(step.bound for step in tree if isinstance(step, Leaf))
        assert_proved(side, Limit(weights, from_fmpq(at_most), tree))
        assert at_most >= heaviest(side, weights)


def test_no_edit_of_a_proof_proves_a_false_bound():
    kinds = set()
    for seed in range(0, 60, 5):
        side, rng = awkward_side(seed), random.Random(seed)
        weights = {t: rng.choice([-4, -1, 2, 3]) for t in range(7)}
        document = limit_document(side, strategy_space(side).maximise(weights).limit)
        kinds |= {next(iter(step)) for step in document["tree"]}
        for place, changed in edits(document) if len(document["tree"]) < 12 else ():
            with suppress(Rejected):
                proved, at_most = checker(side).proved(changed, "limit", signed=True)
                assert at_most >= heaviest(side, proved), place
    assert kinds == {"resource", "target", "bound"}


def test_negative_weights_are_refused_unless_asked_for():
    side = DefenderSide(("a",), (Payoff(0, 1),), (Resource("r", [["a"]], subsets=False),))
    document = limit_document(side, strategy_space(side).maximise({0: -2}).limit)
    assert checker(side).proved(document, "limit", signed=True) == ({0: -2}, -2)
    with pytest.raises(Rejected, match="not positive"):
        checker(side).proved(document, "limit")
    with pytest.raises(Rejected, match="derived 0"):
        subsets = replace(side, resources=(Resource("r", [["a"]]),))
        checker(subsets).proved(document, "limit", signed=True)


def test_the_simplex():
    rows = [[0], [0], [0]]
    space = strategy_space(NormalFormGame([FollowerType("k", 1, rows, rows)], leader=[*"abc"]))
    assert space.maximise({0: -3, 1: -1, 2: -2})[:2] == (-1, {1})
    assert space.maximise({0: -3, 1: -1})[:2] == (0, {2})
    strategy = space.decompose([fmpq(1, 3), fmpq(0), fmpq(2, 3)])
    assert [(d.probability * 3, d.covered) for d in strategy] == [(1, ("a",)), (2, ("c",))]
    for outside in ([1, 1, 0], [0, 0, 0], [1, 1, -1], [2, 0, -1]):
        limit = space.separate(list(map(fmpq, outside)))
        assert limit.slack(outside) < 0
        assert limit.at_most == max(limit.weights.get(i, 0) for i in range(3))


def test_a_space_keeps_its_basis_for_a_nearby_question(monkeypatch):
    space = paper_space(scheduled_game(20, resources=2, schedules=12, widths=(2, 4)).defender_side)
    rates = [fmpq(100 + i, 100) for i in range(20)]
    first = space.shoot(Ray([fmpq(0)] * 20, rates, fmpq(0), fmpq(1)))
    monkeypatch.delattr(BasisMatrix, "replace")
    monkeypatch.delattr(branch_and_bound.Pricing, "price")
    rates[0] += fmpq(1, 10**9)
    assert space.shoot(Ray([fmpq(0)] * 20, rates, fmpq(0), fmpq(1))).limit == first.limit
