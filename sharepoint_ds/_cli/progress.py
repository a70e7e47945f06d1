"""Progress on standard error: bars on a terminal, plain lines elsewhere."""

import contextlib
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import timedelta

import rich.progress
from rich.console import RenderableType
from rich.constrain import Constrain
from rich.table import Column
from rich.text import Text

from sharepoint_ds._cli import terminal
from sharepoint_ds._migrate.report import Progress, ProgressCallback

_SECONDS_BETWEEN_LINES = 10


@dataclass(slots=True)
class _Meter:
    """One stage of one list. Its first count may be an earlier run's, so the rate starts there."""

    first_count: int
    started: float
    last_line: float
    bar: rich.progress.TaskID | None = None

    def figures(self, event: Progress, now: float) -> str:
        parts = [f"{event.done:,}" + (f"/{event.total:,}" if event.total else "")]
        if now > self.started and event.done > self.first_count:
            rate = (event.done - self.first_count) / (now - self.started)
            parts.append(f"{rate:,.0f}/s" if rate >= 10 else f"{rate:.1f}/s")
            if event.total and event.total > event.done and not event.finished:
                parts.append(f"{timedelta(seconds=round((event.total - event.done) / rate))} left")
        return "  ".join(parts)


class _Field(rich.progress.ProgressColumn):
    """Unlike rich's own text column, it does not read its text as markup or as a format."""

    def __init__(self, name: str, column: Column) -> None:
        super().__init__(column)
        self._name = name

    def render(self, task: rich.progress.Task) -> Text:
        return Text(task.fields[self._name])


class _Bars(rich.progress.Progress):
    def get_renderables(self) -> Iterator[RenderableType]:
        # The terminal echoes "^C". On a full line it would wrap, and leave a bar behind.
        yield Constrain(self.make_tasks_table(self.tasks), terminal.console(True).width - 3)


@contextlib.contextmanager
def showing_progress(clock: Callable[[], float] = time.monotonic) -> Iterator[ProgressCallback]:
    """Give the callback for `export`, `verify` or `sync`."""
    meters: dict[tuple[str, str], _Meter] = {}
    bars = _bars()

    def show(event: Progress) -> None:
        now, key = clock(), (event.path, event.stage)
        is_first = key not in meters
        meter = meters.setdefault(key, _Meter(event.done, now, now))
        path, figures = terminal.one_line(event.path), meter.figures(event, now)
        if event.finished:
            del meters[key]
        if bars is None:
            if event.finished or is_first or now - meter.last_line >= _SECONDS_BETWEEN_LINES:
                meter.last_line = now
                end = "  done" if event.finished else ""
                terminal.say(f"{path}: {event.stage} {figures}{end}", err=True)
            return
        if meter.bar is None:
            meter.bar = bars.add_task("", total=None, path=path, stage=event.stage, figures=figures)
        bars.update(meter.bar, completed=event.done, total=event.total, figures=figures)
        if event.finished:
            bars.remove_task(meter.bar)

    with bars or contextlib.nullcontext():
        yield show


def _bars() -> rich.progress.Progress | None:
    console = terminal.console(True)
    if terminal.width(err=True) is None or not console.is_interactive:
        return None
    return _Bars(
        _Field("path", Column(no_wrap=True, max_width=console.width // 4)),
        _Field("stage", Column(no_wrap=True)),
        rich.progress.BarColumn(bar_width=None, table_column=Column(ratio=1)),
        _Field("figures", Column(no_wrap=True)),
        console=console,
        expand=True,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
