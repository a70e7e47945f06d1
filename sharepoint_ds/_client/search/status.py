"""What each status of [MS-SEARCH] means for the caller, in a ResponsePacket or in a fault."""

import re
from collections.abc import Sequence

from sharepoint_ds._client.search.metadata import ManagedProperty
from sharepoint_ds._errors import (
    AccessDeniedError,
    QueryError,
    ServerError,
    SharePointError,
    excerpt,
    suggest,
)
from sharepoint_ds._query.packet import USUAL_PROPERTIES, SearchQuery, distinct

NOTHING_FOUND = "ERROR_NO_RESULTS_FOUND"
BAD_PROPERTY = "ERROR_BAD_PROPERTY"

_CALLERS_MISTAKES = {
    "ERROR_ALL_NOISE": "It has only words that are too common to look for. Add a rarer one.",
    "ERROR_NO_QUERY": "The server found nothing in it to look for.",
    "ERROR_BAD_QUERY": "It is malformed. Check its quotes, brackets and operators.",
    BAD_PROPERTY: "site.search.metadata().properties lists the managed properties.",
    "ERROR_BAD_SCOPE": "It names an unknown scope. site.search.metadata().scopes lists them.",
    "ERROR_BAD_REQUEST": "The server could not read the request. Check the options.",
}
_OTHERS = (NOTHING_FOUND, "ERROR_NO_AUTHORIZATION", "ERROR_NO_RESPONSE", "ERROR_SERVER")
# Only these: a message may quote a search for something like ERROR_DISK_FULL.
_STATUS = re.compile(rf"\b(?:{'|'.join([*_CALLERS_MISTAKES, *_OTHERS])})\b")
# A fault without a status still names the exception behind it.
_EXCEPTIONS = {
    "QueryMalformedException": "ERROR_BAD_QUERY",
    "InvalidPropertyException": BAD_PROPERTY,
    "ScopeNotFoundException": "ERROR_BAD_SCOPE",
}


def status_of(error: ServerError) -> str | None:
    """Return the status that a fault or a failed ResponsePacket carried."""
    for words in (error.detail, str(error)):
        if match := _STATUS.search(words):
            return match[0]
    return next((status for name, status in _EXCEPTIONS.items() if name in str(error)), None)


def blame(query: SearchQuery, properties: Sequence[ManagedProperty]) -> str:
    """Name the property behind ERROR_BAD_PROPERTY, which the server does not do."""
    asked = distinct([*query.select, *query.sort_keys, *query.refiners])
    known = {each.name.casefold(): each for each in properties}
    usual = {name.casefold() for name in USUAL_PROPERTIES}  # the metadata may not list them all
    for name in asked:
        match = known.get(name.casefold())
        if known and match is None and name.casefold() not in usual:
            nearest = suggest(name, [each.name for each in properties])
            return f"There is no managed property {name!r}.{nearest}"
        if match and match.retrievable is False and name in query.select:
            return f"The managed property {name!r} is not retrievable."
    suspects = f"one of {', '.join(map(repr, asked))}, or " if asked else ""
    return f"A property is unknown, or not allowed where it is used: {suspects}one in the text."


def explain(error: ServerError, query: SearchQuery, *, cause: str = "") -> SharePointError:
    """Return the error to raise for a search that the server refused."""
    status = status_of(error)
    search = f"The search for {excerpt(query.text, 300)}"
    if status in _CALLERS_MISTAKES:
        if status == "ERROR_BAD_QUERY" and query.syntax != "keyword":
            cause = "SQL needs SharePoint 2007 or 2010, and FQL needs FAST."
        parts = [f"{search} was refused.", cause, _CALLERS_MISTAKES[status], str(error)]
        return QueryError(" ".join(filter(None, parts)))
    if status == "ERROR_NO_AUTHORIZATION":
        return AccessDeniedError(
            f"{search} is not allowed to this account. Ask for Read on the site. {error}",
            correlation_id=error.correlation_id,
        )
    if status == "ERROR_NO_RESPONSE":
        return ServerError(
            f"{search} got no answer from the farm's search service. Try again later. {error}",
            code=error.code,
            correlation_id=error.correlation_id,
            detail=error.detail,
        )
    return error
