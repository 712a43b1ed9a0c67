"""What holds for every subcommand."""

import json
import subprocess
import sys

import pytest

from checks.cli import cli
from checks.cli import generate as generate_command


@pytest.mark.parametrize("name", cli.list_commands(None))
def test_help_has_examples_and_json(run, name):
    shown = run(name, "--help").stdout
    assert f"exact-ssg {name} " in shown.partition("Examples:")[2]
    assert "--json" in shown


def test_an_internal_error_is_undecided_and_shows_no_traceback(run, monkeypatch):
    monkeypatch.delenv("EXACT_SSG_TRACEBACK")
    monkeypatch.setattr(generate_command, "generate", lambda *args, **options: 1 / 0)
    result = run("generate", "--json")
    assert (result.exit_code, json.loads(result.stdout)["status"]) == (3, "undecided")
    assert result.stderr.startswith("undecided: internal error (ZeroDivisionError")
    assert len(result.stderr.splitlines()) == 1


@pytest.mark.skipif(sys.platform != "linux", reason="the patch reaches only forked workers")
@pytest.mark.parametrize(
    "line",
    [
        pytest.param("solve figure-1", marks=pytest.mark.deep),
        pytest.param("solve figure-1 --method vertices", marks=pytest.mark.deep),
        pytest.param("regions figure-1", marks=pytest.mark.deep),
        "certify figure-1 --claim lemma-6 --junit report.xml",
        pytest.param("learn figure-1", marks=pytest.mark.deep),
        "audit figure-1 --answer answer.json --junit report.xml",
    ],
)
def test_a_fault_deep_in_the_work_is_not_taken_for_a_limit_or_a_verdict(line, tmp_path):
    program = (
        "import exact.rational as r; r.to_fmpq.__code__ = (lambda x: 1 / 0).__code__;"
        "from checks.cli import main; main()"
    )
    (tmp_path / "answer.json").write_text('{"coverage": [0, 0]}')
    command = [sys.executable, "-c", program, *line.split()]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 3 and "internal error (ZeroDivisionError" in result.stderr
    said = (result.stdout + result.stderr).replace("not a limit", "")
    assert "limit" not in said and "Traceback" not in said
    for report in tmp_path.glob("*.xml"):
        assert "internal error" in report.read_text("utf-8")
