"""The columns that every list has, in the order and with the flags of a 2010 server."""

from collections.abc import Callable, Iterator
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from sharepoint_ds.testing._fake.state.fields import KINDS, Field, slot_getter
from sharepoint_ds.testing._fake.state.identity import guid_for
from sharepoint_ds.testing._fake.state.records import Item

if TYPE_CHECKING:
    from sharepoint_ds.testing._fake.state.lists import ListState

Getter = Callable[[Item], Any]
TITLE_SLOT, ORDER_SLOT, FIRST_FREE_SLOT = 0, 1, 2

_ID = attrgetter("id")
_LEAF = attrgetter("leaf")
_CREATED = attrgetter("created")
_MODIFIED = attrgetter("modified")
_TITLE = slot_getter(TITLE_SLOT)
_ORDER = slot_getter(ORDER_SLOT)


def leading_fields(owner: "ListState") -> Iterator[Field]:
    """Yield the built-in fields that come before a list's own."""
    yield _field("ContentTypeId", "Content Type ID", "ContentTypeId", attrgetter("content_type.id"))
    title = _shown("Title", "Title", "Text", _TITLE, read_only=False, slot=TITLE_SLOT)
    title.required = not owner.is_library
    yield title
    yield _field("_ModerationComments", "Approver Comments", "Note", _always(None))
    yield _field("File_x0020_Type", "File Type", "Text", _extension)


def trailing_fields(owner: "ListState") -> Iterator[Field]:
    """Yield the built-in fields that come after a list's own."""
    yield from _item_fields(owner)
    yield from _path_fields(owner)
    yield from _computed_fields(owner)
    if owner.is_library:
        yield _docs("File_x0020_Size", "File Size", "SizeInKB", "integer", _size)
        yield _shown("FileSizeDisplay", "File Size", "Computed", _size, kind="integer")
        yield _field(
            "Modified_x0020_By", "Document Modified By", "Text", attrgetter("editor.login")
        )
        yield _field("Created_x0020_By", "Document Created By", "Text", attrgetter("author.login"))
    else:
        yield _shown("Attachments", "Attachments", "Attachments", _attached, read_only=False)


def _item_fields(owner: "ListState") -> Iterator[Field]:
    yield _shown("ID", "ID", "Counter", _ID, indexed=True, attributes={"PrimaryKey": "TRUE"})
    type_name = attrgetter("content_type.name")
    yield _shown("ContentType", "Content Type", "Computed", type_name, read_only=False)
    yield _shown("Modified", "Modified", "DateTime", _MODIFIED, attributes={"StorageTZ": "TRUE"})
    yield _shown("Created", "Created", "DateTime", _CREATED, attributes={"StorageTZ": "TRUE"})
    yield _shown("Author", "Created By", "User", attrgetter("author"))
    yield _shown("Editor", "Modified By", "User", attrgetter("editor"))
    yield _field("_HasCopyDestinations", "Has Copy Destinations", "Boolean", _always(None))
    yield _field("_CopySource", "Copy Source", "Text", _always(None))
    yield _field("owshiddenversion", "owshiddenversion", "Integer", attrgetter("version"))
    yield _field("WorkflowVersion", "Workflow Version", "Integer", _always(1))
    yield _field("_UIVersion", "UI Version", "Integer", lambda item: 512 * (len(item.history) + 1))
    yield _shown("_UIVersionString", "Version", "Text", lambda item: f"{len(item.history) + 1}.0")
    states = ("0;#Approved", "1;#Rejected", "2;#Pending", "3;#Draft", "4;#Scheduled")
    yield _field("_ModerationStatus", "Approval Status", "ModStat", _always(0), choices=states)
    yield _field("InstanceID", "Instance ID", "Integer", _always(None))
    yield _field("Order", "Order", "Number", _order, read_only=False, slot=ORDER_SLOT)
    tail = str(guid_for(owner.id, "GUID"))[8:]
    yield _field("GUID", "GUID", "Guid", lambda item: f"{item.id:08x}{tail}")
    yield _field("WorkflowInstanceID", "Workflow Instance ID", "Guid", _always(None))
    yield _field("_Level", "Level", "Integer", _always(1))
    yield _field("_IsCurrentVersion", "Is Current Version", "Boolean", _always(True))


