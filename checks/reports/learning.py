"""What `exact-ssg learn` prints."""

from checks.learning import LearningRun
from checks.reports.text import coverage_text, strategy_text, with_decimal
from exact import DefenderSide, Game
from exact.formats.documents import Document, strategy_document
from exact.formats.reading import GameOrSide
from exact.learning import Assumptions, MatrixResult
from exact.learning.frugal.learner import Certified
from exact.learning.result import Learned
from exact.rational import approximate, format_rational, format_vector


def learned_document(run: LearningRun) -> Document:
    learned = run.learned
    proved = learned if isinstance(learned, Certified | MatrixResult) else None
    if isinstance(learned, MatrixResult):
        kind = "exact-ssg/matrix-learned/1"
        played: Document = {
            "response": learned.response,
            "strategy": format_vector(learned.strategy),
        }
    else:
        kind = "exact-ssg/learned/1"
        played = {
            "attacked": learned.attacked,
            "coverage": format_vector(learned.coverage),
            "strategy": strategy_document(learned.strategy),
            "method": learned.method,
            "epsilon": learned.epsilon and format_rational(learned.epsilon),
            "delta": learned.delta and format_rational(learned.delta),
        }
    return {
        "format": kind,
        "status": "learned",
        "value": format_rational(learned.value),
        "earned": format_rational(proved.earned if proved else learned.value),
        **played,
        "queries": learned.queries,
        "max_bits": learned.max_bits,
        "ties": run.ties,
        "assumptions": proved and proved.transcript["assumptions"],
        "transcript": run.transcript and str(run.transcript),
        "possible_ties": list(proved.possible_ties if proved else ()),
        "warnings": list(learned.warnings),
    }


def learned_text(run: LearningRun, game: GameOrSide) -> str:
    learned = run.learned
    if isinstance(learned, MatrixResult):
        answer = "response", learned.response
        lost_tie = "this follower breaks the tie the other way"
        guarantee = "the exact optimum, with ties broken for the leader"
        unless = "he hides a better action on a tie"
        played = [coverage_text(learned.transcript["game"]["leader"], learned.strategy, "strategy")]
    else:
        assert isinstance(game, Game | DefenderSide)
        answer = "attacked", learned.attacked
        lost_tie = "this attacker breaks the tie the other way; without --exact it is stepped off"
        guarantee = _guarantee(learned)
        unless = "a better target is reachable only on a tie"
        played = [coverage_text(game.names, learned.coverage), strategy_text(learned.strategy)]
    proved = learned if isinstance(learned, Certified | MatrixResult) else None
    rows = [("value", with_decimal(learned.value)), answer]
    if proved and proved.earned != proved.value:
        rows.append(("earned", f"{with_decimal(proved.earned)}: {lost_tie}"))
    rows.append(("queries", f"{learned.queries:,}, of at most {learned.max_bits:,} bits"))
    rows.append(("guarantee", guarantee))
    if proved:
        if ties := proved.possible_ties:
            rows.append(("", f"unless {unless}: {', '.join(ties[:5])}{', ...' * (len(ties) > 5)}"))
        assumed = proved.assumptions
        first, *rest = assumed.describe() if isinstance(assumed, Assumptions) else assumed
        rows += [("assuming", first), *(("", sentence) for sentence in rest)]
    if run.read_from_game:
        rows.append(("", "(read from the game; the learner saw only these and the answers)"))
    if run.transcript:
        rows.append(("transcript", str(run.transcript)))
    return "\n".join([*(f"{label:<12}{text}" for label, text in rows), *played])


def _guarantee(learned: Learned) -> str:
    if learned.warnings and not isinstance(learned, Certified):
        return "none: see the warning"
    if learned.epsilon is None:
        return "the exact optimum, with ties broken for the defender"
    within = f"within {approximate(learned.epsilon)} of the optimum"
    if not learned.delta:
        return within
    return f"{within}, except with chance {approximate(learned.delta)} (measured, not proved)"
