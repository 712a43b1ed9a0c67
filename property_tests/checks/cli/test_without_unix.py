"""What Windows lacks is said in one line. Its Python is imitated by removing what it has not."""

import json
import subprocess
import sys

import pytest

# All commands run in one process, since starting one for each would take seconds.
PROGRAM = """
import json, os, select, selectors, signal, sys
LACKING = {
    os: "fork register_at_fork killpg setsid pread pwrite lockf sched_getaffinity geteuid",
    signal: "SIGKILL SIGALRM SIGCHLD SIGHUP SIGPIPE SIGVTALRM alarm setitimer pthread_sigmask",
    select: "poll epoll",
    selectors: "PollSelector",
}
for module, names in LACKING.items():
    for name in names.split():
        vars(module).pop(name, None)
sys.modules.update(dict.fromkeys(["fcntl", "pty", "pwd", "resource", "termios"]))

from click.testing import CliRunner
from checks.cli import cli
results = {line: CliRunner().invoke(cli, line) for line in sys.argv[1:]}
print(json.dumps({line: [r.exit_code, r.stderr] for line, r in results.items()}))
"""
WORKING = [
    "examples origami",
    "generate --out game.json",
    "convert game.json game.nfg",
    "solve figure-1 --certificate optimum.json",
    "learn figure-1 --exact --transcript run.json",
    "verify optimum.json run.json --time-limit none",
]
REFUSED = [
    "learn figure-1 --attacker cat",
    "learn figure-1 --attacker cat --method paper --denominator 2",
    "solve figure-1 --method vertices",
    "regions figure-1",
    "certify figure-1",
    "audit --solver origami.py:solve",
    "audit --command cat",
]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    command = [sys.executable, "-c", PROGRAM, *WORKING, *REFUSED, "verify optimum.json"]
    folder = tmp_path_factory.mktemp("windows")
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return json.loads(result.stdout)


def test_each_command_works_or_says_why_not(results):
    for line in WORKING:
        assert results[line][0] == 0, (line, results[line])
    for line in REFUSED:
        code, errors = results[line]
        assert code == 3 and "on Windows, use WSL" in errors, (line, errors)
        assert len(errors.splitlines()) == 1, (line, errors)
    code, errors = results["verify optimum.json"]
    assert code == 0 and "no time limit holds" in errors
