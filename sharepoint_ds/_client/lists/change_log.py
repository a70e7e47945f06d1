"""One call of GetListItemChangesSinceToken, and what its reply says."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from sharepoint_ds._client.lists.fetch import id_of, query_options, read_rows, view_fields
from sharepoint_ds._client.lists.scan import next_position
from sharepoint_ds._client.lists.source import Source
from sharepoint_ds._codec.fields.schema import ListSchema, read_schema
from sharepoint_ds._codec.rowset.read import PageReader
from sharepoint_ds._errors import DecodeError, ServerError, TokenExpiredError, excerpt
from sharepoint_ds._model.column import Column
from sharepoint_ds._query import caml
from sharepoint_ds._query.plan import BY_ID
from sharepoint_ds._xml import Element, child, children, find, text_of

ID_ONLY = (Column("ID", "Counter"),)
_AGAIN = "Call changes() without a token for a new snapshot."


@dataclass(slots=True)
class LogReply:
    """A reply whose rows are not typed yet, since it may say that their types have changed.

    Attributes:
        token: The server's token for what follows.
        more: Whether more changes follow; for a first sync, more rows.
        schema: The list's schema, which comes with a first sync and after a change to it.
        list_restored: Whether the list itself came back from the recycle bin.
        events: The kind and the item of each change that is not a row, in order.
        ids: The IDs of the rows.
        contents: The responses that hold the rows.
    """

    token: str = ""
    more: bool = False
    schema: ListSchema | None = None
    list_restored: bool = False
    events: list[tuple[str, int]] = field(default_factory=list)
    ids: list[int] = field(default_factory=list)
    contents: list[bytes] = field(default_factory=list)

    @property
    def needs_snapshot(self) -> bool:
        return self.schema is not None or self.list_restored


def read_log(source: Source, token: str | None, columns: Sequence[Column], size: int) -> LogReply:
    """Ask for the changes since a token, or without one, for a token and the first rows."""
    try:
        return _read_log(source, token, columns, size)
    except ServerError as error:
        # A token that the server does not recognise gives a fault with no code, as much else does.
        is_vague = type(error) is ServerError and error.code is None and error.detail
        if not (token and is_vague and _answers(source, None) and not _answers(source, token)):
            raise
        raise TokenExpiredError(
            f"The server no longer accepts the token for the list {source.title!r}: "
            f"{error.detail} {_AGAIN}",
            correlation_id=error.correlation_id,
            detail=error.detail,
        ) from None


def _answers(source: Source, token: str | None) -> bool:
    try:
        _call(source, token, ID_ONLY, 1, None)
    except ServerError:
        return False
    return True


def _call(
    source: Source, token: str | None, columns: Sequence[Column], size: int, position: str | None
) -> bytes:
    return source.call(
        "GetListItemChangesSinceToken",
        query=caml.query("", BY_ID),  # with a filter, an edit can be reported as a deletion
        viewFields=view_fields(columns),
        rowLimit=str(size),
        queryOptions=query_options(position=position),
        changeToken=token,
    ).content


def _read_log(source: Source, token: str | None, columns: Sequence[Column], size: int) -> LogReply:
    reply = LogReply()
    reader = PageReader(ID_ONLY, table=source.title, bias=None, limits=source.web.limits)
    position: str | None = None
    seen: set[str] = set()
    while True:
        content = _call(source, token, columns, size, position)
        page = read_rows(reader, content, source.title)
        _read_changes(source, find(page.outline, "Changes"), reply)
        reply.ids += map(id_of, page.rows)
        reply.contents.append(content)
        position = next_position(source, page.next_page, seen)
        if token is None:
            reply.more = reply.more or bool(position)
        if token is None or reply.needs_snapshot or not position:
            break
    if not reply.token and not (token and reply.needs_snapshot):
        raise DecodeError("The server's changes came without a token.", table=source.title)
    return reply


def _read_changes(source: Source, changes: Element | None, reply: LogReply) -> None:
    if changes is None:
        return
    reply.token = reply.token or changes.get("LastChangeToken", "")
    reply.more = reply.more or changes.get("MoreChanges", "").upper() == "TRUE"
    if (schema := child(changes, "List")) is not None:
        reply.schema = source.complete(read_schema(schema, source.web.limits))
    for entry in children(changes, "Id"):
        kind, number = entry.get("ChangeType", ""), text_of(entry).strip()
        if kind == "InvalidToken":  # this comes in a reply that otherwise says "nothing changed"
            raise TokenExpiredError(
                f"The change log of the list {source.title!r} no longer reaches back to the token; "
                f"farms keep 60 days by default. {_AGAIN}"
            )
        if number.isdecimal() and len(number) <= 10 and int(number):
            reply.events.append((kind, int(number)))
        elif kind == "Restore":
            reply.list_restored = True
        elif number:
            raise DecodeError(f"A change names the item {excerpt(number)}.", table=source.title)
