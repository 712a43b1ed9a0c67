from fractions import Fraction as F

import pytest

from exact import InputError, Precision, generate, load_game, region, solve
from exact.formats.documents import digest, game_document
from exact.generators import FAMILIES, matrices


def family(name, targets=4):
    return [generate(targets, seed=seed, family=name) for seed in range(8)]


def dimensions(game):
    return [region(game, target=name).dimension for name in game.names]


def uncovered(game):
    return sorted((target.attacker.uncovered for target in game.targets), reverse=True)


@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.parametrize("denominator", [1, 8])
def test_every_family_gives_strictly_monotone_games_of_every_size(name, denominator):
    for n in (1, 2, 3, 7):
        for seed in range(5):
            game = generate(n, seed=seed, family=name, denominator=denominator)
            assert len(game.targets) == n
            assert game.strictly_monotone


def test_a_seed_keeps_its_game():
    assert digest(game_document(generate(4, seed=7)))[:16] == "730fca9739faa9c8"
    assert generate(4, seed=7) != generate(4, seed=8)


def test_the_families_hurt_as_they_say():
    assert all(uncovered(g)[0] == uncovered(g)[1] for g in family("ties"))
    assert all(0 < uncovered(g)[0] - uncovered(g)[1] < F(1, 256) for g in family("near-ties", 2))
    assert all(len({(t.attacker, t.defender) for t in g.targets}) < 4 for g in family("duplicates"))
    assert all(-1 in dimensions(g) for g in family("empty-regions"))
    assert any(set(dimensions(g)) - {-1, 4} for g in family("thin-regions"))
    assert all(region(g).dimension == 3 for g in family("uncoverable"))
    assert all(Precision.of(g).a > 50 for g in family("large-denominators"))
    for game in family("unequal-slopes"):
        drops = [-target.attacker.slope for target in game.targets]
        assert max(drops) >= 14 * min(drops)
    for game in family("odd-cycles", 5):
        assert any(all(h.normal) and h.at_most > 1 for h in region(game).halfspaces)


def test_bad_arguments_are_named():
    with pytest.raises(InputError, match="unknown family 'easy'"):
        generate(3, family="easy")
    with pytest.raises(InputError, match="1 or more"):
        generate(0)
    with pytest.raises(InputError, match="at most 2,000 targets"):
        generate(10**8)
    with pytest.raises(InputError, match="denominator of at most"):
        generate(denominator=10**30)
    assert generate(denominator=10**18).strictly_monotone


def test_the_command_prints_and_saves_the_same_game(run_json, tmp_path):
    printed = run_json("generate", "--targets", 4, "--seed", 7, "--out", tmp_path / "game.json")
    assert load_game(printed) == load_game(tmp_path / "game.json") == generate(4, seed=7)


@pytest.mark.parametrize("name", FAMILIES)
def test_every_family_has_types_and_whole_schedules(name):
    for n in (1, 2, 5):
        game = generate(n, family=name, model="bayesian-security", types=2, whole_schedules=True)
        assert (len(game.names), len(game.types)) == (n, 2)
        assert not any(resource.subsets for resource in game.resources)
    assert game.types[0].targets != game.types[1].targets


@pytest.mark.parametrize("name", matrices.FAMILIES)
def test_matrices_have_the_size_asked_for(name):
    for rows, columns in ((1, 1), (1, 3), (4, 2)):
        game = generate(family=name, model="bayesian", types=2, rows=rows, columns=columns)
        assert [(len(k.leader_payoffs), len(k.actions)) for k in game.types] == [
            (rows, columns)
        ] * 2


def test_the_families_of_matrices_hurt_as_they_say():
    def drawn(name):
        return [generate(seed=seed, family=name, model="normal-form") for seed in range(8)]

    def leads(game):
        return [max(row) - sorted(row)[-2] for row in game.types[0].follower_payoffs]

    assert all(leads(game) == [0, 0, 0] for game in drawn("ties"))
    assert all(0 < max(leads(game)) <= F(1, 256) for game in drawn("near-ties"))
    assert all(len(set(game.types[0].leader_payoffs)) < 3 for game in drawn("duplicates"))
    assert all(solve(g).value == -solve(g).follower_values[0] for g in drawn("zero-sum"))
    assert {solve(game).value == 1 for game in drawn("thin-regions")} == {True, False}
    assert any(solve(game).value < 1 for game in drawn("empty-regions"))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--types 2", "model 'security' has no types"),
        ("--model normal-form --types 2", "needs model 'bayesian-security' or 'bayesian'"),
        ("--model bayesian --targets 2", "has no targets"),
        ("--model bayesian-security --rows 2", "has no rows"),
        ("--model bayesian --whole-schedules", "are for security games"),
        ("--model normal-form --family odd-cycles", "unknown family 'odd-cycles' for model"),
        ("--model bayesian --rows 2000 --columns 2000", "pairs of payoffs"),
    ],
)
def test_a_flag_that_the_model_cannot_use_is_refused(run, options, cause):
    result = run("generate", *options.split())
    assert result.exit_code == 2
    assert cause in result.stderr


def test_the_command_makes_the_other_models(run_json):
    printed = run_json("generate", "--model", "bayesian", "--types", 2, "--rows", 4, "--seed", 7)
    assert load_game(printed) == generate(model="bayesian", types=2, rows=4, seed=7)
