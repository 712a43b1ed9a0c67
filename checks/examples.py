"""The games and solvers that ship with the package, for `exact-ssg examples`.

The solvers are the files in the repository's `examples/`, which the wheel carries as
`checks/example_solvers/`. They are read and never imported, since some need other libraries.
"""

import ast
import os
import re
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path, PurePath
from typing import Literal

from exact.errors import InputError
from exact.examples import DESCRIPTIONS, example_paths
from exact.rational import excerpt

_PACKAGE = Path(__file__).parent


@dataclass(frozen=True)
class Example:
    """`commands` are those that a solver's docstring shows, or one that solves a game."""

    kind: Literal["game", "solver"]
    path: Path
    description: str
    commands: tuple[str, ...]

    @property
    def name(self) -> str:
        return self.path.stem

    def text(self) -> str:
        return self.path.read_text(encoding="utf-8")

    def relocated(self, text: str, copy: PurePath) -> str | None:
        """`text` with its commands aimed at `copy`, or None if that name would need quoting."""
        if not re.fullmatch(r"[\w./][\w./-]*", name := copy.as_posix()):
            return None
        return text.replace(f"examples/{self.path.name}", name)


def shipped_examples() -> list[Example]:
    """The games and then the solvers, each in order of name."""
    installed = _PACKAGE / "example_solvers"
    folder = installed if installed.is_dir() else _PACKAGE.parent / "examples"
    return [
        *map(_game, example_paths().values()),
        *map(_solver, sorted(folder.glob("[!_]*.py"))),
    ]


def find_example(name: str) -> Example:
    """The example of this name, which may be written as a path, or with - for _."""
    examples = {_plain(example.name): example for example in shipped_examples()}
    typed = _plain(re.sub(r"^(\./)?examples/|\.(py|json)$", "", name))
    if typed in examples:
        return examples[typed]
    close = get_close_matches(typed, examples, n=1)
    hint = f"did you mean {examples[close[0]].name}?" if close else "`exact-ssg examples` lists all"
    raise InputError(f"there is no example named {excerpt(name)}; {hint}")


def copying_hint(reference: str) -> str:
    """Advice to add to an error, if FILE.py:FUNCTION names a shipped solver that is not there."""
    path = Path(reference.rpartition(":")[0])
    if path.name in [e.path.name for e in shipped_examples()] and not os.path.exists(path):
        return f"; `exact-ssg examples {path.stem}` writes {path.name} to this folder"
    return ""


def _plain(name: str) -> str:
    return name.casefold().replace("_", "-")


def _game(path: Path) -> Example:
    command = f"exact-ssg solve examples/{path.name}"
    return Example("game", path, DESCRIPTIONS.get(path.stem, ""), (command,))


def _solver(path: Path) -> Example:
    docstring = ast.get_docstring(ast.parse(path.read_bytes())) or ""
    lines = [" ".join(line.split()) for line in docstring.replace("\\\n", " ").split("\n")]
    commands = (line for line in lines if line.startswith(("exact-ssg ", "pip install ")))
    return Example("solver", path, lines[0], tuple(commands))
