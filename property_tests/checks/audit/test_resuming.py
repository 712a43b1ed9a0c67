"""A resumed audit reports on today's solver alone, and a user's own files are left to them."""

import os
import shlex
import sys
from pathlib import Path

import pytest

from checks.audit import running, search

# Right for Figure 1 when SHARE is 1/3.
ANSWER = "{'coverage': [SHARE, 1 - SHARE]}"
COUNTED = "def solve(game):\n    open('calls', 'a').write('.')\n"


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def interrupt(run, monkeypatch):
    """Run an audit up to the moment when all its games are in the journal."""

    def interrupted(*arguments):
        search.run_search(*arguments)
        raise KeyboardInterrupt

    def invoke(*arguments):
        with monkeypatch.context() as patch:
            patch.setattr(running, "run_search", interrupted)
            assert run(*arguments).exit_code == 3

    return invoke


def audit_of(*subject):
    return "audit", "figure-1", "--shrink", 0, "--jobs", 1, "--out", "out", *subject


def write(files, share):
    for name, text in files.items():
        if name.startswith("$"):
            os.environ[name[1:]] = text.replace("?", share)
        else:
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(text.replace("?", share))


def test_an_interrupted_audit_resumes_and_a_finished_one_never_does(run_json, interrupt):
    write({"helper.py": "SHARE = 1 / 3"}, "")
    write({"mine.py": f"import numpy\nfrom helper import SHARE\n{COUNTED}    return {ANSWER}"}, "")
    interrupt(*audit_of("--solver", "mine:solve"))
    write({"unrelated.py": ""}, "")
    for calls in (1, 2):
        assert run_json(*audit_of("--solver", "mine:solve"))["counts"]["right"] == 1
        assert len(Path("calls").read_text()) == calls


DEPENDENCIES = {
    "module": ("from helper import SHARE", {"helper.py": "SHARE = ?"}),
    "package": ("from parts.inner import SHARE", {"parts/inner.py": "SHARE = ?"}),
    "data": ("SHARE = float(open('share.txt').read())", {"share.txt": "?"}),
    "variable": ("import os; SHARE = float(os.getenv('SHARE'))", {"$SHARE": "?"}),
    "program": ("import os; SHARE = float(os.popen('cat share.txt').read())", {"share.txt": "?"}),
}


@pytest.mark.parametrize("mended", [True, False])
@pytest.mark.parametrize("dependency", DEPENDENCIES)
def test_a_change_in_anything_that_it_reads_starts_afresh(
    run, interrupt, monkeypatch, dependency, mended
):
    monkeypatch.setenv("SHARE", "")
    line, files = DEPENDENCIES[dependency]
    Path("mine.py").write_text(f"def solve(game):\n    {line}\n    return {ANSWER}")
    before, after = ("0.9", repr(1 / 3))[:: 1 if mended else -1]
    write(files, before)
    interrupt(*audit_of("--solver", "mine.py:solve"))
    write(files, after)
    result = run(*audit_of("--solver", "mine.py:solve"))
    assert result.exit_code == (0 if mended else 1)
    assert "starting afresh" in result.stderr


def test_a_module_that_was_missing_is_a_change(run, interrupt):
    optional = "try:\n    from better import SHARE\nexcept ImportError:\n    SHARE = 1 / 3"
    Path("mine.py").write_text(f"{optional}\ndef solve(game):\n    return {ANSWER}")
    interrupt(*audit_of("--solver", "mine:solve"))
    Path("better.py").write_text("SHARE = 0.9")
    result = run(*audit_of("--solver", "mine:solve"))
    assert result.exit_code == 1
    assert "better.py has changed" in result.stderr


def test_a_command_resumes_only_if_the_user_vouches_for_it(run, interrupt):
    Path("mine.py").write_text(
        f"import json; from helper import SHARE; print(json.dumps({ANSWER}))"
    )
    arguments = audit_of("--command", shlex.join([sys.executable, "-S", "mine.py"]))
    Path("helper.py").write_text("SHARE = 1 / 3")
    interrupt(*arguments)
    assert "resuming: 1 of 1" in run(*arguments, "--unchanged").stderr
    interrupt(*arguments)
    Path("helper.py").write_text("SHARE = 0.9")
    result = run(*arguments)
    assert result.exit_code == 1
    assert "--unchanged" in result.stderr


@pytest.mark.parametrize("name", ["checks", "exact", "fractions"])
def test_a_solver_may_import_a_module_of_its_own_under_one_of_our_names(run, name):
    Path(f"{name}.py").write_text("SHARE = 1 / 3")
    Path("mine.py").write_text(f"from {name} import SHARE\ndef solve(game):\n    return {ANSWER}")
    assert run(*audit_of("--solver", "mine:solve")).exit_code == 0


@pytest.mark.parametrize("reference", ["exact.py:solve", "checks:solve"])
def test_a_solver_may_have_one_of_our_names(run, reference):
    for name in ("exact.py", "checks.py"):
        Path(name).write_text(f"SHARE = 1 / 3\ndef solve(game):\n    return {ANSWER}")
    assert run(*audit_of("--solver", reference)).exit_code == 0


def test_a_learner_gets_our_oracle_beside_files_with_our_names(run):
    for name in ("exact.py", "checks.py", "random.py"):
        Path(name).write_text("raise SystemExit('a script of the user')")
    Path("mine.py").write_text(
        "from exact import InputError\n"
        "def learn(side, oracle):\n    oracle.ask([0.5, 0.5])\n    return [0.333, 0.667]"
    )
    result = run(*audit_of("--learner", "mine:learn"))
    assert result.exit_code == 0, result.output
