"""What programs rely on may grow, but never shrink. `public-surface.txt` lists it."""

import inspect
from pathlib import Path

from checks.cli import cli
from docs.reference import public_objects

LISTED = set((Path(__file__).parent / "public-surface.txt").read_text().splitlines())


def surface():
    """Each public name with its arguments, and each command with its flags."""
    for name, member in public_objects():
        is_error = inspect.isclass(member) and issubclass(member, Exception)
        arguments = (
            inspect.signature(member).parameters if callable(member) and not is_error else ()
        )
        yield name, [a for a in arguments if not a.startswith("_")]
    for name in cli.list_commands(None):
        flags = [flag for option in cli.get_command(None, name).params for flag in option.opts]
        yield f"exact-ssg {name}", [flag for flag in flags if flag.startswith("--")]


def test_nothing_is_lost_and_nothing_is_added_unnoticed():
    current = {f"{name}: {' '.join(parts)}".rstrip() for name, parts in surface()}
    assert current == LISTED, "add to a line or add a line; never remove or rename"
