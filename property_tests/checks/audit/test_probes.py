"""The games reach where solvers break, and stay inside the user's restrictions."""

import json
from fractions import Fraction

import pytest

from checks.audit import Restrictions, audit
from checks.audit.causes.traits import traits
from checks.audit.games.doubles import as_decimals, as_seen, solver_input
from checks.audit.games.probes import Plan
from checks.audit.games.restrictions import MODELS
from checks.audit.judging.tolerance import scale
from checks.transforms import numbers, scheduled_targets, units, zero_sum
from exact import Game, InputError, load_game, solve
from property_tests.checks.audit import planted


def games_of(probe, count=100):
    plan = Plan(0, Restrictions())
    return [plan.game(i) for i in range(count) if probe in (None, plan.probe(i))]


def test_the_default_games_have_every_trait_but_flat_payoffs():
    reached = frozenset().union(*map(traits, games_of(None, 100)))
    assert len(reached) == 18
    assert "a flat payoff" not in reached


@pytest.mark.parametrize("probe", ["ties", "threshold-ties"])
def test_ties_come_in_every_order(probe):
    games = games_of(probe)[:6]
    assert len({game.names for game in games}) == 6
    assert len({frozenset(game.targets) for game in games}) == 1


def test_threshold_ties_are_exact_in_doubles_and_near_ties_go_down_to_2_to_the_minus_50():
    def leads(game):
        level = solve(game).attacker_value
        return [
            (t.attacker.uncovered - level) / scale(numbers(game, "follower")) for t in game.targets
        ]

    assert all(0 in leads(as_seen(game)) for game in games_of("threshold-ties"))
    misses = [lead for game in games_of("near-ties") for lead in leads(as_seen(game)) if lead]
    assert 0 < min(x for x in misses if x > 0) < Fraction(1, 2**48)
    assert 0 > max(x for x in misses if x < 0) > -Fraction(1, 2**48)


def test_a_saved_game_gives_the_very_same_doubles():
    for game in games_of(None, 70):
        sent = solver_input(game)
        assert solver_input(load_game(json.loads(json.dumps(sent), parse_float=str))) == sent
        assert load_game(as_decimals(game)) == game


RESTRICTED = [
    (Restrictions(zero_sum=True), lambda g: g == zero_sum(g)),
    (Restrictions(targets=(4, 5)), lambda g: 4 <= len(g.targets) <= 5),
    (Restrictions(targets=(1, 1)), lambda g: len(g.targets) == 1),
    (Restrictions(max_resources=1), lambda g: units(g) == 1),
    (Restrictions(identical_resources=True), lambda g: len(g.resources) == 1),
    (
        Restrictions(single_target=True),
        lambda g: all(len(s) == 1 for r in g.resources for s in r.schedules),
    ),
    (
        Restrictions(single_target=True, identical_resources=True),
        lambda g: g == Game(g.targets, units(g)),
    ),
    (Restrictions(payoffs=(5, 7.5)), lambda g: all(5 <= x <= 7.5 for x in numbers(g))),
    (
        Restrictions(payoffs=("-1/2", 9), zero_sum=True),
        lambda g: g == zero_sum(g) and all(abs(x) <= 0.5 for x in numbers(g)),
    ),
]


@pytest.mark.parametrize(("restrictions", "holds"), RESTRICTED)
def test_every_game_tried_is_inside_the_restrictions(restrictions, holds):
    plan = Plan(3, restrictions)
    for game in map(plan.game, range(40)):
        assert holds(game) and game.strictly_monotone and all(r.schedules for r in game.resources)

    def picky(game):
        seen = load_game(game, floats="decimal")
        assert holds(seen) and seen.strictly_monotone
        return {"coverage": [2] * len(seen.targets)}

    (finding,) = audit(picky, games=3, restrictions=restrictions, shrink=40).findings
    assert finding.kind == "not-implementable"
    assert holds(finding.game)
    assert len(finding.game.targets) == restrictions.targets[0]


def test_what_is_skipped_comes_from_no_other_probe():
    skip = ["uncoverable", "large-payoffs", "idle-resources", "names"]
    plan = Plan(0, Restrictions(), skip)
    for game in map(plan.game, range(100)):
        assert scheduled_targets(game) == {f"t{i + 1}" for i in range(len(game.names))}
        assert all(r.count for r in game.resources) and max(map(abs, numbers(game))) < 10**5


@pytest.mark.deep
@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("matrices", [False, True])
@pytest.mark.parametrize(
    "options",
    [{"targets": (1, 1)}, {"targets": (6, 6)}, {"payoffs": (0.1, 0.9)}, {"zero_sum": True}],
)
def test_every_model_keeps_to_the_restrictions(model, matrices, options):
    restrictions = Restrictions(model=model, matrices=matrices, **options)
    for game in map(Plan(0, restrictions).game, range(110)):
        assert restrictions.fit(game) == game


def test_a_users_game_is_shrunk_inside_its_own_class():
    game = zero_sum(Game(games_of("largest")[0].targets, 2))
    (finding,) = audit(planted.ignores_the_count, games=[game]).findings
    assert len(finding.game.targets) == 2
    assert finding.game == zero_sum(Game(finding.game.targets, 2))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"targets": (3, 2)}, "targets must be a range"),
        ({"targets": 3}, "targets must be a range"),
        ({"max_resources": 0}, "1 or more"),
        ({"payoffs": (1, 1)}, "is empty"),
        ({"payoffs": (0, 1), "zero_sum": True}, "0 inside"),
        ({"payoffs": ("low", 1)}, "not a number"),
    ],
)
def test_impossible_restrictions(options, message):
    with pytest.raises(InputError, match=message):
        Restrictions(**options)
