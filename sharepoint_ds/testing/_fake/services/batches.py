"""Lists.asmx: UpdateListItems."""

from dataclasses import dataclass
from datetime import UTC
from typing import Any

from sharepoint_ds._xml import attributes_of, children, local, text_of
from sharepoint_ds.testing._fake.caml import is_true
from sharepoint_ds.testing._fake.markup import element, text_elements
from sharepoint_ds.testing._fake.query import find_folder
from sharepoint_ds.testing._fake.rendering import RowOptions, rows_xml
from sharepoint_ds.testing._fake.services.field_text import parse_value
from sharepoint_ds.testing._fake.services.lists import LISTS
from sharepoint_ds.testing._fake.soap import (
    BAD_PARAMETER,
    GENERAL_FAILURE,
    ITEM_IS_GONE,
    NO_SUCH_ITEM,
    Element,
    SoapError,
    SoapRequest,
    unsupported,
    whole_number,
)
from sharepoint_ds.testing._fake.state.fields import Field
from sharepoint_ds.testing._fake.state.identity import braced
from sharepoint_ds.testing._fake.state.lists import ListState, is_valid_name
from sharepoint_ds.testing._fake.state.records import ContentType, Item
from sharepoint_ds.testing._fake.state.values import zone_of

CONFLICT = 0x81020015
SKIPPED = 0x800704C7
NAME_IN_USE = 0x8107090D
NOT_FOUND = 0x80070002

Texts = dict[str, str]


@LISTS.operation("UpdateListItems", writes=True)
def update_list_items(request: SoapRequest) -> str:
    owner, root = request.find_list(), request.xml("updates")
    if root is None or local(root) != "Batch":
        raise SoapError("Parameter updates is missing or invalid.", BAD_PARAMETER)
    methods = children(root, "Method")
    _check_support(owner, root, methods)
    if is_true(root.get("LockSchema")) and root.get("ListVersion") != str(owner.schema_version):
        raise SoapError("The list's schema has changed.", 0x80070666)
    folder = attributes_of(root).get("RootFolder", "")
    batch = _Batch(request, owner, is_true(root.get("DateInUtc")), folder)
    results, stopped = [], False
    for method in methods:
        if stopped:
            results.append(
                batch.result(method, None, SoapError("The operation was skipped.", SKIPPED))
            )
            continue
        item, error = batch.run(method)
        results.append(batch.result(method, item, error))
        stopped = error is not None and root.get("OnError", "Return").lower() != "continue"
    return element("Results", None, "".join(results))


def _check_support(owner: ListState, root: Element, methods: list[Element]) -> None:
    if owner not in owner.web.lists:
        raise unsupported("writes to the list of users")
    for method in methods:
        if method.get("Cmd") not in ("New", "Update", "Delete"):
            raise unsupported(f"the batch command {method.get('Cmd')}")
    if is_true(root.get("Properties")) or any(each.get("Property") for each in root.iter("*")):
        raise unsupported("property bags in a batch")


