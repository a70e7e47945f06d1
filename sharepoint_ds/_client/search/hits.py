"""Paging through a search that has no cursor: every page runs the query anew."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from sharepoint_ds._client.search.result import SearchResult, hits_table, search_result
from sharepoint_ds._errors import excerpt, warn
from sharepoint_ds._model.column import Column, row_index
from sharepoint_ds._model.dataset import DataSet
from sharepoint_ds._model.row import Row, index_of, make_row, values_of

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

# One page of nothing but repeats can be a shift in the index. This many in a row are not.
_PATIENCE = 3


class Hits:
    """The hits of a search, fetched a page at a time as they are read. Each reading starts anew.

    Only the hits' IDs are kept, to drop repeats. Plain iteration warns at its end if there were
    any; `pages()` counts them instead.
    """

    def __init__(
        self,
        fetch: Callable[[int, int], DataSet],
        *,
        text: str,
        start: int,
        limit: int | None,
        page_size: int,
    ) -> None:
        self._fetch = fetch
        self._text = text
        self._start = start
        self._limit = limit
        self._page_size = page_size

    def __iter__(self) -> Iterator[Row]:
        repeats = 0
        for page in self.pages():
            repeats += page.repeats_dropped
            yield from page
        self._warn_of(repeats)

    def pages(self) -> Iterator[SearchResult]:
        """Yield each page's new hits, with that page's total and count of repeats.

        The first page has the best bets and refiners, and comes even if nothing was found.
        """
        seen: set[Hashable] = set()
        position = self._start
        count = self._page_size if self._limit is None else min(self._page_size, self._limit)
        idle: list[int] = []  # the size of each page since the last new hit
        while True:
            sent = self._fetch(position, max(count, 1))
            table = hits_table(sent)
            fresh, repeats = self._sift(table.rows, seen)
            page = search_result(sent, table.columns, fresh, repeats_dropped=repeats + sum(idle))
            if fresh or position == self._start or (idle and not table.rows):
                yield page
            if not table.rows or len(seen) == self._limit:
                return
            idle = [] if fresh else [*idle, repeats]
            if idle and page.is_total_rows_exact and self._start + len(seen) > page.total_rows:
                return  # asked past the end, the server repeated itself; nothing is missing
            if len(idle) == _PATIENCE:
                self._warn_of_stall(len(seen), page.total_rows)
                yield replace(page, repeats_dropped=0, stalled=True)
                return
            # Servers cap pages without notice, so neither a short page nor the total is the end.
            position += len(table.rows)

    def to_arrow(self) -> "pa.Table":
        """Read every hit into an Arrow table. Needs the `arrow` extra."""
        return self._read().to_arrow()

    def to_pandas(self) -> "pd.DataFrame":
        """Read every hit into a data frame. Needs the `pandas` extra."""
        return self._read().to_pandas()

    def __repr__(self) -> str:
        return f"<Hits for {excerpt(self._text)}>"

    def _read(self) -> SearchResult:
        result = join(list(self.pages()))
        self._warn_of(result.repeats_dropped)
        return result

    def _sift(self, rows: Sequence[Row], seen: set[Hashable]) -> tuple[list[Row], int]:
        """Return the new hits up to the limit, and how many repeats came between them."""
        fresh: list[Row] = []
        repeats = 0
        for row in rows:
            if len(seen) == self._limit:
                break
            key = _identity(row)
            if key in seen:
                repeats += 1
            else:
                seen.add(key)
                fresh.append(row)
        return fresh, repeats

    def _warn_of(self, repeats: int) -> None:
        if repeats:
            warn(
                f"The search for {excerpt(self._text)} repeated {repeats:,} of its hits, so as "
                "many may have been skipped. Search again, or sort by a property that is stable."
            )

    def _warn_of_stall(self, found: int, total: int) -> None:
        # Whoever asks for one page wants the best hits, and has them. `stalled` tells the rest.
        if self._limit is None or self._limit > self._page_size:
            warn(
                f"The search for {excerpt(self._text)} stopped at {found:,} of about {total:,} "
                "hits: the server keeps sending the same ones, whatever StartAt says. "
                "Split the query, by date or path for instance."
            )


def _identity(hit: Row) -> Hashable:
    # A provider that has no IDs for its hits leaves WorkId empty or 0.
    identity: Hashable = hit.get("WorkId") or hit.get("Path") or values_of(hit)
    return identity


def join(pages: Sequence[SearchResult]) -> SearchResult:
    """Return one result for all pages, with the first page's properties."""
    columns = _all_columns(pages)
    index = row_index(columns, fold_case=True)
    rows = [
        row
        if index_of(row).names == index.names
        else make_row(index, tuple(map(row.get, index.names)))
        for page in pages
        for row in page
    ]
    repeats = sum(page.repeats_dropped for page in pages)
    return search_result(
        pages[0].dataset, columns, rows, repeats_dropped=repeats, stalled=pages[-1].stalled
    )


def _all_columns(pages: Sequence[SearchResult]) -> list[Column]:
    """Return every page's columns, each typed as on the first page that has a value for it.

    A server may leave out a property that is empty throughout a page, or guess that it is text.
    """
    columns: dict[str, Column] = {}
    proven: set[str] = set()
    for page in pages:
        for column in page.columns:
            key = column.name.casefold()
            known = columns.setdefault(key, column)
            if key not in proven and any(row[column.name] is not None for row in page):
                proven.add(key)
                columns[key] = replace(column, name=known.name, title=known.title)
    return list(columns.values())
