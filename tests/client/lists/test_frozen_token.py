"""Tokens that version 1.0 handed out. People store these, so they must always open.

Never regenerate them. The list is written out here, so that no change to the fake site moves it.
"""

import pytest

from sharepoint_ds.testing import FakeSite, Fault
from tests.client.lists.building import ids, open_list
from tests.conformance.canned_list import envelope

LOG = "GetListItemChangesSinceToken"
SCHEMA = b"""<List ID="{0A0B0C0D-0000-4000-8000-000000000001}" Title="Tasks" BaseType="0"
RootFolder="/Lists/Tasks" WebFullUrl="/"><Fields><Field Name="ID" Type="Counter"/>
<Field Name="Due" Type="DateTime" Format="DateOnly"/><Field Name="Edit" Type="Computed"/>
<Field Name="FileRef" Type="Lookup" List="Docs"/><Field Name="FSObjType" Type="Lookup" List="Docs"/>
</Fields></List>"""
SERVER_TOKEN = "1;3;0a0b0c0d-0000-4000-8000-000000000001;638530020020000000;1007"
IN_SNAPSHOT = (
    "spds1.eyJsaXN0X2lkIjoiMGEwYjBjMGQtMDAwMC00MDAwLTgwMDAtMDAwMDAwMDAwMDAxIiwic2hhcGUiOiI0ZTQ0Zm"
    "U5YjRkZjI3NzA1IiwiY2hhbmdlIjoiMTszOzBhMGIwYzBkLTAwMDAtNDAwMC04MDAwLTAwMDAwMDAwMDAwMTs2Mzg1Mz"
    "AwMjAwMjAwMDAwMDA7MTAwNyIsInNuYXBzaG90X2FmdGVyIjozLCJmb2xkZXJzIjpbXSwiZm9sZGVyX2FmdGVyIjowLC"
    "JoaWdoZXN0IjozLCJhaGVhZCI6ZmFsc2UsInN3ZWVwX2FmdGVyIjpudWxsfQ.6682648a"
)
IN_FOLDER = (
    "spds1.eyJsaXN0X2lkIjoiMGEwYjBjMGQtMDAwMC00MDAwLTgwMDAtMDAwMDAwMDAwMDAxIiwic2hhcGUiOiI0ZTQ0Zm"
    "U5YjRkZjI3NzA1IiwiY2hhbmdlIjoiMTszOzBhMGIwYzBkLTAwMDAtNDAwMC04MDAwLTAwMDAwMDAwMDAwMTs2Mzg1Mz"
    "AwMjAwMjAwMDAwMDA7MTAwNyIsInNuYXBzaG90X2FmdGVyIjpudWxsLCJmb2xkZXJzIjpbM10sImZvbGRlcl9hZnRlci"
    "I6NiwiaGlnaGVzdCI6OCwiYWhlYWQiOnRydWUsInN3ZWVwX2FmdGVyIjoyfQ.75b0af32"
)


def rows_reply(operation, paths, changes=""):
    rows = "".join(f'<z:row ows_ID="{n}" ows_FileRef="{n};#{path}"/>' for n, path in paths.items())
    content = (
        f'<listitems xmlns:rs="urn:schemas-microsoft-com:rowset" xmlns:z="#RowsetSchema">{changes}'
        f'<rs:data ItemCount="{len(paths)}">{rows}</rs:data></listitems>'
    )
    return Fault.reply(envelope(operation, content.encode()))


@pytest.fixture
def fake():
    with FakeSite(path="/") as site:
        site.inject(Fault.reply(envelope("GetList", SCHEMA)), operation="GetList")
        site.inject(rows_reply(LOG, {}, '<Changes LastChangeToken="next"/>'), operation=LOG)
        yield site


def resume(fake, token, *replies):
    for paths in replies:
        fake.inject(rows_reply("GetListItems", paths), operation="GetListItems", times=1)
    pages = list(open_list(fake).changes(token))
    assert not any(page.reset for page in pages)
    log_calls = [call.parameters for call in fake.calls if call.operation == LOG]
    assert log_calls[0]["changeToken"] == SERVER_TOKEN
    queries = [call.parameters["query"] for call in fake.calls if call.operation == "GetListItems"]
    return pages, queries


def test_in_a_snapshot(fake):
    pages, [query] = resume(fake, IN_SNAPSHOT, {4: "Lists/Tasks/4_.000"})
    assert ids(pages[0].items) == [4]
    assert '<Value Type="Counter">3</Value></Gt>' in query


def test_in_a_folder_with_a_sweep_to_come(fake):
    folder, inside = {3: "Lists/Tasks/B"}, {7: "Lists/Tasks/B/7_.000"}
    pages, queries = resume(fake, IN_FOLDER, folder, inside, folder | inside)
    assert ids(pages[0].items) == [7]
    assert [item_id for page in pages for item_id in page.deleted] == [4, 5, 6, 8]
    assert [query.split('"Counter">')[1][0] for query in queries] == ["3", "6", "2"]
