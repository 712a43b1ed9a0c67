"""A game in Gambit's strategic form, with a strategy for each set that can be covered."""

import re
from urllib.parse import quote

from exact import limits
from exact.errors import UndecidedError
from exact.geometry.deployments import members
from exact.geometry.normal_form import covered_sets
from exact.model.game import Game
from exact.rational import format_rational


def nfg_text(game: Game) -> str:
    # Each coverable target is a strategy by itself, which bounds the size before any is listed.
    coverable = {name for r in game.resources if r.count for s in r.schedules for name in s}
    _check_cells(len(coverable) + 1, game)
    sets = covered_sets(game.defender_side)
    _check_cells(len(sets), game)
    outcomes = [
        f'{{ "" {format_rational(defender)}, {format_rational(attacker)} }}'
        for t in game.targets
        for defender, attacker in (
            (t.defender.uncovered, t.attacker.uncovered),
            (t.defender.covered, t.attacker.covered),
        )
    ]
    # Outcomes count from 1, and the defender's strategy changes fastest.
    table = [" ".join(str(2 * t + 1 + (s >> t & 1)) for s in sets) for t in range(len(game.names))]
    names = [_label(name) for name in game.names]
    covers = ["{" + ", ".join(names[i] for i in members(s)) + "}" for s in sets]
    lines = [
        'NFG 1 R "Security game" { "Defender" "Attacker" }',
        "{ " + _listed(covers),
        _listed(names) + " }",
        '""',
        *("{", *outcomes, "}"),
        *table,
    ]
    return "\n".join(lines) + "\n"


def _check_cells(strategies: int, game: Game) -> None:
    if strategies * len(game.targets) > limits.MAX_NFG_CELLS:
        raise UndecidedError(
            f"the strategic form has more than {limits.MAX_NFG_CELLS:,} cells, too many to write"
        )


def _label(name: str) -> str:
    """Gambit takes only printable ASCII with single inner spaces; the rest is percent-encoded."""
    label = quote(name, safe=" !#$&'()*+/:;<=>?@[]^`|")
    return re.sub("^ | $|(?<= ) ", "%20", label)


def _listed(labels: list[str]) -> str:
    return "{ " + " ".join(f'"{label}"' for label in labels) + " }"
