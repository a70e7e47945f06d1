"""What the search service holds beside the site's lists, and how it is set to misbehave."""

from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

# The managed properties of a new site. A tuple holds several strings.
PROPERTIES: dict[str, type] = {
    "WorkId": int,
    "Rank": int,
    "Title": str,
    "Author": tuple,
    "Size": int,
    "Path": str,
    "Description": str,
    "Write": datetime,
    "SiteName": str,
    "CollapsingStatus": int,
    "HitHighlightedSummary": str,
    "HitHighlightedProperties": str,
    "ContentClass": str,
    "IsDocument": bool,
    "PictureThumbnailURL": str,
    "ServerRedirectedURL": str,
    "FileExtension": str,
    "FileType": str,
    "Filename": str,
    "Created": datetime,
    "ListItemID": int,
}
USUAL_PROPERTIES = tuple(PROPERTIES)[:16]
SCOPES = {"All Sites": "Everything that the index holds"}


class SearchError(Exception):
    """Raised to answer with a status: in a packet for Query, in a fault for the others."""

    def __init__(self, status: str, message: str) -> None:
        super().__init__(message)
        self.status = status
        self.message = message


@dataclass(frozen=True, slots=True)
class Document:
    """Something that can be found. `Path` and `SiteName` may be server-relative."""

    properties: dict[str, Any]
    text: str


@dataclass(frozen=True, slots=True)
class BestBet:
    """A page that is recommended for a keyword."""

    title: str
    url: str
    description: str


@dataclass
class SearchState:
    """One site's search service."""

    added: list[Document] = field(default_factory=list)
    properties: dict[str, type] = field(default_factory=PROPERTIES.copy)
    best_bets: dict[str, list[BestBet]] = field(default_factory=dict)  # by folded keyword
    definitions: dict[str, str] = field(default_factory=dict)
    suggestions: list[str] = field(default_factory=list)
    work_ids: dict[object, int] = field(default_factory=dict)
    last_run: tuple[object, Any] | None = None  # saves a scan of the site for each page

    page_cap: int = 500
    overlap: int = 0
    estimate: bool = False
    ignore_start_at: bool = False
    status: str | None = None

    def work_id(self, key: object) -> int:
        return self.work_ids.setdefault(key, 1001 + len(self.work_ids))

    def spelling(self, name: str) -> str | None:
        """Return a managed property's own spelling, or None if there is no such property."""
        return next((known for known in self.properties if known.lower() == name.lower()), None)
