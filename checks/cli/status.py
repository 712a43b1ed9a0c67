"""The progress of one long computation, on standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import click

_SECONDS_BETWEEN_REDRAWS = 0.25
_SECONDS_BETWEEN_LOG_LINES = 10


@contextmanager
def status_line() -> Iterator[Callable[[str], None]]:
    """A terminal gets one line that is redrawn and then wiped. A log gets a line now and then."""
    on_terminal = sys.stderr.isatty()
    pause = _SECONDS_BETWEEN_REDRAWS if on_terminal else _SECONDS_BETWEEN_LOG_LINES
    started = shown = time.monotonic()
    width = 0

    def show(text: str) -> None:
        nonlocal shown, width
        if (now := time.monotonic()) - shown < pause:
            return
        shown, line = now, f"{now - started:.0f} s: {text}"
        if on_terminal:
            width = max(width, len(line))
            click.echo("\r" + line.ljust(width), err=True, nl=False)
        else:
            click.echo(line, err=True)

    try:
        yield show
    finally:
        if width:
            click.echo("\r" + " " * width + "\r", err=True, nl=False)
