import gzip
import json
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from checks.verifier import files, folders, verification
from checks.verifier.reading import TooLarge
from checks.verifier.verification import is_certificate_format
from exact import load_game, save_game
from exact.formats.documents import defender_side_document

ROOT = Path(__file__).parents[3]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch, run):
    """good/ holds a certificate; bad.json claims a better value."""
    monkeypatch.chdir(tmp_path)
    Path("good").mkdir()
    assert run("solve", "figure-1", "--certificate", "good/a.json").exit_code == 0
    edited("bad.json", value="0")
    save_game(load_game("figure-1"), "game.json")


def edited(path, **changes):
    Path(path).write_text(json.dumps(json.loads(Path("good/a.json").read_text()) | changes))


def statuses(report):
    return [certificate["status"] for certificate in report["certificates"]]


def test_it_says_what_is_proved_and_trusted(run):
    result = run("verify", "-", input=Path("good/a.json").read_text().encode("utf-16"))
    assert result.exit_code == 0
    assert re.match(r"-: valid\n  proved: .*-1/3.*taken on trust: nothing\n$", result.stdout, re.S)


@pytest.mark.parametrize(
    ("paths", "exit_code", "expected"),
    [
        (["good/a.json"], 0, ["valid"]),
        (["good", "bad.json"], 1, ["valid", "rejected"]),
        (["good", "missing.json"], 2, ["valid", "unreadable"]),
        (["missing.json", "bad.json"], 1, ["unreadable", "rejected"]),
        (["game.json"], 2, ["unreadable"]),
        (["."], 1, ["rejected", "valid"]),
    ],
)
def test_the_gravest_outcome_decides(paths, exit_code, expected, run_json):
    report = run_json("verify", *paths, exit_code=exit_code)
    assert (report["valid"], statuses(report)) == (exit_code == 0, expected)


def test_a_folder_may_hold_our_other_files_but_not_only_them(run_json):
    shutil.copy("game.json", "good")
    shutil.copy(ROOT / "property_tests/samples/journal-1.jsonl", "good")
    assert len(run_json("verify", "good")["skipped"]) == 2
    Path("good/a.json").unlink()
    assert not run_json("verify", "good", exit_code=2)["valid"]


@pytest.mark.parametrize(
    ("name", "changes", "exit_code"),
    [
        ("b.json", {"format": "exact-ssg/solution-certificate/2"}, 2),
        ("b.json", {"format": None}, 2),
        ("b.proof", {"value": "0"}, 1),
    ],
)
def test_a_damaged_certificate_in_a_folder_is_not_passed_over(name, changes, exit_code, run_json):
    edited(f"good/{name}", **changes)
    assert not run_json("verify", "good", exit_code=exit_code)["valid"]


