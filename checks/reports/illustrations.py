"""Which picture goes with each part of a report."""

from __future__ import annotations

import base64
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from checks.processes.worker import call_with_limit
from checks.reports.pictures.bits import bits_figure
from checks.reports.pictures.canvas import Mark, render, short, superscript
from checks.reports.pictures.profile import profile_figure
from checks.reports.pictures.regions import regions_figure
from checks.reports.pictures.scene import Scene
from exact import Game, UndecidedError, load_game, solve
from exact.errors import internal_error_text
from exact.formats.documents import Document
from exact.geometry.regions import Regions
from exact.model.commitment import outside_paper_model
from exact.rational import from_point, parse_rational
from exact.solvers.vertices import region_optimum

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SECONDS_A_PICTURE = 60
_MOST_DRAWN_TARGETS = 3


@dataclass(frozen=True)
class Picture:
    """An SVG as a data URI, or the reason why there is none."""

    uri: str = ""
    problem: str = ""


def bits_picture(histogram: Sequence[int]) -> Picture:
    return _picture(bits_figure, histogram)


def counterexample_picture(counterexample: Document) -> Picture:
    return _picture(_counterexample_figure, counterexample)


def finding_picture(finding: Document) -> Picture:
    return _picture(_finding_figure, finding)


def _picture(draw: Callable[..., Figure], subject: object) -> Picture:
    try:
        svg = call_with_limit(render, "svg", draw, subject, seconds=_SECONDS_A_PICTURE)
    except UndecidedError as error:
        return Picture(problem=str(error))
    except Exception as error:  # a picture is never worth the report of a long run
        return Picture(problem=internal_error_text(error))
    return Picture(f"data:image/svg+xml;base64,{base64.b64encode(svg).decode()}")


def _counterexample_figure(counterexample: Document) -> Figure:
    game, evidence = _drawable(counterexample), _evidence(counterexample)
    if trials := evidence.get("trials"):
        evidence = trials[0]
    k, target = evidence.get("k"), evidence.get("target")
    small, marks = _has_drawn_regions(game), []
    if evidence.get("output"):
        marks.append(_mark("Algorithm 1's output", evidence["output"]))
        position = game.defender_side.position(evidence["target"])
        if small and (best := region_optimum(Regions(game), position, k)):
            label = f"optimum of R{superscript(str(k))}[{short(evidence['target'])}]"
            marks.append(Mark(label, from_point(best), "other"))
    elif "point" in evidence:
        marks.append(_mark("witness", evidence["point"]))
    elif "coverage" in evidence and len(game.targets) == 1:
        marks.append(_mark("witness", [evidence["coverage"]]))
    if small:
        return regions_figure(Scene(game, k=k, target=None if k is None else target, marks=marks))
    return profile_figure(game, [*marks, _optimum(game)])


def _evidence(counterexample: Document) -> Document:
    """The witness is in the certificate that was saved with the game, if there is one."""
    try:
        certificate = json.loads(Path(counterexample["certificate"] or "").read_bytes())
    except OSError:
        return {}
    evidence: Document = certificate["claims"][0]["evidence"]
    return evidence


def _finding_figure(finding: Document) -> Figure:
    game, details = _drawable(finding), finding["details"]
    points = {"answer": details.get("coverage"), "query": details.get("query")}
    marks = [_mark(label, p) for label, p in points.items() if p and len(p) == len(game.targets)]
    if len(game.targets) > 1 and _has_drawn_regions(game):
        return regions_figure(Scene(game, marks=marks[-1:], restricted=False))
    return profile_figure(game, [*marks[-1:], _optimum(game)])


def _drawable(subject: Document) -> Game:
    if not isinstance(game := load_game(subject["game"]), Game):
        raise UndecidedError("only security games with one attacker are drawn")
    return game


def _has_drawn_regions(game: Game) -> bool:
    return len(game.targets) <= _MOST_DRAWN_TARGETS and not outside_paper_model(game)


def _mark(label: str, coverage: Sequence[str]) -> Mark:
    return Mark(label, tuple(map(parse_rational, coverage)))


def _optimum(game: Game) -> Mark:
    return Mark("optimum", solve(game).coverage, "optimum")
