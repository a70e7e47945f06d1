"""A list as a stream of pages that keep a copy equal to it, and that can stop after any page.

The log names a deleted folder but not what was in it, so a copy finds those rows by their paths.
That is sound while the copy shows one moment. A read that takes several calls gives rows from
later moments, whose paths the copy's folders may not have yet. If anything is deleted while that
is so, the stream ends with a sweep, which reads only IDs and reports every one that is missing.

The rows below a renamed folder keep their old paths in the copy until they come again, and those
that are deleted first never do. Removing such a subfolder also removes whatever has taken its path
since. So a sweep after a rename is followed by the rows of every subfolder.
"""

from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress

from sharepoint_ds._client.lists.change_log import ID_ONLY, LogReply, read_log
from sharepoint_ds._client.lists.change_page import ChangePage
from sharepoint_ds._client.lists.change_token import Progress, read_token, shape_of, write_token
from sharepoint_ds._client.lists.fetch import Fetcher, id_of
from sharepoint_ds._client.lists.folders import is_folder, scan_folder
from sharepoint_ds._client.lists.scan import after_id, scan
from sharepoint_ds._client.lists.source import Source
from sharepoint_ds._client.lists.thresholds import too_many_joins, too_many_rows
from sharepoint_ds._errors import DecodeError, NotFoundError, ServerError, ThresholdError
from sharepoint_ds._model.named import Named
from sharepoint_ds._model.row import Row

_GONE = ("Delete", "MoveAway")
_MOVES_CONTENTS = ("Rename", "Restore", "MoveAway")
_SUBFOLDERS = 0
_SNAPSHOTS = 5


class _SnapshotNeededError(Exception):
    """The copy cannot be brought up to date, because the list's columns or the list changed."""


def follow_changes(source: Source, token: str | None) -> Iterator[ChangePage]:
    """Check the token at once, and return the lazy pages."""
    return _pages(source, None if token is None else read_token(token, source.id, source.title))


def _pages(source: Source, progress: Progress | None) -> Iterator[ChangePage]:
    for _ in range(_SNAPSHOTS):
        stream = _Stream(source, progress)
        try:
            yield from stream.resume() if progress else stream.start()
            return
        except _SnapshotNeededError:
            progress = None
        except DecodeError:  # a column may have been retyped under the read
            source.reload()
            if stream.shape == shape_of(source.schema):
                raise
            progress = None
    raise ServerError(f"The columns of the list {source.title!r} keep changing. Try again later.")


