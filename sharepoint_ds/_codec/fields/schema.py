"""A list's schema, from the `List` element that GetList and the change log send."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from uuid import UUID

from sharepoint_ds._errors import DecodeError
from sharepoint_ds._limits import DEFAULT_LIMITS, Limits, past_limit
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.named import Named
from sharepoint_ds._model.types import cell_type
from sharepoint_ds._xml import Element, attributes_of, child, children, local, text_of

# Declared as lookups, but what follows the row's own ID is a plain value of this type.
_OWN_ROW_TYPES: dict[str, type] = {
    **dict.fromkeys(["FileRef", "FileDirRef", "FileLeafRef", "ProgId", "MetaInfo"], str),
    **dict.fromkeys(["SyncClientId", "CheckedOutTitle", "_CheckinComment", "VirusStatus"], str),
    **dict.fromkeys(["FSObjType", "SortBehavior", "File_x0020_Size", "ContentVersion"], int),
    **dict.fromkeys(["ItemChildCount", "FolderChildCount", "CheckedOutUserId"], int),
    **dict.fromkeys(["Created_x0020_Date", "Last_x0020_Modified"], datetime),
    **dict.fromkeys(["UniqueId", "ScopeId", "ParentUniqueId"], UUID),
}

# Site Data sends these fields with no type, or with the wrong one.
_BUILT_IN_TYPES = {
    **dict.fromkeys(_OWN_ROW_TYPES, "Lookup"),
    **dict.fromkeys(["Author", "Editor", "CheckoutUser"], "User"),
    **dict.fromkeys(["Created", "Modified"], "DateTime"),
    **dict.fromkeys(["GUID", "WorkflowInstanceID"], "Guid"),
    **dict.fromkeys(["owshiddenversion", "WorkflowVersion", "_UIVersion", "_Level"], "Integer"),
    **dict.fromkeys(["_IsCurrentVersion", "_HasCopyDestinations"], "Boolean"),
    "ID": "Counter",
    "Attachments": "Attachments",
    "ContentTypeId": "ContentTypeId",
    "Order": "Number",
    "_ModerationStatus": "ModStat",
}

_RESULT_TYPES: dict[str, type] = {
    "Number": float,
    "Integer": int,
    "Currency": Decimal,
    "Boolean": bool,
    "DateTime": datetime,
}


@dataclass(frozen=True, slots=True)
class ListSchema:
    """What a list says of itself.

    Attributes:
        title: The list's title.
        columns: Every field, hidden and computed ones too.
        bias: Minutes to add to the web's standard time to get UTC, if the server said.
        attributes: The attributes of `List`.
        server: The texts under `ServerSettings`.
    """

    title: str
    columns: Named[Column]
    bias: int | None
    attributes: Mapping[str, str]
    server: Mapping[str, str]


def read_schema(element: Element, limits: Limits = DEFAULT_LIMITS) -> ListSchema:
    """Read a `List` element."""
    attributes = attributes_of(element)
    title = attributes.get("Title", "")
    fields = children(child(element, "Fields"), "Field")  # display patterns hold others, deeper
    if len(fields) > limits.columns:
        raise past_limit(limits, "columns", "The number of columns", table=title)
    names_by_id = {_bare_guid(field.get("ID", "")): field.get("Name", "") for field in fields}
    is_calendar = any(field.get("Type") == "AllDayEvent" for field in fields)
    columns: dict[str, Column] = {}
    for field in fields:
        if not field.get("Name"):
            raise DecodeError("The schema has a field with no Name.", table=title)
        column = _column(field, names_by_id, is_calendar)
        columns.setdefault(column.name, column)
    server = child(element, "ServerSettings")
    return ListSchema(
        title=title,
        columns=Named(columns.values()),
        bias=_integer(text_of(child(child(element, "RegionalSettings"), "TimeZone"))),
        attributes=attributes,
        server={
            local(setting): text_of(setting).strip()
            for setting in (() if server is None else server)
        },
    )


def site_data_column(name: str, title: str, type: str) -> Column:
    """Return the column for a field of which only the names and the type are known."""
    python_type = _python_type({"Name": name, "Type": type})
    return Column(name, type, title=title or name, python_type=python_type)


def built_in_column(name: str) -> Column | None:
    """Return the column for a field that every list has, or `None` for any other name."""
    return site_data_column(name, name, _BUILT_IN_TYPES[name]) if name in _BUILT_IN_TYPES else None


def _column(field: Element, names_by_id: Mapping[str, str], is_calendar: bool) -> Column:
    attributes = attributes_of(field)
    name, type_name = attributes["Name"], attributes.get("Type", "Text")
    python_type = _python_type(attributes)
    if is_calendar and name in ("EventDate", "EndDate") and python_type is date:
        python_type = datetime  # an all-day event's times are labelled UTC but must not be shifted

    def flag(name: str) -> bool:
        return attributes.get(name, "").upper() == "TRUE"

    can_be_multi = type_name.startswith(("Lookup", "User", "TaxonomyFieldType"))
    return Column(
        name,
        type_name,
        title=attributes.get("DisplayName") or name,
        python_type=python_type,
        multi=cell_type(type_name)[1] or (can_be_multi and flag("Mult")),
        nullable=not flag("Required"),
        read_only=flag("ReadOnly") or type_name in ("Calculated", "Computed", "Counter"),
        unique=flag("EnforceUniqueValues"),
        hidden=flag("Hidden"),
        indexed=flag("Indexed"),
        default=text_of(child(field, "Default")) or None,
        max_length=_integer(attributes.get("MaxLength", "")),
        choices=map(text_of, children(child(field, "CHOICES"), "CHOICE")),
        expression=text_of(child(field, "Formula")) or None,
        text_field=_text_field(field, names_by_id),
        attributes=attributes,
    )


def _python_type(field: Mapping[str, str]) -> type:
    type_name = field.get("Type", "Text")
    if type_name in ("Lookup", "File") and (
        field.get("List") == "Docs" or (field["Name"] in _OWN_ROW_TYPES and "List" not in field)
    ):
        return _OWN_ROW_TYPES.get(field["Name"], str)
    if type_name == "Calculated":
        python_type = _RESULT_TYPES.get(field.get("ResultType", ""), str)
    else:
        python_type = cell_type(type_name)[0]
    return date if python_type is datetime and field.get("Format") == "DateOnly" else python_type


def _text_field(field: Element, names_by_id: Mapping[str, str]) -> str | None:
    properties = child(child(field, "Customization"), "ArrayOfProperty")
    for setting in children(properties, "Property"):
        if text_of(child(setting, "Name")).strip() == "TextField":
            guid = _bare_guid(text_of(child(setting, "Value")))
            return names_by_id.get(guid) if guid else None
    return None


def _bare_guid(text: str) -> str:
    return text.strip().strip("{}").lower()


def _integer(text: str) -> int | None:
    text = text.strip()
    return int(text) if len(text) < 12 and text.removeprefix("-").isdecimal() else None
