"""Refusing, before any work starts, an output that would replace an input or another output.

Two paths are the same file if they resolve to one name (other spellings, symbolic links), or if
they exist with one inode (hard links, a file system that ignores case, a redirected stream).
"""

import contextlib
import glob
import os
import re
import shlex
import shutil
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, product
from pathlib import Path
from typing import IO, Any

import click

from checks.findings import FINDINGS_FOLDER, RESERVED_NAME
from exact.errors import InputError
from exact.examples import example_paths
from exact.files import make_folder, stream_descriptor


@dataclass(frozen=True)
class _File:
    """`role` names the file in a message. `inode` is None unless it is an existing plain file."""

    role: str
    path: Path | None
    inode: tuple[int, int] | None

    @classmethod
    def at(cls, role: str, path: str | Path) -> "_File":
        return cls(role, Path(os.path.realpath(path)), _inode(lambda: Path(path).stat()))

    @classmethod
    def behind(cls, role: str, stream: IO[str]) -> "_File":
        return cls(role, None, _inode(lambda: os.fstat(stream.fileno())))

    def is_same(self, other: "_File") -> bool:
        same_name = self.path is not None and self.path == other.path
        return same_name or (self.inode is not None and self.inode == other.inode)


def _inode(status: Callable[[], os.stat_result]) -> tuple[int, int] | None:
    try:
        found = status()
    except (OSError, ValueError, AttributeError):  # no such file, or a stream without one
        return None
    return (found.st_dev, found.st_ino) if stat.S_ISREG(found.st_mode) else None


def _game_files(source: str) -> list[str | Path]:
    return [source if os.path.isfile(source) else example_paths().get(source, source)]  # noqa: PTH113


def _function_files(reference: str) -> Iterator[str | Path]:
    module = reference.rpartition(":")[0]
    return iter([module]) if module.endswith(".py") else _module_files(module)


def _module_files(module: str) -> Iterator[Path]:
    """Where Python may find `module`, without running any of it."""
    if re.fullmatch(r"\w[\w.-]*", module):
        for folder, end in product([".", *sys.path], [".py", "/__init__.py", "/__main__.py"]):
            yield Path(folder, module.replace(".", "/") + end)


def _command_files(command: str) -> Iterator[str | Path]:
    """Every file that a shell command may name. A word that names none does no harm here."""
    words = {os.path.expanduser(word) for word in _words(os.path.expandvars(command))}  # noqa: PTH111
    folders = [".", *filter(os.path.isdir, words)]  # the command may `cd`
    for folder, word in product(folders, words):
        yield Path(folder, word)
        yield from (Path(folder, name) for name in glob.glob(word, root_dir=folder))  # noqa: PTH207
    for word in words:
        yield from filter(None, [shutil.which(word)])
        yield from _module_files(word)  # python -m


def _words(text: str) -> set[str]:
    """The words of a command, and those inside `--key=value`, `-kVALUE` and `sh -c "..."`."""
    lexer = shlex.shlex(text, posix=True, punctuation_chars=True)
    lexer.whitespace_split, lexer.commenters = True, ""
    words = {*re.split(r"""[\s=:,;@()<>|&`'"]+""", text), text.partition("=")[2]}
    with contextlib.suppress(ValueError):  # an open quote, which the shell will report
        words.update(lexer)
    words |= {word[2:] for word in words if re.match(r"-\w", word)}
    return {text}.union(*(_words(word) for word in words if 0 < len(word) < len(text)))


# What each command's parameters stand for, by name. A test fails on a parameter that takes a
# path or free text and is listed nowhere.
INPUTS: dict[str, tuple[str, Callable[[str], Iterable[str | Path]]]] = {
    "source": ("the game", _game_files),
    "sources": ("the game", _game_files),
    "game": ("the game", _game_files),
    "files": ("the certificate", lambda path: [path]),
    "answer": ("the saved answer", lambda path: [path]),
    "solver": ("the solver", _function_files),
    "learner": ("the learner", _function_files),
    "shell_command": ("a file named in --command", _command_files),
    "attacker": ("a file named in --attacker", _command_files),
}
OUTPUTS = ("certificate", "junit", "out", "output", "plot", "report", "transcript")
_MADE_WITH_THEIR_FOLDER = ("junit", "report")


