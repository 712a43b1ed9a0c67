"""Reports of real runs. Where a verdict cannot be had cheaply, the run's JSON is edited."""

import copy
import json
import time
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner

from checks.cli import cli
from checks.reports import illustrations
from checks.reports.audit import audit_page
from checks.reports.junit import junit_xml
from checks.reports.page import report_page
from exact import Game, Target, load_game, save_game
from property_tests.pages import AWKWARD_NAMES, Page, zero_sum

SOLVERS = """
def lazy(game):
    return {"coverage": [0.0] * len(game["targets"])}

def broken(game):
    raise ValueError("\\x1b[31m</pre><script>]]>")

def shy(side, oracle):
    oracle.ask([0] * len(side.names))
    return [0] * len(side.names)
"""


def reported(folder, *arguments, exit_code):
    files = ["--out", folder, "--report", folder / "new/r.html", "--junit", folder / "new/r.xml"]
    result = CliRunner().invoke(cli, list(map(str, [*arguments, *files, "--jobs", 1, "--json"])))
    assert result.exit_code == exit_code, result.output
    html, xml = ((folder / "new" / name).read_text("utf-8") for name in ("r.html", "r.xml"))
    page = Page(html)
    assert "script" not in page.tags
    assert all(address.startswith(("data:", "#")) for address in page.addresses)
    assert "url(" not in html
    assert "No picture" not in page.text
    return json.loads(result.stdout), page, xml


def outcomes(xml):
    (suite,) = ElementTree.fromstring(xml.encode())
    found = {case.get("name"): case[0].tag for case in suite.iter("testcase")}
    assert len(found) == int(suite.get("tests")), "two test cases have one name"
    totals = {"failures": "failure", "errors": "error", "skipped": "skipped"}
    for total, tag in totals.items():
        assert int(suite.get(total)) == len(list(suite.iter(tag)))
    return {name: "passed" if tag == "system-out" else tag for name, tag in found.items()}


@pytest.fixture(scope="module")
def certified(tmp_path_factory):
    folder = tmp_path_factory.mktemp("certified")
    pairs = zip(["<script>", "$x$"], load_game("lemma-9-witness").targets, strict=True)
    game = Game([Target(name, t.attacker, t.defender) for name, t in pairs], 1)
    save_game(game, folder / "<b>game.json")
    claims = ["lemma-4", "lemma-9", "lemma-10", "lemma-11", "algorithm-2-start"]
    options = [word for claim in claims for word in ("--claim", claim)]
    return reported(folder, "certify", folder / "<b>game.json", *options, exit_code=0)


def test_the_page_of_certify_has_verdicts_margins_and_replays(certified):
    document, page, _ = certified
    (row,) = (row for row in page.rows if row[0].startswith("lemma-9 "))
    assert row[1:6] == ["known erratum", "·", "1", "·", "·"]
    assert row[6].startswith("0.2457γ")
    assert row[6].endswith("<b>game.json")
    assert document["claims"]["lemma-10"]["margin"]["text"] in page.text
    for found in document["counterexamples"]:
        assert found["replay"] in page.text
        assert found["detail"] in page.text


def test_each_counterexample_has_a_picture_of_its_witness(certified):
    lemma_9, lemma_11, start, bits = (" | ".join(texts) for texts in certified[1].pictures())
    assert "witness (1/168, 1/1176)" in lemma_9
    assert "Algorithm 1's output" in lemma_11
    assert "witness" in start
    assert "the bound B²" in bits


def test_a_picture_that_fails_does_not_cost_the_page(certified, monkeypatch):
    monkeypatch.setattr(illustrations, "_SECONDS_A_PICTURE", 0.05)
    monkeypatch.setattr(illustrations, "render", lambda *_: time.sleep(600))
    text = Page(report_page(certified[0])).text
    assert text.count("No picture: the time limit") == 4
    assert certified[0]["counterexamples"][0]["replay"] in text


def test_a_counterexample_without_a_certificate_still_has_a_picture(certified):
    found = certified[0]["counterexamples"][0] | {"certificate": None}
    assert illustrations.counterexample_picture(found).uri


