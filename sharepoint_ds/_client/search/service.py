"""`site.search`: the operations of search.asmx and spsearch.asmx."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from sharepoint_ds._client.replies import open_reply
from sharepoint_ds._client.search.endpoints import ENDPOINTS, Endpoint, Endpoints
from sharepoint_ds._client.search.hits import Hits, join
from sharepoint_ds._client.search.metadata import ManagedProperty, SearchMetadata, read_metadata
from sharepoint_ds._client.search.replies import read_dataset, read_response
from sharepoint_ds._client.search.result import SearchResult, hits_table
from sharepoint_ds._client.search.status import (
    BAD_PROPERTY,
    NOTHING_FOUND,
    blame,
    explain,
    status_of,
)
from sharepoint_ds._errors import (
    QueryError,
    ServerError,
    SharePointError,
    excerpt,
    suggest,
    warn,
)
from sharepoint_ds._model.dataset import DataSet
from sharepoint_ds._query.packet import (
    USUAL_PROPERTIES,
    Names,
    SearchQuery,
    Syntax,
    names,
    query_packet,
    suggestions_packet,
)
from sharepoint_ds._xml import child, children, text_of

if TYPE_CHECKING:
    from sharepoint_ds._soap.web import Web

_PAGE_SIZE = 500  # the most that SharePoint 2013 gives, unless an administrator allows more
_LARGEST_NUMBER = 2**31 - 1
_NAME_OPTIONS = ("select", "order_by", "refiners", "refinement_filters")


class _Options(TypedDict, total=False):
    select: Names
    order_by: Names
    trim_duplicates: bool
    syntax: Syntax
    language: str
    stemming: bool
    best_bets: bool
    high_confidence: bool
    refiners: Names
    refinement_filters: Names


class Search:
    """The farm's search index, as one web's `site.search`. Call it to search."""

    def __init__(self, web: "Web", endpoint: Endpoint | None = None) -> None:
        self._web = web
        self._endpoints = Endpoints(web, endpoint)

    def __call__(
        self,
        text: str,
        *,
        select: Names = None,
        order_by: Names = None,
        limit: int | None = 100,
        trim_duplicates: bool = False,
        start: int = 1,
        syntax: Syntax = "keyword",
        language: str = "en-US",
        stemming: bool = True,
        best_bets: bool = True,
        high_confidence: bool = False,
        refiners: Names = None,
        refinement_filters: Names = None,
        page_size: int | None = None,
    ) -> SearchResult:
        """Search through QueryEx, reading as many pages as `limit` needs.

        Args:
            text: What to look for.
            select: The managed properties to fetch. `WorkId` is always added. By default, the
                server's usual set.
            order_by: Properties to sort on, with a leading `-` for descending. By default, rank.
            limit: The most hits to return, or `None` for every hit.
            trim_duplicates: Let the server hide hits that are nearly the same as another.
            start: The position of the first hit to return, counted from 1.
            syntax: What `text` is: `"keyword"`, `"sql"` (2007 and 2010) or `"fql"` (FAST).
            language: The language of `text`, which decides word breaks and noise words.
            stemming: Match inflected forms too.
            best_bets: Ask for `best_bets`.
            high_confidence: Ask for `high_confidence`.
            refiners: The properties whose values to count in `refiners`.
            refinement_filters: Tokens from an earlier result's `refiners`, to narrow the search.
            page_size: How many hits to ask for at once. The server may give fewer.

        Raises:
            QueryError: The text is malformed or all noise, or a property or scope is unknown.
            AccessDeniedError: The account may not search.
            ServerError: The search service failed.
        """
        hits = self.hits(
            text,
            select=select,
            order_by=order_by,
            limit=limit,
            trim_duplicates=trim_duplicates,
            start=start,
            syntax=syntax,
            language=language,
            stemming=stemming,
            best_bets=best_bets,
            high_confidence=high_confidence,
            refiners=refiners,
            refinement_filters=refinement_filters,
            page_size=page_size,
        )
        return join(list(hits.pages()))

    def hits(
        self,
        text: str,
        *,
        limit: int | None = None,
        start: int = 1,
        page_size: int | None = None,
        **options: Unpack[_Options],
    ) -> Hits:
        """Return every hit lazily, for results too large to hold. Options are as for a call."""
        return self._paged("QueryEx", _query(text, options), limit, start, page_size)

    def query(
        self,
        text: str,
        *,
        limit: int | None = 100,
        start: int = 1,
        page_size: int | None = None,
        **options: Unpack[_Options],
    ) -> SearchResult:
        """Search through the older Query operation. Options and errors are as for a call.

        It gives the same hits and a total, but no best bets, refiners, terms or suggestion.
        """
        query = replace(_query(text, options), best_bets=False)
        if query.high_confidence or query.refiners:
            raise QueryError("Query gives only hits. Call site.search(...) for the other tables.")
        if query.syntax != "sql":  # unless properties are named, Path among them, it sends few
            query = replace(query, select=(*(query.select or USUAL_PROPERTIES), "Path"))
        return join(list(self._paged("Query", query, limit, start, page_size).pages()))

    def metadata(self) -> SearchMetadata:
        """Return the managed properties and scopes. Foundation and WSS raise `TransportError`."""
        payload = self._endpoints.call_server("GetSearchMetadata")
        return read_metadata(read_dataset(payload, self._web.limits))

    def suggestions(
        self, text: str, *, limit: int = 8, related: bool = False, language: str = "en-US"
    ) -> tuple[str, ...]:
        """Return queries that complete `text`, or with `related`, ones to try after it.

        They need SharePoint Server 2010 or later. Foundation and WSS raise `TransportError`.
        """
        query = SearchQuery(text=text, language=language)
        packet = suggestions_packet(query, count=_whole("limit", limit, 1), related=related)
        try:
            payload = self._endpoints.call_server("GetQuerySuggestions", lambda _: packet)
        except ServerError as error:
            if status_of(error) == NOTHING_FOUND:
                return ()
            raise explain(error, query) from None
        reply = open_reply(payload, "GetQuerySuggestions", self._web.limits)
        found = children(child(reply, "GetQuerySuggestionsResult"), "string")
        return tuple(filter(None, map(text_of, found)))[:limit]

    def status(self) -> str:
        """Return the service's word on its health, which is `"ONLINE"` when it is up."""
        reply = open_reply(self._endpoints.call("Status"), "Status", self._web.limits)
        return text_of(child(reply, "StatusResult")).strip()

    def using(self, endpoint: Endpoint) -> "Search":
        """Return a `Search` that only asks `"search"` (.asmx), or only `"spsearch"`.

        Otherwise spsearch.asmx is used where search.asmx is missing, as on Foundation and WSS.
        """
        if endpoint not in ENDPOINTS:
            raise QueryError(f"The endpoint is 'search' or 'spsearch', not {excerpt(endpoint)}.")
        return Search(self._web, endpoint)

    def __repr__(self) -> str:
        return f"<Search of {self._web.url}>"

    def _paged(
        self, operation: str, query: SearchQuery, limit: int | None, start: int, size: int | None
    ) -> Hits:
        def fetch(position: int, count: int) -> DataSet:
            return self._page(operation, query, position, count, first=position == start)

        size = self._web.setting("search.page_size", _PAGE_SIZE) if size is None else size
        return Hits(
            fetch,
            text=query.text,
            start=_whole("start", start, 1),
            limit=None if limit is None else _whole("limit", limit, 0),
            page_size=_whole("page_size", size, 1),
        )

    def _page(
        self, operation: str, query: SearchQuery, start: int, count: int, *, first: bool
    ) -> DataSet:
        def packet(endpoint: Endpoint) -> str:
            foundation = endpoint == "spsearch"
            return query_packet(
                query, start=start, count=count, extras=first, foundation=foundation
            )

        try:
            payload = self._endpoints.call(operation, packet)
            if operation == "Query":
                return read_response(payload, query.properties, self._web.limits)
        except ServerError as error:
            status = status_of(error)
            if status == NOTHING_FOUND:
                return DataSet("Results")
            cause = blame(query, self._properties()) if status == BAD_PROPERTY else ""
            raise explain(error, query, cause=cause) from None
        page = read_dataset(payload, self._web.limits)
        if first:
            _check_selected(page, query)
        return page

    def _properties(self) -> Sequence[ManagedProperty]:
        """Return the managed properties for a better message, if they can be had."""
        try:
            return self.metadata().properties
        except SharePointError:
            return ()


def _query(text: str, options: _Options) -> SearchQuery:
    known = _Options.__annotations__
    for name in options:
        if name not in known:
            raise TypeError(f"A search has no option {name!r}.{suggest(name, known)}")
    given: dict[str, Any] = dict(options)
    given.update({name: names(name, given.get(name)) for name in _NAME_OPTIONS})
    return SearchQuery(text=text, **given)


def _whole(option: str, value: int, least: int) -> int:
    if type(value) is not int or not least <= value <= _LARGEST_NUMBER:
        raise QueryError(
            f"{option} is a whole number from {least} to {_LARGEST_NUMBER:,}, not {excerpt(value)}."
        )
    return value


def _check_selected(page: DataSet, query: SearchQuery) -> None:
    rows = hits_table(page).rows
    if missing := [name for name in query.select if rows and name not in rows[0]]:
        warn(
            f"The server left {', '.join(map(repr, missing))} out of the hits. "
            "site.search.metadata().properties says which properties are retrievable."
        )
