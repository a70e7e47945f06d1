"""Where tasks run, and making sure that workers can do them before any is handed out."""

import os
import socket
from collections.abc import Iterable
from concurrent.futures import Executor, ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial

from sharepoint_ds._migrate.export.credentials import Credentials
from sharepoint_ds._migrate.export.farm import Farm
from sharepoint_ds._migrate.export.schedule import Job, run_in_turn, run_side_by_side
from sharepoint_ds._migrate.export.scratch import Scratch
from sharepoint_ds._migrate.export.threads import Threads

# An executor does not tell its size. This fills a cluster larger than any farm would stand.
_MOST_ON_AN_EXECUTOR = 64
_PATIENCE = 2.0  # seconds for threads to finish their calls when a run is stopped


@dataclass(frozen=True, slots=True)
class Workers:
    """The `workers` and `executor` arguments of an export."""

    count: int
    executor: Executor | None

    def __post_init__(self) -> None:
        if not isinstance(self.count, int) or isinstance(self.count, bool) or self.count < 1:
            raise ValueError(f"workers is a whole number from 1 up, not {self.count!r}.")
        if self.executor is not None and not isinstance(self.executor, Executor):
            hint = " Pass client.get_executor()." if hasattr(self.executor, "get_executor") else ""
            raise TypeError(
                "executor takes a concurrent.futures.Executor, "
                f"not {type(self.executor).__name__}.{hint}"
            )

    def prepare(self, farm: Farm, scratch: Scratch) -> None:
        """Have one worker write a file and sign in, so that a wrong password is tried only once."""
        if self.executor is None:
            return
        if isinstance(self.executor, ProcessPoolExecutor):
            farm.issue = Credentials.for_children
        if self.executor.submit(partial(_try_storage, scratch)).result() != _this_process():
            farm.credentials()  # its error, rather than the executor's about pickle
        self.executor.submit(farm.ping).result()

    def run(self, jobs: Iterable[Job], scratch: Scratch) -> None:
        if self.executor is not None:
            most = self.count if self.count > 1 else _MOST_ON_AN_EXECUTOR
            run_side_by_side(jobs, self.executor, most)
        elif self.count == 1:
            run_in_turn(jobs)
        else:
            threads = Threads(self.count)
            try:
                run_side_by_side(jobs, threads, 2 * self.count)
            except BaseException:
                scratch.end()  # so that the tasks which still run stop at their next write
                raise
            finally:
                threads.stop(_PATIENCE)


def _try_storage(scratch: Scratch) -> tuple[str, int]:
    with scratch.write(scratch.folder / "trial"):
        return _this_process()


def _this_process() -> tuple[str, int]:
    return socket.gethostname(), os.getpid()
