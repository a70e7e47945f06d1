"""Typed Lists, Site Data and Search for on-premises SharePoint, complete or loud."""

import importlib as _importlib
import typing as _typing

if _typing.TYPE_CHECKING:
    from sharepoint_ds._client.lists import (
        Attachment,
        ChangePage,
        ContentType,
        Items,
        List,
        Lists,
        Version,
        View,
    )
    from sharepoint_ds._client.search import (
        Highlight,
        Hits,
        ManagedProperty,
        Search,
        SearchMetadata,
        SearchResult,
        SearchScope,
    )
    from sharepoint_ds._client.site import Site
    from sharepoint_ds._codec.decode import decode
    from sharepoint_ds._codec.encode import encode
    from sharepoint_ds._errors import (
        AccessDeniedError,
        AuthError,
        BatchError,
        CassetteError,
        ConflictError,
        DecodeError,
        EncodeError,
        MigrationError,
        MissingExtraError,
        NotFoundError,
        QueryError,
        ServerError,
        SharePointError,
        SharePointWarning,
        ThresholdError,
        ThrottledError,
        TokenExpiredError,
        TransportError,
        UnknownOutcomeError,
    )
    from sharepoint_ds._limits import Limits
    from sharepoint_ds._migrate.export import export, verify
    from sharepoint_ds._migrate.report import ListReport, Progress, Report
    from sharepoint_ds._migrate.sync import sync
    from sharepoint_ds._model.column import Column
    from sharepoint_ds._model.constraints import ForeignKey, UniqueConstraint
    from sharepoint_ds._model.dataset import DataSet, Relation
    from sharepoint_ds._model.row import Row
    from sharepoint_ds._model.table import RowChange, Table
    from sharepoint_ds._model.validation import Violation
    from sharepoint_ds._model.values import FormulaError, Lookup, Term, Url, User
    from sharepoint_ds._query.conditions import Condition, F
    from sharepoint_ds._xml import Payload

__all__ = [
    "AccessDeniedError",
    "Attachment",
    "AuthError",
    "BatchError",
    "CassetteError",
    "ChangePage",
    "Column",
    "Condition",
    "ConflictError",
    "ContentType",
    "DataSet",
    "DecodeError",
    "EncodeError",
    "F",
    "ForeignKey",
    "FormulaError",
    "Highlight",
    "Hits",
    "Items",
    "Limits",
    "List",
    "ListReport",
    "Lists",
    "Lookup",
    "ManagedProperty",
    "MigrationError",
    "MissingExtraError",
    "NotFoundError",
    "Payload",
    "Progress",
    "QueryError",
    "Relation",
    "Report",
    "Row",
    "RowChange",
    "Search",
    "SearchMetadata",
    "SearchResult",
    "SearchScope",
    "ServerError",
    "SharePointError",
    "SharePointWarning",
    "Site",
    "Table",
    "Term",
    "ThresholdError",
    "ThrottledError",
    "TokenExpiredError",
    "TransportError",
    "UniqueConstraint",
    "UnknownOutcomeError",
    "Url",
    "User",
    "Version",
    "View",
    "Violation",
    "decode",
    "encode",
    "export",
    "sync",
    "verify",
]

# A name's module loads on first use, so that a script that only decodes, the command's --help and
# every pytest run that loads our plugin pay for nothing else.
_MODULES = {
    "_client.lists": (
        "Attachment",
        "ChangePage",
        "ContentType",
        "Items",
        "List",
        "Lists",
        "Version",
        "View",
    ),
    "_client.search": (
        "Highlight",
        "Hits",
        "ManagedProperty",
        "Search",
        "SearchMetadata",
        "SearchResult",
        "SearchScope",
    ),
    "_client.site": ("Site",),
    "_codec.decode": ("decode",),
    "_codec.encode": ("encode",),
    "_errors": (
        "AccessDeniedError",
        "AuthError",
        "BatchError",
        "CassetteError",
        "ConflictError",
        "DecodeError",
        "EncodeError",
        "MigrationError",
        "MissingExtraError",
        "NotFoundError",
        "QueryError",
        "ServerError",
        "SharePointError",
        "SharePointWarning",
        "ThresholdError",
        "ThrottledError",
        "TokenExpiredError",
        "TransportError",
        "UnknownOutcomeError",
    ),
    "_limits": ("Limits",),
    "_migrate.export": ("export", "verify"),
    "_migrate.report": ("ListReport", "Progress", "Report"),
    "_migrate.sync": ("sync",),
    "_model.column": ("Column",),
    "_model.constraints": ("ForeignKey", "UniqueConstraint"),
    "_model.validation": ("Violation",),
    "_model.dataset": ("DataSet", "Relation"),
    "_model.row": ("Row",),
    "_model.table": ("RowChange", "Table"),
    "_model.values": ("FormulaError", "Lookup", "Term", "Url", "User"),
    "_query.conditions": ("Condition", "F"),
    "_xml": ("Payload",),
}

if not _typing.TYPE_CHECKING:  # a type checker that saw __getattr__ would accept any misspelt name

    def __getattr__(name: str) -> object:
        if name in ("sitedata", "testing"):
            return _importlib.import_module(f"{__name__}.{name}")
        for module, names in _MODULES.items():
            if name in names:
                value = getattr(_importlib.import_module(f"{__name__}.{module}"), name)
                globals()[name] = value
                return value
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return list(__all__)
