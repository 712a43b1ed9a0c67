"""Writes `api.md` from the docstrings of the public API: `python -m docs.reference`."""

import functools
import importlib
import inspect
import re
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

PAGE = Path(__file__).with_name("api.md")
PACKAGES = (
    *("exact", "exact.learning", "checks.audit", "checks.verifier", "checks.claims"),
    *("checks.strategies", "checks.annealing"),
)
_INTRODUCTION = """# API reference

These names stay stable from one release to the next. `help(name)` shows the same text, and
`python -m docs.reference` writes this page from it.
"""
_LISTS = ("Parameters", "Attributes", "Returns", "Yields", "Raises", "Warns")


def public_objects(packages: tuple[str, ...] = PACKAGES) -> Iterator[tuple[str, Any]]:
    for package in map(importlib.import_module, packages):
        for name in package.__all__:
            yield f"{package.__name__}.{name}", getattr(package, name)


def members(thing: Any) -> Iterator[tuple[str, Any]]:
    """The public methods and properties of a class, with those of its bases in this project.

    One whose docstring begins with "Internal:" is shared between our modules, but not promised.
    """
    bases = [b for b in getattr(thing, "__mro__", ()) if b.__module__.startswith(PACKAGES)]
    for name, member in {n: m for base in bases[::-1] for n, m in vars(base).items()}.items():
        is_property = isinstance(member, property | functools.cached_property)
        is_method = is_property or inspect.isroutine(member)
        is_internal = name.startswith("_") or (member.__doc__ or "").startswith("Internal:")
        if is_method and not is_internal:
            yield name, getattr(thing, name)


def sections(docstring: str) -> dict[str, str]:
    """A docstring in NumPy's style, by heading. The opening text has the heading ""."""
    parts = ["", *re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.cleandoc(docstring), flags=re.M)]
    return {heading: text.strip() for heading, text in zip(parts[::2], parts[1::2], strict=True)}


def page() -> str:
    contents, blocks = ["| package | names |", "|---|---|"], []
    for package in PACKAGES:
        objects = list(public_objects((package,)))
        titles = {n: f"class {n}" if inspect.isclass(thing) else n for n, thing in objects}
        links = (
            f"[{name.rpartition('.')[2]}](#{title.replace('.', '').replace(' ', '-').lower()})"
            for name, title in titles.items()
        )
        contents.append(f"| `{package}` | {', '.join(links)} |")
        blocks.append(f"## Package {package}")
        for name, thing in objects:
            blocks += [f"### {titles[name]}", *_entry(name.rpartition(".")[2], thing)]
    return "\n\n".join([_INTRODUCTION.strip(), "\n".join(contents), *blocks]) + "\n"


def _entry(name: str, thing: Any) -> Iterator[str]:
    if not callable(thing):
        yield "A constant."
        return
    yield f"`{_call(name, thing)}`"
    yield from _described(thing)
    for member_name, member in members(thing):
        yield f"#### `{_call(f'{name}.{member_name}', member)}`"
        yield from _described(member)


def _call(name: str, thing: Any) -> str:
    """The call without annotations, since the docstring gives the types in words."""
    try:
        signature = inspect.signature(thing)
    except (TypeError, ValueError):  # a property, or an error with no arguments of its own
        return name
    parameters = [
        parameter.replace(annotation=parameter.empty)
        for key, parameter in signature.parameters.items()
        if key != "self" and not key.startswith("_")
    ]
    return name + re.sub(r"<[^<>]*>", "...", str(inspect.Signature(parameters)))


def _described(thing: Any) -> Iterator[str]:
    for heading, text in sections(thing.__doc__ or "").items():
        if heading == "Examples":
            yield f"```pycon\n{text}\n```"
        elif heading in _LISTS:
            yield f"**{heading}**"
            yield "\n".join(map(_list_item, re.split(r"\n+(?=\S)", text)))
        elif text:
            yield f"**{heading}**\n\n{text}" if heading else text


def _list_item(entry: str) -> str:
    head, _, body = entry.partition("\n")
    name, _, kind = head.partition(" : ")
    description = " ".join(textwrap.dedent(body).split())
    return f"- `{name}`" + (f" ({kind})" if kind else "") + (f": {description}" if body else "")


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
