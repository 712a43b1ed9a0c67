"""What programs rely on may grow, but never shrink. `public-surface.txt` lists it.

After a deliberate addition, `python -m property_tests.test_public_surface` extends the list.
"""

import inspect
from pathlib import Path

from checks.cli import cli
from docs.reference import public_objects

LIST = Path(__file__).parent / "public-surface.txt"


def listed():
    lines = (line.partition(":") for line in LIST.read_text().splitlines())
    return {name: parts.split() for name, _, parts in lines}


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
    def comparable(lines):
        # Arguments may be passed by position, so their order is promised too.
        return {n: set(p) if n.startswith("exact-ssg") else p for n, p in lines.items()}

    assert comparable(dict(surface())) == comparable(listed())


if __name__ == "__main__":
    lines = listed()
    for name, parts in surface():
        lines[name] = list(dict.fromkeys([*lines.get(name, ()), *parts]))
    LIST.write_text("".join(f"{n}: {' '.join(p)}".rstrip() + "\n" for n, p in lines.items()))
