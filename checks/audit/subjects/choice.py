"""Which subject the user's options name."""

from collections.abc import Callable
from typing import Any

from checks.audit.subjects.learners import Learner
from checks.audit.subjects.solvers import CommandSolver, FunctionSolver, SavedAnswer, Subject
from exact import InputError


def choose_subject(solver: Any, command: Any, answer: Any, learner: Any, **scoring: Any) -> Subject:
    """The one of the four that is not None. `scoring` is a learner's `epsilon` and `ties`."""
    forms: list[Callable[..., Subject]] = [FunctionSolver, CommandSolver, SavedAnswer, Learner]
    named = zip(forms, (solver, command, answer, learner), strict=True)
    chosen = [(form, source) for form, source in named if source is not None]
    if len(chosen) != 1:
        raise InputError("give exactly one of --solver, --command, --answer and --learner")
    ((form, source),) = chosen
    if scoring and form is not Learner:
        raise InputError("--epsilon and --ties are for --learner")
    return form(source, **scoring)
