"""Rows as Arrow tables. pyarrow is loaded by the first call."""

from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate, chain
from typing import TYPE_CHECKING, Any

from sharepoint_ds._errors import import_extra, warn
from sharepoint_ds._model.block import by_column
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.exact import exact_name, misfit_message, replace_characters
from sharepoint_ds._model.plain import escape_surrogates, to_json
from sharepoint_ds._model.row import Row

if TYPE_CHECKING:
    import pyarrow as pa

    from sharepoint_ds._model.arrays import Kind

# Few enough rows for their values to stay in the processor's cache while each column is read.
_BATCH_ROWS = 2048


def arrow_schema(columns: Sequence[Column]) -> "pa.Schema":
    """Return the usual type of each column. A field's metadata has its title and source type."""
    from sharepoint_ds._model.arrays import kind_of, pa

    return pa.schema([_field(column, kind_of(column).type) for column in columns])


def fixed_schema(columns: Sequence[Column]) -> "pa.Schema":
    """Return a schema that holds any rows of these columns: the usual types, and `_exact`."""
    return arrow_schema(columns).append(_exact_field(columns))


def fixed_batch(
    columns: Sequence[Column], rows: Sequence[Row], *, on_repair: Callable[[str], object] = warn
) -> "pa.RecordBatch":
    """Return one page as a batch of `fixed_schema(columns)`.

    Args:
        columns: The rows' columns, in order.
        rows: The page.
        on_repair: Takes a message for each column that had cells moved to `_exact`.
    """
    from sharepoint_ds._model.arrays import kind_of, pa

    builder = _Builder(columns)
    arrays = [
        builder.array(column, kind_of(column), values, 0)
        for column, values in zip(columns, by_column(rows, len(columns)), strict=True)
    ]
    builder.report(on_repair)
    return pa.record_batch([*arrays, builder.exact(len(rows))], schema=fixed_schema(columns))


def to_arrow(columns: Sequence[Column], pages: Iterable[Sequence[Row]]) -> "pa.Table":
    """Return all rows as one table, converting a page at a time.

    Decimals are widened and zones left off where the values need it. If some cell still does not
    fit its column, the table gains an `_exact` column, and a warning says so.
    """
    from sharepoint_ds._model.arrays import MISFITS, kind_of, pa

    kinds = [kind_of(column) for column in columns]
    # For each column and batch, an array of its usual kind, or the values if they do not fit that.
    gathered: list[list[Any]] = [[] for _ in columns]
    count = 0
    for page in pages:
        for start in range(0, len(page), _BATCH_ROWS):
            batch = by_column(page[start : start + _BATCH_ROWS], len(columns))
            for kind, values, parts in zip(kinds, batch, gathered, strict=True):
                try:
                    parts.append(kind.build(values))
                except MISFITS:
                    parts.append(values)
        count += len(page)

    builder = _Builder(columns)
    table = pa.table([pa.nulls(count)], names=["rows"]).select([])
    for column, parts in zip(columns, gathered, strict=True):
        array = builder.join(column, parts)
        table = table.append_column(_field(column, array.type), array)
    if builder.misfits:
        table = table.append_column(_exact_field(columns), builder.exact(count))
    builder.report(warn)
    return table


def _field(column: Column, arrow_type: "pa.DataType") -> "pa.Field":
    # Always nullable: a required column of a list or a DataSet can still have empty cells.
    metadata = {"title": escape_surrogates(column.title), "type": escape_surrogates(column.type)}
    field = import_extra("pyarrow", "arrow").field
    return field(escape_surrogates(column.name), arrow_type, metadata=metadata)


def _exact_field(columns: Sequence[Column]) -> "pa.Field":
    from sharepoint_ds._model.arrays import pa

    return pa.field(exact_name(columns), pa.string())


class _Builder:
    """Makes the arrays of one table, and sets aside the cells that do not fit them."""

    def __init__(self, columns: Sequence[Column]) -> None:
        self.misfits: dict[int, dict[str, object]] = {}
        self._exact_name = exact_name(columns)
        self._messages: dict[str, None] = {}

    def join(self, column: Column, parts: list[Any]) -> "pa.ChunkedArray":
        """Return a whole column from its parts: arrays of its usual kind, and lists of values."""
        from sharepoint_ds._model.arrays import depends_on_values, kind_of, pa

        kind = kind_of(column)
        if depends_on_values(column) and any(isinstance(part, list) for part in parts):
            parts = [part if isinstance(part, list) else part.to_pylist() for part in parts]
            kind = kind_of(column, list(chain.from_iterable(parts)))
        arrays = [
            self.array(column, kind, part, first) if isinstance(part, list) else part
            for part, first in zip(parts, accumulate(map(len, parts), initial=0), strict=False)
        ]
        return pa.chunked_array(arrays, kind.type)

    def array(self, column: Column, kind: "Kind", values: Sequence[Any], first: int) -> "pa.Array":
        """Return the array for a column's values, which start at row `first` of the table."""
        from sharepoint_ds._model.arrays import MISFITS, pa

        try:
            return kind.build(values)
        except MISFITS:
            if len(values) == 1:
                return self._nearest(column, kind, values[0], first)
        # Halving finds a few misfits among many values in few steps.
        half = len(values) // 2
        head = self.array(column, kind, values[:half], first)
        return pa.concat_arrays([head, self.array(column, kind, values[half:], first + half)])

    def _nearest(self, column: Column, kind: "Kind", value: object, row: int) -> "pa.Array":
        from sharepoint_ds._model.arrays import MISFITS

        nearest = replace_characters(value)
        try:
            array = kind.build([nearest])
        except MISFITS:
            nearest, array = None, kind.build([None])
        self.misfits.setdefault(row, {})[column.name] = value
        self._messages[misfit_message(column.name, value, nearest, self._exact_name)] = None
        return array

    def exact(self, count: int) -> "pa.Array":
        from sharepoint_ds._model.arrays import pa

        cells = map(self.misfits.get, range(count))
        return pa.array([cell and to_json(cell) for cell in cells], pa.string())

    def report(self, say: Callable[[str], object]) -> None:
        for message in self._messages:
            say(message)
