"""Every page of a selection, whatever the list view threshold."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from sharepoint_ds._client.lists.fetch import Fetcher, Request, id_of
from sharepoint_ds._client.lists.source import Source
from sharepoint_ds._client.lists.thresholds import too_many_rows
from sharepoint_ds._errors import ServerError, ThresholdError
from sharepoint_ds._model.row import Row
from sharepoint_ds._query import caml
from sharepoint_ds._query.plan import Selection

# A real condition is the surest way to shed the default view's filter. A sorted read goes without
# it, because beside a filter, even an indexed sort is refused past the threshold.
_EVERYTHING = caml.id_test("Gt", 0)


def scan(
    fetcher: Fetcher, selection: Selection, *, wanted: int | None = None
) -> Iterator[Sequence[Row]]:
    """Yield pages, which may be empty, and may hold rows from outside `selection.folder`.

    Args:
        fetcher: The columns.
        selection: The rows.
        wanted: How many rows the caller expects to take, which keeps the first page small.
    """
    request = Request(
        where=selection.where or (_EVERYTHING if selection.in_id_order else ""),
        order=selection.order,
        folder=selection.folder,
        size=fetcher.source.page_size,
    )
    last = None
    try:
        for rows in _follow(fetcher, request, wanted):
            last = id_of(rows[-1]) if rows else last
            yield rows
    except ServerError as error:
        if not too_many_rows(error, fetcher.source):
            raise
        if not selection.in_id_order:
            raise _refused_sort(error, fetcher.source, selection) from None
    else:
        return
    if last is not None:
        rest = {"after": last} if selection.order[0].ascending else {"through": last - 1}
        selection = replace(selection, **rest)  # type: ignore[arg-type]
    yield from _windows(fetcher, selection)


def after_id(number: int, *, folder: str | None = None) -> Selection:
    """Select the items whose IDs are above a number."""
    return Selection(where=caml.id_test("Gt", number), after=number, folder=folder)


def next_position(source: Source, position: str | None, seen: set[str]) -> str | None:
    """Refuse a paging token that was given before, as some farms' tokens go round for ever."""
    if position in seen:
        raise ServerError(
            f"The server repeated the paging token {position!r} for the list {source.title!r}, so "
            "the read would never end. Read the rest with a condition such as F.ID > last_id."
        )
    if position:
        seen.add(position)
    return position


def _follow(
    fetcher: Fetcher, request: Request, wanted: int | None = None
) -> Iterator[Sequence[Row]]:
    seen: set[str] = set()
    current = replace(request, size=min(request.size, wanted or request.size))
    while True:
        rows, position = fetcher.page(current)
        current = replace(request, position=next_position(fetcher.source, position, seen))
        yield rows
        del rows
        if not position:  # a short page, even an empty one, is not the end
            return


def _windows(fetcher: Fetcher, selection: Selection) -> Iterator[Sequence[Row]]:
    """Let the server examine one range of IDs at a time. The caller filters by folder."""
    size, order = fetcher.source.page_size, selection.order[:1]
    highest = _highest_id(fetcher.source)
    after = selection.after
    through = highest if selection.through is None else min(selection.through, highest)
    ascending = order[0].ascending
    while after < through:
        width = min(size, through - after)
        start = after if ascending else through - width
        window = caml.join("And", [caml.id_test("Gt", start), caml.id_test("Leq", start + width)])
        request = Request(where=caml.join("And", [window, selection.where]), order=order, size=size)
        try:
            pages = list(_follow(fetcher, request))
        except ServerError as error:
            if width == 1 or not too_many_rows(error, fetcher.source):
                raise
            size = width // 2  # the threshold is lower than the list says, if it says
            continue
        yield from pages
        del pages
        after, through = (start + width, through) if ascending else (after, start)


def _highest_id(source: Source) -> int:
    request = Request(where="", order=(caml.SortKey("ID", ascending=False),), size=1)
    rows, _ = Fetcher(source, [source.find("ID")]).page(request)
    return max(map(id_of, rows), default=0)


def _refused_sort(error: ServerError, source: Source, selection: Selection) -> ThresholdError:
    names = ", ".join(key.name for key in selection.order)
    return ThresholdError(
        f"The list {source.title!r} is past the list view threshold, and the server refused to "
        f'sort it by {names}: {error.detail} Read with order_by="ID", which works at any size, and '
        "sort the rows yourself; or have the columns of the sort and the filter indexed.",
        code=error.code,
        correlation_id=error.correlation_id,
        detail=error.detail,
    )
