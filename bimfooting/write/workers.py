"""Runs jobs on the other cores, where a process can be forked safely: nothing then needs copying to it."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from multiprocessing.connection import Connection

from bimfooting.model.errors import OutputError

Job = Callable[[], None]


def has_spare_core() -> bool:
    if sys.platform != "linux" or multiprocessing.current_process().daemon or os.environ.get("BIMFOOTING_ONE_CORE"):
        return False
    return len(os.sched_getaffinity(0)) > 1


@contextmanager
def meanwhile(jobs: Sequence[Job]) -> Iterator[None]:
    """Each job runs in a process of its own during the block. What one raises is raised when the block ends."""
    started = []
    try:
        for job in jobs:
            context = multiprocessing.get_context("fork")
            ours, theirs = context.Pipe(duplex=False)
            process = context.Process(target=_run, args=(job, theirs), daemon=True)
            process.start()
            theirs.close()
            started.append((process, ours))
        yield
        for _, pipe in started:
            try:
                error = pipe.recv()
            except EOFError:
                error = OutputError("writing was stopped, perhaps for want of memory. Set BIMFOOTING_ONE_CORE=1.")
            if error:
                raise error
    finally:
        for process, pipe in started:
            process.kill()
            process.join()
            pipe.close()


def _run(job: Job, pipe: Connection) -> None:
    for stop in (signal.SIGINT, signal.SIGTERM):  # the parent answers for both
        signal.signal(stop, signal.SIG_IGN)
    try:
        job()
        pipe.send(None)
    except BaseException as error:
        pipe.send(error)
