"""Reading ADO recordsets."""

import math
from datetime import UTC, date, datetime, time
from decimal import Decimal
from uuid import UUID

import pytest

import sharepoint_ds as sp
from tests.codec.rowset.documents import NAMESPACES, recordset

GUID = UUID("11111111-2222-4333-8444-555555555555")


def table_of(declarations, data, **options):
    return sp.decode(recordset(declarations, data), **options).tables[0]


@pytest.mark.parametrize(
    ("facets", "text", "value"),
    [
        ('dt:type="bin.hex"', "00fF", b"\0\xff"),
        ('dt:type="bin.hex"', "", b""),
        ('dt:type="bin.base64"', "AQI=", b"\1\2"),
        ('dt:type="boolean"', "True", True),
        ('dt:type="boolean"', "0", False),
        ('dt:type="date"', "2008-02-13", date(2008, 2, 13)),
        ('dt:type="time"', "18:49:00", time(18, 49)),
        ('dt:type="datetime"', "2008-02-13T18:49:00Z", datetime(2008, 2, 13, 18, 49, tzinfo=UTC)),
        (
            'dt:type="dateTime" rs:dbtype="timestamp"',
            "2008-02-13T18:49:00.123456789",
            datetime(2008, 2, 13, 18, 49, 0, 123456, tzinfo=UTC),
        ),
        ('dt:type="enumeration" dt:values="red blue"', "blue", "blue"),
        ('dt:type="float"', "-INF", -math.inf),
        ('dt:type="r4"', "1.25", 1.25),
        ('dt:type="number"', "1E+3", 1000.0),
        ('dt:type="number" rs:dbtype="currency"', "895.556", Decimal("895.556")),
        ('dt:type="number" rs:dbtype="numeric"', "." + "1" * 38, Decimal("0." + "1" * 38)),
        ('dt:type="i1"', "-128", -128),
        ('dt:type="i2"', "32767", 32767),
        ('dt:type="i4"', "-7", -7),
        ('dt:type="int"', "7", 7),
        ('dt:type="i8"', str(2**63 - 1), 2**63 - 1),
        ('dt:type="Ui1"', "255", 255),
        ('dt:type="ui1"', "65535", 65535),
        ('dt:type="ui4"', str(2**32 - 1), 2**32 - 1),
        ('dt:type="ui8"', str(2**64 - 1), 2**64 - 1),
        ('dt:type="uuid"', f"{{{GUID}}}", GUID),
        ('dt:type="string"', "", ""),
        ('dt:type="string"', "a=\t'b'\r\n\x00", "a=\t'b'\r\n\x00"),
        ('dt:type="Boolean"', "an unknown type", "an unknown type"),
        ("", "007", "007"),
    ],
)
@pytest.mark.parametrize("spelling", [" {}/>", "><s:datatype {}/></s:AttributeType>"])
def test_each_type_in_both_spellings(spelling, facets, text, value):
    declaration = '<s:AttributeType name="x"' + spelling.format(facets)
    got, absent = (row.x for row in table_of(declaration, f'<z:row x="{text}"/><z:row/>').rows)
    assert (got, type(got), absent) == (value, type(value), None)


@pytest.mark.parametrize(
    ("facets", "text"),
    [
        ('dt:type="Ui1"', "256"),
        ('dt:type="ui4"', "-1"),
        ('dt:type="i4"', ""),
        ('dt:type="boolean"', "2"),
        ('dt:type="bin.hex"', "abc"),
        ('dt:type="date"', "13/02/2008"),
        ('dt:type="enumeration" dt:values="red blue"', "green"),
    ],
)
def test_a_bad_value_names_its_place(facets, text):
    with pytest.raises(sp.DecodeError, match="row 2, column 'Unit Price'"):
        table_of(
            f'<s:AttributeType name="c0" rs:name="Unit Price" {facets}/>',
            f'<z:row/><z:row c0="{text}"/>',
        )


def test_aliases_and_numbers_name_and_order_the_columns():
    table = table_of(
        '<s:AttributeType name="c2" rs:name="Id" rs:number="6"/>'
        '<s:AttributeType name="c1" rs:name="Unit Price" rs:number="2"/>'
        '<s:AttributeType name="Id" rs:number="1" rs:keycolumn="true"/>',
        '<z:row Id="a" c1="b" c2="c" Undeclared="d"/>',
    )
    assert list(table.rows[0].items()) == [
        ("Id", "a"),
        ("Unit Price", "b"),
        ("c2", "c"),
        ("Undeclared", "d"),
    ]
    assert table.primary_key == ("Id",)


def test_a_default_stands_for_an_absent_value_and_a_reference_overrides_it():
    document = (
        f'<xml {NAMESPACES}><s:Schema id="RowsetSchema">'
        '<s:AttributeType name="n" dt:type="i4" default="1"/><s:AttributeType name="unused"/>'
        '<s:ElementType name="row"><s:attribute type="n" default="2"/></s:ElementType></s:Schema>'
        '<rs:data><z:row n="3"/><z:row/><z:row rs:forcenull="n"/></rs:data></xml>'
    )
    assert sp.decode(document).tables[0].rows == ({"n": 3}, {"n": 2}, {"n": None})


