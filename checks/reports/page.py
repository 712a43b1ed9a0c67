"""One self-contained HTML page, from the --json object of `certify` or `audit`."""

import re
from collections.abc import Callable
from importlib.metadata import version

from markupsafe import Markup, escape

from checks.reports import illustrations
from checks.reports.certify_text import class_text, engine_note, has_internal_error, result_of
from checks.reports.markup import printable
from exact import load_game
from exact.formats.documents import Document, to_json
from exact.rational import approximate, parse_rational

_TEMPLATES = {"exact-ssg/certify/1": "certify.html", "exact-ssg/audit/1": "audit.html"}
_POWER = re.compile(r"\^(?:\(((?:[^()]|\([^()]*\))+)\)|(-?\w+))")


def report_page(document: Document, **filters: Callable[..., object]) -> str:
    """`filters` are the template's own, so that `certify` need not load the audit's code."""
    import jinja2

    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("checks.reports"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "bits_picture": illustrations.bits_picture,
        "counterexample_picture": illustrations.counterexample_picture,
        "finding_picture": illustrations.finding_picture,
        "game_table": lambda game: Markup(load_game(game)._repr_html_()),
        "engine_note": engine_note,
        "class_text": class_text,
        "has_internal_error": has_internal_error,
        "result_of": result_of,
        "json": to_json,
        "typeset": _typeset,
        "grouped": "{:,}".format,
        "counted": lambda count, noun: f"{count:,} {noun}{'s' * (count != 1)}",
        "decimal": _decimal,
        **filters,
    }
    template = environment.get_template(_TEMPLATES[document["format"]])
    return printable(template.render(report=document, version=version("exact-ssg"))) + "\n"


def _typeset(formula: str) -> Markup:
    """Lower and raise the indices of R_t^k. Only for our own formulas, never a user's names."""
    text = re.sub(r"(?<=\b[A-Za-z])_(\w)\b", r"<sub>\1</sub>", str(escape(formula)))
    return Markup(_POWER.sub(lambda m: f"<sup>{(m[1] or m[2]).replace('-', '−')}</sup>", text))


def _decimal(number: str) -> str:
    return approximate(parse_rational(number), 9).replace("-", "−")
