"""Reads a DiffGram, wherever it sits in a document."""

from collections.abc import Sequence

from sharepoint_ds._codec.diffgram import sections
from sharepoint_ds._codec.diffgram.convert import convert_new_rows
from sharepoint_ds._codec.diffgram.infer import infer_plan
from sharepoint_ds._codec.diffgram.names import DIFFGRAM
from sharepoint_ds._codec.diffgram.plan import Plan
from sharepoint_ds._codec.diffgram.rows import RowCollector, TableRows
from sharepoint_ds._codec.diffgram.schema import read_schema
from sharepoint_ds._codec.diffgram.tables import fill_nested_keys, make_records
from sharepoint_ds._codec.diffgram.whitespace import protect_whitespace
from sharepoint_ds._codec.rowset.names import DATA
from sharepoint_ds._errors import DecodeError, warn
from sharepoint_ds._limits import DEFAULT_LIMITS, Limits
from sharepoint_ds._model.column import as_text, row_index
from sharepoint_ds._model.dataset import DataSet
from sharepoint_ds._model.table import Table
from sharepoint_ds._xml import Element, parse, to_utf8
from sharepoint_ds._xml.pruning import parse_pruning

_SMALLEST_BATCH = 32  # each column costs something in each batch, however few its rows


def read_diffgram(
    xml: bytes,
    *,
    schema: bytes | None = None,
    raw: bool = False,
    fold_case: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> DataSet:
    """Return the DataSet in a UTF-8 document.

    Args:
        xml: The document.
        schema: A document with the XSD, for a DiffGram that has none beside it.
        raw: Leave each value as its text.
        fold_case: Let the rows match a column's name in any letter case.
        limits: The bounds on what the document may cost.
    """
    reader = _Reader(schema, len(xml), raw, limits)
    try:
        root = parse_pruning(protect_whitespace(xml), DIFFGRAM, reader.take_finished_rows, limits)
        return reader.finish(root, fold_case)
    except RecursionError:
        raise DecodeError("The document or its schema is nested too deeply to read.") from None
    except DecodeError:
        raise
    except ValueError as error:  # the model refuses keys and relations that contradict each other
        raise DecodeError(f"The schema describes no valid DataSet. {error}") from None


class _Reader:
    def __init__(self, schema: bytes | None, size: int, raw: bool, limits: Limits) -> None:
        self._schema = schema
        self._size = size
        self._raw = raw
        self._limits = limits
        self._collector: RowCollector | None = None

    def take_finished_rows(self, diffgram: Element) -> bool:
        """Read and remove the rows that have been parsed so far, if their schema is known."""
        if not self._collector and (schemas := sections.schemas_beside(diffgram)):
            self._start(read_schema(schemas, self._limits))
        if not self._collector or not len(diffgram) or not sections.is_instance(diffgram[0]):
            return False
        rows = diffgram[0][:-1]
        count = len(rows)
        if count < _SMALLEST_BATCH:
            return False
        self._take(self._collector, sections.unwrapped(rows), before=False)
        rows.clear()  # lxml frees at once only what nothing refers to
        del diffgram[0][:count]
        return True

    def finish(self, root: Element, fold_case: bool) -> DataSet:
        diffgram = next(root.iter(DIFFGRAM), None)
        if diffgram is None:
            schemas = sections.find_schemas(root)
            if not schemas:
                raise DecodeError("The document has no diffgr:diffgram and no xs:schema.")
            rest = sections.Sections(())
            rest.current = sections.plain_rows(schemas[0])
        else:
            _warn_of_other_data(root, diffgram)
            schemas = sections.schemas_beside(diffgram) or sections.schemas_after(diffgram)
            rest = sections.Sections(diffgram)
        collector = self._collector or self._start(self._plan(schemas, rest))
        self._take(collector, rest.current, before=False)
        self._take(collector, rest.before, before=True)
        _refuse_if_nothing_fits(collector, rest.current + rest.before)
        fill_nested_keys(collector, raw=self._raw)

        errors: dict[TableRows | None, list[Element]] = {}
        for element in rest.errors:
            errors.setdefault(collector.table_for(element), []).append(element)
        if None in errors:
            collector.skipped["the errors of an unknown table"] = None
        tables = [
            self._table(collector, rows, errors.get(rows, ()), fold_case)
            for rows in collector.tables.values()
        ]
        _warn_of(list(collector.skipped))
        plan = collector.plan
        return DataSet(plan.name, tables, relations=plan.relations, **plan.settings)

    def _plan(self, schemas: list[Element], rows: sections.Sections) -> Plan:
        if not schemas and self._schema is not None:
            given = parse(protect_whitespace(to_utf8(self._schema)), self._limits)
            schemas = sections.find_schemas(given)
            if not schemas:
                raise DecodeError("A DiffGram's schema= is an XSD, and this one has no xs:schema.")
        if schemas:
            return read_schema(schemas, self._limits)
        plan = infer_plan(rows, self._limits)
        warn("The DiffGram has no schema, so its values are left as text. Pass one as schema=.")
        return plan

    def _start(self, plan: Plan) -> RowCollector:
        self._collector = RowCollector(plan, self._size, self._limits)
        return self._collector

    def _take(self, collector: RowCollector, rows: Sequence[Element], *, before: bool) -> None:
        for table in collector.collect(rows, before=before):
            convert_new_rows(table, raw=self._raw, final=collector.is_flat, limits=self._limits)

    def _table(
        self, collector: RowCollector, rows: TableRows, errors: Sequence[Element], fold_case: bool
    ) -> Table:
        plan = rows.plan
        columns = [as_text(column) if self._raw else column for column in plan.columns]
        index = row_index(columns, fold_case=fold_case)
        inherits = plan.namespace == collector.plan.settings["namespace"]
        return Table(
            plan.name,
            columns,
            make_records(rows, index, errors, collector.skipped),
            constraints=plan.constraints.values(),
            namespace=None if inherits else plan.namespace,
            **plan.settings,
        )


def _warn_of_other_data(root: Element, diffgram: Element) -> None:
    for other in root.iter(DIFFGRAM, DATA):
        if other is not diffgram and diffgram not in other.iterancestors(DIFFGRAM):
            what = "a rowset after its DiffGram" if other.tag == DATA else "several DiffGrams"
            warn(f"The document has {what}, and only the first was read.")
            return


def _refuse_if_nothing_fits(collector: RowCollector, rows: Sequence[Element]) -> None:
    if rows and not any(t.current.cells or t.before.cells for t in collector.tables.values()):
        tables = [f"{{{space}}}{name}" if space else name for space, name in collector.tables]
        raise DecodeError(
            f"No row fits the schema: one is {rows[0].tag!r}, and the tables are {tables[:5]}. "
            'Check that the schema is the right one, and that the data has not lost an xmlns="".'
        )


def _warn_of(skipped: Sequence[str]) -> None:
    if skipped:
        more = f", and {len(skipped) - 5} more" if len(skipped) > 5 else ""
        named = ", ".join(skipped[:5])
        warn(f"Skipped what the DiffGram's schema has no place for: {named}{more}.")