def test_required_and_lengths_are_for_validate():
    dataset = sp.decode(
        recordset(
            '<s:AttributeType name="a" required="yes" dt:minLength="2" dt:maxLength="3"/>'
            '<s:AttributeType name="b" rs:nullable="true" rs:maybenull="false"/>',
            '<z:row a="ok"/><z:row/><z:row a="long"/><z:row a="s"/>',
        )
    )
    assert [violation.row for violation in dataset.validate()] == [2, 3, 4]


def test_vendor_extensions_are_passed_over_and_other_strangers_reported():
    vendor = 'xmlns:v="urn:vendor"'
    declarations = (
        f'<s:description>Hi</s:description><s:AttributeType {vendor} name="a" v:type="i4"/>'
    )
    data = f'<v:note {vendor}/><z:row {vendor} a="1" v:a="2"><v:note/></z:row>'
    assert table_of(declarations, data).rows == ({"a": "1"},)
    with pytest.warns(sp.SharePointWarning, match="stray"):
        assert table_of(declarations, f"{data}<stray/>").rows == ({"a": "1"},)


def test_a_schema_with_no_rows_keeps_its_columns():
    table = table_of('<s:AttributeType name="a" dt:type="i2"/>', "")
    assert ([(c.name, c.type) for c in table.columns], table.rows) == ([("a", "i2")], ())


SHIPPERS = '<s:AttributeType name="Id" dt:type="int"/><s:AttributeType name="Phone"/>'


def test_pending_changes():
    table = table_of(
        SHIPPERS,
        '<z:row Id="1"/>'
        '<rs:update><rs:original><z:row Id="2" Phone="a"/></rs:original><z:row Phone="b"/>'
        '</rs:update><rs:update><rs:original><z:row Id="3" Phone="c"/></rs:original>'
        '<z:row rs:forcenull="Phone"/></rs:update>'
        '<rs:insert><z:row Id="4"/><z:row Id="5"/></rs:insert>'
        '<rs:delete><z:row Id="6" Phone="d"/></rs:delete>',
    )
    assert [row.Id for row in table.rows] == [1, 2, 3, 4, 5]
    assert table.changes == (
        sp.RowChange("modified", {"Id": 2, "Phone": "b"}, {"Id": 2, "Phone": "a"}),
        sp.RowChange("modified", {"Id": 3, "Phone": None}, {"Id": 3, "Phone": "c"}),
        sp.RowChange("added", {"Id": 4, "Phone": None}),
        sp.RowChange("added", {"Id": 5, "Phone": None}),
        sp.RowChange("deleted", None, {"Id": 6, "Phone": "d"}),
    )


def test_an_update_without_its_original_is_an_error():
    with pytest.raises(sp.DecodeError, match="one original row"):
        table_of(SHIPPERS, '<rs:update><z:row Phone="b"/></rs:update>')


def stores(relation, rows):
    return sp.decode(
        recordset(
            f'<s:AttributeType name="City" rs:number="2"/><s:ElementType name="Sales" {relation}>'
            '<s:AttributeType name="Town" rs:number="1"/>'
            '<s:AttributeType name="Qty" rs:number="2" dt:type="i2"/></s:ElementType>',
            rows,
        )
    )


def quantities(dataset):
    return [[s.Qty for s in dataset.children(row, "Sales")] for row in dataset.tables[0].rows]


BY_CITY = 'rs:relation="020000000100000000000000"'


def test_nested_rows_are_linked_by_the_declared_key_and_repeats_count_once():
    dataset = stores(
        BY_CITY,
        '<z:row City="a"><Sales Town="a" Qty="1"/><Sales Town="a" Qty="1"/></z:row>'
        '<z:row City="b"/><z:row City="a"><Sales rs:duplicate="true" Town="a" Qty="1"/>'
        '<Sales rs:duplicate="true" Town="a" Qty="1"/></z:row>',
    )
    assert quantities(dataset) == [[1, 1], [], [1, 1]]
    assert dataset.tables["Sales"].rows == ({"Town": "a", "Qty": 1},) * 2
    assert sp.decode(sp.encode(dataset, format="rowset")) == dataset


@pytest.mark.parametrize("relation", ["", 'rs:relation="zz"', BY_CITY])
def test_where_no_key_says_what_the_nesting_does_one_is_generated(relation):
    dataset = stores(
        relation,
        '<z:row City="a"><Sales Town="a" Qty="1"/></z:row>'
        '<z:row City="a"><Sales Town="a" Qty="2"/></z:row>',
    )
    assert quantities(dataset) == [[1], [2]]
    assert dataset.relations[0].child_columns == ("row_Id",)
    assert sp.decode(sp.encode(dataset, format="rowset")) == dataset
