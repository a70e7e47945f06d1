import inspect
import subprocess
import sys
import uuid

import pytest
from lxml import etree

import sharepoint_ds as sp
from sharepoint_ds._soap import contracts
from sharepoint_ds._soap.services import FILES, writes
from tests.soap.scripted import Reply, Scripted, result


@pytest.fixture
def server():
    with Scripted() as server:
        yield server


@pytest.fixture
def lists(server):
    with server.connect() as site:
        yield site.services.lists


def test_a_call_returns_the_bytes_and_the_body(server, lists):
    server.replies = [Reply(200, result("GetList", '<List Title="Tasks"/>'))]
    payload = lists.GetList(listName="Tasks")
    assert isinstance(payload, sp.Payload)
    assert payload.content == result("GetList", '<List Title="Tasks"/>')
    assert payload.xml.find(".//{*}List").get("Title") == "Tasks"


def test_an_element_is_sent_as_a_string_is_and_stays_in_its_tree(server, lists):
    view = etree.fromstring("<View><Query><Where/></Query>tail</View>")
    lists.GetListItems(listName="Tasks", query=view[0])
    lists.GetListItems(listName="Tasks", query="<Query><Where/></Query>")
    assert server.seen[0].body == server.seen[1].body
    assert etree.tostring(view) == b"<View><Query><Where/></Query>tail</View>"


def test_control_characters_travel_as_references(server, lists):
    updates = (
        '<Batch A="&#13;&#10;\x01">raw \x0b, reference &#x1F;, marker \U0010fffd00000B</Batch>'
    )
    lists.UpdateListItems(listName="a\x02\r", updates=updates)
    body = server.seen[0].body
    assert b">a&#x2;&#13;<" in body
    assert b'A="&#13;&#10;&#x1;">raw &#xB;, reference &#x1F;, marker &#x10FFFD;00000B<' in body


def test_numbers_and_guids_are_taken_for_text(server, lists):
    lists.GetListItems(listName=uuid.UUID(int=0xAB), rowLimit=5, viewName=None)
    assert b">{00000000-0000-0000-0000-0000000000AB}<" in server.seen[0].body
    assert b"rowLimit>5<" in server.seen[0].body
    assert b"viewName" not in server.seen[0].body


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda p: p.GetListItem, AttributeError, "Did you mean 'GetListItems'"),
        (lambda p: p.GetList(listname="T"), TypeError, "Did you mean 'listName'"),
        (lambda p: p.GetList("T"), TypeError, "by name: GetList.*listName"),
        (lambda p: p.UpdateListItems(listName="T"), TypeError, "needs updates"),
        (lambda p: p.GetList(listName=["T"]), TypeError, "a str as listName, not list"),
        (lambda p: p.AddList(listName="T", templateID="x"), TypeError, "an int as templateID"),
        (lambda p: p.AddAttachment(attachment="text"), TypeError, "bytes as attachment"),
        (lambda p: p.GetListItems(query={}), TypeError, "an lxml element or a string"),
        (lambda p: p.GetListItems(query="<Query>"), sp.QueryError, "one XML element as query"),
        (lambda p: p.GetListItems(query="<!DOCTYPE a []><a/>"), sp.QueryError, "DTD"),
    ],
)
def test_a_wrong_call_is_explained_and_not_sent(server, lists, call, kind, message):
    with pytest.raises(kind, match=message):
        call(lists)
    assert server.seen == []


def test_an_operation_shows_its_parameters(lists):
    assert str(inspect.signature(lists.AddList)) == "(*, listName, description=None, templateID)"


def test_exactly_the_operations_that_change_something_count_as_writes():
    names = {name for service in FILES for name in contracts.operations(service)}
    changing = ("Add", "Apply", "Check", "Create", "Delete", "Undo", "Update", "Record", "Login")
    assert set(filter(writes, names)) == {name for name in names if name.startswith(changing)}


def test_making_a_site_loads_no_http_library():
    code = (
        "import sys, sharepoint_ds as sp; sp.Site('http://127.0.0.1:1', username='a').services;"
        "print(sorted({'zeep', 'requests', 'spnego'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
