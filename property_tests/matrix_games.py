"""Matrix games that are hard to learn, followers for them, and their optima by brute force."""

import random
from fractions import Fraction
from itertools import combinations
from operator import mul

from flint import fmpq_mat

from exact import FollowerType, LeaderSide, NormalFormGame
from exact.learning import MatrixLearner


def matrix_game(hers, his):
    return NormalFormGame([FollowerType("rival", 1, hers, his)])


def tie_heavy(seed, most_rows=4):
    """Small payoffs, with columns that repeat another or are the mean of two."""
    rng = random.Random(seed)
    rows, count = rng.randint(1, most_rows), rng.randint(1, 5)
    his_most, her_most = rng.choice([1, 2, 3, 10]), rng.choice([1, 3, 100, 10**6])
    columns = [[2 * rng.randint(-his_most, his_most) for _ in range(rows)] for _ in range(count)]
    for j in range(count):
        if (kind := rng.random()) < 0.4:
            a, b = rng.choice(columns), rng.choice(columns)
            columns[j] = a if kind < 0.2 else [(x + y) // 2 for x, y in zip(a, b, strict=True)]
    his = [list(row) for row in zip(*columns, strict=True)]
    if rng.random() < 0.15:
        sign = rng.choice([1, -1])
        return [[sign * x for x in row] for row in his], his
    return [[rng.randint(-her_most, her_most) for _ in row] for row in his], his


def utilities(matrix, strategy):
    return [sum(map(mul, map(Fraction, c), strategy)) for c in zip(*matrix, strict=True)]


def follower(hers, his, sign=1):
    """Ties go to the leader (1), against her (−1) or to the first action (0)."""

    def respond(strategy):
        pairs = zip(utilities(his, strategy), utilities(hers, strategy), strict=True)
        ranks = [(gain, sign * value) for gain, value in pairs]
        return f"c{ranks.index(max(ranks)) + 1}"

    return respond


def play(hers, respond, denominator, asked=None, **options):
    learner = MatrixLearner(LeaderSide(hers), denominator, **options)
    while question := learner.ask():
        learner.tell(answer := respond(question.strategy))
        if asked is not None:
            asked.append((question.strategy, answer))
    return learner.result()


def brute_force(hers, his):
    """The best of all strategies that are fixed by zeros and ties. It shares no code with ours."""
    rows, respond = len(his), follower(hers, his)
    planes = [[int(i == k) for i in range(rows)] for k in range(rows)]
    planes += [[row[j] - row[k] for row in his] for j, k in combinations(range(len(his[0])), 2)]
    values = []
    for chosen in combinations(planes, rows - 1):
        if (system := fmpq_mat([[1] * rows, *chosen])).det():
            strategy = [Fraction(str(system.inv()[i, 0])) for i in range(rows)]
            if min(strategy) >= 0:
                values.append(utilities(hers, strategy)[int(respond(strategy)[1:]) - 1])
    return max(values)