@pytest.mark.parametrize("name", [".b.json", ".hidden/b.json", "linked/b.json", "b.txt", ".b", "b"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_bad_certificate_is_found_wherever_it_lies(name, encoding, run_json):
    Path("good/.hidden").mkdir()
    Path("elsewhere").mkdir()
    Path("good/linked").symlink_to("../elsewhere")
    document = json.loads(Path("bad.json").read_text())
    format_last = json.dumps(dict(reversed(document.items())), indent=40)
    Path("good", name).write_text(format_last, encoding)
    assert sorted(statuses(run_json("verify", "good", exit_code=1))) == ["rejected", "valid"]


def test_a_loop_of_links_is_read_once(run_json):
    Path("good/inner").mkdir()
    Path("good/inner/up").symlink_to("..")
    Path("good/again").symlink_to(".")
    assert statuses(run_json("verify", "good")) == ["valid"]


@pytest.mark.parametrize(
    ("name", "target", "cause"),
    [(".gone", "nowhere", "a link to a file that is missing"), ("self", "self", "symbolic links")],
)
def test_a_link_that_leads_nowhere_is_unreadable(name, target, cause, run):
    Path("good", name).symlink_to(target)
    result = run("verify", "good")
    assert result.exit_code == 2 and re.search(f"{name}: unreadable: .*{cause}", result.stdout)


def test_a_folder_that_cannot_be_listed_is_unreadable(run_unprivileged):
    Path("good/.locked").mkdir(0)
    result = run_unprivileged("verify", "good")
    assert result.returncode == 2
    assert "good/.locked: unreadable: cannot read it: Permission denied" in result.stdout


def test_whatever_is_skipped_is_named(run, run_json):
    os.mkfifo("good/pipe.json")
    Path("good/.settings.json").write_text('{"theme": "dark"}')
    Path("good/.0123456789abcdef.part").write_text(Path("good/a.json").read_text()[:99])
    Path("good/b.json.gz").write_bytes(gzip.compress(Path("bad.json").read_bytes()))
    result = run("verify", "good", "--quiet")
    assert (result.exit_code, result.stdout.splitlines()) == (
        0,
        [
            "good/.0123456789abcdef.part: skipped: the draft of an interrupted write",
            "good/.settings.json: skipped: not a certificate",
            "good/b.json.gz: skipped: not a certificate",
            "good/pipe.json: skipped: not a regular file",
            "1 valid, 4 skipped (not certificates)",
        ],
    )
    for number in range(10):
        Path(f"good/{number}.txt").touch()
    assert "and 4 more, which --json lists" in run("verify", "good").stdout
    assert len(run_json("verify", "good")["skipped"]) == 14


def test_every_format_we_write_is_checked_or_passed_over():
    sources = (path for package in ("exact", "checks") for path in (ROOT / package).rglob("*.py"))
    pattern = re.compile(r'"(exact-ssg/[a-z-]+/\d+)"')
    for kind in {kind for path in sources for kind in pattern.findall(path.read_text("utf-8"))}:
        assert is_certificate_format(kind) != folders.is_other_output({"format": kind}), kind


def test_the_game_can_be_required_in_any_format(run, run_json):
    run("convert", "figure-1", "game.csv")
    assert run_json("verify", "good", "--game", "game.csv", "--resources", 1)["valid"]
    for arguments, cause in (
        (["game.csv", "--resources", 2], "resources differ"),
        (["near-tie"], "payoffs differ"),
    ):
        report = run_json("verify", "good", "--game", *arguments, exit_code=1)
        assert cause in report["certificates"][0]["reason"]
    side = defender_side_document(load_game("figure-1").defender_side)
    assert run("verify", "good", "--game", "-", input=json.dumps(side)).exit_code == 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[" * 100_000, "nested more than 100 deep"),
        ('{"format": 1, "format": 2}', "the key 'format' twice"),
        ("[" + "1" * 1_000_001 + "]", "more than 1,000,000 digits"),
        (" " * 2**21 + "{}", "larger than 2 MiB"),
        ('"good/a.json"', "not a certificate"),
        ("", "not valid JSON"),
    ],
    ids=range(6),
)
def test_what_cannot_be_read(text, cause, run, monkeypatch):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 2**21)
    result = run("verify", "-", input=text)
    assert result.exit_code == 2 and cause in result.stdout


def too_large(document):
    raise TooLarge("too much work")


def endless(document):
    return sum(1 for _ in range(10**9))


@pytest.mark.parametrize(
    ("check", "cause"), [(too_large, "too much"), (endless, "--time-limit"), (None, "internal")]
)
def test_a_check_that_does_not_finish_is_undecided(check, cause, run_json, monkeypatch):
    if check is endless and not hasattr(signal, "setitimer"):
        pytest.skip("no timer here")
    monkeypatch.delenv("EXACT_SSG_TRACEBACK")
    monkeypatch.setitem(verification._CHECKERS, "exact-ssg/solution-certificate/1", check)
    report = run_json("verify", "good", "--time-limit", 0.2, exit_code=3)
    assert not report["valid"] and cause in report["certificates"][0]["reason"]


def test_a_file_name_cannot_forge_a_line(run):
    assert len(run("verify", "x\ny.json: valid\n").stdout.splitlines()) == 1


@pytest.mark.parametrize(("path", "exit_code"), [("good", 0), ("bad.json", 1), ("game.json", 2)])
def test_the_checker_runs_with_no_package_installed(path, exit_code, run_json):
    shutil.copytree(ROOT / "checks/verifier", "alone/checks/verifier")
    shutil.copy(ROOT / "checks/__init__.py", "alone/checks")
    arguments = [path, "--game", "game.json"]
    result = subprocess.run(
        [sys.executable, "-S", "-m", "checks.verifier", *arguments, "--json"],
        env=os.environ | {"PYTHONPATH": "alone"},
        capture_output=True,
        timeout=60,
    )
    assert result.returncode == exit_code
    assert json.loads(result.stdout) == run_json("verify", *arguments, exit_code=exit_code)
