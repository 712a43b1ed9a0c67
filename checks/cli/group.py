"""The top-level command, which turns every way of ending into one line and an exit code."""

import importlib
import os
import sys
import traceback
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

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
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
        raise click.exceptions.Exit(ExitCode.UNDECIDED)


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
    output = make_safe("stdout")
    make_safe("stderr")
    code = _run()
    sys.stdout.flush()
    if output.error and not isinstance(output.error, BrokenPipeError):
        lost = output.lost.decode(sys.stdout.encoding, errors="replace")
        cause = output.error.strerror or output.error
        click.echo(f"{lost}error: cannot write standard output: {cause}", err=True)
        code = exit_code_after_lost_output(code)
    sys.exit(code)


def _run() -> int:
    """Python and click exit with 1 on an error or an interruption, which is no refutation."""
    try:
        return cli(prog_name="exact-ssg", standalone_mode=False) or ExitCode.FINE
    except click.UsageError as error:
        error.show()
        return error.exit_code
    except click.Abort:
        click.echo("undecided: interrupted", err=True)
    except Exception as error:
        if os.environ.get("EXACT_SSG_TRACEBACK"):
            traceback.print_exc()
        click.echo(f"undecided: {internal_error_text(error)}", err=True)
    return ExitCode.UNDECIDED
