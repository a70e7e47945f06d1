"""The wire forms of a list's fields, through `decode`."""

from datetime import UTC, date, datetime, timedelta
from decimal import Decimal
from uuid import UUID
from zoneinfo import ZoneInfo

import pytest

import sharepoint_ds as sp
from sharepoint_ds import FormulaError, Lookup, Term, Url, User
from tests.codec.rowset.documents import get_list, list_items

ONE = UUID("11111111-2222-4333-8444-555555555555")
TWO = UUID("11111111-2222-4333-8444-666666666666")


def values(field, *texts, name="X", inside="", bias=0, **options):
    schema = get_list(f'<Field Name="{name}" {field}>{inside}</Field>', bias)
    rows = [{} if text is None else {name: text} for text in texts]
    table = sp.decode(list_items(*rows), schema=schema, **options).tables[0]
    return [row[name] for row in table.rows]


@pytest.mark.parametrize(
    ("field", "text", "value"),
    [
        ('Type="Text"', "1;#007 &#39;", "1;#007 &#39;"),
        ('Type="Note"', " a\r\nb ", " a\r\nb "),
        ('Type="Choice"', "12", "12"),
        ('Type="Computed"', "0x7fffffffffffffff", "0x7fffffffffffffff"),
        ('Type="ContentTypeId"', "0x0100", "0x0100"),
        ('Type="GridChoice"', "Speed;#3#", "Speed;#3#"),
        ('Type="Geolocation"', "POINT (13.4 52.5)", "POINT (13.4 52.5)"),
        ('Type="Counter"', "17", 17),
        ('Type="Integer"', "-12.0000000000000", -12),
        ('Type="ModStat"', "2", 2),
        ('Type="WorkflowStatus"', "16", 16),
        ('Type="Number"', "20.0000000000000", 20.0),
        ('Type="Number"', "1.50000000000000e+020", 1.5e20),
        ('Type="Currency"', "0.100000000000000", Decimal("0.1")),
        ('Type="Boolean"', "0", False),
        ('Type="Boolean"', "-1", True),
        ('Type="Boolean"', "TRUE", True),
        ('Type="AllDayEvent"', "1", True),
        ('Type="Recurrence"', "0", False),
        ('Type="DateTime"', "2024-03-04 09:30:00", datetime(2024, 3, 4, 9, 30)),
        ('Type="DateTime"', "2024-03-04T14:30:00Z", datetime(2024, 3, 4, 14, 30, tzinfo=UTC)),
        ('Type="DateTime"', "2024-03-04T15:30:00+01:00", datetime(2024, 3, 4, 14, 30, tzinfo=UTC)),
        ('Type="DateTime" Format="DateOnly"', "2024-03-04 00:00:00", date(2024, 3, 4)),
        ('Type="Guid"', f"{{{ONE}}}".upper(), ONE),
        ('Type="Lookup"', "7;#a;;b;#c", Lookup(7, "a;;b;#c")),
        ('Type="Lookup"', "7;#", Lookup(7, "")),
        ('Type="Lookup"', "7", Lookup(7)),
        ('Type="Lookup" Mult="TRUE"', "7;#a", (Lookup(7, "a"),)),
        ('Type="LookupMulti"', "1;#a;;#b;#2;#c", (Lookup(1, "a;#b"), Lookup(2, "c"))),
        ('Type="LookupMulti"', "1;#a;;#2;#c", (Lookup(1, "a;"), Lookup(2, "c"))),
        ('Type="User"', "12;#Roe,, Ann", User(12, "Roe,, Ann")),
        (
            'Type="User"',
            "12;#Roe,, Ann,#i:0#.w|corp\\ann,#,#,#Roe,, Ann,#extra",
            User(12, "Roe, Ann", "i:0#.w|corp\\ann"),
        ),
        (
            'Type="UserMulti"',
            "1;#A;;B,,#,#a,#a@example.test,#,#A;#2;#C",
            (User(1, "A;B,#", "a", "a@example.test"), User(2, "C")),
        ),
        ('Type="MultiChoice"', ";#Red;#a;;b;#", ("Red", "a;b")),
        ('Type="MultiChoice"', "Red", ("Red",)),
        ('Type="URL"', "http://example.test/a,,, b,, c", Url("http://example.test/a,", "b,, c")),
        ('Type="URL"', "http://example.test/a,b, c", Url("http://example.test/a,b", "c")),
        ('Type="URL"', "http://example.test/a, ", Url("http://example.test/a")),
        ('Type="TaxonomyFieldType"', "4;#North", Term("North", None, 4)),
        ('Type="TaxonomyFieldType"', f"4;#North|{ONE}", Term("North", ONE, 4)),
        ('Type="Calculated" ResultType="Text" Format="DateOnly"', "string;#a;#b", "a;#b"),
        ('Type="Calculated" ResultType="Text"', "float;#2.50", "2.50"),
        ('Type="Calculated" ResultType="Text"', "error;#256", FormulaError("256")),
        ('Type="Calculated" ResultType="Currency"', "float;#2.50", Decimal("2.5")),
        ('Type="Calculated" ResultType="Number"', "error;#", FormulaError("")),
        ('Type="Calculated" ResultType="Number"', "string;#", None),
        ('Type="Calculated" ResultType="Boolean"', "boolean;#0", False),
    ],
)
def test_the_declared_type_decides_the_value(field, text, value):
    got, absent, empty = values(field, text, None, "")
    assert (got, type(got)) == (value, type(value))
    assert absent == empty == (() if isinstance(value, tuple) else None)
    assert values(field, text, None, raw=True) == [text, None]


