"""The three forms of `items.*`: how a range of rows is written, and how ranges become one file."""

import shutil
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, BinaryIO

from sharepoint_ds._errors import import_extra, suggest
from sharepoint_ds._model.arrow import fixed_batch, fixed_schema
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.plain import CSV_BOM, csv_header, csv_lines, json_lines
from sharepoint_ds._model.row import Row

Pages = Iterable[Sequence[Row]]

# Row groups are made about this large in memory: few enough for the footer, which is held until
# the end, to stay small, and small enough for memory not to depend on the list's size.
_ROW_GROUP_BYTES = 4 * 1024 * 1024


class Format(ABC):
    """Each method holds about one page in memory."""

    @abstractmethod
    def write(self, file: BinaryIO, columns: Sequence[Column], pages: Pages) -> None:
        """Write one range."""

    def join(self, file: BinaryIO, columns: Sequence[Column], parts: Iterable[Path]) -> None:
        """Write the whole list from its ranges."""
        for part in parts:
            with part.open("rb") as source:
                shutil.copyfileobj(source, file)


class _JsonLines(Format):
    def write(self, file: BinaryIO, columns: Sequence[Column], pages: Pages) -> None:
        for page in pages:
            file.write(json_lines(page).encode())


class _Csv(Format):
    def write(self, file: BinaryIO, columns: Sequence[Column], pages: Pages) -> None:
        for page in pages:
            file.write(csv_lines(page).encode())

    def join(self, file: BinaryIO, columns: Sequence[Column], parts: Iterable[Path]) -> None:
        file.write((CSV_BOM + csv_header(column.name for column in columns)).encode())
        super().join(file, columns, parts)


class _Parquet(Format):
    def __init__(self) -> None:
        self._arrow = import_extra("pyarrow", "arrow")
        self._parquet = import_extra("pyarrow.parquet", "arrow")

    def write(self, file: BinaryIO, columns: Sequence[Column], pages: Pages) -> None:
        with self._writer(file, fixed_schema(columns)) as writer:
            for page in pages:
                writer.write_batch(fixed_batch(columns, page))

    def join(self, file: BinaryIO, columns: Sequence[Column], parts: Iterable[Path]) -> None:
        schema = fixed_schema(columns)
        with self._writer(file, schema) as writer:
            for tables in self._row_groups(parts):
                writer.write_table(self._arrow.concat_tables(tables).cast(schema))

    def _writer(self, file: BinaryIO, schema: Any) -> Any:
        # Arrow's own allocator holds on to what a writer frees, which adds to the peak.
        pool = self._arrow.system_memory_pool()
        return self._parquet.ParquetWriter(file, schema, memory_pool=pool)

    def _row_groups(self, parts: Iterable[Path]) -> Iterator[list[Any]]:
        tables: list[Any] = []
        size = 0
        for part in parts:
            with part.open("rb") as source, self._parquet.ParquetFile(source) as reader:
                for group in range(reader.num_row_groups):
                    tables.append(reader.read_row_group(group, use_threads=False))
                    size += tables[-1].nbytes
                    if size >= _ROW_GROUP_BYTES:
                        yield tables
                        tables.clear()
                        size = 0
        if tables:
            yield tables


_FORMATS: dict[str, type[Format]] = {"jsonl": _JsonLines, "csv": _Csv, "parquet": _Parquet}


def format_named(name: str) -> Format:
    """Return a format, or say why it cannot be used."""
    if name not in _FORMATS:
        known = ", ".join(map(repr, _FORMATS))
        raise ValueError(f"format is one of {known}, not {name!r}.{suggest(name, _FORMATS)}")
    return _FORMATS[name]()