def test_known_errata_fail_junit_only_when_strict(certified):
    document, _, xml = certified
    assert set(outcomes(xml).values()) == {"passed"}
    assert document["counterexamples"][0]["replay"] in "".join(
        ElementTree.fromstring(xml.encode()).itertext()
    )
    strict = outcomes(junit_xml(document | {"strict": True}))
    assert (strict["lemma-4"], strict["lemma-9"]) == ("passed", "failure")


@pytest.mark.parametrize(
    ("change", "outcome", "badge"),
    [
        ({"refuted": 1, "status": "refuted"}, "failure", "refuted"),
        ({"undecided": 1, "status": "undecided"}, "error", "undecided"),
        ({"holds": 0, "not_applicable": 1, "status": "never_applicable"}, "skipped", "untested"),
        ({"holds": 0, "skipped": 1, "status": "not_run"}, "skipped", "not run"),
        ({"refuted": 1, "undecided": 1, "erratum": True, "status": "erratum"}, "error", "known"),
    ],
)
def test_only_a_claim_that_held_looks_like_one(certified, change, outcome, badge):
    entry = copy.deepcopy(certified[0]["claims"]["lemma-4"]) | change
    document = certified[0] | {"claims": {"lemma-4": entry}, "counterexamples": []}
    assert outcomes(junit_xml(document)) == {"lemma-4": outcome}
    assert Page(report_page(document)).rows[1][1].startswith(badge)


def audited(folder, option, function, *arguments, exit_code=1):
    (folder / "subjects.py").write_text(SOLVERS)
    subject = [option, f"{folder / 'subjects.py'}:{function}"]
    return reported(folder, "audit", *subject, *arguments, "--shrink", 0, exit_code=exit_code)


@pytest.mark.parametrize("names", [AWKWARD_NAMES[:2], AWKWARD_NAMES], ids=len)
def test_a_finding_has_a_picture_in_which_names_stay_text(tmp_path, names):
    save_game(zero_sum(names, [1] * len(names)), tmp_path / "game.json")
    document, page, xml = audited(tmp_path, "--solver", "lazy", tmp_path / "game.json")
    (finding,), (picture,) = document["findings"], page.pictures()
    assert finding["replay"] in page.text
    assert "1 fault found" in page.text
    for name in (name.replace("\uffff", "\\uffff") for name in names):
        assert name in picture or f"p[{name}]" in picture
        assert name in [row[0] for row in page.rows]
    assert set(outcomes(xml).values()) == {"failure"}


def test_a_solvers_output_stays_text(tmp_path):
    document, page, xml = audited(tmp_path, "--solver", "broken", "--games", 2, "--targets", 2)
    assert "</pre><script>]]>" in page.text
    assert len(page.pictures()) == len(document["findings"]) == 1
    assert set(outcomes(xml).values()) == {"failure"}


def test_a_learners_audit_is_reported(tmp_path):
    _, page, _ = audited(tmp_path, "--learner", "shy", "figure-1")
    assert "1 answered, 0 refused" in page.text


def test_a_right_answer_passes_and_an_undecided_game_does_not(tmp_path):
    (tmp_path / "answer.json").write_text('{"coverage": [0.3333333333, 0.6666666666]}')
    arguments = ["audit", "figure-1", "--answer", tmp_path / "answer.json"]
    document, page, xml = reported(tmp_path, *arguments, exit_code=0)
    assert "No fault found" in page.text
    assert outcomes(xml) == {"figure-1": "passed"}
    document |= {"passed": False, "undecided": [{"origin": "ties", "reason": "too large"}]}
    document["counts"]["undecided"] = 1
    assert outcomes(junit_xml(document))["undecided"] == "error"
    assert "Some games were not decided" in Page(audit_page(document)).text


def test_junit_names_never_collide(tmp_path):
    document, _, _ = audited(tmp_path, "--solver", "broken", "figure-1", "figure-1")
    document["findings"] *= 2
    origins = ["undecided", "a b", "a\nb", "a b (2)", "\x1b", "\\x1b"]
    document["answers"] += [{"origin": origin, "verdict": "right"} for origin in origins]
    document["counts"]["undecided"] = 1
    found = outcomes(junit_xml(document))
    assert found["figure-1"] == found["figure-1 (2)"] == "failure"
    assert list(found.values()).count("passed") == len(origins)
