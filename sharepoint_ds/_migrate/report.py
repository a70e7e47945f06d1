"""What `export`, `verify` and `sync` tell their caller, while they run and when they end."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal

from sharepoint_ds._errors import NotFoundError, suggest


@dataclass(frozen=True, slots=True, kw_only=True)
class Progress:
    """How far one kind of work on one list has come. The `progress` callback receives these.

    Attributes:
        path: The list, as in `ListReport.path`.
        stage: What is being counted.
        done: How many are done, those of an earlier run that this one continues included.
        total: How many are expected, or `None` if that is unknown. `done` can end on either side.
        finished: Whether this is the last event for this list and stage.
    """

    path: str
    stage: Literal["items", "changes", "attachments", "files", "versions", "verify"]
    done: int
    total: int | None = None
    finished: bool = False


ProgressCallback = Callable[[Progress], object]


def checked_callback(progress: ProgressCallback | None) -> ProgressCallback:
    """Return the `progress` argument as something to call, or raise before any work is done."""
    if progress is None:
        return lambda _: None
    if not callable(progress):
        raise TypeError(f"progress is a function that takes a Progress, not {progress!r}.")
    return progress


def list_path(web: str, title: str) -> str:
    """Return the name by which reports and progress events know a list."""
    return f"{web}/{title}" if web else title


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class ListReport:
    """What a run did with one list.

    Attributes:
        title: The list's title.
        web: The path of its web below the source, such as `"plant/north"`; `""` for the source.
        target: Its folder in the export, or its table in the database.
        items: The rows that the target now holds, folders included.
        changed: The rows that this `sync` added or rewrote.
        deleted: The rows that this `sync` removed.
        attachments: The attachments that the export holds.
        files: The library files that the export holds.
        versions: The item versions that the export holds.
        warnings: What was repaired, renamed or looked odd. The list is complete all the same.
        errors: What failed. The list is not complete, and the next run tries again.
    """

    title: str
    web: str = ""
    target: str = ""
    items: int = 0
    changed: int = 0
    deleted: int = 0
    attachments: int = 0
    files: int = 0
    versions: int = 0
    warnings: tuple[str, ...] = ()
    errors: tuple[str, ...] = ()

    @property
    def path(self) -> str:
        """The title, behind the web's path if the list is in a web below the source."""
        return list_path(self.web, self.title)

    @property
    def ok(self) -> bool:
        """Whether nothing failed."""
        return not self.errors

    def __repr__(self) -> str:
        names = ("changed", "deleted", "attachments", "files", "versions", "warnings", "errors")
        shown = "".join(
            f", {name}={getattr(self, name)!r}" for name in names if getattr(self, name)
        )
        return f"<ListReport {self.path!r}: items={self.items}{shown}>"


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Report:
    """The outcome of `export`, `verify` or `sync`. One failed list does not raise: check `ok`.

    Iterate for each list's report, or take one by path or position: `report["Tasks"]`.

    Attributes:
        lists: A report for each list.
        warnings: Every warning of the run, those of a list behind its path.
        errors: Every error of the run, those of a list behind its path.
    """

    lists: tuple[ListReport, ...] = ()
    warnings: tuple[str, ...] = ()
    errors: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        """Whether nothing failed."""
        return not self.errors

    @property
    def items(self) -> int:
        """The rows of all lists together."""
        return sum(each.items for each in self.lists)

    def __bool__(self) -> bool:
        # `if sp.verify(directory):` must not pass for a damaged export.
        return self.ok

    def __iter__(self) -> Iterator[ListReport]:
        return iter(self.lists)

    def __len__(self) -> int:
        return len(self.lists)

    def __getitem__(self, key: str | int) -> ListReport:
        if isinstance(key, int):
            return self.lists[key]
        for each in self.lists:
            if each.path == key:
                return each
        hint = suggest(key, (each.path for each in self.lists))
        raise NotFoundError(f"The report has no list {key!r}.{hint}")

    def __repr__(self) -> str:
        counts = {
            "list": len(self.lists),
            "item": self.items,
            "warning": len(self.warnings),
            "error": len(self.errors),
        }
        shown = ", ".join(f"{n:,} {noun}{'' if n == 1 else 's'}" for noun, n in counts.items())
        return f"<Report {'ok' if self.ok else 'FAILED'}: {shown}>"


def make_report(
    lists: Iterable[ListReport], *, warnings: Iterable[str] = (), errors: Iterable[str] = ()
) -> Report:
    """Join the lists' reports and the messages that concern no one list, which come first."""
    lists = tuple(lists)
    return Report(
        lists=lists,
        warnings=(*warnings, *(f"{each.path}: {text}" for each in lists for text in each.warnings)),
        errors=(*errors, *(f"{each.path}: {text}" for each in lists for text in each.errors)),
    )
