"""Options and output that the subcommands share."""

import contextlib
import math
import re
from collections.abc import Callable
from enum import IntEnum
from fractions import Fraction
from typing import Any

import click

from exact import InputError
from exact.formats.documents import Document, to_json
from exact.rational import parse_rational

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


class ExitCode(IntEnum):
    FINE = 0
    FAILED = 1
    BAD_INPUT = 2
    UNDECIDED = 3


def _remember_json(ctx: click.Context, param: click.Parameter, value: bool) -> bool:
    ctx.meta["json"] = value
    return value


json_option = click.option(
    "--json", "as_json", is_flag=True, callback=_remember_json, help="Print one JSON object."
)
seed_option = click.option(
    "--seed", type=int, default=0, show_default=True, help="The same seed gives the same run."
)


def seconds(text: str) -> float | None:
    """A click `type` for a time limit. None is no limit."""
    with contextlib.suppress(ValueError):
        if (number := math.inf if text == "none" else float(text)) > 0:
            return number if math.isfinite(number) else None
    raise InputError(f"{text!r} is neither a number of seconds above 0 nor 'none'")


def time_limit_option(default: float | None, help: str) -> Decorator:
    """--time-limit, passed as `time_limit`: seconds, or None for no limit."""
    return click.option(
        "--time-limit",
        type=seconds,
        default="none" if default is None else f"{default:g}",
        show_default=True,
        help=f"{help} 'none' lifts the limit.",
    )


def emit_json(document: Document) -> None:
    click.echo(to_json(document), nl=False)


def positive_rational(text: str) -> Fraction:
    """A click `type` for 1e-6, 0.05 or 1/3, read exactly."""
    value = parse_rational(text) if isinstance(text, str) else text
    if value <= 0:
        raise InputError(f"{text} is not above 0")
    return value


def target_range(text: str) -> tuple[int, int]:
    """A click `type` for 3 or 2-5."""
    match = re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", text.strip())
    if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]):
        raise InputError(f"{text!r} is not a number such as 3, or a range such as 2-5")
    return int(match[1]), int(match[2] or match[1])
