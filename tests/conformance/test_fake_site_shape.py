"""The fake site's replies, beside those that a real 2010 server sent."""

import re

import pytest
from lxml import etree

from sharepoint_ds.testing import FakeColumn, FakeSite
from tests.testing.fake.wire import Wire, rows_of

FLAGS = ("Type", "DisplayName", "Hidden", "ReadOnly", "FromBaseType", "List", "ShowField")


@pytest.fixture
def capture(shared):
    return lambda name: etree.parse(shared / "captures" / "lists" / f"{name}.xml").getroot()


@pytest.fixture
def wire():
    """The captured list, rebuilt as it was just before its fourth item was added."""
    with FakeSite(path="/OneAppData", public_origin="http://sharepoint.company-server.com") as fake:
        columns = {
            **{name: name for name in ("Boolean", "Currency", "Choice", "MultiChoice", "Note")},
            **{name: name for name in ("LookupMulti", "UserMulti")},
            "Integer": "Number",
            "Float": "Number",
            "HTML": "Note",
            "Calculated": FakeColumn("Calculated", formula=lambda row: row["Title"]),
        }
        fake.add_list("MockList", columns=columns, rows=[{"ID": 3}])
        yield Wire(fake)


def fields_of(reply):
    return {field.get("Name"): field for field in reply.find(".//{*}Fields")}


def shape(text):
    text = re.sub(r"\{[0-9A-F-]{36}\}|0x0100[0-9A-F]{32}", "<id>", text)
    return re.sub(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d", "<time>", text)


def test_built_in_fields_are_declared_alike(capture, wire):
    real = fields_of(capture("getlist_sp2010_common_field_types"))
    ours = fields_of(wire.call("GetList", listName="MockList"))
    built_in = [name for name, field in ours.items() if field.get("FromBaseType")]
    assert len(built_in) > 50
    assert {name: [ours[name].get(flag) for flag in FLAGS] for name in built_in} == {
        name: [real[name].get(flag) for flag in FLAGS] for name in built_in
    }
    assert {
        real[name].get("Type")
        for name in real.keys() - ours.keys()
        if real[name].get("FromBaseType")
    } == {"Computed"}


def test_the_list_element_invents_nothing(capture, wire):
    real = capture("getlist_sp2010_common_field_types").find(".//{*}List")
    ours = wire.call("GetList", listName="MockList").find(".//{*}List")
    assert set(ours.keys()) <= set(real.keys())
    for name in ("RootFolder", "WebFullUrl", "DefaultViewUrl", "Flags", "BaseType"):
        assert ours.get(name) == real.get(name)
    for part in ("{*}RegionalSettings", "{*}ServerSettings"):
        assert [each.tag for each in ours.find(part)] == [each.tag for each in real.find(part)]


def test_the_captured_new_item_comes_back_as_it_did(capture, wire):
    [real] = rows_of(capture("updatelistitems_new_sp2010"))
    written = ("Title", "Boolean", "Choice", "MultiChoice", "Note")
    fields = {name: real[name] for name in written}
    fields.update(Currency=11, Integer=11, Float=1.23, HTML=f"<![CDATA[{real['HTML']}]]>")
    [(_, ours)] = wire.batch(("New", fields), name="MockList")
    assert real.keys() - ours.keys() == {"_EditMenuTableStart2", "LinkFilename2"}
    compared = ours.keys() - {"Author", "Editor"}
    assert {k: shape(ours[k]) for k in compared} == {k: shape(real[k]) for k in compared}


def test_a_read_adds_the_columns_that_a_server_adds(capture, wire):
    view = capture("views_getview_sp2010").find(".//{*}ViewFields")
    asked = {reference.get("Name") for reference in view}
    real = rows_of(capture("getlistitems_sp2010_common_field_types"))[0]
    wire.batch(("Update", {"ID": 3, "Title": "x"}), name="MockList")
    ours = rows_of(wire.read(name="MockList", fields=sorted(asked)))[0]
    assert ours.keys() - asked == real.keys() - asked
