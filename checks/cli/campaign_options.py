"""The options that `certify` and `audit` share: where tasks run, and where results go."""

import functools
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from checks.campaign import Settings, usable_cores
from checks.cli.common import Decorator, time_limit_option
from checks.reports.junit import junit_xml
from exact import UndecidedError
from exact.errors import internal_error_text
from exact.files import record_failed_write, write_result
from exact.formats.documents import Document


@dataclass(frozen=True)
class Campaign:
    settings: Settings
    out: Path | None = None
    report: Path | None = None
    junit: Path | None = None

    def write_reports(self, document: Document, page: Callable[[Document], str]) -> None:
        """Write the files that --junit and --report ask for, from the command's --json object."""
        for path, render in ((self.junit, junit_xml), (self.report, page)):
            if path is None:
                continue
            try:
                write_result(path, render(document))
            except Exception as error:  # a fault in a report must not cost the verdict
                if os.environ.get("EXACT_SSG_TRACEBACK"):
                    raise
                record_failed_write(path, f"cannot write {path}: {internal_error_text(error)}")


def campaign_options(*, time_limit: float | None) -> Decorator:
    """Add the options to a command, which receives them as one argument, `campaign`."""
    file = click.Path(dir_okay=False, readable=False, path_type=Path)
    options = [
        click.option(
            "--jobs",
            type=click.IntRange(min=1),
            metavar="J",
            help="Worker processes. Results do not depend on it.  [default: all cores]",
        ),
        time_limit_option(time_limit, "Give up on a game after this long."),
        click.option(
            "--scheduler", metavar="ADDRESS", help="Run on the Dask cluster with this scheduler."
        ),
        click.option(
            "--out",
            type=click.Path(file_okay=False, path_type=Path),
            metavar="DIR",
            help="Save results here as they arrive. The same command then resumes.",
        ),
        click.option("--report", type=file, metavar="FILE", help="Write one HTML page."),
        click.option("--junit", type=file, metavar="FILE", help="Write JUnit XML, for CI."),
    ]

    def decorate(command: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(command)
        def gathered(**given: Any) -> Any:
            out, jobs = given.pop("out"), given.pop("jobs") or usable_cores()
            journal, seconds = out / "journal" if out else None, given.pop("time_limit")
            settings = Settings(jobs, seconds, given.pop("scheduler"), journal, progress=True)
            campaign = Campaign(settings, out, given.pop("report"), given.pop("junit"))
            try:
                return command(campaign=campaign, **given)
            except KeyboardInterrupt:
                advice = "the same command resumes" if out else "with --out DIR a run can resume"
                raise UndecidedError(f"interrupted; {advice}") from None

        decorated: Callable[..., Any] = gathered
        for option in reversed(options):
            decorated = option(decorated)
        return decorated

    return decorate
