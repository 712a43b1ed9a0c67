"""Seeded games for the solver's tests, and the checks that every answer must pass."""

import random
from fractions import Fraction

from checks.verifier import verify
from checks.verifier.game import read_game, strategy_coverage
from exact import Game, Payoff, Resource, Target
from exact.formats.documents import defender_side_document, strategy_document


def awkward_game(seed, most_targets=5, widths=(1, 1, 2, 3)):
    """Flat payoffs, ties, idle and twin resources, empty schedules and uncoverable targets."""
    rng = random.Random(seed)
    names = [f"t{i}" for i in range(rng.randint(1, most_targets))]
    width = min(rng.choice(widths), len(names))

    def payoff(sign):
        top = rng.randint(1, 3)
        return Payoff(sign * top, sign * (top - rng.choice([0, 0, 1, 2, 3, 5])))

    menus = [
        [rng.sample(names, rng.choice([0, *[width] * 4, 1])) for _ in range(rng.randint(0, 6))]
        for _ in range(rng.randint(0, 3))
    ]
    if menus and rng.random() < 0.3:
        menus.append(menus[0][::-1])
    return Game(
        [Target(name, payoff(1), payoff(-1)) for name in names],
        [Resource(f"r{r}", menu, rng.choice([0, 1, 1, 1, 2])) for r, menu in enumerate(menus)],
    )


def random_targets(n, rng):
    def draw():
        return rng.randint(1, 100)

    return [Target(f"t{i}", Payoff(draw(), -draw()), Payoff(-draw(), draw())) for i in range(n)]


def scheduled_game(n, *, resources, count=1, schedules, widths, seed=0, attacker=None):
    """Every target is coverable. `attacker(rng)` replaces the random whole payoffs."""
    rng = random.Random(seed)
    targets = random_targets(n, rng)
    if attacker:
        targets = [Target(t.name, attacker(rng), t.defender) for t in targets]
    names = [target.name for target in targets]
    menus = [
        [rng.sample(names, rng.randint(*widths)) for _ in range(schedules)]
        for _ in range(resources)
    ]
    for name in sorted(set(names) - {name for menu in menus for s in menu for name in s}):
        rng.choice(menus).append([name])
    return Game(targets, [Resource(f"r{r}", menu, count) for r, menu in enumerate(menus)])


def covering_game(n, *, count, schedules, widths, seed=0):
    """Equal targets and overlapping schedules, so that the proof has to branch."""
    return scheduled_game(
        n,
        resources=1,
        count=count,
        schedules=schedules,
        widths=widths,
        seed=seed,
        attacker=lambda rng: Payoff(1, 0),
    )


def answer(solution):
    return solution.value, solution.attacker_value, solution.attacked, solution.coverage


def assert_implements(side, strategy, coverage):
    """By the independent checker's reading of a strategy."""
    game = read_game(defender_side_document(side), with_attacker=False, whole_schedules=True)
    derived = strategy_coverage(game, strategy_document(strategy), "strategy")
    assert derived == tuple(map(Fraction, coverage))
    assert len(strategy) <= len(side.names) + 1


def assert_certified(solution):
    verification = verify(solution.certificate())
    assert verification.valid, verification.reason
    assert not verification.trusted
    assert len(solution.strategy) <= len(solution.names) + 1


def coverage_of(side, strategy):
    return tuple(sum(d.probability for d in strategy if name in d.covered) for name in side.names)
