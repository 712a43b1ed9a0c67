"""Quick and seeded by default; HYPOTHESIS_PROFILE=deep searches harder and runs `deep` tests."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from checks.cli import cli

PROFILE = os.environ.get("HYPOTHESIS_PROFILE", "quick")
_untimed = {"deadline": None, "suppress_health_check": [HealthCheck.too_slow], "database": None}
settings.register_profile("quick", max_examples=40, derandomize=True, **_untimed)
settings.register_profile("deep", max_examples=600, **_untimed)
settings.load_profile(PROFILE)


def pytest_collection_modifyitems(items):
    for item in items:
        if PROFILE != "deep" and item.get_closest_marker("deep"):
            item.add_marker(pytest.mark.skip(reason="runs under `make test-deep`"))


@pytest.fixture(autouse=True, scope="session")
def forked_workers():
    """Faults planted by patching reach only a fork. xdist's thread holds no lock that we use."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("checks.processes.worker.has_other_threads", lambda native: False)
        yield


@pytest.fixture
def run(monkeypatch):
    """Run `exact-ssg` in this process. The result has `exit_code`, `stdout` and `stderr`."""
    monkeypatch.setenv("EXACT_SSG_TRACEBACK", "1")

    def invoke(*arguments, input=None):
        return CliRunner().invoke(cli, list(map(str, arguments)), input, catch_exceptions=False)

    return invoke


@pytest.fixture
def run_json(run):
    def invoke(*arguments, exit_code=0, input=None):
        result = run(*arguments, "--json", input=input)
        assert result.exit_code == exit_code, result.output
        return json.loads(result.stdout)

    return invoke


@pytest.fixture
def run_unprivileged():
    """Run `exact-ssg` in a process that permissions bind, even if the tests run as root."""
    command = [sys.executable, "-m", "checks.cli"]
    if os.geteuid() == 0:
        command[:0] = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"]
        if not shutil.which("setpriv") or subprocess.run([*command[:2], "true"]).returncode:
            pytest.skip("permissions do not bind root, and setpriv cannot change that here")
    return lambda *arguments: subprocess.run([*command, *arguments], capture_output=True, text=True)


@pytest.fixture(scope="session")
def outside_games():
    """A folder of games that cannot ship with the project, with their `values.json`."""
    default = Path(__file__).parents[2] / "shared" / "games"
    folder = Path(os.environ.get("EXACT_SSG_GAMES", default))
    if not (folder / "values.json").exists():
        pytest.skip("set EXACT_SSG_GAMES to a folder of games with known values")
    return folder
