"""What the two floating-point hints share. Loading HiGHS is slow, so small games never do."""

from collections.abc import Iterable, Sequence

import highspy

INFINITY = highspy.kHighsInf


def new_model(rows: Iterable[tuple[float, float]]) -> highspy.Highs:
    """A silent minimisation with these row bounds and no columns yet."""
    model = highspy.Highs()  # type: ignore[no-untyped-call]
    model.setOptionValue("output_flag", False)
    model.setOptionValue("presolve", "off")
    for lower, upper in rows:
        model.addRow(lower, upper, 0, [], [])
    return model


def add_column(
    model: highspy.Highs, cost: float, upper: float, rows: Sequence[int], entries: Sequence[float]
) -> None:
    model.addCol(cost, 0.0, upper, len(rows), list(rows), list(entries))


def solved(model: highspy.Highs) -> bool:
    model.run()
    return bool(model.getModelStatus() == highspy.HighsModelStatus.kOptimal)


def basic_positions(model: highspy.Highs) -> tuple[list[int], list[int]]:
    """The basic columns and the basic rows."""
    basis, basic = model.getBasis(), highspy.HighsBasisStatus.kBasic
    return (
        [j for j, status in enumerate(basis.col_status) if status == basic],
        [i for i, status in enumerate(basis.row_status) if status == basic],
    )