@dataclass(frozen=True)
class _Batch:
    request: SoapRequest
    owner: ListState
    utc: bool
    root_folder: str

    def run(self, method: Element) -> tuple[Item | None, SoapError | None]:
        """Carry out a method. A failed one changes nothing, and gives the item as it is."""
        texts = {each.get("Name", ""): text_of(each) for each in children(method, "Field")}
        item = None
        try:
            if method.get("Cmd") == "New":
                return self.add(texts), None
            item = self.addressed(texts)
            if texts.get("owshiddenversion", "") not in ("", str(item.version)):
                raise SoapError("Save Conflict. Your changes conflict with another's.", CONFLICT)
            if method.get("Cmd") == "Delete":
                self.owner.delete(item)
                return None, None
            self.update(item, texts)
        except FileExistsError:
            return item, SoapError("A file or folder with that name already exists.", NAME_IN_USE)
        except SoapError as error:
            return item, error
        return item, None

    def result(self, method: Element, item: Item | None, error: SoapError | None) -> str:
        code = (error.code or GENERAL_FAILURE) if error else 0
        attributes: dict[str, object] = {"ID": f"{method.get('ID', '')},{method.get('Cmd')}"}
        if code == CONFLICT and item:
            attributes.update(List=braced(self.owner.id), Version=item.version)
        content = text_elements(ErrorCode=f"0x{code:08x}", ErrorText=error and error.message)
        if item:
            options = RowOptions(origin=self.request.origin, utc=self.utc)
            row = rows_xml(self.owner, [item], self.owner.fields.values(), options)
            content += "<ID />" if method.get("Cmd") == "New" else ""
            content += row.replace("<z:row", '<z:row xmlns:z="#RowsetSchema"', 1)
        return element("Result", attributes, content)

    def addressed(self, texts: Texts) -> Item:
        number = whole_number(texts.get("ID", ""))
        if number is None:
            raise SoapError("The item's ID is missing or invalid.", GENERAL_FAILURE)
        if number not in self.owner.items:
            raise SoapError(ITEM_IS_GONE, NO_SUCH_ITEM)
        return self.owner.items[number]

    def add(self, texts: Texts) -> Item:
        owner = self.owner
        is_folder = texts.get("FSObjType", "").rpartition(";#")[2] == "1"
        if owner.is_library and not is_folder:
            raise SoapError("A file cannot be added to a library by a batch.", GENERAL_FAILURE)
        # A folder's BaseName may be a path below the batch's root folder.
        above, _, name = texts.get("BaseName", "").rpartition("/") if is_folder else ("", "", "")
        parent = find_folder(owner, f"{self.root_folder.rstrip('/') or owner.path}/{above}")
        if parent is False:
            raise SoapError("The folder does not exist.", NOT_FOUND)
        values, content_type = self.values(texts, all_day=False), self.content_type(texts)
        item = owner.new_item(values, self.request.user, owner.farm.tick())
        item.parent, item.content_type = parent, content_type or item.content_type
        if is_folder:
            owner.add_folder(item, _checked(name))
        else:
            owner.insert(item)
        owner.farm.log("Add", owner, item.id)
        return item

    def update(self, item: Item, texts: Texts) -> None:
        all_day = self.owner.fields.get("fAllDayEvent")
        values = self.values(texts, all_day=bool(all_day and all_day.get(item)))
        content_type, name = self.content_type(texts), _new_name(item, texts)
        if name != item.name:
            self.owner.move(item, item.parent, _checked(name or ""))
        self.owner.update(item, values, self.request.user)
        item.content_type = content_type or item.content_type

    def values(self, texts: Texts, *, all_day: bool) -> dict[Field, Any]:
        """Read the fields. Read-only ones, and visible taxonomy ones, are ignored in silence."""
        all_day = texts["fAllDayEvent"] == "1" if "fAllDayEvent" in texts else all_day
        values = {}
        for name, text in texts.items():
            field = self.owner.fields.get(name)
            if field is None:
                raise SoapError(f"The field {name} does not exist.", GENERAL_FAILURE)
            if field.note_of or not (field.read_only or field.note or field.slot is None):
                zone = UTC if self.utc else zone_of(self.owner, field, all_day)
                values[field.note_of or field] = parse_value(self.owner.farm, field, text, zone)
        return values

    def content_type(self, texts: Texts) -> ContentType | None:
        wanted = texts.get("ContentType") or texts.get("ContentTypeId")
        found = self.owner.content_type(wanted) if wanted else None
        if wanted and found is None:
            raise SoapError(f"The list has no content type {wanted}.", GENERAL_FAILURE)
        return found


def _new_name(item: Item, texts: Texts) -> str | None:
    if item.name and texts.get("BaseName"):
        has_extension = not item.is_folder and "." in item.name
        return texts["BaseName"] + (item.name[item.name.rindex(".") :] if has_extension else "")
    return item.name and (texts.get("FileLeafRef") or item.name)


def _checked(name: str) -> str:
    if not is_valid_name(name):
        raise SoapError("The file or folder name is missing or invalid.", 0x81020073)
    return name
