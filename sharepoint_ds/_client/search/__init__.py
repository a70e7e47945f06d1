"""The Search service: queries, paging, typed results and highlights."""

from sharepoint_ds._client.search.highlight import Highlight
from sharepoint_ds._client.search.hits import Hits
from sharepoint_ds._client.search.metadata import ManagedProperty, SearchMetadata, SearchScope
from sharepoint_ds._client.search.result import SearchResult
from sharepoint_ds._client.search.service import Search

__all__ = [
    "Highlight",
    "Hits",
    "ManagedProperty",
    "Search",
    "SearchMetadata",
    "SearchResult",
    "SearchScope",
]
