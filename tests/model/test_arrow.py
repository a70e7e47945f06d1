import dataclasses
import io
import json
import sys
import warnings
from datetime import UTC, date, datetime, time, timedelta, timezone
from decimal import Decimal
from pathlib import Path
from uuid import UUID

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given, settings

import sharepoint_ds as sp
from sharepoint_ds._model.arrow import fixed_batch, fixed_schema, to_arrow
from sharepoint_ds._model.plain import to_json
from tests.model.cells import ANY_TEXT, DATASET_CELLS, STRAYS, TEXT, list_cells, rows_of

FITTING = {**list_cells(TEXT), **DATASET_CELLS}
WILD = {**list_cells(ANY_TEXT), **DATASET_CELLS}


def one_column(column_type, *values, **facets):
    column = sp.Column("A", column_type, **facets)
    return to_arrow([column], [[sp.Row({"A": value}) for value in values]])


def as_arrow_gives(value):
    """What to_pylist() should give for a value."""
    if dataclasses.is_dataclass(value):
        return {name: as_arrow_gives(part) for name, part in dataclasses.asdict(value).items()}
    if isinstance(value, tuple):
        return [as_arrow_gives(each) for each in value]
    return str(value) if isinstance(value, UUID) else value


def assert_nothing_lost(table, rows):
    assert table.num_rows == len(rows)
    for got, row in zip(table.to_pylist(), rows, strict=True):
        exact = json.loads(got.pop("_exact", None) or "{}")
        assert list(got) == list(row)
        for name, value in row.items():
            if name in exact:
                assert exact[name] == json.loads(to_json(value))
            else:
                assert (
                    got[name] == as_arrow_gives(value) or value != value != got[name] != got[name]
                )
                assert isinstance(got[name], bool) == isinstance(value, bool)


@settings(max_examples=60)
@given(rows_of(FITTING))
def test_values_equal_the_rows(rows):
    rows += rows[:2]  # the same objects again, as the decoder shares them
    table = to_arrow(list(FITTING), [rows[:1], [], rows[1:]])
    table.validate(full=True)
    assert "_exact" not in table.column_names
    assert_nothing_lost(table, rows)


@given(rows_of(WILD, STRAYS))
def test_any_value_is_kept_and_every_move_is_announced(rows):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        table = to_arrow(list(WILD), [rows[:1], rows[1:]])
    assert_nothing_lost(table, rows)
    said = " ".join(str(each.message) for each in caught)
    for row in table.to_pylist():
        assert all(f"Column {name!r}" in said for name in json.loads(row.get("_exact") or "{}"))


@given(rows_of(WILD, STRAYS))
def test_parquet_written_page_by_page_is_exact(rows):
    columns, file = list(WILD), io.BytesIO()
    with pq.ParquetWriter(file, fixed_schema(columns)) as writer:
        for page in (rows[:2], rows[2:]):
            writer.write_batch(fixed_batch(columns, page, on_repair=lambda message: None))
    assert_nothing_lost(pq.read_table(file), rows)


@pytest.mark.parametrize(
    ("column_type", "expected"),
    [
        ("Counter", "int64"),
        ("Number", "double"),
        ("Currency", "decimal128(38, 18)"),
        ("DateTime", "timestamp[us, tz=UTC]"),
        ("Guid", "string"),
        ("Geolocation", "string"),
        ("MultiChoice", "list<item: string>"),
        ("LookupMulti", "list<item: struct<id: int64, value: string>>"),
        ("User", "struct<id: int64, name: string, login: string, email: string>"),
        ("URL", "struct<url: string, description: string>"),
        ("TaxonomyFieldType", "struct<label: string, guid: string, wss_id: int64>"),
        ("System.Byte", "uint8"),
        ("System.Byte[]", "binary"),
        ("System.Int16[]", "list<item: int16>"),
        ("System.UInt64", "uint64"),
        ("System.Numerics.BigInteger", "decimal128(38, 0)"),
        ("System.Data.SqlTypes.SqlInt32", "int32"),
        ("System.Data.SqlTypes.SqlMoney", "decimal128(38, 4)"),
        ("System.TimeSpan", "duration[us]"),
        ("System.Object", "struct<type: string, text: string>"),
        ("i1", "int8"),
        ("ui4", "uint32"),
        ("fixed.14.4", "decimal128(38, 4)"),
        ("date", "date32[day]"),
        ("time", "time64[us]"),
    ],
)
def test_types_need_no_values(column_type, expected):
    assert str(one_column(column_type).schema.field("A").type) == expected
    assert str(one_column(column_type, None).schema.field("A").type) == expected


@pytest.mark.filterwarnings("ignore::sharepoint_ds.SharePointWarning")
def test_every_table_that_real_dotnet_wrote():
    paths = sorted((Path(__file__).parents[1] / "codec" / "diffgram" / "golden").glob("*.xml"))
    tables = [table for path in paths for table in sp.decode(path).tables]
    assert len(tables) > 100
    for table in tables:
        # These two become text, which the tests below pin.
        exempt = {column.name for column in table.columns if column.python_type in (object, time)}
        rows = [{name: row[name] for name in row if name not in exempt} for row in table.rows]
        assert_nothing_lost(table.to_arrow().drop_columns(list(exempt)), rows)
        frame = table.to_pandas()
        assert len(frame) == len(rows)
        assert list(frame.columns)[: len(table.columns)] == [each.name for each in table.columns]
        assert repr(frame)


