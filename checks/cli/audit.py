"""`exact-ssg audit`."""

from dataclasses import fields, replace
from typing import Any

import click
from click.core import ParameterSource

from checks.audit import Restrictions, running
from checks.audit.games.probes import PROBES
from checks.audit.games.restrictions import MODELS
from checks.audit.judging.tolerance import DEFAULT_TOLERANCE
from checks.audit.subjects.choice import choose_subject
from checks.audit.subjects.learners import DEFAULT_EPSILON
from checks.cli.campaign_options import Campaign, campaign_options
from checks.cli.common import (
    ExitCode,
    emit_json,
    json_option,
    positive_rational,
    seed_option,
    target_range,
)
from checks.cli.game_options import GameReader, game_options
from checks.cli.subcommand import Subcommand
from checks.findings import FINDINGS_FOLDER
from checks.reports.audit import audit_page, audit_text
from exact import InputError
from exact.rational import approximate
from exact.solvers.tie_rules import TIE_RULES

_FUNCTION = "MODULE:FUNCTION"


@click.command("audit", cls=Subcommand)
@click.argument("sources", metavar="[GAME]...", nargs=-1)
@click.option("--solver", metavar=_FUNCTION, help="A Python function. FILE.py:FUNCTION works too.")
@click.option("--command", "shell_command", metavar="COMMAND", help="A program, run once a game.")
@click.option("--answer", metavar="FILE", help="A saved answer for GAME.")
@click.option("--learner", metavar=_FUNCTION, help="A Python function of (side, oracle).")
@click.option(
    "--model",
    type=click.Choice(MODELS),
    default="security",
    show_default=True,
    help="What the solver takes: targets or matrices, with one type of follower or several.",
)
@click.option("--whole-schedules", is_flag=True, help="Each unit runs one whole schedule.")
@click.option("--matrices", is_flag=True, help="Hand over security games in normal form.")
@click.option(
    "--games",
    type=click.IntRange(min=0),
    metavar="N",
    help=f"Games to make.  [default: {running.DEFAULT_GAMES}; "
    f"{running.DEFAULT_LEARNER_GAMES} for a learner; 0 if GAME is given]",
)
@seed_option
@click.option(
    "--tolerance",
    type=positive_rational,
    default=approximate(DEFAULT_TOLERANCE),
    show_default=True,
    metavar="T",
    help="The error allowed, as a share of the spread of a player's payoffs.",
)
@click.option("--strict", is_flag=True, help="Every finding fails, ill-conditioned ones too.")
@click.option(
    "--shrink",
    type=click.IntRange(min=0),
    default=running.DEFAULT_ATTEMPTS,
    show_default=True,
    metavar="N",
    help="Smaller games to try, over all findings.",
)
@click.option(
    "--targets",
    type=target_range,
    default="2-8",
    show_default=True,
    metavar="A-B",
    help="Numbers of targets; in normal form, of each player's actions.",
)
@click.option("--types", type=target_range, metavar="A-B", help="Numbers of types.  [default: 1-3]")
@click.option("--max-resources", type=click.IntRange(min=1), metavar="N", help="At most N units.")
@click.option("--single-target", is_flag=True, help="Each schedule is one target.")
@click.option("--identical-resources", is_flag=True, help="All units have the same schedules.")
@click.option("--zero-sum", is_flag=True, help="The defender loses what the attacker gains.")
@click.option("--payoffs", nargs=2, metavar="LOW HIGH", help="Keep every payoff in this range.")
@click.option("--flat-payoffs", is_flag=True, help="Also try payoffs that ignore coverage.")
@click.option(
    "--skip",
    type=click.Choice(PROBES),
    multiple=True,
    metavar="PROBE",
    help=f"Leave out one of: {', '.join(PROBES)}.",
)
@click.option(
    "--epsilon",
    type=positive_rational,
    metavar="E",
    help="What a learner may lose, as a share of the spread of the defender's payoffs.  "
    f"[default: {approximate(DEFAULT_EPSILON)}]",
)
@click.option(
    "--ties",
    type=click.Choice(TIE_RULES),
    help="How a learner's attacker breaks ties.  [default: adversarial]",
)
@click.option(
    "--unchanged",
    is_flag=True,
    help="Resume from --out even where a change could not be seen, as in a command.",
)
@game_options
@campaign_options(time_limit=running.DEFAULT_SECONDS)
@json_option
def command(
    sources: tuple[str, ...], reader: GameReader, campaign: Campaign, as_json: bool, **options: Any
) -> None:
    """Judge a floating-point solver against the exact truth.

    The solver gets a game as JSON. It answers with a `coverage`, or for matrices a `strategy`,
    and if it likes with its `value` and the target `attacked` or each type's `responses`. Each
    fault is shrunk to a small game and saved in --out, or else in ./exact-ssg-findings.

    \b
    Examples:
      exact-ssg audit --solver my_module:solve
      exact-ssg audit --command "./origami" --single-target --identical-resources
      exact-ssg audit --solver dobss.py:solve --model bayesian
      exact-ssg audit game.json --answer answer.json
      exact-ssg audit --learner my_module:learn --targets 2-4
    """
    if not sources:
        hint = "; to limit the games made, use --max-resources" if reader.options.resources else ""
        reader.refuse_options(f"is for a GAME file{hint}")
    if options["answer"] and (len(sources) != 1 or options["games"]):
        raise InputError("--answer needs exactly one GAME, the one that it answers")
    if options["answer"] == "-" and "-" in sources:
        raise InputError("the game and the answer cannot both come from standard input")
    scoring = {key: value for key in ("epsilon", "ties") if (value := options.pop(key))}
    named = (options.pop(key) for key in ("solver", "shell_command", "answer", "learner"))
    subject, settings = choose_subject(*named, **scoring), campaign.settings
    limit_is_from = click.get_current_context().get_parameter_source("time_limit")
    if subject.kind == "answer" and limit_is_from == ParameterSource.DEFAULT:
        # The default limit is meant for a solver, and here none runs.
        settings = replace(settings, time_limit=None)
    restrictions = Restrictions(**{f.name: options.pop(f.name) for f in fields(Restrictions)})
    given = [(source, reader.any_game(source)) for source in sources]
    folder = campaign.out or FINDINGS_FOLDER
    result = running.run_audit(
        subject, given, settings, folder, restrictions=restrictions, **options
    )
    campaign.write_reports(result.document, audit_page)
    if as_json:
        emit_json(result.document)
    else:
        click.echo(audit_text(result))
    if not result.passed:
        raise click.exceptions.Exit(ExitCode.FAILED if result.failures else ExitCode.UNDECIDED)
