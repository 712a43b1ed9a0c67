"""The `exact-ssg` command. Each subcommand is a module here that defines `command`."""

import importlib
import os
import sys
from typing import Any

import click

from checks.cli.common import ExitCode, emit_json
from exact import InputError, UndecidedError

_COMMANDS = ("solve", "regions", "certify", "verify", "learn", "audit", "generate", "convert")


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
        except KeyboardInterrupt:
            reason = "interrupted"
        except (click.ClickException, click.exceptions.Exit, click.Abort, BrokenPipeError):
            raise
        except Exception as error:
            if os.environ.get("EXACT_SSG_TRACEBACK"):
                raise
            reason = (
                f"internal error ({type(error).__name__}: {error}); "
                "set EXACT_SSG_TRACEBACK=1 to see where"
            )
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

    GAME is a path, - for standard input, or the name of a shipped example.

    Exit codes: 0 fine; 1 refuted, rejected or failed; 2 bad input or usage; 3 undecided.
    """


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A terminal that cannot show γ must not stop the run.
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    cli(prog_name="exact-ssg")
