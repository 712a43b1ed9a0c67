"""Hostile games outside the paper's model, and their values by brute force."""

import random
from fractions import Fraction
from itertools import product

from exact import (
    AttackerType,
    BayesianSecurityGame,
    FollowerType,
    Game,
    NormalFormGame,
    Payoff,
    Resource,
    Target,
    normal_form,
)
from exact.lp import LinearProgram, Optimal
from exact.model.commitment import followers
from exact.rational import from_fmpq, to_fmpq

TINY = Fraction(1, 10**30)
STYLES = ("plain", "ties", "gaps", "duplicates", "zero-sum", "nearly zero-sum", "huge", "offset")


def brute_force(game):
    """One LP for each profile of responses, on the normal form."""
    game = normal_form(game)
    values = []
    for profile in product(*(range(len(k.actions)) for k in game.types)):
        chosen = list(zip(game.types, profile, strict=True))
        rivals = [(k, j, rival) for k, j in chosen for rival in range(len(k.actions))]
        program = LinearProgram([0] * len(rivals) + [1], equalities=[len(rivals)])
        for i in range(len(game.leader)):
            gain = sum(k.probability * k.leader_payoffs[i][j] for k, j in chosen)
            column = [k.follower_payoffs[i][r] - k.follower_payoffs[i][j] for k, j, r in rivals]
            program.add_column(to_fmpq(gain), dict(enumerate(map(to_fmpq, [*column, 1]))))
        if isinstance(result := program.solve(), Optimal):
            values.append(from_fmpq(result.value))
    return max(values)


def leader_value(game, point):
    return sum(k.probability * k.response(point).leader.at(point) for k in followers(game))


def priors(rng, types):
    weights = [rng.choice([0, TINY, 1, 1, 1, 2, 3, 5]) for _ in range(types - 1)] + [1]
    rng.shuffle(weights)
    return [Fraction(w) / sum(weights) for w in weights]


def number(rng, style):
    if style in ("ties", "gaps"):
        return rng.randint(0, 2) + TINY * rng.randint(-1, 1) * (style == "gaps")
    if style == "huge":
        return rng.randint(-9, 9) * Fraction(10) ** rng.choice([-400, 0, 0, 9, 400])
    return Fraction(rng.randint(-20, 20), rng.randint(1, 3)) + 10**20 * (style == "offset")


def opposed(rng, style, gain):
    return -gain + TINY * rng.randint(-1, 1) * (style == "nearly zero-sum")


def matrix_game(seed, most_rows=4, most_columns=4, most_types=3):
    rng, style = random.Random(seed), STYLES[seed % len(STYLES)]
    rows, types = rng.randint(1, most_rows), []
    for k, probability in enumerate(priors(rng, rng.randint(1, most_types))):
        columns = rng.randint(1, most_columns)
        leader, follower = (
            [[number(rng, style) for _ in range(columns)] for _ in range(rows)] for _ in range(2)
        )
        if "zero-sum" in style:
            leader = [[opposed(rng, style, gain) for gain in row] for row in follower]
        if style == "duplicates":
            for matrix in rng.choice([[follower], [leader, follower]]):
                matrix[0] = list(matrix[-1])
                for row in matrix:
                    row[0] = row[-1]
        types.append(FollowerType(f"k{k}", probability, leader, follower))
    return NormalFormGame(types)


def security_game(seed, most_targets=4, most_types=3):
    """Types, whole schedules, or both."""
    rng, style = random.Random(seed), STYLES[seed % len(STYLES)]
    names = [f"t{i}" for i in range(rng.randint(1, most_targets))]

    def target(name):
        gains, losses = (sorted(number(rng, style) for _ in range(2)) for _ in range(2))
        if "zero-sum" in style:
            losses = sorted(opposed(rng, style, gain) for gain in gains)
        return Target(name, Payoff(*gains[::-1]), Payoff(*losses))

    def targets():
        drawn = list(map(target, names))
        if style == "duplicates":
            drawn[0] = Target(names[0], drawn[-1].attacker, drawn[-1].defender)
        return drawn

    def resource(name, subsets):
        sizes = [rng.randint(0, min(3, len(names))) for _ in range(rng.randint(1, 4))]
        return Resource(name, [rng.sample(names, s) for s in sizes], rng.randint(0, 2), subsets)

    kind = rng.choice(["anywhere", "subsets", "whole", "mixed", "one attacker"])
    resources = rng.randint(0, len(names))
    if kind != "anywhere":
        resources = [resource("a", kind in ("subsets", "mixed")), resource("b", kind == "subsets")]
    if kind == "one attacker":
        return Game(targets(), resources)
    chances = priors(rng, rng.randint(1, most_types))
    types = [AttackerType(f"k{k}", p, targets()) for k, p in enumerate(chances)]
    return BayesianSecurityGame(types, resources)