class _Stream:
    """One run of pages, all with the same columns."""

    def __init__(self, source: Source, progress: Progress | None) -> None:
        self._source = source
        self._progress = progress or Progress(
            list_id=str(source.id), shape=shape_of(source.schema), change=""
        )
        self.shape = self._progress.shape
        self._made_fetcher: Fetcher | None = None
        self._last_token = ""

    def start(self) -> Iterator[ChangePage]:
        """Take a token, and then a snapshot, so that edits made during it are in the log."""
        reply, rows = self._read(None)
        if reply.schema is not None:
            self._source.adopt(reply.schema)
            if shape_of(reply.schema) != self.shape:
                raise _SnapshotNeededError
        self._progress.change = reply.token
        if rows is not None and not reply.more:
            yield self._page(rows, reset=True, ahead=False)
            return
        if rows is None:
            rows = next(scan(self._fetcher, after_id(0)), ())
        self._progress.snapshot_after = max(map(id_of, rows), default=0)
        yield self._page(rows, reset=True)
        yield from self._catch_up()

    def resume(self) -> Iterator[ChangePage]:
        if self._progress.snapshot_after is not None:
            self._source.reload()
        return self._catch_up()

    @property
    def _fetcher(self) -> Fetcher:
        if self._made_fetcher is None:
            source = self._source
            if source.has_schema and shape_of(source.schema) != self.shape:
                source.reload()  # the token may be newer than what this object knows
            if shape_of(source.schema) != self.shape:
                raise _SnapshotNeededError
            self._made_fetcher = Fetcher(source, source.stored_columns)
        return self._made_fetcher

    def _catch_up(self) -> Iterator[ChangePage]:
        progress = self._progress
        if progress.snapshot_after is not None:
            for rows in filter(None, scan(self._fetcher, after_id(progress.snapshot_after))):
                progress.snapshot_after = id_of(rows[-1])
                yield self._page(rows)
            progress.snapshot_after = None
        confirming = False
        while True:
            yield from self._folder_contents()
            more = yield from self._log_page()
            if more or progress.folders:
                continue
            # One more look at the log usually shows that the copy is at one moment again.
            if confirming or not progress.ahead:
                break
            confirming = True
        yield from self._sweep()
        yield from self._folder_contents()
        if write_token(progress) != self._last_token:
            yield self._page()

    def _read(self, token: str | None) -> tuple[LogReply, Sequence[Row] | None]:
        """Call the log. The rows are `None` if they must be fetched by their IDs."""
        source = self._source
        if token and not source.has_schema:  # an idle list is not worth a call for its schema
            reply = read_log(source, token, ID_ONLY, source.page_size)
            if not reply.ids:
                return reply, []
        fetcher = self._fetcher
        if not fetcher.is_wide:
            try:
                reply = read_log(source, token, fetcher.columns, source.page_size)
            except ServerError as error:
                if isinstance(error, ThresholdError) and too_many_joins(error):
                    fetcher.narrow(error)
                elif token or not too_many_rows(error, source):
                    raise
            else:
                if reply.schema is not None and shape_of(reply.schema) != self.shape:
                    return reply, None
                pages = (fetcher.decode(content).rows for content in reply.contents)
                return reply, [row for rows in pages for row in rows]
        return read_log(source, token, ID_ONLY, source.page_size if token else 1), None

    def _log_page(self) -> Generator[ChangePage, None, bool]:
        """Yield the next changes, if there are any, and return whether more follow."""
        progress = self._progress
        reply, rows = self._read(progress.change)
        if reply.needs_snapshot:
            if reply.schema is not None:
                self._source.adopt(reply.schema)
            raise _SnapshotNeededError
        if reply.more and reply.token == progress.change:
            raise ServerError(
                f"The server repeated a change token for the list {self._source.title!r}, so its "
                "changes would never end. Call changes() without a token for a new snapshot."
            )
        current = {id_of(row): row for row in rows or ()}
        last_events = {item_id: kind for kind, item_id in reply.events}
        touched = [item_id for item_id, kind in last_events.items() if kind not in _GONE]
        lacking = [n for n in dict.fromkeys(reply.ids + touched) if n not in current]
        fetched = self._fetcher.by_ids(lacking) if lacking else []
        current |= {id_of(row): row for row in fetched}
        deleted = [n for n in dict.fromkeys([*last_events, *lacking]) if n not in current]
        moved = [n for kind, n in reply.events if kind in _MOVES_CONTENTS and n in current]
        folders = tuple(n for n in dict.fromkeys(moved) if is_folder(current[n]))

        if not progress.ahead and progress.sweep_after is None:
            progress.renamed = False
        if folders or any(kind == "Rename" and n not in current for kind, n in reply.events):
            progress.renamed = True
        if deleted and progress.ahead:
            progress.sweep_after = 0
        progress.change, progress.folders = reply.token, folders
        progress.ahead = bool(folders) or (progress.ahead and reply.more)
        if current or deleted:
            yield self._page(list(current.values()), deleted, ahead=reply.more or bool(lacking))
        return reply.more

    def _folder_contents(self) -> Iterator[ChangePage]:
        """Deliver again what is below renamed and restored folders, which the log leaves out."""
        progress = self._progress
        while progress.folders:
            for rows in filter(None, self._below(progress.folders[0], progress.folder_after)):
                progress.folder_after = id_of(rows[-1])
                yield self._page(rows)
            progress.folders, progress.folder_after = progress.folders[1:], 0

    def _below(self, folder_id: int, after: int) -> Iterator[Sequence[Row]]:
        if folder_id == _SUBFOLDERS:
            for rows in scan(self._fetcher, after_id(after)):
                yield [row for row in rows if self._depth(row) > 1]
            return
        # If the folder has gone or moved again, that is further on in the log.
        for folder in self._fetcher.by_ids([folder_id]):
            with suppress(NotFoundError):
                yield from scan_folder(self._fetcher, after_id(after, folder=folder["FileRef"]))

    def _depth(self, row: Row) -> int:
        """Count the folders between the list's own and a row."""
        return (row.get("FileRef") or "").lstrip("/").count("/") - self._source.root.count("/") - 1

    def _sweep(self) -> Iterator[ChangePage]:
        progress = self._progress
        if progress.sweep_after is None:
            return
        for rows in scan(Fetcher(self._source, ID_ONLY), after_id(progress.sweep_after)):
            if rows and progress.sweep_after < progress.highest:
                yield from self._missing(set(map(id_of, rows)), id_of(rows[-1]))
        yield from self._missing(set(), progress.highest)
        progress.sweep_after = None
        if progress.renamed:
            progress.folders, progress.renamed = (_SUBFOLDERS,), False

    def _missing(self, present: set[int], through: int) -> Iterator[ChangePage]:
        progress = self._progress
        checked = range((progress.sweep_after or 0) + 1, min(through, progress.highest) + 1)
        progress.sweep_after = max(through, progress.sweep_after or 0)
        if missing := [item_id for item_id in checked if item_id not in present]:
            yield self._page(deleted=missing)

    def _page(
        self,
        rows: Sequence[Row] = (),
        deleted: Sequence[int] = (),
        *,
        reset: bool = False,
        ahead: bool = True,
    ) -> ChangePage:
        """Return a page and note what it delivers. `ahead` is whether its rows may be."""
        progress, source, fetcher = self._progress, self._source, self._made_fetcher
        progress.highest = max([progress.highest, *map(id_of, rows)])
        if rows and ahead and not progress.ahead:
            progress.ahead = any(self._depth(row) > 0 for row in rows)
        self._last_token = write_token(progress)
        return ChangePage(
            items=tuple(rows),
            deleted=tuple(deleted),
            reset=reset,
            token=self._last_token,
            _columns=lambda: Named(fetcher.columns if fetcher else source.stored_columns),
        )
