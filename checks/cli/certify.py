"""`exact-ssg certify`."""

import shlex

import click
from click.core import ParameterSource

from checks.certification.plan import Plan
from checks.certification.run import certify
from checks.claims import CLAIM_IDS
from checks.cli.campaign_options import Campaign, campaign_options
from checks.cli.common import (
    ExitCode,
    emit_json,
    json_option,
    seed_option,
    target_range,
)
from checks.cli.game_options import GameReader, game_options
from checks.cli.subcommand import Subcommand
from checks.reports.certify_text import certify_text
from checks.reports.page import report_page
from exact import InputError
from exact.formats.options import ReadingOptions
from exact.generators import FAMILIES

_DEFAULT_GAMES = 100
_EXIT_CODES = {"passed": ExitCode.FINE, "failed": ExitCode.FAILED, "undecided": ExitCode.UNDECIDED}


@click.command("certify", cls=Subcommand)
@click.argument("sources", metavar="[GAME]...", nargs=-1)
@click.option(
    "--games",
    type=click.IntRange(min=0),
    metavar="N",
    help=f"Random games to add.  [default: {_DEFAULT_GAMES} without GAME, else 0]",
)
@click.option(
    "--targets",
    type=target_range,
    default="2-5",
    show_default=True,
    metavar="RANGE",
    help="Targets in a random game, or in the games of --all.",
)
@click.option(
    "--denominator",
    type=click.IntRange(min=1),
    default=8,
    show_default=True,
    metavar="A",
    help="The largest denominator of a payoff, in most families of random games and with --all.",
)
@click.option(
    "--all",
    "exhaustive",
    is_flag=True,
    help="Take every game with these --targets and this --denominator, up to symmetry.",
)
@click.option(
    "--family",
    type=click.Choice(FAMILIES),
    metavar="NAME",
    help=f"One family of random games: {', '.join(FAMILIES)}.",
)
@seed_option
@click.option(
    "--claim",
    "claims",
    type=click.Choice(CLAIM_IDS),
    multiple=True,
    metavar="ID",
    help=f"Only these, on every game: {', '.join(CLAIM_IDS)}.",
)
@click.option(
    "--full", is_flag=True, help="Run the slow claims on every game, not a few small ones."
)
@click.option("--strict", is_flag=True, help="Exit 1 when a game refutes a known erratum too.")
@campaign_options(time_limit=100)
@game_options
@json_option
def command(
    sources: tuple[str, ...],
    games: int | None,
    targets: tuple[int, int],
    denominator: int,
    exhaustive: bool,
    family: str | None,
    seed: int,
    claims: tuple[str, ...],
    full: bool,
    strict: bool,
    campaign: Campaign,
    reader: GameReader,
    as_json: bool,
) -> None:
    """Decide the paper's claims exactly, on your games and on random ones.

    Counterexamples are shrunk and saved under --out, or ./exact-ssg-findings. With --out, each
    game also gets a certificate that `exact-ssg verify` re-checks.

    \b
    Examples:
      exact-ssg certify figure-1 --games 200 --out certificates
      exact-ssg certify --claim lemma-9 --family unequal-slopes --targets 2-3
      exact-ssg certify --all --targets 2 --denominator 2
      exact-ssg certify my-game.json --report report.html
    """
    if not sources and reader.options != ReadingOptions():
        click.echo("note: no GAME is named, so the options for reading one are unused", err=True)
    _check_usage(exhaustive, random=not exhaustive and bool(games or not sources))
    plan = Plan(
        named=tuple((source, reader.any_game(source)) for source in sources),
        random_games=(0 if sources else _DEFAULT_GAMES) if games is None else games,
        exhaustive=exhaustive,
        targets=targets,
        denominator=denominator,
        family=family,
        seed=seed,
        claims=tuple(claim for claim in CLAIM_IDS if claim in claims or not claims),
        full=full or bool(claims),
        with_evidence=campaign.out is not None,
    )
    if not plan.count:
        raise InputError("there is nothing to certify: name a GAME, or give --games above 0")
    report = certify(plan, campaign.settings, out=campaign.out, strict=strict)
    campaign.write_reports(report, report_page)
    if as_json:
        emit_json(report)
    else:
        click.echo(certify_text(report))
        if report["certificates"]:
            click.echo(
                f"Re-check the certificates: exact-ssg verify {shlex.quote(str(campaign.out))}"
            )
    raise click.exceptions.Exit(_EXIT_CODES[report["status"]])


def _check_usage(exhaustive: bool, *, random: bool) -> None:
    context = click.get_current_context()
    flags = {"sources": "GAME"} | {
        n: f"--{n}" for n in ("games", "family", "targets", "denominator")
    }
    given = [
        flag
        for name, flag in flags.items()
        if context.get_parameter_source(name) is not ParameterSource.DEFAULT
    ]
    if exhaustive and (others := [f for f in given if f not in ("--targets", "--denominator")]):
        raise InputError(f"--all chooses the games itself, so it takes no {others[0]}")
    if exhaustive and len(given) < 2:
        raise InputError("--all needs both --targets and --denominator, such as 2 and 3")
    if not exhaustive and not random:
        for flag in (flag for flag in given if flag not in ("GAME", "--games")):
            click.echo(f"note: {flag} is unused, since --games adds no random game", err=True)
