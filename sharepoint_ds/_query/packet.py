"""The QueryPacket of [MS-SEARCH]: what a search asks for, checked and written as XML."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from sharepoint_ds._errors import QueryError, excerpt
from sharepoint_ds._xml import escape_attribute, escape_text

Syntax = Literal["keyword", "sql", "fql"]
Names = str | Iterable[str] | None

# What QueryEx gives on every version when no property is named.
USUAL_PROPERTIES = (
    *("WorkId", "Rank", "Title", "Author", "Size", "Path", "Description", "Write", "SiteName"),
    *("CollapsingStatus", "HitHighlightedSummary", "HitHighlightedProperties", "ContentClass"),
    *("IsDocument", "PictureThumbnailURL"),
)

_TEXT_TYPES = {"keyword": "STRING", "sql": "MSSQLFT", "fql": "FQL"}
_FORMAT = "urn:Microsoft.Search.Response.Document.Document"
_SQL_COLUMNS = re.compile(r"\bSELECT\s(.*?)\bFROM\b", re.IGNORECASE | re.DOTALL)


@dataclass(frozen=True, slots=True, kw_only=True)
class SearchQuery:
    """Everything that stays the same from one page of a search to the next."""

    text: str
    syntax: Syntax = "keyword"
    language: str = "en-US"
    select: tuple[str, ...] = ()
    order_by: tuple[str, ...] = ()
    trim_duplicates: bool = False
    stemming: bool = True
    best_bets: bool = True
    high_confidence: bool = False
    refiners: tuple[str, ...] = ()
    refinement_filters: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if not isinstance(self.text, str) or not self.text.strip():
            raise QueryError(f"A search needs text to look for, not {excerpt(self.text)}.")
        if self.syntax not in _TEXT_TYPES:
            raise QueryError(f"syntax is 'keyword', 'sql' or 'fql', not {excerpt(self.syntax)}.")
        if not isinstance(self.language, str) or not self.language:
            raise QueryError(f"language is a tag such as 'en-US', not {excerpt(self.language)}.")
        if self.syntax == "sql" and (self.select or self.order_by):
            raise QueryError(
                "The server ignores select and order_by for SQL. "
                "Put them in the text, as SELECT and ORDER BY."
            )
        if "-" in self.order_by:
            raise QueryError("order_by needs a property's name after the '-'.")

    @property
    def properties(self) -> tuple[str, ...]:
        """The properties to name in the packet: none for the server's usual set."""
        return distinct([*self.select, "WorkId"]) if self.select else ()

    @property
    def sort_keys(self) -> tuple[str, ...]:
        """The names in `order_by`, without their direction."""
        return tuple(key.removeprefix("-") for key in self.order_by)


def names(option: str, value: Names) -> tuple[str, ...]:
    """Return an option that takes one text or several as a tuple."""
    if value is None:
        return ()
    several = isinstance(value, Iterable) and not isinstance(value, str | bytes)
    values = tuple(value) if several else (value,)
    texts = tuple(text for text in values if isinstance(text, str) and text.strip())
    if len(texts) < len(values):
        raise QueryError(f"{option} takes a text or a list of texts, not {excerpt(values)}.")
    # A set's order changes from run to run, and a cassette would not find the request.
    return tuple(sorted(texts)) if isinstance(value, set | frozenset) else texts


def distinct(properties: Iterable[str]) -> tuple[str, ...]:
    """Keep the first spelling of each name: servers ignore case, and may refuse a repeat."""
    first: dict[str, str] = {}
    for name in properties:
        first.setdefault(name.casefold(), name)
    return tuple(first.values())


def query_packet(
    query: SearchQuery, *, start: int, count: int, extras: bool, foundation: bool
) -> str:
    """Return the packet for one page.

    Args:
        query: What to look for.
        start: The position of the page's first hit, counted from 1.
        count: How many hits to ask for.
        extras: Whether to ask for the tables beside the hits, which one page is enough for.
        foundation: Whether it goes to spsearch.asmx, whose schema lacks those tables.
    """
    parts = [
        _context(query),
        f"<Range><StartAt>{start}</StartAt><Count>{count}</Count></Range>",
        _group("Properties", map(_property, query.properties)),
        _group("SortByProperties", (_sort(*pair) for pair in enumerate(query.order_by, 1))),
        _flag("ImplicitAndBehavior", True),
        _flag("EnableStemming", query.stemming),
        _flag("TrimDuplicates", query.trim_duplicates),
        _flag("IgnoreAllNoiseQuery", False),
        _flag("IncludeRelevantResults", True),
    ]
    if not foundation:
        refiners = _group("Refiners", (_text("Refiner", name) for name in query.refiners))
        filters = (_text("RefinementFilter", token) for token in query.refinement_filters)
        parts += [
            _flag("IncludeSpecialTermResults", extras and query.best_bets),
            _flag("IncludeHighConfidenceResults", extras and query.high_confidence),
            _group("IncludeRefinementResults", [refiners] if extras else []),
            _group("RefinementFilters", filters),
        ]
    elif query.high_confidence or query.refiners or query.refinement_filters:
        raise QueryError(
            "This farm is searched through spsearch.asmx, which has no high-confidence results, "
            "refiners or refinement filters. Restrict a property in the text instead."
        )
    return _packet(parts)


def suggestions_packet(query: SearchQuery, *, count: int, related: bool) -> str:
    """Return the packet for GetQuerySuggestions."""
    return _packet(
        [
            _context(query),
            f"<Range><Count>{count}</Count></Range>",
            _flag("PreQuerySuggestions", not related),
            _flag("HighlightQuerySuggestions", False),
            _flag("CapitalizeFirstLetters", False),
        ]
    )


def _packet(parts: Iterable[str]) -> str:
    formats = _group("SupportedFormats", [_text("Format", _FORMAT)])
    query = _group("Query", [formats, *parts])
    return f'<QueryPacket xmlns="urn:Microsoft.Search.Query">{query}</QueryPacket>'


def _context(query: SearchQuery) -> str:
    text = _with_work_id(query.text) if query.syntax == "sql" else query.text
    return (
        f'<Context><QueryText language="{escape_attribute(query.language)}" '
        f'type="{_TEXT_TYPES[query.syntax]}">{escape_text(text)}</QueryText></Context>'
    )


def _with_work_id(sql: str) -> str:
    """Add WorkId to a statement's columns, since it is what tells two hits apart."""
    match = _SQL_COLUMNS.search(sql)
    if not match or re.search(r"\bWorkId\b|\*", match[1], re.IGNORECASE):
        return sql
    end = match.start(1) + len(match[1].rstrip())
    return f"{sql[:end]}, WorkId{sql[end:]}"


def _property(name: str) -> str:
    return f'<Property name="{escape_attribute(name)}"/>'


def _sort(order: int, key: str) -> str:
    name = escape_attribute(key.removeprefix("-"))
    direction = "Descending" if key.startswith("-") else "Ascending"
    return f'<SortByProperty name="{name}" direction="{direction}" order="{order}"/>'


def _flag(tag: str, value: bool) -> str:
    return _text(tag, "true" if value else "false")


def _text(tag: str, text: str) -> str:
    return f"<{tag}>{escape_text(text)}</{tag}>"


def _group(tag: str, members: Iterable[str]) -> str:
    content = "".join(members)
    return f"<{tag}>{content}</{tag}>" if content else ""
