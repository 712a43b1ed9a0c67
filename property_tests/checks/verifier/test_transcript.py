"""A valid transcript must be right for every attacker who fits it. These tests look for one."""

import copy
import itertools
import random
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest

from benchmarks.frugal import crowded_game
from checks.verifier import verify
from exact import Game, Payoff, Resource, Target, best_response, generate, load_game, solve
from exact.formats.documents import digest
from exact.learning.frugal.assumptions import AssumptionFailed, Assumptions, InconsistentAnswers
from exact.learning.frugal.consistency import linear_attacker
from exact.learning.simulation import Facts, learn
from exact.solvers.tie_rules import TIE_RULES
from property_tests.tampering import edits

SAMPLES = Path(__file__).parents[2] / "samples"


def resealed(document):
    """So that it is the mathematics that rejects an edit, and not a digest."""
    document = copy.deepcopy(document)
    if isinstance(document.get("result"), dict):
        evidence = {key: document.get(key) for key in ("assumptions", "queries")}
        document["result"]["evidence_sha256"] = digest(evidence)
    return document


def with_attacker(game, payoffs):
    targets = [Target(t.name, p, t.defender) for t, p in zip(game.targets, payoffs, strict=True)]
    return Game(targets, game.resources)


def fits(game, document, ties=None):
    """Whether this attacker meets the assumptions and can give the answers, by `ties` if given."""
    for query in document["queries"]:
        coverage, attacked = tuple(map(Fraction, query["coverage"])), query["attacked"]
        gains = [t.attacker.at(x) for t, x in zip(game.targets, coverage, strict=True)]
        if gains[game.names.index(attacked)] < max(gains):
            return False
        if ties and best_response(game, coverage, ties=ties) != attacked:
            return False
    stated = dict(document["assumptions"])
    if "denominator" in stated:
        stated["denominator"] = int(stated["denominator"])
    try:
        Facts(game, ties or "adversarial").require(Assumptions(**stated))
    except AssumptionFailed:
        return False
    return True


def assert_right_for(game, document):
    loss = solve(game).value - Fraction(document["result"]["value"])
    assert 0 <= loss <= Fraction(document["result"]["epsilon"] or 0), (game, document)


def without_queries(document, dropped):
    """The transcript of a lazier learner, who claims the same."""
    document = copy.deepcopy(document)
    document["queries"] = [q for i, q in enumerate(document["queries"]) if i not in dropped]
    return resealed(document)


@pytest.mark.parametrize("name", ["transcript-1.json", "transcript-1-exact.json"])
def test_the_samples_still_verify(name):
    assert verify(SAMPLES / name).valid


@cache
def transcripts():
    return {
        "cuts": learn(crowded_game(3, 0, 10), epsilon="1/4").transcript,
        "schedules": learn(generate(3, seed=1, family="odd-cycles"), epsilon="1/4").transcript,
        "exact": learn(load_game("figure-1"), exact=True, ties="adversarial").transcript,
        "flat": learn(load_game("flat-target"), epsilon="1/10").transcript,
        "tie": learn(load_game("exact-tie"), exact=True).transcript,
    }


@pytest.mark.parametrize("kind", ["cuts", "schedules", "exact", "flat", "tie"])
def test_every_edit_is_rejected_or_leaves_the_statement_true(kind):
    document = transcripts()[kind]
    assert verify(document).valid
    # Another ε is another true statement, and a proof has steps and slack to spare.
    harmless = (
        "$.result.epsilon = '",
        "$.proof.attacker.",
        "$.proof.ceilings",
        "$.proof.floors - ",
        "$.proof.floors + ",
        "$.proof.limits + ",
        "$.proof.limits[0].weights - ",
        "$.proof.limit.tree[0].conceded",
        "$.proof.flat_limits + ",
        "$.proof.flat_limits - ",
        "$.proof.flat_limits[0].weights - ",
    )
    accepted = [place for place, edited in edits(document) if verify(edited).valid]
    assert [place for place in accepted if not place.startswith(harmless)] == []