def check_paths(ctx: click.Context) -> None:
    """Raise `InputError` if the command's outputs clash with its inputs or with each other."""
    files: dict[str, Path] = {}
    folder, new_folders = None, []
    for parameter in ctx.command.params:
        if parameter.name not in OUTPUTS:
            continue
        value = ctx.params[parameter.name]
        if isinstance(parameter.type, click.Path) and not parameter.type.file_okay:
            folder = value or FINDINGS_FOLDER
            new_folders += [value] if value else []
        elif value not in (None, "-"):
            flag = f"{parameter.opts[0]} " if isinstance(parameter, click.Option) else ""
            files[f"{flag}{value}"] = Path(value)
            new_folders += [value.parent] if parameter.name in _MADE_WITH_THEIR_FOLDER else []
    if not files and folder is None:
        return
    replaced = {role: path for role, path in files.items() if not _is_written_in_place(path)}
    outputs = [_File.at(role, path) for role, path in replaced.items()]
    inputs = list(_inputs(ctx.params))
    _keep_inputs(outputs, inputs)
    _keep_apart(outputs)
    if folder is not None:
        _keep_out_of(folder, outputs, inputs)
    for new_folder in new_folders:
        make_folder(new_folder)
    for path in replaced.values():
        _check_folder_of(path)


def _is_written_in_place(path: Path) -> bool:
    """A stream, a device or a pipe, which loses nothing by being written to."""
    try:
        mode = path.stat().st_mode
    except (OSError, ValueError):
        return False
    return stream_descriptor(path) is not None or not (stat.S_ISREG(mode) or stat.S_ISDIR(mode))


def _inputs(arguments: dict[str, Any]) -> Iterator[_File]:
    yield _File.behind("the file on standard input", sys.stdin)
    for name, (role, files_in) in INPUTS.items():
        given = arguments.get(name) or ()
        for text in [given] if isinstance(given, str | Path) else given:
            yield from (_File.at(role, path) for path in files_in(str(text)))


def _keep_inputs(outputs: list[_File], inputs: list[_File]) -> None:
    for output, source in product(outputs, inputs):
        if output.is_same(source):
            raise InputError(f"{output.role} would overwrite {source.role}: choose another name")
    for output in outputs:
        # Which modules a solver imports cannot be known without running it.
        if output.inode and output.path and output.path.suffix == ".py":
            raise InputError(f"{output.role} would overwrite Python source: choose another name")


def _keep_apart(outputs: list[_File]) -> None:
    streams = [
        _File.behind("standard output", sys.stdout),
        _File.behind("standard error", sys.stderr),
    ]
    for first, second in [*combinations(outputs, 2), *product(outputs, streams)]:
        if first.is_same(second):
            raise InputError(f"{first.role} and {second.role} both name one file")
    for inner, outer in product(outputs, outputs):
        if inner.path and outer.path in inner.path.parents:
            raise InputError(f"{inner.role} lies inside {outer.role}, which is to be a file")


def _keep_out_of(folder: Path, outputs: list[_File], inputs: list[_File]) -> None:
    """A run names the files in its folder itself. It replaces none, but rewrites its journal."""
    root = Path(os.path.realpath(folder))
    own = [Path(os.path.realpath(root / name)) for name in ("journal", "counterexamples")]
    for output in outputs:
        assert output.path is not None
        if root.is_relative_to(output.path):
            raise InputError(f"{output.role} names a folder that the results go to: {folder}")
        reserved = output.path.parent == root and RESERVED_NAME.fullmatch(output.path.name)
        if reserved or any(map(output.path.is_relative_to, own)) or _is_linked_in(root, output):
            raise InputError(f"{output.role} would overwrite one of the results in {folder}")
    for source in inputs:
        if source.inode and source.path and source.path.is_relative_to(own[0]):
            raise InputError(f"{source.role} lies in {folder / 'journal'}, which the run rewrites")


def _is_linked_in(folder: Path, file: _File) -> bool:
    """Whether one of the results in `folder` is a link, of either kind, to `file`."""
    if file.inode is None:
        return False
    entries = [*folder.glob("*"), *folder.glob("journal/**/*"), *folder.glob("counterexamples/*")]
    results = (e for e in entries if RESERVED_NAME.fullmatch(e.relative_to(folder).parts[0]))
    return any(file.inode == _inode(result.stat) for result in results)


def _check_folder_of(path: Path) -> None:
    resolved = Path(os.path.realpath(path))
    if not os.path.isdir(resolved.parent):  # noqa: PTH112 (Path's raises on long names)
        raise InputError(f"cannot write {path}: there is no such folder")
    if not os.access(resolved.parent, os.W_OK):
        click.echo(f"warning: {path} is in a read-only folder, and will not be saved", err=True)
