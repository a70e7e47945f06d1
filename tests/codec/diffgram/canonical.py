"""A DataSet in the JSON form in which the goldens record what System.Data reads."""

import base64
import copy
import json
import struct
from datetime import datetime, timedelta
from pathlib import Path

from lxml import etree

from sharepoint_ds._model.boxed import dotnet_type_of
from sharepoint_ds._model.changes import as_change
from sharepoint_ds._model.constraints import ForeignKey, UniqueConstraint
from sharepoint_ds._model.dataset import ends_of, namespace_of, table_named
from sharepoint_ds._model.table import folds_case, records_of

GOLDEN = Path(__file__).parent / "golden"


def recorded(path):
    """Load a JSON file, in the form that `described` gives."""
    return comparable(json.loads(path.read_bytes()))


def comparable(document):
    """Sort what has no order, cut times to the microsecond, and put XML in one form."""
    document = copy.deepcopy(document)
    assert "rejected" not in document, document
    document["tables"].sort(key=lambda table: (table["namespace"], table["name"]))
    document["relations"].sort(key=lambda relation: relation["name"])
    for relation in document["relations"]:
        if relation["child_constraint"] is None:  # then it depends on the order of declarations
            relation["parent_constraint"] = None
    for table in document["tables"]:
        table["constraints"].sort(key=lambda constraint: constraint["name"])
        types = [column["type"] for column in table["columns"]]
        for column in table["columns"]:
            column["default"] = _cut(column["type"], column["default"])
        for row in table["rows"]:
            for version in ("current", "original"):
                if row[version] is not None:
                    row[version] = list(map(_cut, types, row[version]))
    return document


def _cut(kind, value):
    if value is None:
        return None
    if isinstance(value, dict):
        return {"type": value["type"], "value": _cut(value["type"], value["value"])}
    if isinstance(value, list):
        return [_cut(kind[:-2], item) for item in value]
    if "DateTime" in kind:
        return f"{value[:26]}0{value[27:]}"
    if kind == "System.TimeSpan":
        return str(int(value[:-1] + "0"))
    if kind.endswith("SqlXml"):
        return etree.canonicalize(f"<cell>{value}</cell>")
    return value


def described(dataset):
    settings = {
        "name": dataset.name,
        "namespace": dataset.namespace,
        "prefix": dataset.prefix,
        "locale": dataset.locale,
        "case_sensitive": dataset.case_sensitive,
        "enforce_constraints": dataset.enforce_constraints,
        "extended_properties": dict(dataset.extended),
    }
    return comparable(
        {
            "kind": "DataTable" if dataset.main_table else "DataSet",
            "dataset": None if dataset.main_table else settings,
            "tables": [_table(dataset, table) for table in dataset.tables],
            "relations": [_relation(dataset, relation) for relation in dataset.relations],
        }
    )


def _table(dataset, table):
    namespace = namespace_of(dataset, table)
    return {
        "name": table.name,
        "namespace": namespace,
        "prefix": table.prefix,
        "locale": dataset.locale if table.locale is None else table.locale,
        "case_sensitive": not folds_case(table),
        "extended_properties": dict(table.extended),
        "primary_key": list(table.primary_key),
        "columns": [_column(c, n, namespace) for n, c in enumerate(table.columns)],
        "constraints": [_constraint(dataset, constraint) for constraint in table.constraints],
        "rows": [_row(table, as_change(record)) for record in records_of(table)],
    }


def _column(column, ordinal, table_namespace):
    implied = "" if column.mapping == "Attribute" else table_namespace
    return {
        "name": column.name,
        "ordinal": ordinal,
        "type": column.type,
        "mapping": column.mapping,
        "namespace": implied if column.namespace is None else column.namespace,
        "prefix": column.prefix,
        "nullable": column.nullable,
        "unique": column.unique,
        "default": _value(column.type, column.default),
        "max_length": -1 if column.max_length is None else column.max_length,
        "auto_increment": column.auto_increment,
        "auto_increment_seed": column.auto_increment_seed,
        "auto_increment_step": column.auto_increment_step,
        "caption": column.title,
        "read_only": column.read_only,
        "expression": column.expression or "",
        "date_time_mode": column.date_time_mode,
        "extended_properties": dict(column.extended),
    }


