"""`python -m checks.verifier`: `exact-ssg verify` with nothing installed."""

import argparse
import io
import json
import os
import sys
from typing import TextIO

from checks.verifier.batch import exit_code, print_report, report_document, verify_all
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
    arriving = verify_all(options.files, game, options.time_limit)
    output = _Output()
    outcomes = list(arriving) if options.json else print_report(arriving, output.show)
    if options.json:
        output.show(json.dumps(report_document(outcomes), indent=1))
    code = exit_code(outcomes)
    return 2 if output.failed and code != 1 else code


class _Output:
    """Prints without raising. A closed pipe is no failure; after any other, text goes to stderr."""

    failed = False

    def show(self, text: str) -> None:
        if not self.failed and (error := _print(text, sys.stdout)):
            self.failed = not isinstance(error, BrokenPipeError)
            if self.failed:
                _print(f"error: cannot write standard output: {error.strerror}", sys.stderr)
        if self.failed:
            _print(text, sys.stderr)


def _print(text: str, stream: TextIO) -> OSError | None:
    try:
        print(text, file=stream, flush=True)
    except OSError as error:
        # Python flushes the stream once more on exit, which must not fail again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        return error
    return None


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
