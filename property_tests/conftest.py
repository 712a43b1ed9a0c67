"""Quick and seeded by default; HYPOTHESIS_PROFILE=deep searches harder and runs `deep` tests."""

import json
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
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


def pytest_addoption(parser):
    parser.addoption(
        "--require-peers",
        action="store_true",
        help="fail if a test is skipped because a program or a library is not installed",
    )


def pytest_collection_modifyitems(items):
    for item in items:
        if PROFILE != "deep" and item.get_closest_marker("deep"):
            item.add_marker(pytest.mark.skip(reason="slow; `make test-deep` runs them"))


@pytest.fixture(autouse=True, scope="session")
def forked_workers():
    """Faults planted by patching reach only a fork. xdist's thread holds no lock that we use."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("checks.processes.worker.has_other_threads", lambda native: False)
        yield


def skip_reasons(config):
    """How many tests were skipped for each reason."""
    skipped = config.pluginmanager.get_plugin("terminalreporter").stats.get("skipped", [])
    reasons = (report.longrepr[2].removeprefix("Skipped: ") for report in skipped)
    not_imported = re.compile(r"^could not import '(.*?)'.*")
    return Counter(not_imported.sub(r"\1 is not installed", reason) for reason in reasons)


def pytest_terminal_summary(terminalreporter, config):
    if reasons := skip_reasons(config):
        terminalreporter.write_line("Why tests were skipped:")
        for reason, count in reasons.most_common():
            terminalreporter.write_line(f"{count:5}  {reason}")


def pytest_sessionfinish(session):
    config = session.config
    if not config.getoption("require_peers") or hasattr(config, "workerinput"):
        return
    if missing := [r for r in skip_reasons(config) if re.search("not installed|needs the", r)]:
        print(f"\n--require-peers fails: {'; '.join(missing)}")
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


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
