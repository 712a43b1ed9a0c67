"""What every subcommand does about its files, before and after its own work."""

from pathlib import Path
from typing import Any

import click

from checks.cli.common import ExitCode
from checks.cli.paths import check_paths
from checks.findings import FINDINGS_FOLDER
from exact.files import collect_failed_writes


class Subcommand(click.Command):
    """Refuses clashing paths first, and names the files that `write_result` could not save last.

    A command saves its files, then prints its verdict. If a file that the user asked for is
    missing, the exit code is 2, unless the verdict is a failure, which keeps its code 1.
    """

    def invoke(self, ctx: click.Context) -> Any:
        check_paths(ctx)
        code: int = ExitCode.FINE
        with collect_failed_writes() as failures:
            try:
                super().invoke(ctx)
            except click.exceptions.Exit as verdict:
                code = verdict.exit_code
            finally:
                unasked = [path for path in failures if _is_saved_unasked(path, ctx)]
                asked = [path for path in failures if path not in unasked]
                if unasked:
                    advice = "so the findings are not saved; name another folder with --out"
                    click.echo(f"warning: {failures[unasked[0]]}, {advice}", err=True)
                for message in _abridged(list(dict.fromkeys(failures[path] for path in asked))):
                    click.echo(f"error: {message}", err=True)
        if code := exit_code_after_lost_output(code) if asked else code:
            ctx.exit(code)


def exit_code_after_lost_output(code: object) -> int:
    """Only a refutation or failure outranks an output that could not be written."""
    return ExitCode.FAILED if code == ExitCode.FAILED else ExitCode.BAD_INPUT


def _is_saved_unasked(path: Path, ctx: click.Context) -> bool:
    named = [value for value in ctx.params.values() if isinstance(value, Path)]
    return path.is_relative_to(FINDINGS_FOLDER) and not any(map(path.is_relative_to, named))


def _abridged(messages: list[str]) -> list[str]:
    """A full disk may cost thousands of certificates. The last two are the reports."""
    if len(messages) <= 4:
        return messages
    return [messages[0], f"nor {len(messages) - 3:,} more files", *messages[-2:]]
