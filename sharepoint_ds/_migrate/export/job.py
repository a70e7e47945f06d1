"""One list's way through its tasks, as the caller's process follows it.

    plan -> ID ranges, side by side -> join -> batches of downloads, side by side -> seal

It starts after the last receipt that it finds, and holds counts, never rows.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from sharepoint_ds._migrate.export.fetching import fetch_batch
from sharepoint_ds._migrate.export.gone import settle_if_gone
from sharepoint_ds._migrate.export.joining import join_list
from sharepoint_ds._migrate.export.manifest import Entry
from sharepoint_ds._migrate.export.orders import Order
from sharepoint_ds._migrate.export.ranges import Part, Plan, plan_list, read_part, read_range
from sharepoint_ds._migrate.export.schedule import Job, Step
from sharepoint_ds._migrate.export.sealing import seal_list
from sharepoint_ds._migrate.export.stored import read_json, read_lines, reading
from sharepoint_ds._migrate.export.task import Failure, Work, attempt
from sharepoint_ds._migrate.report import Progress, ProgressCallback, list_path


class ListJob:
    """Hands out one list's tasks and takes their results.

    Attributes:
        entry: The list as the manifest should have it, once its stages have run out.
    """

    def __init__(self, work: Work, progress: ProgressCallback) -> None:
        self.entry = work.entry
        self._work = work
        self._progress = progress
        self._plan: Plan | None = None
        self._events: dict[str, Progress] = {}

    def stages(self) -> Job:
        yield from self.writing()
        if self.entry.errors:
            yield [self._step(self._take_entry, settle_if_gone, self.entry)]

    def writing(self) -> Job:
        """Return the stages that write the list's files."""
        receipts = self._work.receipts
        if receipts.joined.exists():
            self.entry = _stored(receipts.result if receipts.result.exists() else receipts.joined)
            self._start("items", self.entry.items, self.entry.items)
        else:
            yield from self._read_items()
        self._finish()
        if not self.entry.errors and not receipts.result.exists():
            yield from self._fetch_the_rest()
            self._finish()

    def _read_items(self) -> Job:
        yield [self._step(self._take_plan, plan_list)]
        if (plan := self._plan) is None:
            self._start("items", 0, None)
            return
        done = {n for n in range(plan.ranges) if self._work.receipts.part(n).exists()}
        self._start("items", sum(read_part(self._work, n).items for n in done), plan.item_count)
        # After a failure there will be no file in this run, so the remaining ranges can wait.
        yield (
            self._step(self._take_part, read_range, plan, number)
            for number in range(plan.ranges)
            if number not in done and not self.entry.errors
        )
        if not self.entry.errors:
            yield [self._step(self._take_entry, join_list, plan)]

    def _fetch_the_rest(self) -> Job:
        total: Counter[str] = Counter()
        done: Counter[str] = Counter()
        batches = 0
        for orders, is_done in self._batches():
            batches += 1
            total.update(order.kind for order in orders)
            done.update(order.kind for order in orders if is_done)
        for kind, count in total.items():
            self._start(kind, done[kind], count)
        yield (
            self._step(partial(self._take_batch, orders), fetch_batch, number, orders)
            for number, (orders, is_done) in enumerate(self._batches())
            if not is_done
        )
        yield [self._step(self._take_entry, seal_list, self.entry, batches)]

    def _batches(self) -> Iterator[tuple[list[Order], bool]]:
        receipts = self._work.receipts
        for number, line in enumerate(read_lines(receipts.orders)):
            yield [Order(**order) for order in line], receipts.batch(number).exists()

    def _step(self, take: Callable[[Any], None], action: Callable[..., Any], *args: Any) -> Step:
        def take_unless_failed(result: object) -> None:
            if not isinstance(result, Failure):
                take(result)
            elif not self.entry.errors:  # ranges that ran side by side fail alike
                self.entry = replace(self.entry, errors=[result.message])

        return partial(attempt, action, self._work, *args), take_unless_failed

    def _take_plan(self, plan: Plan) -> None:
        self._plan = plan

    def _take_part(self, part: Part) -> None:
        self._advance("items", part.items)

    def _take_entry(self, entry: Entry) -> None:
        self.entry = entry

    def _take_batch(self, orders: list[Order], _: None) -> None:
        for kind, count in Counter(order.kind for order in orders).items():
            self._advance(kind, count)

    def _start(self, stage: Any, done: int, total: int | None) -> None:
        path = list_path(self.entry.web, self.entry.title)
        self._emit(Progress(path=path, stage=stage, done=done, total=total))

    def _advance(self, stage: str, count: int) -> None:
        self._emit(replace(self._events[stage], done=self._events[stage].done + count))

    def _finish(self) -> None:
        for event in list(self._events.values()):
            self._emit(replace(event, finished=True))
        self._events.clear()

    def _emit(self, event: Progress) -> None:
        self._events[event.stage] = event
        self._progress(event)


def _stored(path: Path) -> Entry:
    with reading(path):
        return Entry.load(read_json(path))
