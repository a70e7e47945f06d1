"""Site Data's rows, typed as Lists types them.

Site Data's own schemas are too poor for that: they know no date-only columns, result types or time
zone, and call a content type's ID an integer. So the types come from Lists.asmx where it answers.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Protocol
from uuid import UUID

from sharepoint_ds._client.replies import is_refusal, open_reply
from sharepoint_ds._client.sitedata.calls import call_checked
from sharepoint_ds._client.sitedata.documents import list_reply, list_summaries
from sharepoint_ds._codec.fields.schema import built_in_column, read_schema, site_data_column
from sharepoint_ds._codec.rowset.names import FIELD_PREFIX, RS
from sharepoint_ds._codec.rowset.read import type_rows
from sharepoint_ds._codec.scalars import parse_uuid
from sharepoint_ds._errors import (
    DecodeError,
    NotFoundError,
    QueryError,
    SharePointError,
    excerpt,
    suggest,
    warn,
)
from sharepoint_ds._limits import Limits, past_limit
from sharepoint_ds._model.column import Column, as_text
from sharepoint_ds._model.row import Row
from sharepoint_ds._xml import Element, attributes_of, child, find, local, restore

if TYPE_CHECKING:
    from sharepoint_ds._soap.web import Web

_ALWAYS_TEXT = {
    *("Title", "ContentType", "_UIVersionString", "File_x0020_Type", "ServerRedirected"),
    *("LinkTitle", "LinkTitle2", "LinkTitleNoMenu", "LinkFilename", "LinkFilenameNoMenu"),
    *("SelectTitle", "PermMask", "DocIcon", "ServerUrl", "EncodedAbsUrl", "BaseName"),
    *("_EditMenuTableStart", "_EditMenuTableEnd"),
}
_STORAGE_TYPES = {"i4": "Integer", "float": "Number", "boolean": "Boolean", "datetime": "DateTime"}
# Only Lists.asmx says whether these hold dates or times, one value or several, and of what type.
_NEED_DETAILS = {"DateTime", "Calculated", "Lookup", "User", "Invalid", "TaxonomyFieldType"}


class _HasId(Protocol):
    @property
    def id(self) -> UUID | None: ...


ListName = str | UUID | _HasId


@dataclass(frozen=True, slots=True, kw_only=True)
class ListTypes:
    """How to name a list to Site Data, and what is known of its columns.

    Attributes:
        name: The GUID in braces, or the caller's title if the GUID is not known.
        title: For messages.
        columns: By internal name.
        bias: The web's standard offset from UTC.
        item_count: How many items and folders the list says it has.
        refusal: Why Lists.asmx did not describe the list, if it did not.
    """

    name: str
    title: str
    columns: Mapping[str, Column]
    bias: int | None = None
    item_count: int | None = None
    refusal: SharePointError | None = None


def list_key(name: ListName) -> UUID | str:
    """Return a list's GUID if the caller gave it in any form, or else its title."""
    key = name if isinstance(name, str | UUID) else getattr(name, "id", None)
    if not isinstance(key, str | UUID) or not key:
        raise QueryError(f"Name a list by its title, its GUID or itself, not {excerpt(name)}.")
    try:
        return parse_uuid(str(key))
    except ValueError:
        return key


def wire_name(key: UUID | str) -> str:
    return f"{{{key}}}" if isinstance(key, UUID) else key


def list_name(web: "Web", name: ListName) -> str:
    """Return what to send for a list. Site Data is only known to take a GUID."""
    key = list_key(name)
    return wire_name(key) if isinstance(key, UUID) else list_types(web, key, others=()).name


def list_types(web: "Web", name: ListName, others: Iterable[Column] | None = None) -> ListTypes:
    """Ask Lists.asmx about a list. If it will not say, use `others`, or else ask Site Data."""
    key = list_key(name)
    try:
        return _from_lists(web, key)
    except SharePointError as error:
        if not is_refusal(error):
            raise
        refusal = error
    found = key if isinstance(key, UUID) else _find_title(web, key, refusal)
    columns = _from_site_data(web, found) if others is None else others
    return ListTypes(
        name=wire_name(found),
        title=str(key),
        columns={column.name: column for column in columns},
        refusal=refusal,
    )


