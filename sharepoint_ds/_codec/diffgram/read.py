"""Reads a DiffGram, wherever it sits in a document."""

from collections.abc import Sequence

from sharepoint_ds._codec.diffgram.infer import infer_plan
from sharepoint_ds._codec.diffgram.names import DIFFGR, DIFFGR_NAMESPACE, SCHEMA_NAMESPACES
from sharepoint_ds._codec.diffgram.plan import Plan
from sharepoint_ds._codec.diffgram.rows import RowCollector, Sections, TableRows
from sharepoint_ds._codec.diffgram.schema import read_schema
from sharepoint_ds._codec.diffgram.tables import convert_cells, fill_nested_keys, make_records
from sharepoint_ds._codec.diffgram.whitespace import protect_whitespace
from sharepoint_ds._errors import DecodeError, warn
from sharepoint_ds._limits import DEFAULT_LIMITS, Limits
from sharepoint_ds._model.column import as_text, row_index
from sharepoint_ds._model.dataset import DataSet
from sharepoint_ds._model.table import Table
from sharepoint_ds._xml import Element, parse, to_utf8

_SCHEMA_TAGS = [f"{{{namespace}}}schema" for namespace in SCHEMA_NAMESPACES]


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
    root = parse(protect_whitespace(xml), limits)
    diffgram = next(root.iter(f"{DIFFGR}diffgram"), None)
    if diffgram is None:
        schemas = _first_schemas(root, "The document has no diffgr:diffgram and no xs:schema.")
    else:
        schemas = _schemas_beside(diffgram)
        if diffgram.xpath("boolean(following::d:diffgram[1])", namespaces={"d": DIFFGR_NAMESPACE}):
            warn("The document has several DiffGrams, and only the first was read.")
    if not schemas and schema is not None:
        given = parse(protect_whitespace(to_utf8(schema)), limits)
        schemas = _first_schemas(
            given, "A DiffGram's schema= is an XSD, and this has no xs:schema."
        )

    try:
        sections = Sections(() if diffgram is None else diffgram)
        if schemas:
            plan = read_schema(schemas, limits)
        else:
            plan = infer_plan(sections, limits)
            warn("The DiffGram has no schema, so its values are left as text. Pass one as schema=.")
        return _fill(plan, sections, RowCollector(plan, len(xml), limits), raw, fold_case, limits)
    except RecursionError:
        raise DecodeError("The document or its schema is nested too deeply to read.") from None
    except DecodeError:
        raise
    except ValueError as error:  # the model refuses keys and relations that contradict each other
        raise DecodeError(f"The schema describes no valid DataSet. {error}") from None


def _first_schemas(root: Element, complaint: str) -> list[Element]:
    first = next(root.iter(*_SCHEMA_TAGS), None)
    if first is None:
        raise DecodeError(complaint)
    return [first, *first.itersiblings(*_SCHEMA_TAGS)]


def _schemas_beside(diffgram: Element) -> list[Element]:
    earlier = list(diffgram.itersiblings(*_SCHEMA_TAGS, preceding=True))
    return earlier[::-1] or list(diffgram.itersiblings(*_SCHEMA_TAGS))


def _fill(
    plan: Plan,
    sections: Sections,
    collector: RowCollector,
    raw: bool,
    fold_case: bool,
    limits: Limits,
) -> DataSet:
    collector.collect(sections.current, before=False)
    collector.collect(sections.before, before=True)
    _refuse_if_nothing_fits(plan, collector, sections.current + sections.before)
    errors: dict[TableRows | None, list[Element]] = {}
    for element in sections.errors:
        errors.setdefault(collector.table_for(element), []).append(element)
    if None in errors:
        collector.skipped["the errors of an unknown table"] = None

    for rows in collector.tables.values():
        convert_cells(rows, raw=raw, limits=limits)
    fill_nested_keys(collector, raw=raw)
    tables = []
    for (namespace, name), rows in collector.tables.items():
        columns = [as_text(column) if raw else column for column in rows.plan.columns]
        index = row_index(columns, fold_case=fold_case)
        table = Table(
            name,
            columns,
            make_records(rows, index, errors.get(rows, ()), collector.skipped),
            constraints=rows.plan.constraints.values(),
            namespace=None if namespace == plan.settings["namespace"] else namespace,
            **rows.plan.settings,
        )
        tables.append(table)
    if skipped := list(collector.skipped):
        more = f", and {len(skipped) - 5} more" if len(skipped) > 5 else ""
        warn(
            f"Skipped what the DiffGram's schema has no place for: {', '.join(skipped[:5])}{more}."
        )
    return DataSet(plan.name, tables, relations=plan.relations, **plan.settings)


def _refuse_if_nothing_fits(plan: Plan, collector: RowCollector, rows: Sequence[Element]) -> None:
    if rows and not any(map(collector.table_for, rows)):
        tables = [f"{{{space}}}{name}" if space else name for space, name in list(plan.tables)[:5]]
        raise DecodeError(
            f"No row fits the schema: the first is {rows[0].tag!r}, and the tables are {tables}. "
            'Check that the schema is the right one, and that the data has not lost an xmlns="".'
        )
