from fractions import Fraction as F

import pytest

from exact import InputError, Precision, generate, load_game, region
from exact.formats.documents import digest, game_document
from exact.generators import FAMILIES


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
