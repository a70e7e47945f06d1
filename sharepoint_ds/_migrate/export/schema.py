"""`schema.json`: what it takes to read a list's items, and to build the list again elsewhere."""

import hashlib
from typing import Any

from sharepoint_ds._client.lists import List
from sharepoint_ds._migrate.export.stored import FORMAT_VERSION
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.plain import to_json


def exported_columns(source: List) -> list[Column]:
    """Return the columns that `items.*` has, in its order."""
    return list(source.items(include_folders=True).columns)


def fingerprint(source: List) -> str:
    """Return text that differs for two schemas whose rows cannot share a file."""
    shape = [(c.name, c.type, c.python_type.__name__, c.multi) for c in exported_columns(source)]
    return hashlib.sha256(to_json(shape).encode()).hexdigest()


def describe(source: List) -> dict[str, Any]:
    """Return the content of `schema.json`."""
    exported = {column.name: column for column in exported_columns(source)}
    return {
        "format_version": FORMAT_VERSION,
        "id": source.id,
        "title": source.title,
        "description": source.description,
        "is_library": source.is_library,
        "root_folder": source.root_folder,
        "time_zone_bias": source._schema.bias,
        "attributes": dict(source._schema.attributes),
        "columns": [_describe(column) for column in exported.values()],
        "other_columns": [_describe(c) for c in source.columns if c.name not in exported],
    }


def _describe(column: Column) -> dict[str, Any]:
    return {
        "name": column.name,
        "title": column.title,
        "type": column.type,
        "python_type": column.python_type.__name__,
        "multi": column.multi,
        "nullable": column.nullable,
        "read_only": column.read_only,
        "hidden": column.hidden,
        "default": column.default,
        "choices": column.choices,
        "expression": column.expression,
        "attributes": dict(column.attributes),
    }
