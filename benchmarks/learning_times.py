"""How long the frugal learner takes on games of 100 and 200 targets."""

import argparse
import random
import time
from fractions import Fraction
from pathlib import Path

from benchmarks.measuring import print_table
from checks.verifier import verify
from exact import Game, Payoff, Target, load_game, solve
from exact.formats.documents import game_document
from exact.learning import learn

GAMES = Path(__file__).parent / "games"
EPSILON = Fraction(1, 1000)


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks learning_times")
    parser.add_argument("--full", action="store_true", help="add schedules-200")
    games = {f"{n} targets, {n // 10} resources": _single_target_game(n) for n in (100, 200)}
    for n in (100, 200) if parser.parse_args(argv).full else (100,):
        game = load_game(GAMES / f"schedules-{n}.json")
        assert isinstance(game, Game)
        games[f"schedules-{n}"] = game
    print_table(
        "Within 1e-3, under adversarial ties (processor seconds)",
        ["game", "targets attacked", "queries", "learn", "verify"],
        [[name, *_measured(game)] for name, game in games.items()],
    )


def _single_target_game(n: int) -> Game:
    """Payoffs as in the games with schedules: independent whole numbers up to 100."""
    rng = random.Random(f"{n}/0")
    targets = []
    for i in range(1, n + 1):
        prize, penalty, loss, reward = (rng.randint(1, 100) for _ in range(4))
        targets.append(Target(f"t{i}", Payoff(prize, -penalty), Payoff(-loss, reward)))
    return Game(targets, n // 10)


def _measured(game: Game) -> list[object]:
    started = time.process_time()
    learned = learn(game, epsilon=EPSILON, ties="adversarial")
    finished = time.process_time()
    checked = verify(learned.transcript, game=game_document(game))
    checking = time.process_time() - finished
    if not checked or not 0 <= solve(game).value - learned.value <= EPSILON:
        raise SystemExit(f"a wrong result, or a rejected transcript: {checked.reason}")
    attacked = {query["attacked"] for query in learned.transcript["queries"]}
    return [len(attacked), learned.queries, finished - started, checking]
