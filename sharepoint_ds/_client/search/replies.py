"""The two forms of a search reply, QueryEx's DiffGram and Query's ResponsePacket, as a DataSet."""

from collections.abc import Callable, Sequence
from datetime import datetime
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple
from uuid import UUID

from sharepoint_ds._client.replies import inner_document, open_reply
from sharepoint_ds._client.search.result import HITS
from sharepoint_ds._client.search.status import NOTHING_FOUND
from sharepoint_ds._codec import scalars
from sharepoint_ds._codec.diffgram import read_diffgram
from sharepoint_ds._codec.faults import error_for_code
from sharepoint_ds._errors import DecodeError
from sharepoint_ds._limits import Limits, past_limit
from sharepoint_ds._model.column import Column, row_index
from sharepoint_ds._model.dataset import DataSet
from sharepoint_ds._model.row import make_rows
from sharepoint_ds._model.table import Table
from sharepoint_ds._xml import (
    Element,
    Payload,
    attributes_of,
    child,
    children,
    find,
    text_of,
    to_utf8,
)

_TYPES = {"Int16", "Int32", "Int64", "Double", "Decimal", "Boolean", "DateTime", "Guid", "Byte[]"}


class _Cell(NamedTuple):
    name: str
    type: str
    texts: tuple[str, ...]
    multi: bool = False


def read_dataset(payload: Payload, limits: Limits) -> DataSet:
    """Read the reply to QueryEx or GetSearchMetadata."""
    return read_diffgram(to_utf8(payload.content), fold_case=True, limits=limits)


def read_response(payload: Payload, asked: Sequence[str], limits: Limits) -> DataSet:
    """Read the reply to Query into what QueryEx would have sent. A failure is a `ServerError`."""
    reply = open_reply(payload, "Query", limits)
    response = find(inner_document(child(reply, "QueryResult"), limits), "Response")
    status = text_of(child(response, "Status")).strip()
    if not status:
        raise DecodeError("The reply to Query has no ResponsePacket with a status.")
    if status not in ("SUCCESS", NOTHING_FOUND):
        reason = text_of(child(response, "DebugErrorMessage")).strip()
        raise error_for_code(None, f"{status}: {reason}" if reason else status, context="Query")
    page = child(response, "Range")
    documents = [_cells(each) for each in children(child(page, "Results"), "Document")]
    columns = _columns(asked, documents)
    if len(columns) > limits.columns:
        raise past_limit(limits, "columns", "The number of columns", table=HITS)
    values = (
        tuple(_value(cells.get(key), column, row, limits) for key, column in columns.items())
        for row, cells in enumerate(documents, 1)
    )
    rows = make_rows(row_index(columns.values(), fold_case=True), values)
    extended = {
        "TotalRows": text_of(child(page, "TotalAvailable")).strip() or str(len(rows)),
        "IsTotalRowsExact": str(status == NOTHING_FOUND),
    }
    return DataSet("Results", [Table(HITS, list(columns.values()), rows, extended=extended)])


def _cells(document: Element) -> dict[str, _Cell]:
    """Return a hit's values by folded name: those of the short form, then any properties."""
    link = find(child(document, "Action"), "LinkUrl")
    facts = {**attributes_of(document), **({} if link is None else attributes_of(link))}
    short_form = [
        ("Rank", "Int64", facts.get("relevance")),
        ("Title", "String", text_of(child(document, "Title"))),
        ("Size", "Int64", facts.get("size")),
        ("Path", "String", text_of(link)),
        ("Description", "String", text_of(child(document, "Description"))),
        ("Write", "DateTime", text_of(child(document, "Date"))),
        ("FileExtension", "String", facts.get("fileExt")),
    ]
    cells = {name.casefold(): _Cell(name, kind, (text,)) for name, kind, text in short_form if text}
    named = [_property(each) for each in children(child(document, "Properties"), "Property")]
    return cells | {cell.name.casefold(): cell for cell in named}


def _property(element: Element) -> _Cell:
    name = text_of(child(element, "Name")).strip()
    if not name:
        raise DecodeError("A property of a hit has no name.", table=HITS)
    kind = text_of(child(element, "Type")).strip().removeprefix("System.") or "String"
    values = children(element, "Value")
    members = [member for value in values for member in children(value, "string")]
    texts = tuple(map(text_of, members or values))
    is_array = kind.endswith("[]") and kind != "Byte[]"
    kind = kind.removesuffix("[]") if is_array else kind
    kind = kind if kind in _TYPES else "String"
    if is_array or members or len(values) > 1:
        return _Cell(name, kind, tuple(filter(None, texts)), multi=True)
    return _Cell(name, kind, texts)


def _columns(asked: Sequence[str], documents: Sequence[dict[str, _Cell]]) -> dict[str, Column]:
    """Return a column for each property asked for, in its spelling, or else for each one sent."""
    sent: dict[str, list[_Cell]] = {}
    for cells in documents:
        for key, cell in cells.items():
            sent.setdefault(key, []).append(cell)
    columns = {}
    for name in asked or [cells[0].name for cells in sent.values()]:
        found = sent.get(name.casefold(), [])
        kind = next((cell.type for cell in found if any(cell.texts)), "String")
        array = "[]" if any(cell.multi for cell in found) else ""
        columns[name.casefold()] = Column(name, f"System.{kind}{array}")
    return columns


def _value(cell: _Cell | None, column: Column, row: int, limits: Limits) -> Any:
    if cell is None or not (cell.multi or any(cell.texts)):
        return None
    read = _reader(column.python_type, limits)
    try:
        return tuple(map(read, cell.texts)) if column.multi else read(cell.texts[0])
    except ValueError as error:
        raise DecodeError(str(error), table=HITS, row=row, column=column.name) from None


def _reader(python_type: type, limits: Limits) -> Callable[[str], Any]:
    readers: dict[type, Callable[[str], Any]] = {
        int: partial(scalars.parse_integer, limits=limits),
        Decimal: partial(scalars.parse_decimal, limits=limits, exponent=True),
        float: scalars.parse_float,
        bool: lambda text: scalars.parse_boolean(text.lower()),
        datetime: scalars.parse_datetime,
        UUID: scalars.parse_uuid,
        bytes: scalars.parse_base64,
    }
    return readers.get(python_type, str)
