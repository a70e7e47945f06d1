from datetime import UTC, date, datetime, time
from decimal import Decimal

import pytest
from hypothesis import given

import sharepoint_ds as sp
from tests.codec.diffgram.strategies import datasets


def single(column, *values):
    return sp.DataSet("D", [sp.Table("T", [column], [(value,) for value in values])])


@pytest.mark.slow
@given(datasets())
def test_any_dataset_comes_back_equal(dataset):
    assert sp.decode(sp.encode(dataset)) == dataset


def test_edits_travel_as_changes():
    table = sp.Table("T", [sp.Column("V", int)], [(1,), (2,), (3,)], primary_key="V")
    table.delete(table.find(1))
    table.set_error(table.update(table.find(2), {"V": 20}), "too high", column="V")
    table.add({"V": 4})
    assert sp.decode(sp.encode(sp.DataSet("D", [table]))).tables["T"].changes == (
        sp.RowChange("deleted", original={"V": 1}),
        sp.RowChange("modified", {"V": 20}, {"V": 2}, column_errors={"V": "too high"}),
        sp.RowChange("added", {"V": 4}),
    )


@pytest.mark.parametrize(
    ("column", "value", "written_type", "read"),
    [
        (sp.Column("V", "Currency"), Decimal("1.50"), "System.Decimal", Decimal("1.50")),
        (sp.Column("V", "MultiChoice"), ("a", "b"), "System.String[]", ("a", "b")),
        (sp.Column("V", "i4"), 1, "System.Int64", 1),
        (sp.Column("V", "bin.hex"), b"\0", "System.Byte[]", b"\0"),
        (sp.Column("V", "date"), date(2020, 1, 2), "System.DateTime", datetime(2020, 1, 2)),
        (sp.Column("V", "time"), time(3, 4), "System.DateTime", time(3, 4)),
        (sp.Column("V", float), 1, "System.Double", 1.0),
    ],
)
def test_a_column_of_a_list_or_a_rowset_gets_the_nearest_type(column, value, written_type, read):
    (table,) = sp.decode(sp.encode(single(column, value))).tables
    assert (table.columns[0].type, repr(table.rows[0].V)) == (written_type, repr(read))


@pytest.mark.parametrize(
    ("kind", "value", "message"),
    [
        ("System.Int32", "1", "takes int values, not the str '1'"),
        ("System.Int32", True, "not the bool"),
        ("System.Int32", 2**31, "cannot hold '2147483648'"),
        ("System.Double", 10**400, "cannot hold"),
        ("System.Decimal", 0.1, "not the float"),
        ("System.Decimal", Decimal("NaN"), "finite"),
        ("System.Char", "ab", "cannot hold"),
        ("System.DateTimeOffset", datetime(2020, 1, 1), "needs an offset"),
        ("System.Data.SqlTypes.SqlDateTime", datetime(2020, 1, 1, tzinfo=UTC), "cannot hold"),
        ("System.Data.SqlTypes.SqlXml", "</V><V>", "not a fragment of XML"),
        ("System.String[]", "ab", "not a tuple"),
        ("System.Uri[]", ("a",), "cannot read a System.Uri in an array"),
        ("System.Object", sp.Lookup(1, "a"), "Object column"),
    ],
)
def test_a_value_that_does_not_fit_is_named(kind, value, message):
    with pytest.raises(sp.EncodeError, match=message) as caught:
        sp.encode(single(sp.Column("V", kind), None, value))
    assert (caught.value.table, caught.value.row, caught.value.column) == ("T", 2, "V")


def linked(child_column, *, constraints=(), **relation):
    parent = sp.Table("P", [sp.Column("Id", int), sp.Column("C")])
    child = sp.Table("C", [child_column], constraints=constraints)
    link = sp.Relation("R", "P", "Id", "C", "V", **relation)
    return sp.DataSet("D", [parent, child], relations=[link])


@pytest.mark.parametrize(
    ("dataset", "message"),
    [
        (single(sp.Column("V", "User")), "column 'V': A DiffGram has no type for User"),
        (single(sp.Column("V", "System.Version")), "not specified"),
        (single(sp.Column("V", mapping="element")), "Its mapping is 'element'"),
        (single(sp.Column("V", object, mapping="Hidden")), 'needs mapping="Element"'),
        (single(sp.Column("V", int, default="1")), "default value"),
        (single(sp.Column("V", namespace="a\nb")), "control characters or stray spaces"),
        (single(sp.Column("V", namespace="http://www.w3.org/2000/xmlns/")), "XML reserves"),
        (linked(sp.Column("V", str)), ".NET needs one type"),
        (linked(sp.Column("V", int), nested=True), "a column has the child table's name"),
        (
            linked(sp.Column("V", int), constraints=[sp.ForeignKey("F", "V", "P", "Id")]),
            "needs a primary key or a UniqueConstraint",
        ),
        (
            sp.DataSet(
                "D", [sp.Table("T", [sp.Column("A"), sp.Column("B", mapping="SimpleContent")])]
            ),
            "Beside a SimpleContent column",
        ),
    ],
)
def test_what_a_diffgram_cannot_hold_is_refused_by_name(dataset, message):
    with pytest.raises(sp.EncodeError, match=message):
        sp.encode(dataset)


@pytest.mark.parametrize("first_parent", [None, 1999], ids=["chain", "circle"])
def test_a_long_line_of_nested_rows_stays_within_the_default_depth(first_parent):
    rows = [(n, n - 1 if n else first_parent) for n in range(2000)]
    table = sp.Table("Node", [sp.Column("Id", int), sp.Column("Up", int)], rows)
    tree = sp.Relation("Tree", "Node", "Id", "Node", "Up", nested=True)
    dataset = sp.DataSet("D", [table], relations=[tree])
    assert sp.decode(sp.encode(dataset)) == dataset


@pytest.mark.parametrize(
    "column",
    [
        sp.Column("V", int, multi=True),
        sp.Column("V", int, expression="1+1"),
        sp.Column("V", namespace=""),
        sp.Column("V", namespace="My Größe"),
    ],
    ids=repr,
)
def test_a_column_as_a_user_would_declare_it_comes_back_equal(column):
    value = (1, 2) if column.multi else column.python_type(2)
    dataset = sp.DataSet("D", [sp.Table("T", [column], [(value,)])])
    assert sp.decode(sp.encode(dataset)) == dataset


def test_the_largest_number_of_a_rowset_fits():
    dataset = sp.DataSet("D", [sp.Table("T", [sp.Column("V", "ui8")], [(2**64 - 1,)])])
    assert sp.decode(sp.encode(dataset)).tables[0].rows[0].V == 2**64 - 1


def test_a_lone_datatable_has_no_other_tables():
    dataset = sp.DataSet("D", [sp.Table("A", []), sp.Table("B", [])], main_table="A")
    with pytest.raises(sp.EncodeError, match="drops the others"):
        sp.encode(dataset)


@pytest.mark.parametrize("format", ["diffgram", "rowset"])
def test_tables_nested_past_the_stack_are_refused(format):
    tables = [sp.Table(f"T{n}", [sp.Column("K")]) for n in range(1200)]
    links = [sp.Relation(f"R{n}", f"T{n}", "K", f"T{n + 1}", "K", nested=True) for n in range(1199)]
    with pytest.raises(sp.EncodeError, match="too deeply"):
        sp.encode(sp.DataSet("D", tables, relations=links), format=format)
