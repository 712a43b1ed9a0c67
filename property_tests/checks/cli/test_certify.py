import json
import os
import re
import shlex
import time
from pathlib import Path

import pytest

from checks.claims import implementable, lemma_10, restricted
from checks.claims.registry import CLAIMS
from checks.reports.certify_text import certify_text
from exact import Precision, load_game, save_game
from exact.generators import generate

SAMPLES = Path(__file__).parents[2] / "samples"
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
    sample = json.loads((SAMPLES / "certify-1.json").read_text())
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


def test_each_result_is_shown_for_what_it_is(run):
    claims = only("lemma-1-count", "lemma-2", "lemma-10", "lemma-11-corrected", "theorem-2.1")
    text = run("certify", "figure-1", *claims, "--report", "r.html", "--junit", "r.xml").stdout
    results = [re.split(r"  +", line)[2] for line in text.splitlines()[2:7]]
    assert results == ["erratum", "proved", "holds", "passed", "passed"]
    assert "lemma-2: true by construction" in text and "the example lemma-1-witness does" in text
    assert re.findall(r'<span class="badge (\w+)"[^>]*>(.*?)<', Path("r.html").read_text())[
        1:7
    ] == [
        ("noted", "known erratum"),
        ("passed", "holds"),
        ("passed", "proved for all games"),
        ("passed", "holds"),
        ("none", "passed on these inputs"),
        ("none", "passed in these runs"),
    ]
    junit = Path("r.xml").read_text()
    for words in ("holds on 1 (a known erratum)", "(proved for all games)", "with the runs tried"):
        assert junit.count(words) == 1
    for note in ("true by construction", "the example lemma-1-witness does", "too few runs"):
        assert junit.count(note) == 1


def test_lemma_6_is_labelled_where_it_is_true_by_construction(run_json, monkeypatch):
    assert run_json("certify", "figure-1", *only("lemma-6"))["claims"]["lemma-6"]["notes"] == []
    monkeypatch.setattr("checks.claims.study._MOST_VERTICES", 0)
    (note,) = run_json("certify", "figure-1", *only("lemma-6"))["claims"]["lemma-6"]["notes"]
    assert note.startswith("true by construction on the 1 too large to enumerate")


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("game-2-*.json")), ids=lambda path: path.stem)
def test_no_claim_applies_outside_the_papers_model(run_json, path):
    report = run_json("certify", path, "--out", "out", "--report", "page.html")
    assert all(counts(report, claim) == [0, 0, 1, 0] for claim in CLAIMS)
    (certificate,) = Path("out").glob("*.json")
    assert run_json("verify", certificate, "--game", path)["valid"]
    certificate.write_text(certificate.read_text().replace("not_applicable", "holds", 1))
    assert not run_json("verify", certificate, exit_code=1)["valid"]


@pytest.mark.parametrize("crash", [lambda *_: 1 / 0, lambda *_: os._exit(7)], ids=["error", "exit"])
def test_a_crash_is_an_internal_error_and_no_limit(run, monkeypatch, crash):
    monkeypatch.setattr(restricted, "_proved_gap", crash)
    result = run("certify", "figure-1", *only("lemma-4"))
    assert result.exit_code == 3
    assert "lemma-4: undecided on figure-1: internal error" in result.stdout
    assert result.stdout.endswith("a fault of exact-ssg and not a limit.\n")


def test_a_crash_spares_the_other_claims_and_is_not_resumed(run_json, monkeypatch):
    arguments = ["certify", "figure-1", *only("lemma-4", "lemma-5"), "--out", "out"]
    with monkeypatch.context() as patch:
        patch.setattr(restricted, "_proved_gap", None)
        report = run_json(*arguments, exit_code=3)
    assert (report["claims"]["lemma-4"]["internal_errors"], counts(report, "lemma-5")[0]) == (1, 1)
    assert run_json(*arguments)["status"] == "passed"


def test_a_crash_while_shrinking_is_reported_and_keeps_the_witness(run_json, monkeypatch):
    monkeypatch.setattr("checks.certification.counterexamples.shrink", None)
    report = run_json("certify", "figure-1", *only("algorithm-2-start"), exit_code=3)
    assert "for algorithm-2-start: internal error (TypeError" in report["unfinished"][0]
    assert report["counterexamples"][0]["shrunk"] is False


def test_options_for_random_games_are_used_or_named(run, run_json):
    result = run("certify", "figure-1", "--denominator", 3, *only("lemma-2"))
    assert "--denominator is unused" in result.stderr
    arguments = ["certify", "--games", 2, "--family", "plain", *only("lemma-10")]
    assert run_json(*arguments, "--denominator", 1) != run_json(*arguments)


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
        (["--targets", "5-2"], "'5-2' is not a number such as"),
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
