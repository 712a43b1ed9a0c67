"""Refusing, before any work starts, an output that would replace an input or another output.

A new parameter is covered without being listed here. It is an output if its type is
`click.Path` or its name is `out` or `output`. Any other that takes free text may name an input,
and its metavar says how: COMMAND is a shell command, MODULE:FUNCTION a Python function, and
anything else a path or a shipped game.
"""

import contextlib
import os
import re
import shlex
import shutil
import stat
import sys
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import IO

import click

from checks.findings import FINDINGS_FOLDER, RESERVED_NAME
from exact.errors import InputError
from exact.examples import example_paths
from exact.files import is_stream, make_folder

_MADE_WITH_THEIR_FOLDER = ("junit", "report")

# Two names mean one file if they lead to one inode, which sees through hard links and redirected
# streams. A file that does not exist yet is known by its path, with symbolic links resolved.
_Identity = tuple[int, int] | Path


def is_output(parameter: click.Parameter) -> bool:
    """Whether the command writes the file or folder that `parameter` names."""
    return isinstance(parameter.type, click.Path) or parameter.name in ("out", "output")


def check_paths(ctx: click.Context) -> None:
    """Raise `InputError` if the command's outputs clash with its inputs or with each other."""
    files: dict[str, Path] = {}
    folder, new_folders = None, []
    for parameter in filter(is_output, ctx.command.params):
        value = ctx.params[str(parameter.name)]
        if isinstance(parameter.type, click.Path) and not parameter.type.file_okay:
            folder = value or FINDINGS_FOLDER
            new_folders += [value] if value else []
        elif value is not None and value != "-" and not is_stream(value):
            flag = f"{parameter.opts[0]} " if isinstance(parameter, click.Option) else ""
            files[f"{flag}{value}"] = Path(value)
            if value == Path():  # such as a shell variable that is not set
                raise InputError(f"{flag}needs the name of a file")
            if value == Path("-"):
                click.echo(f"note: {flag}- names a file; /dev/stdout is standard output", err=True)
            new_folders += [value.parent] if parameter.name in _MADE_WITH_THEIR_FOLDER else []
    if not files and folder is None:
        return
    inputs = {path: role for role, path in _inputs(ctx) if os.path.isfile(path)}
    _keep_apart(files, inputs)
    if "force" not in ctx.params:
        _keep_python_source(files)
    if folder is not None:
        _keep_out_of(folder, files, inputs)
    for new_folder in new_folders:
        make_folder(new_folder)
    for path in files.values():
        _check_folder_of(path)


def _keep_apart(files: dict[str, Path], inputs: dict[Path, str]) -> None:
    read = {_identity(path): role for path, role in inputs.items()}
    read |= dict.fromkeys(_redirection(sys.stdin), "the file on standard input")
    written = dict.fromkeys(_redirection(sys.stderr), "standard error")
    written |= dict.fromkeys(_redirection(sys.stdout), "standard output")
    for role, path in files.items():
        if (file := _identity(path)) in read:
            raise InputError(f"{role} would overwrite {read[file]}: choose another name")
        if written.setdefault(file, role) != role:
            raise InputError(f"{role} and {written[file]} both name one file")
    for inner, outer in product(files, files):
        if _resolved(files[outer]) in _resolved(files[inner]).parents:
            raise InputError(f"{inner} lies inside {outer}, which is to be a file")


def _keep_python_source(files: dict[str, Path]) -> None:
    """Which modules a solver imports cannot be known without running it, so all are kept."""
    for role, path in files.items():
        if _resolved(path).suffix == ".py" and os.path.isfile(path):
            raise InputError(f"{role} would overwrite Python source: choose another name")


def _keep_out_of(folder: Path, files: dict[str, Path], inputs: dict[Path, str]) -> None:
    """A run names the files in its folder itself. It replaces none, but rewrites its journal."""
    root = _resolved(folder)
    journal, counterexamples = _resolved(root / "journal"), _resolved(root / "counterexamples")
    for role, path in zip(files, map(_resolved, files.values()), strict=True):
        if root.is_relative_to(path):
            raise InputError(f"{role} names a folder that the results go to: {folder}")
        reserved = path.parent == root and RESERVED_NAME.fullmatch(path.name)
        if reserved or path.is_relative_to(journal) or path.is_relative_to(counterexamples):
            raise InputError(f"{role} would overwrite one of the results in {folder}")
    for path, role in inputs.items():
        if _resolved(path).is_relative_to(journal):
            raise InputError(f"{role} lies in {folder / 'journal'}, which the run rewrites")


def _check_folder_of(path: Path) -> None:
    folder = _resolved(path).parent
    if not os.path.isdir(folder):
        raise InputError(f"cannot write {path}: there is no such folder")
    if not os.access(folder, os.W_OK):
        click.echo(f"warning: {path} is in a read-only folder, and will not be saved", err=True)


def _resolved(path: Path) -> Path:
    return Path(os.path.realpath(path))  # unlike `Path.resolve`, it survives a loop of links


def _identity(path: Path) -> _Identity:
    with contextlib.suppress(OSError):
        return path.stat().st_dev, path.stat().st_ino
    return _resolved(path)


def _redirection(stream: IO[str]) -> Iterator[_Identity]:
    """The file that a stream is redirected to, if there is one."""
    with contextlib.suppress(OSError, ValueError, AttributeError):  # it may have no descriptor
        if stat.S_ISREG((status := os.fstat(stream.fileno())).st_mode):
            yield status.st_dev, status.st_ino


def _inputs(ctx: click.Context) -> Iterator[tuple[str, Path]]:
    """Every file that the arguments may name, with its role. Many will not exist."""
    for parameter in ctx.command.params:
        if is_output(parameter) or parameter.type is not click.STRING:
            continue
        given = ctx.params[str(parameter.name)] or ()
        label = parameter.opts[0] if isinstance(parameter, click.Option) else "the input"
        for text in [given] if isinstance(given, str) else given:
            if parameter.metavar == "COMMAND":
                yield from product([f"a file named in {label}"], _command_files(text))
            elif parameter.metavar == "MODULE:FUNCTION":
                yield from product([f"{label} {text}"], _module_files(text.rpartition(":")[0]))
            else:
                paths = [Path(text), example_paths().get(text, Path(text))]
                yield from product([f"{label} {text}"], paths)


def _module_files(module: str) -> Iterator[Path]:
    """Where Python may find `module`, which may be a path, without running any of it."""
    yield Path(module)
    for folder, end in product([".", *sys.path], [".py", "/__init__.py"]):
        yield Path(folder, module.replace(".", "/") + end)


def _command_files(command: str) -> Iterator[Path]:
    words = {os.path.expanduser(word) for word in _words(os.path.expandvars(command))}
    folders = [".", *filter(os.path.isdir, words)]  # the command may `cd`
    yield from (Path(folder, word) for folder, word in product(folders, words))
    yield from (Path(program) for word in words if (program := shutil.which(word)))


def _words(text: str) -> set[str]:
    """The words of a command, and those inside `--key=value`, `-kVALUE` and `sh -c "..."`."""
    words = set(re.split(r"""[\s=:,;@()<>|&`'"]+""", text))
    with contextlib.suppress(ValueError):  # an open quote, which the shell will report
        words.update(shlex.split(text))
    words |= {word.partition("=")[2] for word in words}
    words |= {word[2:] for word in words if re.match(r"-\w", word)}
    return {text}.union(*(_words(word) for word in words if 0 < len(word) < len(text)))
