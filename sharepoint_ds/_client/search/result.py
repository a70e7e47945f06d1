"""The outcome of a search, with the DataSet's extended properties typed."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import TYPE_CHECKING, overload

from sharepoint_ds._errors import DecodeError, excerpt
from sharepoint_ds._model.column import Column
from sharepoint_ds._model.dataset import DataSet
from sharepoint_ds._model.named import Named
from sharepoint_ds._model.row import Row
from sharepoint_ds._model.table import Table

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

HITS = "RelevantResults"
_BESIDE_HITS = {
    "SpecialTermResults",
    "HighConfidenceResults",
    "RefinementResults",
    "VisualBestBets",
}


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class SearchResult(Sequence[Row]):
    """The hits of a search, in order and each once. Their names match in any letter case.

    Attributes:
        total_rows: How many hits the server says there are. Usually an estimate.
        is_total_rows_exact: Whether the server vouches for that number.
        query_terms: The terms that the server looked for.
        ignored_noise_words: The words of the query that were too common to look for.
        spelling_suggestion: The query as the server thinks it was meant, or `None`.
        keyword: The administrator's keyword that the query matched, or `None`.
        definition: That keyword's definition, often HTML, or `None`.
        elapsed_time: How long the server worked on the first page, or `None`.
        best_bets: The pages that an administrator recommends for the query.
        high_confidence: Exact matches such as people, if asked for.
        refiners: A row for each value of each refiner that was asked for.
        repeats_dropped: How many hits came a second time. The index moved between pages, so as
            many others may have been skipped.
        stalled: Whether reading ended because the server kept sending hits that it had sent.
        dataset: The hits of all pages read, with the first page's other tables and properties.
    """

    total_rows: int
    is_total_rows_exact: bool
    query_terms: tuple[str, ...]
    ignored_noise_words: tuple[str, ...]
    spelling_suggestion: str | None
    keyword: str | None
    definition: str | None
    elapsed_time: timedelta | None
    best_bets: tuple[Row, ...]
    high_confidence: tuple[Row, ...]
    refiners: tuple[Row, ...]
    repeats_dropped: int
    stalled: bool
    dataset: DataSet

    @property
    def columns(self) -> Named[Column]:
        """The managed properties that each hit has."""
        return self.dataset.tables[HITS].columns

    def to_arrow(self) -> "pa.Table":
        """Return the hits as an Arrow table. Needs the `arrow` extra."""
        return self.dataset.tables[HITS].to_arrow()

    def to_pandas(self) -> "pd.DataFrame":
        """Return the hits as a data frame. Needs the `pandas` extra."""
        return self.dataset.tables[HITS].to_pandas()

    @overload
    def __getitem__(self, position: int) -> Row: ...
    @overload
    def __getitem__(self, position: slice) -> Sequence[Row]: ...
    def __getitem__(self, position: int | slice) -> Row | Sequence[Row]:
        return self.dataset.tables[HITS].rows[position]

    def __iter__(self) -> Iterator[Row]:
        return iter(self.dataset.tables[HITS].rows)

    def __len__(self) -> int:
        return len(self.dataset.tables[HITS].rows)

    def __repr__(self) -> str:
        about = "" if self.is_total_rows_exact else "about "
        notes = [f"{len(self):,} of {about}{self.total_rows:,} hits"]
        if self.repeats_dropped:
            notes.append(f"repeats dropped: {self.repeats_dropped:,}")
        if self.stalled:
            notes.append("stalled")
        if self.spelling_suggestion:
            notes.append(f"did you mean {self.spelling_suggestion!r}?")
        return f"<SearchResult: {', '.join(notes)}>"


def search_result(
    page: DataSet,
    columns: Sequence[Column],
    rows: Sequence[Row],
    *,
    repeats_dropped: int = 0,
    stalled: bool = False,
) -> SearchResult:
    """Return a result of these hits, with all else taken from one page as the server sent it."""
    sent = hits_table(page)
    hits = Table(HITS, columns, rows, extended=sent.extended)
    others = [table for table in page.tables if table is not sent]
    total = _number("TotalRows", sent.extended.get("TotalRows"))
    elapsed = _number("ElapsedTime", page.extended.get("ElapsedTime"))
    return SearchResult(
        total_rows=len(rows) if total is None else total,
        is_total_rows_exact=sent.extended.get("IsTotalRowsExact", "").strip().lower() == "true",
        query_terms=_terms(page.extended.get("QueryTerms", "")),
        ignored_noise_words=_terms(page.extended.get("IgnoredNoiseWords", "")),
        spelling_suggestion=page.extended.get("SpellingSuggestion") or None,
        keyword=page.extended.get("Keyword") or None,
        definition=page.extended.get("Definition") or None,
        elapsed_time=None if elapsed is None else timedelta(milliseconds=elapsed),
        best_bets=rows_of(page, "SpecialTermResults"),
        high_confidence=rows_of(page, "HighConfidenceResults"),
        refiners=rows_of(page, "RefinementResults"),
        repeats_dropped=repeats_dropped,
        stalled=stalled,
        dataset=DataSet(page.name, [hits, *others], extended=page.extended),
    )


def hits_table(page: DataSet) -> Table:
    """Return a page's hits, whatever the provider calls them. It may leave an empty table out."""
    table = page.tables.get(HITS)
    if table is None:
        table = next((each for each in page.tables if each.name not in _BESIDE_HITS), None)
    return Table(HITS, ()) if table is None else table


def rows_of(dataset: DataSet, name: str) -> tuple[Row, ...]:
    """Return the rows of a table that the server may leave out."""
    table = dataset.tables.get(name)
    return () if table is None else tuple(table.rows)


def _terms(text: str) -> tuple[str, ...]:
    return tuple(term for term in map(str.strip, text.split(";")) if term)


def _number(name: str, text: str | None) -> int | None:
    if not text or text.isspace():
        return None
    if not re.fullmatch(r"\s*-?[0-9]{1,15}\s*", text):
        raise DecodeError(f"The search result's {name} is {excerpt(text)}, not a whole number.")
    return int(text)
