"""`python -m checks.verifier`: `exact-ssg verify` with nothing installed."""

import argparse
import io
import json
import signal
import sys

from checks.verifier.batch import exit_code, print_report, report_document, verify_all
from checks.verifier.deadline import MAX_SECONDS
from checks.verifier.files import read_json
from checks.verifier.game import has_attacker, read_game
from checks.verifier.reading import Rejected, Unreadable


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m checks.verifier",
        description="Re-check certificates with the standard library alone.",
        epilog="Exit codes: 0 all valid; 1 rejected; 2 unreadable; 3 undecided.",
    )
    parser.add_argument("files", nargs="+", metavar="FILE", help="a certificate, a folder or -")
    parser.add_argument("--game", help="require this game, as `exact-ssg convert` writes it")
    parser.add_argument(
        "--time-limit",
        type=seconds,
        default=MAX_SECONDS,
        metavar="SECONDS",
        help="processor time for each certificate, or 'none' (default: %(default)g)",
    )
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    options = parser.parse_args(argv)
    game = None
    if options.game is not None:
        try:
            game = read_json(options.game)
            read_game(game, with_attacker=has_attacker(game))
        except Unreadable as failure:
            parser.exit(2, f"error: {options.game}: {failure}\n")
        except Rejected as failure:
            advice = "write the game with `exact-ssg convert` first"
            parser.exit(2, f"error: {options.game}: {failure}; {advice}\n")
    arriving = verify_all(options.files, game, options.time_limit)
    outcomes = list(arriving) if options.json else print_report(arriving)
    if options.json:
        print(json.dumps(report_document(outcomes), indent=1))
    return exit_code(outcomes)


def seconds(text: str) -> float | None:
    if text == "none":
        return None
    if not float(text) > 0:
        raise ValueError(text)
    return float(text)


if __name__ == "__main__":
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # end quietly under `| head`
    sys.exit(main())
