"""Hands out tasks, and returns their results in order."""

from collections.abc import Generator
from contextlib import ExitStack, closing

from checks.campaign.cluster import ClusterPool
from checks.campaign.journal import Journal
from checks.campaign.pool import LocalPool
from checks.campaign.progress import ProgressDisplay
from checks.campaign.tasks import Settings, TaskResult, Work
from checks.processes.child import require_unix
from exact.formats.documents import Document

_PATIENCE = 0.5


def run_campaign(
    work: Work, count: int, *, identity: Document, settings: Settings
) -> Generator[TaskResult, None, None]:
    """The results of `work(0)`, ..., `work(count - 1)`, in that order.

    `work` is picklable, runs in a child process and yields JSON objects. `identity` holds all
    that they depend on: a run resumes from the journal of any run with the same one. An
    `InputError` from `work` stops the campaign; any other error is the task's `failure`.
    Closing the generator kills the workers.
    """
    require_unix("running games in worker processes")
    with ExitStack() as stack:
        journal = Journal(settings.journal, identity, count, settings.time_limit)
        stack.callback(journal.close)
        progress = stack.enter_context(
            closing(ProgressDisplay(journal, count, shown=settings.progress))
        )
        pool = stack.enter_context(closing(_pool(work, settings)))
        waiting = (index for index in range(count) if index not in journal)

        def fill() -> None:
            while pool.has_room() and (index := next(waiting, None)) is not None:
                pool.submit(index)

        fill()
        turn = 0
        while turn < count:
            # Workers are served between any two results, so a backlog does not idle them.
            for result in pool.collect(0 if turn in journal else _PATIENCE):
                journal.add(result)
                progress.warn_if_internal(result.failure)
            fill()
            progress.update()
            if turn in journal:
                yield journal.take(turn)
                turn += 1


def _pool(work: Work, settings: Settings) -> LocalPool | ClusterPool:
    if settings.scheduler is not None:
        return ClusterPool(work, scheduler=settings.scheduler, time_limit=settings.time_limit)
    return LocalPool(work, jobs=settings.jobs, time_limit=settings.time_limit)
