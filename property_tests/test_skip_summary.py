"""A skipped test is explained, and CI can refuse to skip for want of a peer."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

TESTS = """
import pytest

@pytest.mark.deep
@pytest.mark.parametrize("n", range(3))
def test_slow(n): ...

def test_peer():
    pytest.importorskip("no_such_peer")
"""


@pytest.mark.deep
def test_skips_are_summed_up_and_a_missing_peer_can_fail_the_run(tmp_path, monkeypatch):
    monkeypatch.setenv("HYPOTHESIS_PROFILE", "quick")
    shutil.copy(Path(__file__).with_name("conftest.py"), tmp_path)
    (tmp_path / "test_some.py").write_text(TESTS)
    command = [sys.executable, "-m", "pytest", "-q", "--require-peers", str(tmp_path)]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "3  slow; `make test-deep` runs them\n    1  no_such_peer is not" in result.stdout
    assert result.returncode == 1 and "--require-peers fails: no_such_peer" in result.stdout