@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("FileRef", "3;#sites/ops/a;#b", "sites/ops/a;#b"),
        ("FSObjType", "3;#1", 1),
        ("File_x0020_Size", "3;#", None),
        ("UniqueId", f"3;#{{{ONE}}}", ONE),
        ("Created_x0020_Date", "3;#2024-03-04T14:30:00Z", datetime(2024, 3, 4, 14, 30, tzinfo=UTC)),
        ("SomethingNew", "3;#12", "12"),
    ],
)
def test_built_in_lookups_give_the_bare_value(name, text, value):
    assert values('Type="Lookup" List="Docs"', text, name=name) == [value]


def test_attachments_are_a_flag_in_every_form():
    texts = ["0", "1", "3", ";#http://example.test/a.txt;#"]
    assert values('Type="Attachments"', *texts, name="Attachments") == [False, True, True, True]


def test_the_offered_choices_settle_whether_semicolons_were_doubled():
    offered = "<CHOICES><CHOICE>a;</CHOICE><CHOICE>b</CHOICE></CHOICES>"
    got = values('Type="MultiChoice"', ";#a;;#b;#", ";#a;;;#b;#", inside=offered)
    assert got == [("a;", "b"), ("a;", "b")]


@pytest.mark.parametrize(
    "note", [f"North|{ONE};South|{TWO}", f"South|{TWO};North|{ONE}", f"Nord|{ONE};Süd|{TWO}"]
)
def test_terms_take_their_guids_from_the_hidden_note(note):
    schema = get_list(
        '<Field Name="Areas" Type="TaxonomyFieldTypeMulti"><Customization><ArrayOfProperty>'
        f"<Property><Name>TextField</Name><Value>{{{ONE}}}</Value></Property></ArrayOfProperty>"
        f'</Customization></Field><Field ID="{{{ONE}}}" Name="n" Type="Note"/>'
    )
    page = list_items({"Areas": "4;#North;#5;#South", "n": note})
    (row,) = sp.decode(page, schema=schema).tables[0].rows
    assert row.Areas == (Term("North", ONE, 4), Term("South", TWO, 5))


def test_a_formula_result_of_another_type_is_kept_and_reported():
    with pytest.warns(sp.SharePointWarning, match="not of its declared type"):
        got = values('Type="Calculated" ResultType="Number"', "float;#2", "string;#n/a")
    assert got == [2.0, FormulaError("n/a")]


@pytest.mark.parametrize(
    ("zone", "bias"),
    [
        ("America/Los_Angeles", 480),
        ("Europe/London", 0),
        ("Europe/Berlin", -60),
        ("Asia/Kolkata", -330),
        ("Australia/Lord_Howe", -630),
        ("Pacific/Auckland", -720),
    ],
)
@pytest.mark.parametrize("hour", [0, 15])
def test_a_date_is_the_day_that_the_site_shows(zone, bias, hour):
    days = [date(2024, 1, 1) + timedelta(days=number) for number in range(366)]
    local = (datetime(d.year, d.month, d.day, hour, tzinfo=ZoneInfo(zone)) for d in days)
    texts = [f"{moment.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}" for moment in local]
    assert values('Type="DateTime" Format="DateOnly"', *texts, bias=bias) == days


@pytest.mark.parametrize(
    ("bias", "text", "why"),
    [(None, "2024-07-14T22:00:00Z", "not known"), (0, "2024-07-15T23:20:00Z", "last hour")],
)
def test_a_day_that_cannot_be_certain_is_reported(bias, text, why):
    with pytest.warns(sp.SharePointWarning, match=why):
        assert values('Type="DateTime" Format="DateOnly"', text, bias=bias) == [date(2024, 7, 15)]


def test_a_calculated_date_labelled_utc_is_not_shifted():
    field = 'Type="Calculated" ResultType="DateTime" Format="DateOnly"'
    texts = ["datetime;#2024-03-04T00:00:00Z", "datetime;#2024-03-04T08:00:00Z"]
    assert values(field, *texts, bias=480) == [date(2024, 3, 4)] * 2


@pytest.mark.parametrize(
    ("field", "text"),
    [
        ('Type="Counter"', "7.0.2024-03-04T09:00:00Z"),
        ('Type="Integer"', "1_000"),
        ('Type="Integer"', "1.5"),
        ('Type="Integer"', "٣"),
        ('Type="Integer"', "1e999999999"),
        ('Type="Number"', "nan"),
        ('Type="Number"', "1,5"),
        ('Type="Number"', "1e999"),
        ('Type="Currency"', "1-2"),
        ('Type="Currency"', "9" * 5000),
        ('Type="Boolean"', "maybe"),
        ('Type="DateTime"', "04/03/2024"),
        ('Type="DateTime"', "0001-01-01T00:00:00+05:00"),
        ('Type="Guid"', f"{ONE},{TWO}"),
        ('Type="Lookup"', "Berlin"),
        ('Type="UserMulti"', "1;#Ann;#2"),
        ('Type="Calculated" ResultType="Number"', "float;#x"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_value_names_its_table_row_and_column(field, text):
    with pytest.raises(sp.DecodeError, match="table 'Tasks', row 301, column 'X'") as caught:
        values(field, *[None] * 300, text, None)
    assert (caught.value.table, caught.value.row, caught.value.column) == ("Tasks", 301, "X")
    assert len(str(caught.value)) < 400