@pytest.mark.parametrize(
    ("kind", "path", "value", "reason"),
    [
        ("cuts", ("result", "epsilon"), "1/100000", "allows a loss"),
        ("cuts", ("result", "epsilon"), None, "the most that the proof allows"),
        ("cuts", ("assumptions", "slope_ratio"), "1", "breaks the slope ratio"),
        ("cuts", ("assumptions", "width"), "1", "no target has that width"),
        ("cuts", ("proof", "ceilings"), [], "allows a loss"),
        ("cuts", ("proof", "floors"), [], "allows a loss"),
        ("cuts", ("result",), None, "with no result"),
        ("exact", ("assumptions", "denominator"), "1000", "the answers leave"),
        ("flat", ("assumptions", "denominator"), "1000", "the answers leave"),
        ("tie", ("assumptions", "favourable_ties"), False, "on a tie"),
    ],
)
def test_the_mathematics_rejects_a_stronger_claim(kind, path, value, reason):
    document = inner = copy.deepcopy(transcripts()[kind])
    for key in path[:-1]:
        inner = inner[key]
    inner[path[-1]] = value
    checked = verify(resealed(document))
    assert checked.status == "rejected"
    assert reason in checked.reason


@pytest.mark.parametrize("kind", ["cuts", "schedules"])
def test_a_changed_answer_is_rejected_without_the_digest(kind):
    document = transcripts()[kind]
    for i, target in itertools.product(range(len(document["queries"])), ("t1", "t2", "t3")):
        edited = copy.deepcopy(document)
        edited["queries"][i]["attacked"] = target
        assert verify(resealed(edited)).valid == (edited == document)


def test_a_ceiling_by_supposition_is_never_below_the_truth():
    """With equal slopes the rule is at its strongest, so an error in it would show here."""
    targets = [Target(f"t{i}", Payoff(9 + i, i - 9), Payoff(-1, 1)) for i in range(4)]
    game = Game(targets, 1)
    document = learn(game, Assumptions(slope_ratio=1), epsilon="1/100").transcript
    steps = [step for step in document["proof"]["ceilings"] if "at_most" in step]
    assert steps
    assert verify(document).valid
    for step in steps:
        truth, stated = solve(game).coverage[game.names.index(step["target"])], step["at_most"]
        step["at_most"] = str(truth - Fraction(1, 10**30))
        assert "the limit allows more" in verify(document).reason
        step["at_most"] = stated


def least_epsilon(document):
    """The strongest claim that the checker accepts, to 12 bits."""
    document, low, high = (
        copy.deepcopy(document),
        Fraction(0),
        Fraction(document["result"]["epsilon"]),
    )
    for _ in range(12):
        document["result"]["epsilon"] = str(middle := (low + high) / 2)
        low, high = (low, middle) if verify(document).valid else (middle, high)
    document["result"]["epsilon"] = str(high)
    return document


def extreme_attackers(game, document, rng):
    """Attackers on the edge of the answers: each was forced to give some more, far from x*."""
    ratio = Fraction(document["assumptions"]["slope_ratio"])
    given = {
        tuple(map(Fraction, query["coverage"])): game.names.index(query["attacked"])
        for query in document["queries"]
    }
    centre, n = tuple(map(Fraction, document["result"]["coverage"])), len(game.targets)
    for target in range(n):
        low, high, found = Fraction(0), Fraction(1), None
        rest = [x * Fraction(rng.randint(98, 102), 100) for x in centre]
        for _ in range(10):
            forced = (*rest[:target], middle := (low + high) / 2, *rest[target + 1 :])
            try:
                found, low = linear_attacker({forced: target, **given}, ratio), middle
            except (AssumptionFailed, InconsistentAnswers):
                high = middle
        if found:
            line = next(iter(found.values()))
            floor = min(p.covered for p in found.values()) - 1
            never = Payoff(floor, floor + line.slope)
            yield with_attacker(game, [found.get(t, never) for t in range(n)])


