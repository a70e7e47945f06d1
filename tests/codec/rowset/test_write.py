"""Writing ADO recordsets."""

from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

import sharepoint_ds as sp
from sharepoint_ds import Column, DataSet, Table

VALUES = [
    ({"type": "string"}, st.text(st.characters() | st.sampled_from("\0\r\n\t\"'<&="))),
    ({"type": "string", "default": "none"}, st.text(max_size=2)),
    ({"type": "enumeration", "choices": ["a", "b"]}, st.sampled_from("ab")),
    ({"type": "boolean"}, st.booleans()),
    ({"type": "i1"}, st.integers(-128, 127)),
    ({"type": "ui8"}, st.integers(0, 2**64 - 1)),
    ({"type": "float"}, st.floats()),
    (
        {"type": "number", "db_type": "numeric", "python_type": Decimal},
        st.decimals(-(10**30), 10**30, places=8),
    ),
    ({"type": "dateTime"}, st.datetimes(timezones=st.just(UTC))),
    ({"type": "date"}, st.dates()),
    ({"type": "time"}, st.times()),
    ({"type": "uuid"}, st.uuids()),
    ({"type": "bin.hex"}, st.binary()),
    ({"type": "bin.base64"}, st.binary()),
]
names = st.text(min_size=1, max_size=5) | st.sampled_from(["c0", "c1", "ows_ID", "xmlns", "row"])


@st.composite
def datasets(draw):
    kinds = draw(st.dictionaries(names, st.sampled_from(VALUES), min_size=1, max_size=5))
    row = st.fixed_dictionaries({name: st.none() | cells for name, (_, cells) in kinds.items()})
    record = st.one_of(
        row,
        st.builds(sp.RowChange, st.just("added"), row),
        st.builds(sp.RowChange, st.just("modified"), row, row),
        st.builds(sp.RowChange, st.just("deleted"), st.none(), row),
    )
    columns = [Column(name, **facets) for name, (facets, _) in kinds.items()]
    return DataSet(draw(names), [Table(draw(names), columns, draw(st.lists(record, max_size=4)))])


@given(datasets())
def test_what_is_written_reads_back_equal(dataset):
    assert sp.decode(sp.encode(dataset, format="rowset")) == dataset


def written(*tables, **options):
    return sp.encode(DataSet("Shop", tables, **options), format="rowset")


def test_dotnet_columns_become_ado_columns():
    berlin = timezone(timedelta(hours=1))
    columns = [
        Column("Id", "System.Int32"),
        Column("Unit Price", Decimal),
        Column("At", datetime),
        Column("Note", default="for new rows"),
    ]
    row = [7, Decimal("1.10"), datetime(2024, 3, 4, 15, 30, tzinfo=berlin), None]
    xml = written(Table("Orders", columns, [row], primary_key="Id"))
    wire = etree.fromstring(xml).find(".//{#RowsetSchema}row")
    assert dict(wire.attrib) == {"Id": "7", "c1": "1.10", "At": "2024-03-04T14:30:00"}
    table = sp.decode(xml).tables["Orders"]
    assert [column.type for column in table.columns] == ["int", "number", "dateTime", "string"]
    assert (list(table.rows[0].values()), table.primary_key) == (row, ("Id",))


def one(column, value=None, **options):
    return Table("T", [column], [[value]], **options)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ([], r"the tables \[\]"),
        ([one(Column("a")), Table("U", [Column("a")])], r"the tables \['T', 'U'\]"),
        ([Table("T", [])], "no columns"),
        ([one(Column("a", timedelta))], "column 'a'.*System.TimeSpan"),
        ([one(Column("a", "System.String[]"))], "column 'a'.*several values"),
        ([one(Column("a", "Lookup"))], "column 'a'.*Lookup"),
        ([one(Column("a", extended={"x": "y"}))], "column 'a'.*extended properties"),
        ([one(Column("a"), extended={"x": "y"})], "extended properties"),
        ([one(Column("a", unique=True))], "the constraint 'Constraint1'"),
        ([Table("T", [Column("a")], [sp.RowChange("added", {}, error="no")])], "row errors"),
        ([one(Column("a", "i1"), 128)], "row 1, column 'a'.*range of i1"),
        ([one(Column("a", "i4"), True)], "row 1, column 'a'.*True is not"),
        ([one(Column("a", "string"), 1)], "row 1, column 'a'.*1 is not a str"),
        ([one(Column("a", "date"), datetime(2024, 3, 4, 12))], "row 1, column 'a'"),
        ([one(Column("a", "dateTime"), date(2024, 3, 4))], "row 1, column 'a'"),
    ],
)
def test_what_a_rowset_cannot_hold_is_refused_by_name(tables, message):
    with pytest.raises(sp.EncodeError, match=message):
        written(*tables)


def test_a_nested_row_with_no_parent_is_refused():
    tables = [Table("P", [Column("k")], [["a"]]), Table("C", [Column("k")], [["a"], ["b"]])]
    with pytest.raises(sp.EncodeError, match=r"table 'C', row 2.*no parent"):
        written(*tables, relations=[sp.Relation("C", "P", "k", "C", "k", nested=True)])


def test_an_unknown_format_is_refused():
    with pytest.raises(ValueError, match='"diffgram" or "rowset"'):
        sp.encode(DataSet(), format="csv")


def test_the_keys_of_a_nested_relation_go_with_the_nesting():
    parents = Table("P", [Column("k", unique=True)], [["a"], ["b"]])
    children = Table("C", [Column("k")], [["b"]], constraints=[sp.ForeignKey("F", "k", "P", "k")])
    relation = sp.Relation("C", "P", "k", "C", "k", nested=True)
    dataset = sp.decode(written(parents, children, relations=[relation]))
    assert dataset.relations == [relation]
    assert [len(dataset.children(row, "C")) for row in dataset.tables["P"].rows] == [0, 1]


def test_an_update_fills_a_null_where_the_column_has_a_default():
    columns = [sp.Column(name, "i4", default=7) for name in "AB"]
    table = sp.Table("row", columns, [(None, None)])
    table.update(table.rows[0], {"A": 5})
    xml = sp.encode(sp.DataSet("D", [table]), format="rowset")
    for data in (xml, xml.replace(b' rs:forcenull="B"', b"")):
        (change,) = sp.decode(data).tables[0].changes
        assert change.original == {"A": None, "B": None}
        assert change.current == {"A": 5, "B": None}
    columns.append(sp.Column("C", "i4"))
    table = sp.Table("row", columns, [(None, None, 1)])
    table.update(table.rows[0], {"A": 5, "B": 6})
    xml = sp.encode(sp.DataSet("D", [table]), format="rowset")
    assert sp.decode(xml).tables[0].rows[0] == {"A": 5, "B": 6, "C": 1}
