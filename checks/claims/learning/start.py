"""Steps 3 and 4 of Algorithm 2: the first starting point."""

from checks.claims.claim import Decision, not_applicable
from checks.claims.study import Study
from exact.learning.oracle import Coverage
from exact.learning.paper import starts
from exact.rational import format_rational, format_vector, readable, to_point

_NO_CORNER = "R^n is empty, so step 3 has no point to query"


def printed(study: Study) -> Decision:
    """Coordinate t settles it, and is rational whatever the step of the others."""
    if (first := _first_start(study)) is None:
        return not_applicable(_NO_CORNER)
    target, point = first
    name, floor = study.game.names[target], study.n * study.regions.precision.gamma
    if point[target] >= floor:
        return Decision("undecided", f"the coverage of {name!r} does not settle it")
    return Decision(
        "refuted",
        f"step 4 covers {name!r} with {readable(point[target])}, "
        f"below R^{study.n}'s floor of {readable(floor)}",
        evidence={
            "target": name,
            "coverage": format_rational(point[target]),
            "floor": format_rational(floor),
        },
    )


def corrected(study: Study) -> Decision:
    if (first := _first_start(study)) is None:
        return not_applicable(_NO_CORNER)
    target, point = first
    k, margin = study.n - 1, starts.margin(study.regions.precision)
    holds = starts.holds_ball(study.regions.polytope(k, target), point, margin)
    name = study.game.names[target]
    return Decision(
        "holds" if holds else "refuted",
        f"the ball of radius {readable(margin)} around step 4's point "
        f"{'lies in' if holds else 'leaves'} the part of R^{k} where {name!r} is attacked",
        evidence={"target": name, "point": format_vector(point), "margin": format_rational(margin)},
    )


def _first_start(study: Study) -> tuple[int, Coverage] | None:
    precision = study.regions.precision
    corner = (study.n * precision.gamma,) * study.n
    if to_point(corner) not in study.regions.polytope(study.n):
        return None
    target = study.game.defender_side.position(study.attacker.ask(corner))
    return target, starts.step_inside(corner, target, precision)
