"""The List and Field elements."""

from datetime import datetime

from sharepoint_ds.testing._fake.markup import element, escape, text_elements
from sharepoint_ds.testing._fake.rendering import RowOptions, value_text
from sharepoint_ds.testing._fake.state.fields import Field
from sharepoint_ds.testing._fake.state.identity import braced, guid_for
from sharepoint_ds.testing._fake.state.lists import ListState

_SCHEMA_SOURCE = "http://schemas.microsoft.com/sharepoint/v3"
_LIST_FEATURE = "00bfea71-de22-43b2-a848-c05709900100"
_LIBRARY_FEATURE = "00bfea71-e717-4e80-aa17-d0c71b360101"
_DATABASE_TYPES = {
    **dict.fromkeys(("integer", "lookup", "user", "term"), "int"),
    **dict.fromkeys(("number", "currency"), "float"),
    "boolean": "bit",
    "datetime": "datetime",
    "guid": "uniqueidentifier",
}


def list_summary(owner: ListState) -> str:
    """Return a List element as GetListCollection has it: no children, and no root folder."""
    return element("List", {**_list_attributes(owner), "RootFolder": ""})


def list_xml(owner: ListState) -> str:
    fields = "".join(field_xml(owner, field) for field in owner.fields.values())
    regional = text_elements(
        Language=1033,
        Locale=1033,
        AdvanceHijri=0,
        CalendarType=1,
        Time24=False,
        TimeZone=owner.web.bias,
        SortOrder=2070,
        Presence=True,
    )
    server = text_elements(
        ServerVersion=owner.farm.settings.version,
        RecycleBinEnabled=True,
        ServerRelativeUrl=owner.web.path or "/",
    )
    parts = {"Fields": fields, "RegionalSettings": regional, "ServerSettings": server}
    content = "".join(element(name, None, inner) for name, inner in parts.items())
    return element("List", _list_attributes(owner), content)


def field_xml(owner: ListState, field: Field) -> str:
    flags = {
        "ReadOnly": field.read_only,
        "Hidden": field.hidden,
        "Required": field.required,
        "Indexed": field.indexed and not field.built_in,
        "AppendOnly": field.append_only,
        "Mult": field.multi and field.is_join,
        "FromBaseType": field.built_in,
    }
    attributes = {
        "ID": braced(field.id).lower(),
        "Type": field.type,
        "Name": field.name,
        "StaticName": field.name,
        "DisplayName": field.title,
        "SourceID": _SCHEMA_SOURCE if field.built_in else braced(owner.id).lower(),
        "ColName": _database_column(field),
        **{name: "TRUE" for name, is_set in flags.items() if is_set},
        **_type_attributes(owner, field),
        **field.attributes,
    }
    return element("Field", attributes, _field_children(owner, field))


def _list_attributes(owner: ListState) -> dict[str, object]:
    web = owner.web
    return {
        "DocTemplateUrl": "",
        "DefaultViewUrl": owner.views[0].url,
        "ID": braced(owner.id),
        "Title": owner.title,
        "Description": owner.description,
        "ImageUrl": f"/_layouts/images/{'itdl' if owner.is_library else 'itgen'}.png",
        "Name": braced(owner.id),
        "BaseType": int(owner.is_library),
        "FeatureId": _LIBRARY_FEATURE if owner.is_library else _LIST_FEATURE,
        "ServerTemplate": owner.template,
        "Created": _list_time(owner.created),
        "Modified": _list_time(owner.modified),
        "LastDeleted": _list_time(owner.last_deleted),
        "Version": owner.schema_version,
        "Direction": "none",
        "ThumbnailSize": "",
        "Flags": 545263616 + 128 * owner.versioning,
        "ItemCount": len(owner.items) + owner.unseen_items,
        "AnonymousPermMask": 0,
        "RootFolder": owner.path,
        "ReadSecurity": 1,
        "WriteSecurity": 1,
        "Author": owner.farm.owner.id,
        "WebFullUrl": web.path or "/",
        "WebId": web.id,
        "ScopeId": web.scope_id,
        "MajorVersionLimit": 0,
        "HasUniqueScopes": False,
        "HasRelatedLists": "",
        "AllowDeletion": True,
        "EnableAttachments": not owner.is_library,
        "EnableModeration": False,
        "EnableVersioning": owner.versioning,
        "HasExternalDataSource": False,
        "Hidden": owner.hidden,
        "EnableMinorVersion": False,
        "RequireCheckout": False,
        "EnableFolderCreation": True,
        "MaxItemsPerThrottledOperation": owner.farm.settings.view_threshold,
    }


def _list_time(moment: datetime) -> str:
    return f"{moment:%Y%m%d %H:%M:%S}"


def _database_column(field: Field) -> str | None:
    if field.type == "Computed" or field.prefixed:
        return None
    if field.built_in and field.name != "Title":
        return f"tp_{field.name.lstrip('_')}"
    by_type = {"Calculated": "sql_variant", "Note": "ntext", "MultiChoice": "ntext"}
    kind = by_type.get(field.type) or _DATABASE_TYPES.get(field.kind, "nvarchar")
    return f"{kind}{(field.slot or 0) + 1}"


def _type_attributes(owner: ListState, field: Field) -> dict[str, object]:
    attributes: dict[str, object] = {}
    if field.multi or field.type == "Note":
        attributes["Sortable"] = "FALSE"
    if field.kind == "datetime" and not field.built_in:
        attributes["Format"] = "DateOnly" if field.date_only else "DateTime"
    elif field.type == "Calculated":
        attributes["Format"] = "DateOnly"  # servers say so even of text
    elif field.kind == "url":
        attributes["Format"] = "Hyperlink"
    elif field.kind == "currency":
        attributes["LCID"] = 1033
    elif field.kind == "user":
        attributes["List"] = "UserInfo"
    elif field.kind == "term":
        attributes.update(List=braced(guid_for("terms")).lower(), ShowField="Term1033")
    elif field.kind == "lookup":
        target = field.target.id if field.target else guid_for(field.id, "target")
        attributes["List"] = "Self" if field.target is owner else braced(target).lower()
        attributes["ShowField"] = field.show_field
    return attributes


def _field_children(owner: ListState, field: Field) -> str:
    content = ""
    if field.default is not None:
        options = RowOptions(origin="", utc=True, padded_numbers=False)
        content += text_elements(Default=value_text(owner, field, field.default, options))
    if field.type in ("Choice", "MultiChoice", "ModStat"):
        choices = (element("CHOICE", None, escape(choice)) for choice in field.choices)
        content += element("CHOICES", None, "".join(choices))
    if field.type == "Calculated":
        content += "<Formula>=Title</Formula>"
    if field.type == "Computed":
        # Real patterns hold Field elements too, which trips a reader that looks at any depth.
        content += '<FieldRefs><FieldRef Name="ID" /></FieldRefs>'
        content += '<DisplayPattern><Field Name="ID" /></DisplayPattern>'
    if field.note:
        pair = text_elements(Name="TextField", Value=braced(field.note.id).lower())
        content += "<Customization><ArrayOfProperty>"
        content += f"<Property>{pair}</Property></ArrayOfProperty></Customization>"
    return content
