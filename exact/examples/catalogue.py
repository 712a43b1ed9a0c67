"""The shipped games by name, with the line that `exact-ssg examples` shows for each."""

from pathlib import Path

DESCRIPTIONS = {
    "commitment-pays": "A 2×2 matrix game in which the leader gains by committing to a mix.",
    "exact-tie": "The defender's best target is attacked only on an exact tie.",
    "figure-1": "The paper's Figure 1: two targets and one resource.",
    "flat-target": "Two of three targets pay the attacker the same, covered or not.",
    "lemma-1-witness": "A region with more half-spaces than Lemma 1 counts.",
    "lemma-11-witness": "Algorithm 1 leaves the region, since its target loses a tie.",
    "lemma-9-witness": "Lemma 9's margin fails on these two targets.",
    "lemma-9-witness-3": "Lemma 9's margin fails on three targets too.",
    "near-tie": "A tie is missed by 1e-7, so float solvers tend to say 0 for -9.",
    "never-attacked": "No coverage makes the attacker choose the defender's best target.",
    "subsets-matter": "The optimum runs only a part of a schedule.",
    "two-attackers": "A Bayesian security game: one guard against a thief or a vandal.",
}


def example_paths() -> dict[str, Path]:
    """The file of each shipped game, in order of name."""
    return dict(sorted((path.stem, path) for path in Path(__file__).parent.glob("*.json")))
