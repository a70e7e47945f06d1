"""Lists.asmx: GetListItemChangesSinceToken."""

import re
from bisect import bisect_right
from datetime import UTC, datetime, timedelta

from sharepoint_ds._xml import child, text_of
from sharepoint_ds.testing._fake.caml import compile_where
from sharepoint_ds.testing._fake.markup import element
from sharepoint_ds.testing._fake.query import scope_test
from sharepoint_ds.testing._fake.rendering import ROWSET_NAMESPACES
from sharepoint_ds.testing._fake.services.items import Read, plan_read
from sharepoint_ds.testing._fake.services.lists import LISTS
from sharepoint_ds.testing._fake.services.schema import list_xml
from sharepoint_ds.testing._fake.soap import (
    Element,
    SoapError,
    SoapRequest,
    parse_xml,
    unsupported,
)
from sharepoint_ds.testing._fake.state.identity import braced
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import Change

_TOKEN = re.compile(r"1;3;([0-9a-f-]{36});\d{1,20};(\d{1,20})", re.IGNORECASE)
_WITH_ROW = ("Add", "Update", "Restore")
_SYNC_HINTS = (
    "MinTimeBetweenSyncs='0' RecommendedTimeBetweenSyncs='180' MaxBulkDocumentSyncSize='500' "
    "EffectivePermMask='FullMask'"
)
# These apply only when the parameter is left out altogether.
_DEFAULT_OPTIONS = """<QueryOptions><ViewAttributes Scope="RecursiveAll"/>
<DateInUtc>TRUE</DateInUtc><ExpandUserField>TRUE</ExpandUserField>
<IncludeAttachmentUrls>TRUE</IncludeAttachmentUrls>
<IncludeAttachmentVersion>TRUE</IncludeAttachmentVersion></QueryOptions>"""


@LISTS.operation("GetListItemChangesSinceToken")
def get_changes(request: SoapRequest) -> str:
    owner = request.find_list()
    caml, options = request.xml("query"), request.xml("queryOptions")
    if request.text("viewName") or (caml is None and request.xml("contains") is not None):
        raise unsupported("viewName or contains in GetListItemChangesSinceToken")
    if options is None:
        options = parse_xml(_DEFAULT_OPTIONS)
    read = plan_read(request, owner, caml, request.xml("viewFields"), options, 0, "")
    token = request.text("changeToken").strip()
    content = _since(read, token, options) if token else _everything(read)
    return f"<listitems {_SYNC_HINTS} {ROWSET_NAMESPACES}>\n{content}\n</listitems>"


def _everything(read: Read) -> str:
    """Send the schema and the rows. Only the first page carries a change token."""
    if read.position:
        return element("Changes") + read.page()
    token = _token(read.owner, read.owner.farm.change_number, read.owner.farm.now)
    return element("Changes", {"LastChangeToken": token}, list_xml(read.owner)) + read.page()


def _since(read: Read, token: str, options: Element) -> str:
    owner, farm = read.owner, read.owner.farm
    parts = _TOKEN.fullmatch(token)
    if parts is None:
        raise SoapError("The change token is not in a format that the server recognizes.")
    number, oldest = int(parts[2]), max(owner.oldest_change, farm.oldest_change)
    if parts[1].lower() != str(owner.id) or not oldest <= number <= farm.change_number:
        return '<Changes><Id ChangeType="InvalidToken" /></Changes>' + read.data([])
    pending = owner.changes[bisect_right(owner.changes, number, key=lambda each: each.number) :]
    if any(each.item_id is None and each.kind == "Update" for each in pending):
        return _everything(read)

    per_call = farm.settings.changes_per_call
    batch = _first_changes(pending, min(per_call, read.limit or per_call))
    more = len(batch) < len(pending)
    until = (batch[-1].number, batch[-1].time) if more else (farm.change_number, farm.now)
    entries, rows = _report(read, batch, text_of(child(options, "ExtraIds")))
    attributes = {"LastChangeToken": _token(owner, *until), "MoreChanges": "TRUE" if more else None}
    return element("Changes", attributes, entries) + rows


def _first_changes(pending: list[Change], most_rows: int) -> list[Change]:
    """Return the changes that fit in one reply. Only those that bring a row count."""
    changed: set[int] = set()
    for index, change in enumerate(pending):
        if change.kind in _WITH_ROW and change.item_id is not None:
            changed.add(change.item_id)
            if len(changed) > most_rows:
                return pending[:index]
    return pending


def _report(read: Read, batch: list[Change], extra_ids: str) -> tuple[str, str]:
    """Return the Id elements and the rowset. Rows show the items as they are now."""
    owner = read.owner
    entries = [_entry(change) for change in batch]
    wanted = {each.item_id for each in batch if each.kind in _WITH_ROW and each.item_id}
    wanted.update(map(int, re.findall(r"\d{1,10}", extra_ids)))
    conditions = compile_where(owner, child(read.query, "Where"), read.user)
    in_scope, rows = scope_test(read.folder, read.scope), []
    for item in filter(None, map(owner.items.get, sorted(wanted))):
        if not all(condition.test(item) for condition in conditions):
            entries.append(element("Id", {"ChangeType": "Delete"}, str(item.id)))
        elif in_scope is None or in_scope(item):
            rows.append(item)
    return "".join(entries), read.data(rows)


def _entry(change: Change) -> str:
    if change.item_id is None:
        return '<Id ChangeType="Restore" />' if change.kind == "Restore" else ""
    if change.kind in ("Add", "Update"):
        return ""
    attributes: dict[str, object] = {"ChangeType": change.kind}
    attributes["UniqueId"] = braced(change.list.unique_id(change.item_id))
    if change.moved_to:
        attributes.update(AfterListId=braced(change.moved_to[0].id), AfterItemId=change.moved_to[1])
    return element("Id", attributes, str(change.item_id))


def _token(owner: ListState, number: int, time: datetime) -> str:
    ticks = (time - datetime.min.replace(tzinfo=UTC)) // timedelta(microseconds=1) * 10
    return f"1;3;{owner.id};{ticks};{number}"
