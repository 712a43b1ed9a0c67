"""`exact-ssg audit`."""

from dataclasses import replace
from fractions import Fraction
from typing import Any

import click
from click.core import ParameterSource

from checks.audit import Restrictions
from checks.audit.games.probes import PROBES, Plan
from checks.audit.judging.learners import DEFAULT_EPSILON, Learner
from checks.audit.judging.tolerance import DEFAULT_TOLERANCE
from checks.audit.running import (
    DEFAULT_ATTEMPTS,
    DEFAULT_GAMES,
    DEFAULT_LEARNER_GAMES,
    DEFAULT_SECONDS,
    run_audit,
)
from checks.audit.search import Search
from checks.audit.subjects.solvers import CommandSolver, FunctionSolver, SavedAnswer, Subject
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
from checks.reports.audit import audit_text
from exact import InputError
from exact.rational import approximate
from exact.solvers.tie_rules import TIE_RULES, TieRule

_FUNCTION = "MODULE:FUNCTION"


@click.command("audit", cls=Subcommand)
@click.argument("sources", metavar="[GAME]...", nargs=-1)
@click.option("--solver", metavar=_FUNCTION, help="A Python function. FILE.py:FUNCTION works too.")
@click.option("--command", "shell_command", metavar="COMMAND", help="A program, run once a game.")
@click.option("--answer", metavar="FILE", help="A saved answer for GAME.")
@click.option("--learner", metavar=_FUNCTION, help="A Python function of (side, oracle).")
@click.option(
    "--games",
    type=click.IntRange(min=0),
    metavar="N",
    help=f"Games to make.  [default: {DEFAULT_GAMES}; {DEFAULT_LEARNER_GAMES} for a learner; "
    "0 if GAME is given]",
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
    default=DEFAULT_ATTEMPTS,
    show_default=True,
    metavar="N",
    help="Smaller games to try, over all findings.",
)
@click.option(
    "--targets", type=target_range, default="2-8", show_default=True, metavar="A-B", help="Sizes."
)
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
    default=approximate(DEFAULT_EPSILON),
    show_default=True,
    metavar="E",
    help="What a learner may lose, as a share of the spread of the defender's payoffs.",
)
@click.option(
    "--ties",
    type=click.Choice(TIE_RULES),
    default="adversarial",
    show_default=True,
    help="How a learner's attacker breaks ties.",
)
@game_options
@campaign_options(time_limit=DEFAULT_SECONDS)
@json_option
def command(
    sources: tuple[str, ...],
    solver: str | None,
    shell_command: str | None,
    answer: str | None,
    learner: str | None,
    games: int | None,
    seed: int,
    tolerance: Fraction,
    strict: bool,
    shrink: int,
    skip: tuple[str, ...],
    epsilon: Fraction,
    ties: TieRule,
    reader: GameReader,
    campaign: Campaign,
    as_json: bool,
    **restrictions: Any,
) -> None:
    """Judge a floating-point solver against the exact truth.

    The solver gets a game as JSON, and answers with `coverage` and, if it likes, `attacked`,
    `value` and `strategy`. Each fault is shrunk to a small game and saved in --out, or else in
    ./exact-ssg-findings.

    \b
    Examples:
      exact-ssg audit --solver my_module:solve
      exact-ssg audit --command "./origami" --single-target --identical-resources
      exact-ssg audit game.json --answer answer.json
      exact-ssg audit --learner my_module:learn --targets 2-4
    """
    if sum(given is not None for given in (solver, shell_command, answer, learner)) != 1:
        raise InputError("give exactly one of --solver, --command, --answer and --learner")
    if learner is None and (_typed("epsilon") or _typed("ties")):
        raise InputError("--epsilon and --ties are for --learner")
    if reader.options.resources is not None and not sources:
        raise InputError(
            "--resources is for a GAME file; to limit the games made, use --max-resources"
        )
    if not sources:
        reader.refuse_options("is for a GAME file")
    if games is None:
        games = 0 if sources else DEFAULT_GAMES if learner is None else DEFAULT_LEARNER_GAMES
    settings = campaign.settings
    subject: Subject
    if solver is not None:
        subject = FunctionSolver(solver)
    elif shell_command is not None:
        subject = CommandSolver(shell_command)
    elif learner is not None:
        subject = Learner(learner, epsilon, ties)
    else:
        assert answer is not None
        if len(sources) != 1 or games:
            raise InputError("--answer needs exactly one GAME, the one that it answers")
        if answer == "-" and sources[0] == "-":
            raise InputError("the game and the answer cannot both come from standard input")
        subject = SavedAnswer(answer)
        # The default limit is meant for a solver, and here none runs.
        settings = settings if _typed("time_limit") else replace(settings, time_limit=None)
    given = tuple((source, reader.game(source)) for source in sources)
    plan = Plan(seed, Restrictions(**restrictions), skip)
    search = Search(subject, given, plan, games, tolerance, settings.time_limit)
    folder = campaign.out or FINDINGS_FOLDER
    result = run_audit(search, settings, strict=strict, attempts=shrink, folder=folder)
    campaign.write_reports(result.document)
    if as_json:
        emit_json(result.document)
    else:
        click.echo(audit_text(result))
    if not result.passed:
        raise click.exceptions.Exit(ExitCode.FAILED if result.failures else ExitCode.UNDECIDED)


def _typed(option: str) -> bool:
    return click.get_current_context().get_parameter_source(option) != ParameterSource.DEFAULT
