"""Runs the examples of each page, top to bottom, in an empty folder.

`python` blocks share a namespace, and are doctests if they hold `>>>`. In `console` blocks, `...`
matches anything, and a command must exit 0 unless it ends in `# exits N`. A block with
`title="name"` is saved under that name. `sh` blocks install things or run long, and are skipped.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)
LOOSE = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_console(block):
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    for example in re.split(r"^\$ ", block.replace("\\\n", ""), flags=re.MULTILINE)[1:]:
        command, _, expected = example.partition("\n")
        result = subprocess.run(
            command, shell=True, capture_output=True, text=True, env={**os.environ, "PATH": path}
        )
        stated = re.search(r"# exits (\d)$", command)
        output = result.stdout + result.stderr
        assert result.returncode == (int(stated[1]) if stated else 0), f"{command}\n{output}"
        if expected.strip():
            shown = (result.stdout, output, result.stderr + result.stdout)
            matches = (doctest.OutputChecker().check_output(expected, s, LOOSE) for s in shown)
            assert any(matches), f"{command}\nexpected:\n{expected}\ngot:\n{output}"


def run_python(block, namespace):
    if ">>>" not in block:
        exec(block, namespace)
        return
    test = doctest.DocTestParser().get_doctest(block, namespace, "example", None, 0)
    assert not doctest.DocTestRunner(optionflags=LOOSE).run(test, clear_globs=False).failed
    namespace.update(test.globs)


def run_page(text):
    namespace = {"__name__": "example"}
    for language, title, block in BLOCK.findall(text):
        if title:
            Path(title).write_text(block, encoding="utf-8")
        elif language == "console":
            run_console(block)
        elif language == "python":
            run_python(block, namespace)


@pytest.mark.filterwarnings("ignore::exact.ReadingWarning")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    run_page(page.read_text(encoding="utf-8"))


@pytest.mark.parametrize(
    "wrong",
    ["```console\n$ echo 1\n2\n```", "```console\n$ false\n```", "```python\n>>> 1\n2\n```"],
)
def test_a_wrong_example_fails(wrong):
    with pytest.raises(AssertionError):
        run_page(wrong)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for link, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / link if link else page
        assert target.exists(), link
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w\- ]", "", h.lower()).replace(" ", "-") for h in headings
            ]
