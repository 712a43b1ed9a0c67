"""`help()` is enough to use anything public, and every example in a docstring runs."""

import doctest
import importlib
import inspect
import re
from pathlib import Path

import pytest

from docs.reference import PAGE, members, page, public_objects, sections

ROOT = Path(__file__).parents[1]
WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted((*ROOT.glob("exact/**/*.py"), *ROOT.glob("checks/**/*.py")))
    if re.search(r"^ *>>> ", path.read_text(encoding="utf-8"), re.MULTILINE)
]


def omissions(thing):
    """What the docstring of a public function or class leaves out."""
    found = sections(thing.__doc__ or "")
    if ">>>" not in found.get("Examples", ""):
        yield "an example"
    is_error = inspect.isclass(thing) and issubclass(thing, Exception)
    if not is_error or "__init__" in vars(thing):
        # A result is built by the library, so its fields are its attributes.
        listed = "\n".join(found.get(s, "") for s in ("Parameters", "Attributes"))
        described = re.findall(r"\w+", " ".join(re.findall(r"^\S[^:\n]*", listed, re.MULTILINE)))
        for name in inspect.signature(thing).parameters:
            if name not in described and not name.startswith("_"):
                yield f"the parameter {name}"
    returns = inspect.isfunction(thing) and inspect.signature(thing).return_annotation
    if returns not in (False, None, "None") and not {"Returns", "Yields"} & found.keys():
        yield "its result"
    if inspect.isfunction(thing) and "raise " in inspect.getsource(thing) and "Raises" not in found:
        yield "its errors"
    yield from (f"the member {name}" for name, member in members(thing) if not member.__doc__)


@pytest.mark.parametrize(
    "thing", [pytest.param(t, id=name) for name, t in public_objects() if callable(t)]
)
def test_help_is_enough(thing):
    assert list(omissions(thing)) == []


def test_each_omission_is_noticed():
    def bare(game, _cache=None) -> int:
        """Says little."""
        raise ValueError

    class Bare:
        __module__ = "exact"

        def method(self):
            pass

    assert [*omissions(bare)] == ["an example", "the parameter game", "its result", "its errors"]
    assert [*omissions(Bare)] == ["an example", "the member method"]


@pytest.mark.parametrize("name", WITH_EXAMPLES)
def test_the_examples_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    failed, attempted = doctest.testmod(importlib.import_module(name), optionflags=flags)
    assert attempted > failed == 0


def test_the_reference_is_up_to_date():
    assert PAGE.read_text(encoding="utf-8") == page(), "run `python -m docs.reference`"
