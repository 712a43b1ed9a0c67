"""The journal of an audit. It is resumed only for the very subject that wrote it."""

import contextlib
import shutil
import sys
from collections.abc import Iterator
from dataclasses import replace

from checks.audit.subjects.dependencies import first_change, log_unseen
from checks.audit.subjects.solvers import Subject
from checks.campaign import Settings
from exact.errors import InputError
from exact.files import make_folder


@contextlib.contextmanager
def resumable(
    subject: Subject, name: str, settings: Settings, *, unchanged: bool
) -> Iterator[Settings]:
    """`settings` with a journal folder of this audit's own, which is deleted once it has ended.

    With `unchanged`, the user vouches for the parts of the subject that cannot be watched.
    """
    if settings.journal is None:
        yield settings
        return
    folder = settings.journal / f"audit-{name}"
    log = folder / "dependencies"
    if folder.exists() and (change := first_change(log, vouched=unchanged)):
        if settings.progress:
            print(f"starting afresh, not resuming: {change}", file=sys.stderr, flush=True)
        try:
            shutil.rmtree(folder)
        except OSError as error:
            raise InputError(f"cannot delete {folder}: {error.strerror or error}") from None
    make_folder(folder)
    with contextlib.suppress(OSError):  # without a log, the audit is just not resumed
        log.touch()
    if settings.scheduler is None:
        subject.watch(log.absolute())
    else:
        log_unseen(log, "the cluster's copy of the solver")
    yield replace(settings, journal=folder)
    shutil.rmtree(folder, ignore_errors=True)
    with contextlib.suppress(OSError):
        settings.journal.rmdir()
