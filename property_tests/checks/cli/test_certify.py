import json
import shlex
import time
from pathlib import Path

import pytest

from checks.claims import implementable, lemma_10
from checks.claims.registry import CLAIMS
from checks.reports.certify_text import certify_text
from exact import Precision, load_game, save_game
from exact.generators import generate

COUNTS = ("holds", "refuted", "not_applicable", "undecided")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def counts(report, claim):
    return [report["claims"][claim][count] for count in COUNTS]


def only(*claims):
    return [word for claim in claims for word in ("--claim", claim)]


def test_figure_1_end_to_end(run, run_json):
    report = run_json("certify", "figure-1", "--out", "out")
    assert list(report["claims"]) == list(CLAIMS)
    refuted = {claim for claim, entry in report["claims"].items() if entry["status"] != "holds"}
    assert refuted == {"lemma-11", "algorithm-2-start"}
    assert run_json("verify", *Path("out").glob("*.json"))["valid"]
    table = run("certify", "figure-1", "--out", "out").stdout.split("\n\n")[0].splitlines()
    assert len(table) == 2 + len(CLAIMS)
    assert max(map(len, table)) <= 120


def test_the_saved_report_keeps_its_keys_and_can_still_be_shown(run_json):
    sample = json.loads((Path(__file__).parents[2] / "samples" / "certify-1.json").read_text())
    report = run_json("certify", "lemma-9-witness", *only("lemma-9", "lemma-10"))
    assert sample.keys() <= report.keys()
    assert sample["claims"]["lemma-10"].keys() <= report["claims"]["lemma-10"].keys()
    for key in ("counterexamples", "inequalities"):
        assert sample[key][0].keys() <= report[key][0].keys()
    assert "0.2457γ vs 0.25γ" in certify_text(sample)


def test_a_quiet_verify_still_shows_failures_and_what_is_trusted(run):
    run("certify", "figure-1", *only("lemma-11-corrected"), "--out", "out")
    (good,) = Path("out").glob("*.json")
    Path("out/bad.json").write_text(good.read_text().replace('"holds"', '"refuted"'))
    result = run("verify", "--quiet", "out")
    rejected, totals, trusted = result.stdout.splitlines()
    assert (result.exit_code, rejected.split(": ")[:2]) == (1, ["out/bad.json", "rejected"])
    assert totals.startswith("1 valid (1 with something taken on trust), 1 rejected")
    assert trusted.startswith("  taken on trust: that Algorithm 1")


def test_the_search_finds_lemma_9s_erratum_shrinks_it_and_can_replay_it(run, run_json):
    report = run_json("certify", "--games", 100, *only("lemma-9", "lemma-9-corrected"))
    assert sum(counts(report, "lemma-9")) == 100
    assert counts(report, "lemma-9-corrected")[1] == 0
    (found,) = report["counterexamples"]
    game = load_game(found["file"])
    assert game == load_game(found["game"])
    assert len(game.targets) == 2
    assert Precision.of(game).a <= 10
    assert run_json("verify", found["certificate"], "--game", found["file"])["valid"]
    replay = shlex.split(found["replay"])[1:]
    assert counts(run_json(*replay), "lemma-9") == [0, 1, 0, 0]
    assert run(*replay, "--strict").exit_code == 1


def test_a_refutation_that_is_no_known_erratum_fails_the_run(run, monkeypatch):
    monkeypatch.setattr(lemma_10, "denominator_bound", lambda study: 2)
    result = run("certify", "figure-1", *only("lemma-10"))
    assert result.exit_code == 1
    assert "REFUTED" in result.stdout
    assert "NEW FINDING" in result.stdout


def test_a_premise_that_never_held_is_flagged(run, run_json):
    arguments = ["certify", "exact-tie", *only("lemma-7")]
    assert run_json(*arguments)["claims"]["lemma-7"]["status"] == "never_applicable"
    assert "UNTESTED" in run(*arguments).stdout
    assert "the premise never held" in run(*arguments).stdout
    assert not Path("exact-ssg-findings").exists()


def test_a_game_too_large_is_undecided(run_json):
    save_game(generate(30), "large.json")
    report = run_json("certify", "large.json", "--out", "out", exit_code=3)
    assert (counts(report, "lemma-4"), report["certificates"]) == ([0, 0, 0, 1], 0)
    assert "too many" in report["claims"]["lemma-4"]["reasons"]["undecided"][0]["reason"]
    assert report["claims"]["theorem-1"]["status"] == "not_run"


def test_a_time_limit_keeps_what_was_decided(run_json, monkeypatch):
    monkeypatch.setattr(implementable, "corner_slack", lambda row, covered: time.sleep(600))
    arguments = ["figure-1", *only("lemma-1", "lemma-2"), "--time-limit", 3, "--out", "out"]
    report = run_json("certify", *arguments, exit_code=3)
    assert (counts(report, "lemma-1"), counts(report, "lemma-2")) == ([0, 0, 0, 1], [1, 0, 0, 0])
    (certificate,) = Path("out").glob("*.json")
    assert [claim["id"] for claim in json.loads(certificate.read_text())["claims"]] == ["lemma-2"]


def test_results_do_not_depend_on_the_workers(run_json):
    arguments = ["certify", "--games", 12, "--seed", 5, *only("lemma-8", "lemma-10")]
    assert run_json(*arguments, "--jobs", 1) == run_json(*arguments, "--jobs", 3)
    assert run_json(*arguments) != {**run_json(*arguments, "--seed", 6), "seed": 5}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["missing.json"], "missing.json"),
        (["--claim", "lemma-12"], "lemma-12"),
        (["--targets", "5-2"], "'5-2' is not a number of targets"),
        (["--games", "0"], "nothing to certify"),
    ],
)
def test_bad_usage(run, arguments, message):
    result = run("certify", *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


@pytest.mark.parametrize(
    "name",
    [
        "etosha-2",
        "chinatown",
        *(pytest.param(n, marks=pytest.mark.deep) for n in ("etosha-1", "lobeke")),
    ],
)
def test_real_patrol_games(run_json, outside_games, name):
    report = run_json(
        "certify", outside_games / f"{name}.json", "--out", "out", "--time-limit", 900
    )
    assert counts(report, "lemma-1") == counts(report, "lemma-10") == [1, 0, 0, 0]
    assert run_json("verify", "out")["valid"]
