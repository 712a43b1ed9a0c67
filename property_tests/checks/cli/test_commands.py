"""What holds for every subcommand."""

import json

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