def _constraint(dataset, key):
    common = {
        "name": key.name,
        "columns": list(key.columns),
        "extended_properties": dict(key.extended),
    }
    if isinstance(key, UniqueConstraint):
        return {"kind": "unique", "primary_key": key.primary_key, **common}
    parent = table_named(dataset, key.parent_table, key.parent_namespace)
    return {
        "kind": "foreign_key",
        "parent_table": parent.name,
        "parent_namespace": namespace_of(dataset, parent),
        "parent_columns": list(key.parent_columns),
        "update_rule": key.update_rule,
        "delete_rule": key.delete_rule,
        "accept_reject_rule": key.accept_reject_rule,
        **common,
    }


def _relation(dataset, relation):
    def key_name(table, kind, columns):
        keys = (key for key in table.constraints if isinstance(key, kind))
        return next((key.name for key in keys if key.columns == columns), None)

    parent, child = ends_of(dataset, relation)
    return {
        "name": relation.name,
        "nested": relation.nested,
        "parent_table": parent.name,
        "parent_namespace": namespace_of(dataset, parent),
        "parent_columns": list(relation.parent_columns),
        "child_table": child.name,
        "child_namespace": namespace_of(dataset, child),
        "child_columns": list(relation.child_columns),
        "parent_constraint": key_name(parent, UniqueConstraint, relation.parent_columns),
        "child_constraint": key_name(child, ForeignKey, relation.child_columns),
        "extended_properties": dict(relation.extended),
    }


def _row(table, change):
    def cells(row):
        return None if row is None else [_value(c.type, row[c.name]) for c in table.columns]

    return {
        "state": change.state.title(),
        "current": cells(change.current),
        "original": cells(change.original),
        "error": change.error or "",
        "column_errors": dict(change.column_errors),
    }


def _value(kind, value):
    if value is None:
        return None
    if kind == "System.Object":
        return {"type": dotnet_type_of(value), "value": _value(dotnet_type_of(value), value)}
    if kind == "System.Char[]":
        return "".join(value)
    if isinstance(value, tuple):
        return [_value(kind[:-2], item) for item in value]
    if kind.endswith("Boolean"):
        return "true" if value else "false"
    if kind.endswith("Single"):
        value = struct.unpack("f", struct.pack("f", value))[0]
    if isinstance(value, float):
        return format(value, ".16e")
    if kind.endswith(("Decimal", "Money")):
        return format(value, ".4f" if kind.endswith("Money") else "f")
    if kind == "System.DateTimeOffset":
        text = value.isoformat(timespec="microseconds")
        return f"{text[:26]}0{text[26:]}"
    if isinstance(value, datetime):
        return _in_utc(value).isoformat(timespec="microseconds") + "0"
    if isinstance(value, timedelta):
        return str(value // timedelta(microseconds=1) * 10)
    return base64.b64encode(value).decode() if isinstance(value, bytes) else str(value)


def _in_utc(value):
    offset = value.utcoffset() or timedelta()
    try:
        return value.replace(tzinfo=None) - offset
    except OverflowError:
        return datetime.min if offset > timedelta() else datetime.max


def differences(ours, theirs, path=""):
    """List where two JSON values differ, which reads better than a diff of whole documents."""
    if isinstance(ours, dict) and isinstance(theirs, dict) and ours.keys() == theirs.keys():
        keys = ours
    elif isinstance(ours, list) and isinstance(theirs, list) and len(ours) == len(theirs):
        keys = range(len(ours))
    else:
        return [] if ours == theirs else [(path, ours, theirs)]
    return [found for key in keys for found in differences(ours[key], theirs[key], f"{path}/{key}")]
