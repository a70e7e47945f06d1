"""A search's pages, kept on disk until the last one has come."""

import pickle
from collections.abc import Iterable, Iterator
from typing import IO, TYPE_CHECKING

if TYPE_CHECKING:
    from sharepoint_ds import Row, SearchResult


class Spool:
    """Reads every page at once, and holds only one at a time.

    A server may leave out a property that is empty throughout a page, so no header can be printed
    before the end. Nor does a slow reader then give the index time to move between pages.

    Attributes:
        first: The first page, which has the total, the best bets and any suggestion.
        names: The properties of all pages.
    """

    def __init__(self, pages: "Iterable[SearchResult]", file: IO[bytes]) -> None:
        self._file = file
        self._pages = self.hits = self.repeats_dropped = 0
        names: dict[str, str] = {}
        for page in pages:
            if not self._pages:
                self.first = page
            for column in page.columns:
                names.setdefault(column.name.casefold(), column.name)
            pickle.dump(list(page), file)
            self._pages += 1
            self.hits += len(page)
            self.repeats_dropped += page.repeats_dropped
        self.names = list(names.values())

    def pages(self) -> "Iterator[list[Row]]":
        self._file.seek(0)
        for _ in range(self._pages):
            yield pickle.load(self._file)

    def even_pages(self) -> Iterator[list[dict[str, object]]]:
        """Yield the pages with all of `names` in every hit."""
        for page in self.pages():
            yield [{name: hit.get(name) for name in self.names} for hit in page]
