"""CAML that someone else wrote: a caller's string, or a view's query."""

from typing import NamedTuple

from sharepoint_ds._errors import DecodeError, QueryError
from sharepoint_ds._query.caml import SortKey, join
from sharepoint_ds._query.names import ColumnFinder
from sharepoint_ds._xml import (
    Element,
    attributes_of,
    child,
    children,
    escape_attribute,
    escape_text,
    local,
    parse,
    text_of,
)
from sharepoint_ds._xml.markers import restore

_TESTS = {"Eq", "Neq", "Gt", "Geq", "Lt", "Leq", "BeginsWith", "Contains", "In", "Includes"}
_TESTS |= {"NotIncludes", "IsNull", "IsNotNull", "DateRangesOverlap", "Membership"}


class WrittenQuery(NamedTuple):
    """What goes inside `Where`, and the sort order. Either may be empty."""

    where: str = ""
    order: tuple[SortKey, ...] = ()


def parse_caml(text: str, find: ColumnFinder) -> WrittenQuery:
    """Read a `Query`, its content, or a bare condition, and check the names in it."""
    if not text.lstrip().startswith("<"):
        raise QueryError(
            "A condition given as text must be CAML, such as <Where>...</Where>. "
            "It is simpler to build one from F, as in F.Status == 'Open'."
        )
    try:
        root = parse(f"<Query>{text}</Query>")
    except DecodeError as error:
        raise QueryError(f"The condition is not CAML. {error}") from None
    if len(root) == 1 and local(root[0]) == "Query":
        root = root[0]
    if len(root) == 1 and local(root[0]) in _TESTS | {"And", "Or"}:
        return WrittenQuery(_condition(root[0], find))
    names = [local(part) for part in root]
    if len(set(names)) < len(names) or not set(names) <= {"Where", "OrderBy", "GroupBy"}:
        raise QueryError(
            f"CAML here is one condition, or a Where and an OrderBy, not {', '.join(names)}."
        )
    return read_query(root, find)


def read_query(query: Element | None, find: ColumnFinder) -> WrittenQuery:
    """Read a `Query` element. Grouping is sorting, as far as rows are concerned."""
    where = child(query, "Where")
    if where is not None and (len(where) > 1 or (not len(where) and text_of(where).strip())):
        raise QueryError("Where takes one condition. Join several with And or Or.")
    order: dict[str, SortKey] = {}
    for part in ("GroupBy", "OrderBy"):
        for reference in children(child(query, part), "FieldRef"):
            name = find(reference.get("Name", "")).name
            ascending = reference.get("Ascending", "").upper() != "FALSE"
            order.setdefault(name, SortKey(name, ascending))
    condition = "" if where is None or not len(where) else _condition(where[0], find)
    return WrittenQuery(condition, tuple(order.values()))


def _condition(element: Element, find: ColumnFinder) -> str:
    name = local(element)
    if name in ("And", "Or") and len(element):
        # The server takes exactly two, and blames the list's field types for any other number.
        return join(name, [_condition(part, find) for part in element])
    if name not in _TESTS or child(element, "FieldRef") is None:
        raise QueryError(f"<{name}> is not a complete CAML condition.")
    return _copy(element, find)


def _copy(element: Element, find: ColumnFinder) -> str:
    """Write an element again without namespaces, and with internal names."""
    name, attributes = local(element), attributes_of(element)
    if name == "FieldRef" and ("Name" in attributes or "ID" not in attributes):
        attributes["Name"] = find(attributes.get("Name", "")).name
    written = "".join(
        f' {key}="{escape_attribute(value)}"' for key, value in attributes.items() if "{" not in key
    )
    content = "".join(_copy(part, find) for part in element)
    return f"<{name}{written}>{content or escape_text(restore(element.text or ''))}</{name}>"
