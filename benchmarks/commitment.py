"""Exact, certified optima of matrix and Bayesian games, beside float programs on HiGHS."""

import argparse
import json
import math
from fractions import Fraction
from pathlib import Path

from benchmarks.measuring import Measurement, measure, print_table, processor_seconds
from benchmarks.peers.bayesian import MIXED_INTEGER, TypedGame, pruned_lps
from checks.verifier import verify
from exact import Game, load_game, solve
from exact.formats.documents import to_json

GAMES = Path(__file__).parent / "games" / "bayesian"
ONE_TYPE = ["nf-50x50x1", "nf-100x100x1", "opposed-50x50x1", "opposed-100x100x1"]
FEW_TYPES = ["nf-5x5x5", "nf-10x10x5", "opposed-10x10x5", "sec-10-3-5", "sec-20-5-5"]
MANY_TYPES = ["nf-5x5x25", "nf-10x10x10", "sec-10-3-20", "sec-20-5-10"]

_IMPORTS = ("highspy", "numpy")  # nobody's imports are timed
_OUR_HEADERS = ["ours", "ours ÷ best peer", "write", "check", "check ÷ ours", "peak MB"]


def main(argv: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks commitment", description=__doc__)
    parser.add_argument("--full", action="store_true", help="give each peer 15 minutes")
    parser.add_argument("--only", nargs="+", choices=ONE_TYPE + FEW_TYPES + MANY_TYPES)
    options = parser.parse_args(argv)
    for title, names, peers in [
        ("One type", ONE_TYPE, {"pruned LPs": pruned_lps}),
        ("Several types", FEW_TYPES + MANY_TYPES, MIXED_INTEGER),
    ]:
        rows = []
        for name in (name for name in names if name in (options.only or names)):
            game = load_game(GAMES / f"{name}.json")
            assert not isinstance(game, Game)
            ours = measure(_value, game, limit=900, imports=_IMPORTS)
            if ours.result != Fraction(json.loads((GAMES / "values.json").read_text())[name]):
                raise RuntimeError(f"{name}: our value is not the known one")
            # By default a slow peer runs until it has taken three times as long as we did.
            limit = 900 if options.full else max(15, math.ceil(3 * ours.seconds))
            theirs = [measure(peer, game, limit=limit, imports=_IMPORTS) for peer in peers.values()]
            rows.append([name, *(_peer_text(m, ours) for m in theirs), *_ours(game, ours, theirs)])
        print_table(f"{title} (processor seconds)", ["game", *peers, *_OUR_HEADERS], rows)


def _value(game: TypedGame) -> Fraction:
    """`solve` builds the proof and confirms each of its leaves in exact arithmetic."""
    return solve(game).value


def _write_and_check(game: TypedGame) -> tuple[float, float]:
    """Seconds to make the certificate's text, and to parse and check it."""
    best = solve(game)
    started = processor_seconds()
    text = to_json(best.certificate())
    written = processor_seconds()
    if not verify(json.loads(text)):
        raise RuntimeError("the certificate is not valid")
    return written - started, processor_seconds() - written


def _ours(game: TypedGame, ours: Measurement, theirs: list[Measurement]) -> list[str]:
    whole = measure(_write_and_check, game, limit=900, imports=_IMPORTS)
    write, check = whole.result
    best = min(theirs, key=lambda peer: peer.seconds)
    ratio = f"{'' if best.finished else '< '}{ours.seconds / best.seconds:.2f}"
    checking = [f"{write:.2g}", f"{check:.2g}", f"{check / ours.seconds:.2f}"]
    return [ours.time_text, ratio, *checking, whole.memory_text]


def _peer_text(peer: Measurement, ours: Measurement) -> str:
    wrong = peer.finished and not math.isclose(peer.result, ours.result, rel_tol=1e-6)
    return peer.time_text + " (wrong)" * wrong
