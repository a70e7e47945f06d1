"""The threads behind `workers=N`.

`ThreadPoolExecutor` keeps the process alive until every call has returned, so with a server that
hangs, Ctrl-C would take minutes. These threads can be left behind: once their run is over, they
can write nothing.
"""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from queue import SimpleQueue
from typing import Any, TypeVar

T = TypeVar("T")


class Threads(Executor):
    """Runs tasks on at most `count` daemon threads. One thread submits them."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._threads: list[threading.Thread] = []
        self._queue: SimpleQueue[tuple[Future[Any], Callable[[], Any]] | None] = SimpleQueue()

    def submit(self, task: Callable[..., T], /, *args: Any, **kwargs: Any) -> Future[T]:
        future: Future[T] = Future()
        self._queue.put((future, lambda: task(*args, **kwargs)))
        if len(self._threads) < self._count:
            thread = threading.Thread(target=self._serve, name="sharepoint-ds-export", daemon=True)
            thread.start()
            self._threads.append(thread)
        return future

    def stop(self, patience: float) -> None:
        """Let each thread end after its task, and wait so many seconds for that at most."""
        for _ in range(self._count):
            self._queue.put(None)
        deadline = time.monotonic() + patience
        for thread in self._threads:
            thread.join(max(0.0, deadline - time.monotonic()))

    def _serve(self) -> None:
        for future, task in iter(self._queue.get, None):
            if future.set_running_or_notify_cancel():
                try:
                    future.set_result(task())
                except BaseException as error:
                    future.set_exception(error)
