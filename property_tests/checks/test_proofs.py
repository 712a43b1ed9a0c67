"""The Coq statements are not vacuous, and the script that checks their proofs can fail."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest

from checks.claims.registry import CLAIMS

PROOFS = Path(__file__).parents[2] / "checks" / "proofs"
STATEMENTS = dict(
    re.findall(
        r"^Definition (\w+) : Prop :=(.*?)\.$", (PROOFS / "Statements.v").read_text(), re.M | re.S
    )
)
needs_coq = pytest.mark.skipif(not shutil.which("coqc"), reason="Coq is not installed")


def check(folder, **options):
    command = ["/bin/sh", PROOFS / "check.sh", folder]
    return subprocess.run(command, capture_output=True, text=True, **options)


def small_development(folder, proof):
    (folder / "Statements.v").write_text("Definition lemma : Prop := forall n, n + 0 = n.\n")
    (folder / "Examples.v").write_text(f"From ExactSSG Require Export Statements.\n{proof}\n")
    return folder


def test_figure_1_meets_the_premises_of_every_statement():
    """Coq reads the premises off the theorem, so it is enough that the example is there."""
    examples = " ".join((PROOFS / "Examples.v").read_text().split())
    conditional = [name for name, statement in STATEMENTS.items() if "->" in statement]
    assert STATEMENTS.keys() - conditional == {"halfspace_form", "lemma_9_as_printed_is_false"}
    for name in conditional:
        assert f"Example {name}_on_figure_1 : premises_of ({name}_proved " in examples


def test_a_claim_is_called_proved_only_with_a_theorem_that_states_it(run_json):
    report = run_json("certify", "flat-target")["claims"]
    proved = {c: entry["theorem"] for c, entry in report.items() if entry["proved_for_all_games"]}
    assert proved == {
        **{f"lemma-{number}": f"lemma_{number}" for number in (1, 2, 3, 4, 5, 7, 8)},
        "lemma-6": "lemma_6_in_each_region",
        "lemma-9-corrected": "lemma_9_corrected",
        "algorithm-2-start-corrected": "algorithm_2_start_corrected",
    }
    proofs = "".join(path.read_text() for path in PROOFS.glob("*.v"))
    for claim, theorem in proved.items():
        assert STATEMENTS[theorem].startswith(" forall") and not CLAIMS[claim].erratum
        assert f"Theorem {theorem}_proved : {theorem}." in proofs


def test_without_coq_it_says_how_to_install_it(tmp_path):
    result = check(PROOFS, env={"PATH": str(tmp_path)})
    assert (result.returncode, "apt-get install coq" in result.stderr) == (2, True)


@needs_coq
def test_a_true_proof_passes_and_leaves_no_file(tmp_path):
    result = check(small_development(tmp_path, "Theorem lemma_proved : lemma. now intro. Qed."))
    assert (result.returncode, result.stdout.splitlines()[0]) == (0, "proved  lemma")
    assert len(list(tmp_path.iterdir())) == 2


@needs_coq
@pytest.mark.parametrize(
    ("proof", "complaint"),
    [
        ("Theorem lemma_proved : lemma. Admitted.", "assume something"),
        ("Theorem lemma_proved : lemma. now intro. Qed. Axiom unused : False.", "assume something"),
        ("Hypothesis classic : lemma. Definition lemma_proved := classic.", "standard library"),
        (
            "Unset Guard Checking. Fixpoint loop (n : nat) : lemma := loop n.\n"
            "Definition lemma_proved := loop 0.",
            "standard library",
        ),
        ("Theorem lemma_proved : lemma. Qed.", "Coq rejects Examples.v"),
        ("Definition lemma := True. Theorem lemma_proved : lemma. easy. Qed.", "has no theorem"),
    ],
    ids=["admitted", "axiom", "hypothesis", "endless recursion", "gap", "another statement"],
)
def test_a_false_proof_fails(tmp_path, proof, complaint):
    result = check(small_development(tmp_path, proof))
    assert (result.returncode, result.stdout) == (1, "")
    assert complaint in result.stderr


@needs_coq
@pytest.mark.deep
def test_the_proofs_pass_but_not_with_one_premise_dropped(tmp_path):
    assert check(PROOFS).stdout.count("proved  ") == len(STATEMENTS)
    statements = Path(shutil.copytree(PROOFS, tmp_path / "proofs"), "Statements.v")
    statements.write_text(statements.read_text().replace("0 < r <= margin g", "0 < r"))
    assert "Coq rejects" in check(statements.parent).stderr
