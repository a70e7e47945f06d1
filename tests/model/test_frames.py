import math
import sys
from datetime import UTC, date, datetime
from decimal import Decimal

import pandas as pd
import pyarrow as pa
import pytest
from hypothesis import given, settings

import sharepoint_ds as sp
from sharepoint_ds._model.arrow import to_arrow
from sharepoint_ds._model.frames import to_pandas
from tests.model.cells import DATASET_CELLS, TEXT, list_cells, rows_of

CELLS = {**list_cells(TEXT), **DATASET_CELLS}


def frame(column_type, *values, **facets):
    column = sp.Column("A", column_type, **facets)
    return to_pandas([column], [[sp.Row({"A": value}) for value in values]])


@settings(max_examples=40)
@given(rows_of(CELLS))
def test_a_frame_holds_what_the_arrow_table_holds(rows):
    table, result = to_arrow(list(CELLS), [rows]), to_pandas(list(CELLS), [rows[:1], rows[1:]])
    assert list(result.columns) == table.column_names
    for name in table.column_names:
        back = pa.array(result[name]).cast(table[name].type)
        assert repr(back.to_pylist()) == repr(table[name].to_pylist())


@pytest.mark.parametrize(
    ("column_type", "dtype"),
    [
        ("Counter", "Int64"),
        ("System.Int16", "Int16"),
        ("System.UInt64", "UInt64"),
        ("Number", "Float64"),
        ("Boolean", "boolean"),
        ("Text", "string"),
        ("Currency", "decimal128(38, 18)[pyarrow]"),
        ("DateTime", "datetime64[us, UTC]"),
        ("date", "date32[day][pyarrow]"),
        ("System.TimeSpan", "timedelta64[us]"),
        ("MultiChoice", "list<item: string>[pyarrow]"),
        ("Lookup", "struct<id: int64, value: string>[pyarrow]"),
        ("System.Object", "object"),
    ],
)
def test_dtypes_need_no_values(column_type, dtype):
    assert str(frame(column_type).A.dtype) == dtype
    assert str(frame(column_type, None).A.dtype) == dtype
    assert frame(column_type, None).A.isna().all()


def test_large_integers_beside_an_empty_cell_are_not_rounded():
    assert frame("System.UInt64", 2**64 - 1, None).A[0] == 2**64 - 1


def test_nan_is_not_an_empty_cell():
    numbers = frame("Number", math.nan, None).A
    assert math.isnan(numbers[0])
    assert numbers[1] is pd.NA


def test_years_1_and_9999():
    values = [datetime.min.replace(tzinfo=UTC), datetime.max.replace(tzinfo=UTC)]
    result = frame("DateTime", *values)
    assert [each.to_pydatetime() for each in result.A] == values
    assert "9999-12-31" in repr(result)


def test_the_columns_can_be_computed_with():
    assert frame("Currency", Decimal("0.1"), Decimal("0.2"), None).A.sum() == Decimal("0.3")
    assert frame("User", sp.User(7, "Ada"), None).A.struct.field("name")[0] == "Ada"
    assert list(frame("MultiChoice", ("a", "b"), ("c",)).A.explode()) == ["a", "b", "c"]
    assert frame("date", date(2024, 2, 29)).A.dt.month[0] == 2


def test_a_frame_can_be_edited():
    for column_type, value in [("Number", 1.5), ("Integer", 1), ("DateTime", datetime.now(UTC))]:
        result = frame(column_type, value)
        result.loc[0, "A"] = None
        assert result.A.isna().all()


def test_an_object_column_keeps_its_values():
    values = [1, "1", None, Decimal("1.0"), (1, 2), "\ud83d"]
    result = frame("System.Object", *values)
    assert list(result.columns) == ["A"]
    assert [(type(v), v) for v in result.A] == [(type(v), v) for v in values]


def test_formula_errors_are_kept_beside_a_numeric_column():
    with pytest.warns(sp.SharePointWarning, match="formula errors"):
        result = frame("Calculated", 2.0, sp.FormulaError("512"), python_type=float)
    assert result.A.sum() == 2
    assert result["_exact"][1] == '{"A":{"code":"512"}}'


@pytest.mark.parametrize("module", ["pandas", "pyarrow"])
def test_a_missing_extra_is_named(monkeypatch, module):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(sp.MissingExtraError, match=r"\[pandas\]"):
        frame("Text")
