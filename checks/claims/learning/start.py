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
    """Whichever best response step 3 gets. The certificate has the one of the paper's tie rule."""
    if (first := _first_start(study)) is None:
        return not_applicable(_NO_CORNER)
    precision, k, corner = study.regions.precision, study.n - 1, _corner(study)
    margin = starts.margin(precision)
    tied = study.regions.attacker.best_responses(to_point(corner))
    steps = [(t, starts.step_inside(corner, t, precision)) for t in tied]
    outside = [
        (t, p) for t, p in steps if not starts.holds_ball(study.regions.polytope(k, t), p, margin)
    ]
    target, point = outside[0] if outside else first
    name = study.game.names[target]
    return Decision(
        "refuted" if outside else "holds",
        f"the ball of radius {readable(margin)} around step 4's point "
        f"{'leaves' if outside else 'lies in'} the part of R^{k} where {name!r} is attacked",
        evidence={"target": name, "point": format_vector(point), "margin": format_rational(margin)},
    )


def _corner(study: Study) -> Coverage:
    """Step 3's query."""
    return (study.n * study.regions.precision.gamma,) * study.n


def _first_start(study: Study) -> tuple[int, Coverage] | None:
    """Step 3's answer and step 4's point. None if R^n is empty."""
    precision, corner = study.regions.precision, _corner(study)
    if to_point(corner) not in study.regions.polytope(study.n):
        return None
    target = study.game.defender_side.position(study.attacker.ask(corner))
    return target, starts.step_inside(corner, target, precision)
