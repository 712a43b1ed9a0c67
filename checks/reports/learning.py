"""What `exact-ssg learn` prints."""

from checks.learning import LearningRun
from checks.reports.text import coverage_text, strategy_text, with_decimal
from exact import DefenderSide, Game
from exact.formats.documents import Document, strategy_document
from exact.formats.reading import GameOrSide
from exact.learning import MatrixResult
from exact.learning.frugal.learner import Certified
from exact.learning.result import Learned
from exact.rational import approximate, format_rational, format_vector


def learned_document(run: LearningRun) -> Document:
    learned = run.learned
    if isinstance(learned, MatrixResult):
        return _matrix_document(run, learned)
    certified = learned if isinstance(learned, Certified) else None
    return {
        "format": "exact-ssg/learned/1",
        "status": "learned",
        "method": learned.method,
        "value": format_rational(learned.value),
        "earned": format_rational(certified.earned if certified else learned.value),
        "attacked": learned.attacked,
        "coverage": format_vector(learned.coverage),
        "strategy": strategy_document(learned.strategy),
        "queries": learned.queries,
        "max_bits": learned.max_bits,
        "epsilon": learned.epsilon and format_rational(learned.epsilon),
        "delta": learned.delta and format_rational(learned.delta),
        "ties": run.ties,
        "assumptions": certified and certified.transcript["assumptions"],
        "transcript": run.transcript and str(run.transcript),
        "possible_ties": list(certified.possible_ties if certified else ()),
        "warnings": list(learned.warnings),
    }


def learned_text(run: LearningRun, game: GameOrSide) -> str:
    learned = run.learned
    if isinstance(learned, MatrixResult):
        return _matrix_text(run, learned)
    assert isinstance(game, Game | DefenderSide)
    rows = [("value", with_decimal(learned.value)), ("attacked", learned.attacked)]
    if isinstance(learned, Certified) and learned.earned != learned.value:
        tie = "this attacker breaks the tie the other way; without --exact it is stepped off"
        rows.append(("earned", f"{with_decimal(learned.earned)}: {tie}"))
    rows.append(("queries", f"{learned.queries:,}, of at most {learned.max_bits:,} bits"))
    rows.append(("guarantee", _guarantee(learned)))
    if isinstance(learned, Certified):
        if ties := learned.possible_ties:
            shown = ", ".join(ties[:5]) + (", ..." if len(ties) > 5 else "")
            rows.append(("", f"unless a better target is reachable only on a tie: {shown}"))
        first, second = learned.assumptions.describe()
        rows += [("assuming", first), ("", second)]
        if run.read_from_game:
            rows.append(("", "(read from the game; the learner saw only these and the answers)"))
    if run.transcript:
        rows.append(("transcript", str(run.transcript)))
    lines = [f"{label:<12}{text}" for label, text in rows]
    return "\n".join(
        [*lines, coverage_text(game.names, learned.coverage), strategy_text(learned.strategy)]
    )


def _matrix_document(run: LearningRun, learned: MatrixResult) -> Document:
    return {
        "format": "exact-ssg/matrix-learned/1",
        "status": "learned",
        "value": format_rational(learned.value),
        "earned": format_rational(learned.earned),
        "response": learned.response,
        "strategy": format_vector(learned.strategy),
        "queries": learned.queries,
        "max_bits": learned.max_bits,
        "ties": run.ties,
        "assumptions": learned.transcript["assumptions"],
        "transcript": run.transcript and str(run.transcript),
        "possible_ties": list(learned.possible_ties),
        "warnings": list(learned.warnings),
    }


def _matrix_text(run: LearningRun, learned: MatrixResult) -> str:
    rows = [("value", with_decimal(learned.value)), ("response", learned.response)]
    if learned.earned != learned.value:
        tie = "this follower breaks the tie the other way"
        rows.append(("earned", f"{with_decimal(learned.earned)}: {tie}"))
    rows.append(("queries", f"{learned.queries:,}, of at most {learned.max_bits:,} bits"))
    rows.append(("guarantee", "the exact optimum, with ties broken for the leader"))
    if ties := learned.possible_ties:
        shown = ", ".join(ties[:5]) + (", ..." if len(ties) > 5 else "")
        rows.append(("", f"unless he hides a better action on a tie: {shown}"))
    rows += zip(("assuming", "", ""), learned.assumptions, strict=True)
    if run.read_from_game:
        rows.append(("", "(read from the game; the learner saw only these and the answers)"))
    if run.transcript:
        rows.append(("transcript", str(run.transcript)))
    strategy = coverage_text(learned.transcript["game"]["leader"], learned.strategy, "strategy")
    return "\n".join([*(f"{label:<12}{text}" for label, text in rows), strategy])


def _guarantee(learned: Learned) -> str:
    if learned.warnings and not isinstance(learned, Certified):
        return "none: see the warning"
    if learned.epsilon is None:
        return "the exact optimum, with ties broken for the defender"
    within = f"within {approximate(learned.epsilon)} of the optimum"
    if not learned.delta:
        return within
    return f"{within}, except with chance {approximate(learned.delta)} (measured, not proved)"