def _path_fields(owner: "ListState") -> Iterator[Field]:
    """Yield the fields that the schema calls lookups, though they look up nothing."""
    root = owner.path[1:]

    def directory(item: Item) -> str:
        return f"{root}/{item.parent.path}" if item.parent else root

    def children(folders: bool) -> Getter:
        return lambda item: owner.child_counts[item, folders] if item.is_folder else 0

    def object_type(item: Item) -> int:
        return int(item.is_folder)

    yield _docs("FileRef", "URL Path", "FullUrl", "text", lambda item: f"{root}/{item.path}")
    yield _docs("FileDirRef", "Path", "DirName", "text", directory)
    yield _docs("Last_x0020_Modified", "Modified", "TimeLastModified", "datetime", _MODIFIED)
    yield _docs("Created_x0020_Date", "Created", "TimeCreated", "datetime", _CREATED)
    yield _docs("FSObjType", "Item Type", "FSType", "integer", object_type)
    yield _docs("SortBehavior", "Sort Type", "SortBehavior", "integer", object_type)
    name = _docs("FileLeafRef", "Name", "LeafName", "text", _LEAF, read_only=False)
    name.type, name.hidden, name.required = "File", not owner.is_library, owner.is_library
    yield name
    yield _docs("UniqueId", "Unique Id", "UniqueId", "guid", lambda item: owner.unique_id(item.id))
    yield _docs("SyncClientId", "Client Id", "SyncClientId", "text", _always(None))
    yield _docs("ProgId", "ProgId", "ProgId", "text", _always(""))
    yield _docs("ScopeId", "ScopeId", "ScopeId", "guid", _always(str(owner.web.scope_id)))
    yield _docs("MetaInfo", "Property Bag", "MetaInfo", "text", _always(""), read_only=False)
    for kind in ("Item", "Folder"):
        count, get = f"{kind}ChildCount", children(kind == "Folder")
        yield _docs(count, f"{kind} Child Count", count, "integer", get, hidden=False)


def _computed_fields(owner: "ListState") -> Iterator[Field]:
    def url(item: Item) -> str:
        return f"{owner.path}/{item.path}"

    def id_text(item: Item) -> str:
        return str(item.id)

    yield _shown("Edit", "Edit", "Computed", _always(None))
    yield _shown("LinkTitleNoMenu", "Title", "Computed", _TITLE)
    yield _shown("LinkTitle", "Title", "Computed", _TITLE)
    yield _field("LinkTitle2", "Title", "Computed", _TITLE)
    yield _field("SelectTitle", "Select", "Computed", id_text)
    mask = _always("0x7fffffffffffffff")
    yield _field("PermMask", "Effective Permissions Mask", "Computed", mask)
    yield _field("_EditMenuTableStart", "Edit Menu Table Start", "Computed", _LEAF)
    yield _field("_EditMenuTableEnd", "Edit Menu Table End", "Computed", id_text)
    for name in ("LinkFilenameNoMenu", "LinkFilename"):
        yield _field(name, "Name", "Computed", _LEAF, hidden=not owner.is_library)
    yield _shown("DocIcon", "Type", "Computed", _extension)
    yield _field("ServerUrl", "Server Relative URL", "Computed", url)
    yield _field("EncodedAbsUrl", "Encoded Absolute URL", "Computed", url)
    yield _field("BaseName", "File Name", "Computed", _base_name)


def _field(name: str, title: str, type_name: str, get: Getter, **options: Any) -> Field:
    options = {"hidden": True, "read_only": True, "kind": KINDS.get(type_name, "text"), **options}
    guid = guid_for("field", name)
    return Field(id=guid, name=name, title=title, type=type_name, get=get, built_in=True, **options)


def _shown(name: str, title: str, type_name: str, get: Getter, **options: Any) -> Field:
    return _field(name, title, type_name, get, hidden=False, **options)


def _docs(name: str, title: str, show: str, kind: str, get: Getter, **options: Any) -> Field:
    attributes = {"List": "Docs", "FieldRef": "ID", "ShowField": show, "JoinColName": "DoclibRowId"}
    if kind == "datetime":
        attributes["Format"] = "TRUE"
    options.update(kind=kind, prefixed=True, attributes=attributes)
    return _field(name, title, "Lookup", get, **options)


def _always(value: object) -> Getter:
    return lambda item: value


def _order(item: Item) -> object:
    stored = _ORDER(item)
    return item.id * 100.0 if stored is None else stored


def _attached(item: Item) -> bool:
    return bool(item.attachments)


def _size(item: Item) -> int | None:
    return None if item.content is None else len(item.content)


def _extension(item: Item) -> str | None:
    if item.content is None or "." not in item.leaf:
        return None
    return item.leaf.rpartition(".")[2].lower()


def _base_name(item: Item) -> str:
    return item.leaf if item.is_folder else item.leaf.rsplit(".", 1)[0]