def _find_title(web: "Web", title: str, refusal: SharePointError) -> UUID | str:
    """Return the GUID that Site Data has for a title, or the title itself if it will not say."""
    try:
        lists = list_summaries(call_checked(web, "GetListCollection"))
    except SharePointError as error:
        if not is_refusal(error):
            raise
        if isinstance(refusal, NotFoundError):
            raise refusal from None
        return title
    titles = {each.title: each.id for each in lists if each.title}
    for known, id in titles.items():
        if known.casefold() == title.casefold():
            return id or title
    raise NotFoundError(f"There is no list {title!r} at {web.url}.{suggest(title, titles)}")


def _from_lists(web: "Web", key: UUID | str) -> ListTypes:
    payload = web.call("lists", "GetList", listName=wire_name(key))
    element = find(open_reply(payload, "GetList", web.limits), "List")
    if element is None:
        raise DecodeError("The reply to GetList describes no list.")
    schema = read_schema(element, web.limits)
    count = schema.attributes.get("ItemCount", "")
    return ListTypes(
        name=wire_name(key if isinstance(key, UUID) else list_key(element.get("ID") or key)),
        title=schema.title,
        columns={column.name: column for column in schema.columns},
        bias=schema.bias,
        item_count=int(count) if count.isdecimal() and len(count) < 12 else None,
    )


def _from_site_data(web: "Web", key: UUID | str) -> Iterable[Column]:
    try:
        reply = call_checked(web, "GetList", strListName=wire_name(key))
        return list_reply(reply, web.limits).columns or ()
    except SharePointError as error:
        if is_refusal(error):  # the call for the rows themselves will say what is wrong
            return ()
        raise


def row_attributes(holder: Element | None) -> list[dict[str, str]]:
    return [] if holder is None else [attributes_of(row) for row in holder.iter("{*}row")]


def rowset_columns(
    types: ListTypes, rowset: Element | None, rows: Sequence[Mapping[str, str]], limits: Limits
) -> list[Column]:
    """Return what a rowset declares, or else what the list has, and whatever else its rows hold."""
    declarations = find(child(rowset, "Schema"), "ElementType")
    declared = {
        each.get("name", "").removeprefix(FIELD_PREFIX): each
        for each in (() if declarations is None else declarations)
        if local(each) == "AttributeType"
    }
    filled = {key.removeprefix(FIELD_PREFIX): None for row in rows for key in row if row[key]}
    names = [name for name in dict.fromkeys([*(declared or types.columns), *filled]) if name]
    if len(names) > limits.columns:
        raise past_limit(limits, "columns", "The number of columns", table=types.title)
    if types.refusal is None:
        return [types.columns.get(name) or _guess(name, declared.get(name)) for name in names]
    _warn_of_guesses(types, filled)
    return [_best(types.columns.get(name), _guess(name, declared.get(name))) for name in names]


def typed_rows(
    types: ListTypes,
    columns: Sequence[Column],
    rows: Sequence[Mapping[str, str]],
    limits: Limits,
    *,
    raw: bool = False,
) -> list[Row]:
    return type_rows(rows, columns, table=types.title, bias=types.bias, raw=raw, limits=limits)


def _guess(name: str, declaration: Element | None) -> Column:
    """Return a column that Lists.asmx did not describe."""
    title = "" if declaration is None else restore(declaration.get(f"{RS}name", ""))
    if name in _ALWAYS_TEXT:
        return site_data_column(name, title, "Text")
    if built_in := built_in_column(name):
        return replace(built_in, title=title or name)
    datatype = child(declaration, "datatype")
    items = () if datatype is None else datatype.items()
    facets = {key.rpartition("}")[2]: value.lower() for key, value in items}
    stored = None if facets.get("lookup") == "true" else _STORAGE_TYPES.get(facets.get("type", ""))
    return site_data_column(name, title, stored or "Text")


def _best(described: Column | None, guessed: Column) -> Column:
    if described is None or built_in_column(guessed.name):
        return guessed
    # Reading several lookups as one would give a wrong value, where the wire text loses nothing.
    unsure = described.type in _NEED_DETAILS - {"DateTime"}
    return replace(as_text(described), type="Text") if unsure else described


def _warn_of_guesses(types: ListTypes, filled: Iterable[str]) -> None:
    unsure = [
        name
        for name in filled
        if name not in _ALWAYS_TEXT
        and not built_in_column(name)
        and (name not in types.columns or types.columns[name].type in _NEED_DETAILS)
    ]
    if unsure:
        warn(
            f"Lists.asmx did not describe the list {types.title!r}, so {', '.join(unsure)} may be "
            f"text, or times in place of dates. {types.refusal}"
        )
