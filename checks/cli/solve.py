"""`exact-ssg solve`."""

import click

from checks.cli.common import emit_json, json_option, resources_option
from checks.reports.text import coverage_text, strategy_text, with_decimal
from exact import load_game, solve
from exact.formats.documents import strategy_document
from exact.rational import format_rational, format_vector
from exact.solvers import Method


@click.command("solve")
@click.argument("source", metavar="GAME")
@click.option(
    "--method",
    type=click.Choice(["auto", "vertices"]),
    default="auto",
    show_default=True,
    help="vertices is the ground truth for small games: one LP a target, by enumeration.",
)
@resources_option
@json_option
def command(source: str, method: Method, resources: int | None, as_json: bool) -> None:
    """Find the defender's optimal commitment, exactly.

    \b
    Examples:
      exact-ssg solve figure-1
      exact-ssg solve targets.csv --resources 2 --json
    """
    solution = solve(load_game(source, resources=resources), method=method)
    if as_json:
        emit_json(
            {
                "format": "exact-ssg/solution/1",
                "method": solution.method,
                "value": format_rational(solution.value),
                "attacker_value": format_rational(solution.attacker_value),
                "attacked": solution.attacked,
                "coverage": format_vector(solution.coverage),
                "strategy": strategy_document(solution.strategy),
            }
        )
        return
    click.echo(f"value           {with_decimal(solution.value)}")
    click.echo(f"attacker value  {with_decimal(solution.attacker_value)}")
    click.echo(f"attacked        {solution.attacked}")
    click.echo(coverage_text(solution.names, solution.coverage))
    click.echo(strategy_text(solution.strategy))
