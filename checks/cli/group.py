"""The top-level command, which turns every way of ending into one line and an exit code."""

import atexit
import gc
import importlib
import io
import os
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from checks.cli.common import ExitCode, emit_json
from checks.cli.streams import make_safe
from checks.cli.subcommand import exit_code_after_lost_output
from exact import InputError, UndecidedError
from exact.errors import TRACEBACK_ADVICE, internal_error_text

_COMMANDS = (
    *("solve", "regions", "certify", "verify", "learn", "audit"),
    *("examples", "generate", "convert"),
)


class _Commands(click.Group):
    """Imports only the subcommand that runs, and turns its errors into one line and a code."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"checks.cli.{cmd_name}").command
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _explaining_errors(ctx):  # --help imports every subcommand
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with _explaining_errors(ctx):
            return super().invoke(ctx)


@contextmanager
def _explaining_errors(ctx: click.Context) -> Iterator[None]:
    """Python and click would exit with 1 on an error or on Ctrl-C, and 1 means a refutation."""
    try:
        yield
        return
    except InputError as error:
        click.echo(f"error: {error}", err=True)
        ctx.exit(ExitCode.BAD_INPUT)
    except UndecidedError as error:
        reason = str(error)
    except (KeyboardInterrupt, click.Abort):
        reason = "interrupted"
    except (click.UsageError, click.exceptions.Exit):
        raise
    except Exception as error:
        if os.environ.get("EXACT_SSG_TRACEBACK"):
            raise
        reason = f"{internal_error_text(error)}; {TRACEBACK_ADVICE}"
    click.echo(f"undecided: {reason}", err=True)
    if ctx.meta.get("json"):
        emit_json({"format": "exact-ssg/undecided/1", "status": "undecided", "reason": reason})
    ctx.exit(ExitCode.UNDECIDED)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="exact-ssg")
def cli() -> None:
    """Exact-arithmetic verification for Stackelberg security games.

    \b
    Examples:
      exact-ssg solve figure-1
      exact-ssg certify --games 200 --out certificates
      exact-ssg audit --solver my_module:my_solver

    GAME is a path, - for standard input, or a name that `exact-ssg examples` lists.

    Exit codes: 0 fine; 1 refuted, rejected or failed; 2 bad input or usage, or an output that
    cannot be written; 3 undecided.
    """


def main() -> None:
    """Run the command as a program.

    A reader that closes the pipe, as `head` does, changes nothing. If standard output fails in
    any other way, what it lost goes to standard error.
    """
    atexit.register(gc.freeze)  # or Python searches every module for garbage on its way out
    sys.stdin = sys.stdin or io.TextIOWrapper(io.BytesIO())  # None if it was closed
    output = make_safe("stdout", fallback=make_safe("stderr"))
    try:
        cli(prog_name="exact-ssg")
    except SystemExit as ending:
        sys.stdout.flush()
        if not output.error:
            raise
        click.echo(f"error: cannot write standard output: {output.error.strerror}", err=True)
        sys.exit(exit_code_after_lost_output(ending.code))
    except Exception:  # only under EXACT_SSG_TRACEBACK
        traceback.print_exc()
        sys.exit(ExitCode.UNDECIDED)
