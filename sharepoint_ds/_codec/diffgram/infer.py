"""Tables of text columns for a DiffGram that came without a schema."""

from collections.abc import Iterable

from sharepoint_ds._codec.diffgram.keys import Keys
from sharepoint_ds._codec.diffgram.names import (
    ANNOTATION_NAMESPACES,
    identity_of,
)
from sharepoint_ds._codec.diffgram.plan import Plan, TablePlan
from sharepoint_ds._codec.diffgram.rows import HIDDEN, ROW_ORDER
from sharepoint_ds._codec.diffgram.sections import ROW_ID, Sections
from sharepoint_ds._limits import Limits
from sharepoint_ds._model.column import Column
from sharepoint_ds._xml import Element


def infer_plan(sections: Sections, limits: Limits) -> Plan:
    """Return a table for each name of a row, with a column for each name of a cell."""
    namespace, name = "", "NewDataSet"
    if sections.instance is not None:
        namespace, name = identity_of(sections.instance.tag)
    plan = Plan(name, {"namespace": namespace})
    seen: set[tuple[TablePlan, str, bool]] = set()

    def visit(row: Element) -> TablePlan:
        identity = identity_of(row.tag)
        if identity not in plan.tables:
            plan.tables[identity] = TablePlan(identity[1], identity[0])
        table = plan.tables[identity]
        for key in row.keys():  # noqa: SIM118
            if (table, key, True) not in seen:
                seen.add((table, key, True))
                for column in _attribute_column(key):
                    table.add_column(column, limits)
        for cell in row:
            if cell.get(ROW_ID) is not None or cell.get(ROW_ORDER) is not None:
                table.nested[visit(cell)] = None
            elif (table, str(cell.tag), False) not in seen:
                seen.add((table, str(cell.tag), False))
                space, column_name = identity_of(cell.tag)
                own = None if space == table.namespace else space
                table.add_column(Column(column_name, namespace=own), limits)
        if row.text and not row.text.isspace():
            table.add_column(Column(f"{table.name}_text", mapping="SimpleContent"), limits)
        return table

    for row in [*sections.current, *sections.before]:
        visit(row)
    Keys(plan, limits).link_nested()
    return plan


def _attribute_column(key: str) -> Iterable[Column]:
    namespace, name = identity_of(key)
    if key.startswith(HIDDEN) and key != HIDDEN:
        yield Column(name.removeprefix("hidden"), mapping="Hidden")
    elif namespace not in ANNOTATION_NAMESPACES:
        yield Column(name, mapping="Attribute", namespace=namespace or None)