def test_a_field_knows_its_title_and_source_type():
    field = one_column("Currency", title="Coût").schema.field("A")
    assert field.metadata == {b"title": "Coût".encode(), b"type": b"Currency"}


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (["79228162514264337593543950335", "0.5"], pa.decimal128(38, 9)),
        (["0.0000000000000000000000000001"], pa.decimal128(38, 28)),
        (["79228162514264337593543950335", "1E-28"], pa.decimal256(76, 28)),
        (["1." + "0" * 60], pa.decimal128(38, 18)),
        (["1." + "0" * 90, "-0E-90"], pa.decimal128(38, 18)),
        ([str(2**128 + 1)], pa.decimal256(76, 0)),
        # pyarrow by itself turns these two into 0 at scale 18.
        (["3402823669.20938463463374607431768211456"], pa.decimal256(76, 29)),
        (["2.12609132836087692821731101351812117622E-19"], pa.decimal256(76, 57)),
    ],
)
def test_decimals_widen_to_keep_every_digit(texts, expected):
    values = [Decimal(text) for text in texts]
    column = one_column("System.Decimal", *values)["A"]
    assert (column.type, column.to_pylist()) == (expected, values)


def test_a_late_page_can_change_a_columns_type():
    columns = [sp.Column("Cost", Decimal), sp.Column("Seen", datetime)]
    rows = [
        sp.Row({"Cost": Decimal("1.5"), "Seen": None}),
        sp.Row({"Cost": Decimal("1E-28"), "Seen": datetime(2024, 3, 1)}),
    ]
    table = to_arrow(columns, [rows[:1], rows[1:]])
    assert table.schema.types == [pa.decimal128(38, 28), pa.timestamp("us")]
    assert table.to_pylist() == rows


def test_a_number_past_76_digits_is_kept_beside_the_others():
    with pytest.warns(sp.SharePointWarning, match="'A' holds int values that do not fit"):
        table = one_column("System.Numerics.BigInteger", 10**80, 10**40)
    assert table.to_pydict() == {"A": [None, 10**40], "_exact": [f'{{"A":{10**80}}}', None]}


def test_the_first_and_last_instants():
    values = [datetime.min.replace(tzinfo=UTC), datetime.max.replace(tzinfo=UTC)]
    assert one_column("DateTime", *values)["A"].to_pylist() == values


def test_year_one_east_of_greenwich_does_not_make_the_table_unreadable():
    with pytest.warns(sp.SharePointWarning):
        table = one_column("DateTime", datetime.min.replace(tzinfo=timezone(timedelta(hours=1))))
    assert table.to_pylist() == [{"A": None, "_exact": '{"A":"0001-01-01T00:00:00+01:00"}'}]


def test_no_zone_is_invented():
    naive, aware = datetime(2024, 3, 1, 12), datetime(2024, 3, 1, 12, tzinfo=UTC)
    assert one_column("System.DateTime", None, naive)["A"].type == pa.timestamp("us")
    with pytest.warns(sp.SharePointWarning, match="times with no zone"):
        table = one_column("System.DateTime", naive, aware)
    assert table.to_pydict() == {
        "A": [None, aware],
        "_exact": ['{"A":"2024-03-01T12:00:00"}', None],
    }


def test_times_of_day_with_a_zone_are_text():
    column = one_column("time", time(9, tzinfo=timezone(timedelta(hours=2))), time(10))["A"]
    assert column.to_pylist() == ["09:00:00+02:00", "10:00:00"]


def test_formula_errors_leave_the_column_numeric_and_keep_their_rows():
    values = [sp.FormulaError("512") if n in (0, 2500, 4999) else float(n) for n in range(5000)]
    with pytest.warns(sp.SharePointWarning, match="'A' holds formula errors") as caught:
        table = one_column("Calculated", *values, python_type=float)
    assert len(caught) == 1
    assert table["A"].to_pylist() == [v if isinstance(v, float) else None for v in values]
    exact = {row: text for row, text in enumerate(table["_exact"].to_pylist()) if text}
    assert exact == dict.fromkeys((0, 2500, 4999), '{"A":{"code":"512"}}')


def test_half_a_surrogate_pair_is_replaced_and_kept():
    with pytest.warns(sp.SharePointWarning, match=r"U\+FFFD"):
        table = one_column("LookupMulti", (sp.Lookup(1, "a\ud83d\0"),))
    assert table["A"].to_pylist() == [[{"id": 1, "value": "a\ufffd\0"}]]
    assert json.loads(table["_exact"][0].as_py()) == {"A": [{"id": 1, "value": "a\ud83d\0"}]}


def test_object_cells_carry_their_types():
    cells = one_column("System.Object", 1, "1", True, None, date(2024, 1, 2))["A"].to_pylist()
    assert [cell and (cell["type"], cell["text"]) for cell in cells] == [
        ("int", "1"),
        ("str", "1"),
        ("bool", "true"),
        None,
        ("date", "2024-01-02"),
    ]


def test_a_column_named_exact_keeps_its_name():
    assert fixed_schema([sp.Column("_exact")]).names == ["_exact", "_exact_"]


def test_rows_without_columns_are_counted():
    assert to_arrow([], [[sp.Row(), sp.Row()]]).num_rows == 2


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    monkeypatch.delitem(sys.modules, "sharepoint_ds._model.arrays", raising=False)
    with pytest.raises(sp.MissingExtraError, match=r"\[arrow\]"):
        one_column("Text")
