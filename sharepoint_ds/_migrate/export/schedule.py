"""Running many lists' tasks side by side on any executor, a bounded number at a time."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from dataclasses import dataclass, field
from typing import Any

# A task can be pickled. What takes its result stays with the caller, and runs on its thread.
Step = tuple[Callable[[], Any], Callable[[Any], object]]

# A job is a series of stages. A stage is asked for only when every step of the one before it has
# ended, and a step only when there is room to run it.
Job = Iterator[Iterable[Step]]


def run_in_turn(jobs: Iterable[Job]) -> None:
    """Run every step on this thread, where Ctrl-C reaches it at once."""
    for job in jobs:
        for stage in job:
            for task, take in stage:
                take(task())


def run_side_by_side(jobs: Iterable[Job], executor: Executor, most: int) -> None:
    """Run every step, with at most `most` submitted at once. The first exception ends all."""
    waiting = iter(jobs)
    started: list[_Started] = []
    running: dict[Future[Any], tuple[_Started, Callable[[Any], object]]] = {}
    try:
        while True:
            while len(running) < most and (ready := _next_step(started, waiting)):
                job, (task, take) = ready
                running[executor.submit(task)] = (job, take)
                job.running += 1
            if not running:
                return
            # Without a timeout, Ctrl-C cannot end the wait on Windows.
            for future in wait(running, timeout=0.5, return_when=FIRST_COMPLETED).done:
                job, take = running.pop(future)
                job.running -= 1
                take(future.result())
    finally:
        for future in running:
            future.cancel()


@dataclass(eq=False)
class _Started:
    stages: Job
    steps: Iterator[Step] = field(default_factory=lambda: iter(()))
    running: int = 0

    def next_step(self) -> Step | None:
        """Return a step that can run now. With none, and none running, the job is over."""
        while (step := next(self.steps, None)) is None and not self.running:
            if (stage := next(self.stages, None)) is None:
                break
            self.steps = iter(stage)
        return step


def _next_step(started: list[_Started], waiting: Iterator[Job]) -> tuple[_Started, Step] | None:
    """Prefer the jobs that began first, so that few lists are half done at any time."""
    position = 0
    while True:
        if position == len(started):
            if (stages := next(waiting, None)) is None:
                return None
            started.append(_Started(stages))
        job = started[position]
        if step := job.next_step():
            return job, step
        if job.running:
            position += 1
        else:
            del started[position]