@pytest.mark.parametrize("seeds", [range(12), pytest.param(range(12, 300), marks=pytest.mark.deep)])
def test_no_attacker_on_the_edge_of_the_answers_beats_the_bound(seeds):
    closest = 0
    for seed in seeds:
        game = generate(3, seed=seed, family=("plain", "uncoverable", "odd-cycles")[seed % 3])
        facts = Facts(game, "strong")
        if not facts.width:
            continue
        stated = Assumptions(
            slope_ratio=2 * facts.slope_ratio, width=min(facts.width, Fraction(1, 8))
        )
        document = least_epsilon(learn(game, stated, epsilon="1/4").transcript)
        for other in extreme_attackers(game, document, random.Random(seed)):
            if fits(other, document):
                assert_right_for(other, document)
                loss = solve(other).value - Fraction(document["result"]["value"])
                closest = max(closest, loss / Fraction(document["result"]["epsilon"]))
    assert closest > 0.9, "the search must come near enough to catch a bound that is too low"


def small_attackers(n, grid):
    steps = [Fraction(i, grid) for i in range(-grid, grid + 1)]
    lines = [Payoff(u, c) for c, u in itertools.combinations_with_replacement(steps, 2)]
    return itertools.product(lines, repeat=n)


@pytest.mark.parametrize("seeds", [range(16), pytest.param(range(16, 600), marks=pytest.mark.deep)])
def test_every_attacker_with_small_denominators_has_the_certified_optimum(seeds):
    """Flat payoffs and ties abound here. Lazier transcripts must be rejected, or right as well."""
    compared = rejected = 0
    for seed in seeds:
        rng = random.Random(seed)
        n, grid = rng.choice([(2, 2), (3, 1)])
        attackers, names = list(small_attackers(n, grid)), [f"t{i}" for i in range(n)]
        targets = [
            Target(name, attacker, Payoff(*sorted(rng.choices(range(-2, 3), k=2))))
            for name, attacker in zip(names, rng.choice(attackers), strict=True)
        ]
        schedules = [rng.sample(names, rng.randint(1, 2)) for _ in range(rng.randint(1, 3))]
        game, ties = Game(targets, [Resource("r", schedules)]), rng.choice(TIE_RULES)
        stated = Assumptions(denominator=grid, favourable_ties=ties != "adversarial")
        if ties == "adversarial" and not Facts(game, ties).width:
            continue
        full = learn(game, stated, exact=True, ties=ties).transcript
        lazy, dropped = full, set()
        for i in rng.sample(range(len(full["queries"])), len(full["queries"])):
            if verify(lazier := without_queries(full, {*dropped, i})).valid:
                lazy, dropped = lazier, {*dropped, i}
            else:
                rejected += 1
        for other in (with_attacker(game, payoffs) for payoffs in attackers):
            rules = ("strong", "paper") if stated.favourable_ties else (None,)
            if any(fits(other, lazy, rule) for rule in rules):
                assert_right_for(other, lazy)
                compared += 1
    assert min(compared, rejected) > len(seeds)


def test_a_flat_favourite_cannot_pass_for_a_falling_one():
    """Attacked uncovered only, t2 looks very steep. But t1 may be flat, and then worth covering."""
    defender = [Payoff(0, 1), Payoff(-1, 0)]
    attacker = [Payoff(1, "1/2"), Payoff(1, -1)]
    steep = Game(map(Target, ("t1", "t2"), attacker, defender), 1)
    flat = with_attacker(steep, [Payoff(1, 1), attacker[1]])
    forged = learn(steep, exact=True, ties="strong").transcript
    forged["queries"] = [
        {"coverage": coverage, "attacked": attacked}
        for coverage, attacked in [
            (["0", "0"], "t1"),
            (["1/99", "0"], "t2"),
            (["4/5", "1/5"], "t1"),
        ]
    ]
    assert fits(flat, forged)
    assert solve(flat).value > Fraction(forged["result"]["value"])
    assert verify(resealed(forged)).reason == "the favourite target may be flat"
