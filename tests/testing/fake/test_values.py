"""What each Python value becomes on the wire, and what comes back from a write."""

from datetime import UTC, date, datetime
from decimal import Decimal
from uuid import UUID
from xml.sax.saxutils import escape

import pytest

from sharepoint_ds import FormulaError, Lookup, Term, Url
from sharepoint_ds.testing import FakeColumn, FakeSite
from tests.testing.fake.wire import Wire, rows_of

GUID = UUID("11111111-2222-4333-8444-55555555555a")
UTC_DATES = "<DateInUtc>TRUE</DateInUtc>"

WRITABLE = [
    ("Text", "< and &#39; \"'", "< and &#39; \"'"),
    ("Note", "a\tb\nc", "a\tb\nc"),
    ("Number", 13, "13.0000000000000"),
    ("Number", 0, "0"),
    ("Number", -0.25, "-0.250000000000000"),
    ("Currency", Decimal(2323), "2323.00000000000"),
    ("Integer", 42, "42"),
    ("Boolean", False, "0"),
    ("DateTime", datetime(2024, 7, 1, 10, tzinfo=UTC), "2024-07-01 12:00:00"),
    ("DateTime", datetime(2024, 1, 1, 10, tzinfo=UTC), "2024-01-01 11:00:00"),
    ("DateOnly", date(2024, 7, 1), "2024-07-01 00:00:00"),
    ("Guid", GUID, "{11111111-2222-4333-8444-55555555555A}"),
    ("MultiChoice", ["Red", "a;#b"], ";#Red;#a;;#b;#"),
    ("Lookup", Lookup(7, "a;#b"), "7;#a;#b"),
    ("LookupMulti", [Lookup(1, "a;#b"), Lookup(2, "c")], "1;#a;;#b;#2;#c"),
    ("LookupMulti", [], ""),
    ("User", "Roe, Ann", "2;#Roe, Ann"),
    ("UserMulti", [1, "Li Wen"], "1;#Ada Okafor;#2;#Li Wen"),
    ("URL", Url("http://example.test/a, b", "One, two"), "http://example.test/a,, b, One, two"),
    ("Geolocation", "POINT (1 2)", "POINT (1 2)"),
    ("Text", "", None),
    ("MultiChoice", [], None),
]
READ_ONLY = [
    ("TaxonomyFieldType", Term("North", GUID, 4), "4;#North"),
    ("TaxonomyFieldTypeMulti", ["North", "South"], "1;#North;#2;#South"),
    (FakeColumn("Calculated"), "007", "string;#007"),
    (FakeColumn("Calculated", result_type="Number"), 59.97, "float;#59.9700000000000"),
    (FakeColumn("Calculated", result_type="Boolean"), True, "boolean;#1"),
    (FakeColumn("Calculated", result_type="Number"), FormulaError("512"), "error;#512"),
    ("Number", b"twelve", "twelve"),
]


def cell(wire, name="C", options=""):
    return rows_of(wire.read(fields=[name], options=options))[0].get(name)


@pytest.mark.parametrize(("column", "value", "text"), WRITABLE + READ_ONLY)
def test_a_value_has_the_servers_form(fake, wire, column, value, text):
    fake.add_list("T", columns={"C": column}, rows=[{"C": value}])
    assert cell(wire) == text


@pytest.mark.parametrize(("column", "value", "text"), WRITABLE)
def test_writing_that_form_stores_the_same_value(fake, wire, column, value, text):
    made = fake.add_list("T", columns={"C": column}, rows=[{"C": value}])
    [(code, row)] = wire.batch(("New", {"C": escape(text or "")}))
    assert (code, row.get("C")) == ("0x00000000", text)
    assert made.row(2)["C"] == made.row(1)["C"]


def test_control_characters_are_references_unless_removed(fake, wire):
    fake.add_list("T", rows=[{"Title": "a\x0bb\r\n"}])
    assert b"ows_Title='a&#11;b&#13;&#10;'" in wire.post("GetListItems", listName="T").content
    removed = "<RemoveInvalidXmlCharacters>TRUE</RemoveInvalidXmlCharacters>"
    assert cell(wire, "Title", removed) == "ab\r\n"


def test_expanded_users_double_their_commas(fake, wire):
    ann = fake.add_user("Roe, Ann", login="i:0#.w|example\\ann", email="ann@example.test")
    fake.add_list("T", columns={"C": "User"}, rows=[{"C": ann}])
    expanded = cell(wire, options="<ExpandUserField>TRUE</ExpandUserField>")
    assert expanded == "2;#Roe,, Ann,#i:0#.w|example\\ann,#ann@example.test,#,#Roe,, Ann"


@pytest.mark.parametrize(
    ("zone", "bias", "july_first"),
    [
        ("America/Los_Angeles", "480", "2024-07-01T07:00:00Z"),
        ("Europe/London", "0", "2024-06-30T23:00:00Z"),
        ("Asia/Kolkata", "-330", "2024-06-30T18:30:00Z"),
        ("Pacific/Auckland", "-720", "2024-06-30T12:00:00Z"),
    ],
)
def test_a_zone_keeps_summer_time_but_reports_its_standard_bias(zone, bias, july_first):
    with FakeSite(time_zone=zone) as fake:
        fake.add_list("T", columns={"C": "DateOnly"}, rows=[{"C": date(2024, 7, 1)}])
        wire = Wire(fake)
        assert wire.call("GetList", listName="T").findtext(".//{*}TimeZone") == bias
        assert cell(wire, options=UTC_DATES) == july_first


def test_an_all_day_event_is_never_shifted(fake, wire):
    columns = {"EventDate": "DateTime", "fAllDayEvent": "AllDayEvent"}
    fake.add_list(
        "T", columns=columns, rows=[{"EventDate": date(2024, 3, 6), "fAllDayEvent": True}]
    )
    assert cell(wire, "EventDate") == "2024-03-06 00:00:00"
    assert cell(wire, "EventDate", UTC_DATES) == "2024-03-06T00:00:00Z"


def test_a_lookup_shows_its_target_as_it_is_now(fake, wire):
    cities = fake.add_list("Cities", rows=[{"Title": "Bonn"}, {"Title": "Berlin"}])
    fake.add_list("T", columns={"C": FakeColumn("Lookup", lookup="Cities")}, rows=[{"C": "Berlin"}])
    cities.update(2, {"Title": "Paris"})
    assert cell(wire) == "2;#Paris"
    cities.delete(2)
    assert cell(wire) == "2;#"


def test_a_formula_follows_its_row(fake, wire):
    twice = FakeColumn("Calculated", result_type="Number", formula=lambda row: row["N"] * 2)
    fake.add_list("T", columns={"N": "Number", "C": twice}, rows=[{"N": 1}]).update(1, {"N": 4})
    assert cell(wire) == "float;#8.00000000000000"


def test_taxonomy_is_written_only_through_its_note(fake, wire):
    made = fake.add_list("T", columns={"C": "TaxonomyFieldType"})
    schema = wire.call("GetList", listName="T")
    note_id = schema.findtext(".//{*}Field[@Name='C']//{*}Value")
    note = schema.find(f".//{{*}}Field[@ID='{note_id}']").get("Name")
    results = wire.batch(("New", {"C": f"-1;#North|{GUID}"}), ("New", {note: f"North|{GUID}"}))
    assert [(code, row.get(note)) for code, row in results] == [
        ("0x00000000", None),
        ("0x00000000", f"North|{GUID}"),
    ]
    assert made.row(2)["C"] == Term("North", GUID, 1)
