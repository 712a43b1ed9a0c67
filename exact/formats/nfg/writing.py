"""Writing a game in Gambit's strategic form. A security game's rows are the sets it can cover."""

from exact import limits
from exact.errors import InputError, UndecidedError
from exact.formats.nfg.labels import to_label
from exact.geometry.deployments import members
from exact.geometry.normal_form import covered_sets
from exact.model.bayesian import BayesianSecurityGame
from exact.model.commitment import AnyGame
from exact.model.game import Game
from exact.model.normal_form import NormalFormGame
from exact.rational import format_rational


def nfg_text(game: AnyGame) -> str:
    if not isinstance(game, Game) and len(game.types) > 1:
        raise InputError(
            ".nfg holds one follower, and this game has several types: use JSON or .xlsx"
        )
    if isinstance(game, BayesianSecurityGame):
        game = Game(game.types[0].targets, game.resources)
    lines = _payoff_form(game) if isinstance(game, NormalFormGame) else _outcome_form(game)
    return "\n".join(lines) + "\n"


def _payoff_form(game: NormalFormGame) -> list[str]:
    """A line for each column, since the leader's strategy changes fastest."""
    (entry,) = game.types
    rows = list(zip(entry.leader_payoffs, entry.follower_payoffs, strict=True))
    return [
        f'NFG 1 R "Stackelberg game" {_listed(["Leader", to_label(entry.name)])}',
        "{ " + _listed(list(map(to_label, game.leader))),
        _listed(list(map(to_label, entry.actions))) + " }",
        '""',
        *(
            " ".join(format_rational(payoffs[column]) for row in rows for payoffs in row)
            for column in range(len(entry.actions))
        ),
    ]


def _outcome_form(game: Game) -> list[str]:
    # Each coverable target is a strategy by itself, which bounds the size before any is listed.
    coverable = {name for r in game.resources if r.count for s in r.schedules for name in s}
    if not game.defender_side.whole_schedules:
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
    names = [to_label(name) for name in game.names]
    covers = ["{" + ", ".join(names[i] for i in members(s)) + "}" for s in sets]
    return [
        'NFG 1 R "Security game" { "Defender" "Attacker" }',
        "{ " + _listed(covers),
        _listed(names) + " }",
        '""',
        *("{", *outcomes, "}"),
        *table,
    ]


def _check_cells(strategies: int, game: Game) -> None:
    if strategies * len(game.targets) > limits.MAX_NFG_CELLS:
        raise UndecidedError(
            f"the strategic form has more than {limits.MAX_NFG_CELLS:,} cells, too many to write"
        )


def _listed(labels: list[str]) -> str:
    return "{ " + " ".join(f'"{label}"' for label in labels) + " }"
