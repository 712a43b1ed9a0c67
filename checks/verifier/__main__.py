"""`python -m checks.verifier`: `exact-ssg verify` with nothing installed."""

import argparse
import contextlib
import io
import os
import sys

from checks.verifier.batch import verify_all
from checks.verifier.deadline import MAX_SECONDS
from checks.verifier.files import read_json
from checks.verifier.reading import Rejected, Unreadable
from checks.verifier.typed_game import read_typed_game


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
            read_typed_game(game)
        except Unreadable as failure:
            parser.exit(2, f"error: {options.game}: {failure}\n")
        except Rejected as failure:
            advice = "write the game with `exact-ssg convert` first"
            parser.exit(2, f"error: {options.game}: {failure}; {advice}\n")
    failures: list[OSError] = []

    def show(text: str) -> None:
        try:
            print(text, flush=True)
        except OSError as error:  # later lines, and Python's flush on exit, must not fail again
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            if not isinstance(error, BrokenPipeError):  # a reader such as `head` has had enough
                failures.append(error)
                text = f"error: cannot write standard output: {error.strerror}\n{text}"
        if failures:
            with contextlib.suppress(OSError):
                os.write(2, f"{text}\n".encode())

    form = "json" if options.json else "text"
    code = verify_all(options.files, game, options.time_limit, show, form)
    return 2 if failures and code != 1 else code


def seconds(text: str) -> float | None:
    if text == "none":
        return None
    if not float(text) > 0:
        raise ValueError(text)
    return float(text)


if __name__ == "__main__":
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    sys.exit(main())
