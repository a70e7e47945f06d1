"""Rows as pandas DataFrames, by way of Arrow. pandas is loaded by the first call."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any

from sharepoint_ds._errors import import_extra
from sharepoint_ds._model.arrow import to_arrow
from sharepoint_ds._model.column import Column, row_index
from sharepoint_ds._model.row import Row, make_rows, values_of

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa


def to_pandas(columns: Sequence[Column], pages: Iterable[Sequence[Row]]) -> "pd.DataFrame":
    """Return all rows as one frame with the types of `to_arrow`, each in its nullable dtype.

    An Object column keeps its Python values.
    """
    pandas = import_extra("pandas", "pandas")
    import_extra("pyarrow", "pandas")
    objects: dict[int, list[object]] = {
        position: [] for position, column in enumerate(columns) if column.python_type is object
    }
    typed = [column for column in columns if column.python_type is not object]
    table = to_arrow(typed, _set_aside(pages, typed, objects) if objects else pages)
    arrays = {
        name: _series(array) for name, array in zip(table.column_names, table.columns, strict=True)
    }
    frame: pd.DataFrame = pandas.DataFrame(arrays, index=pandas.RangeIndex(table.num_rows))
    for position, values in objects.items():
        frame.insert(position, columns[position].name, pandas.Series(values, dtype=object))
    return frame


def _set_aside(
    pages: Iterable[Sequence[Row]], typed: Sequence[Column], objects: dict[int, list[object]]
) -> Iterator[Sequence[Row]]:
    """Pass on the typed columns of each page, and move the values of the others to `objects`."""
    index = row_index(typed)
    for page in pages:
        for position, values in objects.items():
            values.extend(values_of(row)[position] for row in page)
        yield make_rows(index, (tuple(row[name] for name in index.names) for row in page))


def _series(array: "pa.ChunkedArray") -> Any:
    import pandas as pd
    import pyarrow as pa

    kind = array.type
    if pa.types.is_floating(kind):
        # From its parts, so that a NaN that was sent stays apart from an empty cell.
        empty = array.is_null().to_numpy()
        return pd.arrays.FloatingArray(array.fill_null(0).to_numpy(), empty, copy=True)
    if pa.types.is_timestamp(kind) or pa.types.is_duration(kind):
        return array.to_pandas()
    dtype: Any
    if pa.types.is_integer(kind):
        dtype = pd.api.types.pandas_dtype(str(kind).replace("u", "U").replace("i", "I"))
    elif pa.types.is_boolean(kind):
        dtype = pd.BooleanDtype()
    elif pa.types.is_string(kind):
        dtype = pd.StringDtype("pyarrow")
    else:
        dtype = pd.ArrowDtype(kind)
    return dtype.__from_arrow__(array)
