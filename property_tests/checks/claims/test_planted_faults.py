"""The checks can fail: each planted fault is caught by a claim, and by the certificate checker."""

from fractions import Fraction

import pytest

from checks.certification.certificates import certificate_for
from checks.claims import decide, implementable, lemma_10, restricted
from checks.claims.registry import CLAIMS, decide_on
from checks.claims.study import Study
from checks.verifier import verify
from exact import Game, Precision, Resource, generate, load_game
from exact.geometry import deployments, engines, facets
from exact.geometry import inward_rounding as definition_1
from exact.geometry.polytope import Constraint

GAMES = [
    load_game("figure-1"),
    load_game("exact-tie"),
    *(generate(2 + seed % 3, seed=seed) for seed in range(30)),
]


def floor_for_ceiling(patch):
    """Definition 1 rounds b the wrong way."""
    rounded = definition_1.round_to_grid

    def outwards(row, steps):
        bound = definition_1.ceil_over_root(row.bound * steps, row.norm_squared)
        return rounded(row, steps)[0], bound

    patch(definition_1, "round_to_grid", outwards)


def ceiling_for_floor(patch):
    """Definition 1 rounds h the wrong way."""
    patch(definition_1, "ceil_over_root", definition_1.floor_over_root)


def no_trimming(patch):
    patch(definition_1, "trim", lambda normal, bound, k: Constraint.of(normal, bound))


def too_much_trimming(patch):
    patch(
        definition_1, "trim", lambda normal, bound, k: Constraint.of(normal, bound - k * bound // 3)
    )


def a_dropped_facet(patch):
    found = facets.upper_facets
    patch(facets, "upper_facets", lambda n, maximal: found(n, maximal)[1:])


def a_facet_too_tight(patch):
    found = facets.upper_facets
    patch(facets, "upper_facets", lambda n, maximal: (Constraint((2,) * n, 1), *found(n, maximal)))


def schedules_not_closed(patch):
    patch(deployments, "with_subsets", lambda schedules: sorted({0, *schedules}))


def a_flipped_sign(patch):
    def tilted(normal, bound, k):
        return Constraint.of([*normal[:-1], -normal[-1] // 2], bound // 2 - k)

    def boxed(self, k, build=definition_1.RestrictedRegions.__getitem__):
        region = build(self, k)
        return type(region)((*region.rows, Constraint((1,) * self.space.n, self.space.n)))

    patch(definition_1, "trim", tilted)
    patch(definition_1.RestrictedRegions, "__getitem__", boxed)


def a_wasteful_optimum(patch):
    def whole_face(study, k, target):
        vertices = study.regions.polytope(k, target).vertices
        return [v for v in vertices if v[target] == max(w[target] for w in vertices)]

    patch(restricted, "_conservative_face", whole_face)


def a_coarse_gamma(patch):
    patch(Precision, "gamma", property(lambda self: Fraction(1, 8)))


def no_ball_premise(patch):
    patch(Study, "narrow_region", None)


def a_smaller_cramer_bound(patch):
    patch(lemma_10, "denominator_bound", lambda study: study.regions.precision.two_to_the_length)


@pytest.mark.parametrize(
    ("fault", "claim"),
    [
        (a_dropped_facet, "lemma-1"),
        (a_facet_too_tight, "lemma-1"),
        (schedules_not_closed, "lemma-2"),
        (schedules_not_closed, "lemma-3"),
        (ceiling_for_floor, "lemma-4"),
        (a_flipped_sign, "lemma-5"),
        (a_wasteful_optimum, "lemma-6"),
        (too_much_trimming, "lemma-7"),
        (a_coarse_gamma, "lemma-7"),
        (a_coarse_gamma, "lemma-8"),
        (no_ball_premise, "lemma-8"),
        (no_trimming, "lemma-9-corrected"),
        (a_smaller_cramer_bound, "lemma-10"),
    ],
)
def test_a_planted_fault_is_caught(fault, claim, monkeypatch):
    fault(monkeypatch.setattr)
    caught = next((game for game in GAMES if decide(game, claim).verdict == "refuted"), None)
    assert caught is not None
    # The checker has its own geometry, so it does not take a faulty one for a counterexample.
    assert verify(certificate_for(caught, [claim])).status == "rejected"
    monkeypatch.undo()
    assert decide(caught, claim).verdict != "refuted"


def test_duality_proves_lemma_1_only_with_every_facet():
    """A triangle of schedules, a second resource, and a target that nothing covers."""
    targets = generate(6, seed=0).targets
    a, b, c, d, e, _ = (target.name for target in targets)
    game = Game(targets, [Resource("r", [[a, b], [b, c], [a, c]]), Resource("s", [[d, e]])])
    space = Study(game).regions.space
    rows, maximal = space.upper_rows, deployments.maximal_sets(space.pure_strategies)
    assert (len(maximal), len(rows)) == (3, 7)
    assert implementable._inside_by_duality(Study(game), maximal)
    for i, row in enumerate(rows):
        looser = Constraint(tuple(2 * x for x in row.normal), 2 * row.bound + 1)
        for replacement in ((), (looser,)):
            study = Study(game)
            study.regions.space.upper_rows = (*rows[:i], *replacement, *rows[i + 1 :])
            assert decide_on(study, CLAIMS["lemma-1"]).verdict == "refuted"


def test_floor_for_ceiling_in_the_bound_is_caught_by_the_checker(monkeypatch):
    """It breaks no lemma: facets of P run through 0/1 points, and Σ⌈hᵢ⌉ ≥ ⌈Σhᵢ⌉ keeps them out."""
    floor_for_ceiling(monkeypatch.setattr)
    certificate = certificate_for(load_game("figure-1"), ["lemma-4", "lemma-6"])
    assert verify(certificate).reason == "lemma-6: optima[0] is outside R^0"


def test_a_point_that_is_no_vertex_is_caught_by_cramers_rule(monkeypatch):
    study = Study(load_game("figure-1"))
    _ = study.regions.space.upper_rows
    listed = engines.generators

    def with_midpoint(rows):
        found = listed(rows)
        return [*found, [(a + b) / 2 for a, b in zip(found[0], found[1], strict=True)]]

    monkeypatch.setattr(engines, "generators", with_midpoint)
    decision = decide_on(study, CLAIMS["lemma-10"])
    assert (decision.verdict, decision.detail) == (
        "undecided",
        "internal error: vertex enumeration gave a point that is not a vertex",
    )
