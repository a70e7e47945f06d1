"""The methods of `FakeSite` that fill and tune its search service."""

from datetime import UTC, datetime
from typing import Any

from sharepoint_ds.testing._fake.search.state import BestBet, Document, SearchState
from sharepoint_ds.testing._fake.state.farm import Farm


class SearchContent:
    """Items and files are found without any set-up. These methods add the rest."""

    _farm: Farm

    def add_search_content(self, title: str, text: str = "", **properties: Any) -> None:
        """Add a page that only search knows, as a crawl of a file share would.

        Args:
            title: Its title.
            text: Its body, from which summaries are cut.
            **properties: Managed properties, such as `Path`, `Author` or `Size`. A new name
                becomes a property of the value's type: `str`, `int`, `float`, `bool`, `datetime`,
                or a tuple of `str`.

        Raises:
            TypeError: A value does not have its property's type.
        """
        with self._farm.lock:
            state = self._farm.state(SearchState)
            number = len(state.added) + 1
            values = {"Path": f"{self._farm.root.path}/Pages/page-{number}.aspx", "Title": title}
            for name, value in properties.items():
                if value is not None:
                    spelt = state.spelling(name) or name
                    values[spelt] = _checked(state, spelt, value)
            usual = {
                "WorkId": state.work_id(number),
                "Write": self._farm.now,
                "Size": len(text.encode(errors="replace")),
                "SiteName": self._farm.root.path,
                "IsDocument": True,
            }
            state.added.append(Document(usual | values, text))

    def add_best_bet(
        self, keyword: str, title: str, url: str, *, description: str = "", definition: str = ""
    ) -> None:
        """Recommend a page whenever the whole query is `keyword`, and define that keyword."""
        with self._farm.lock:
            state = self._farm.state(SearchState)
            bet = BestBet(title, url, description)
            state.best_bets.setdefault(keyword.casefold(), []).append(bet)
            if definition:
                state.definitions[keyword.casefold()] = definition

    def add_search_suggestions(self, *queries: str) -> None:
        """Add queries for `site.search.suggestions` to offer."""
        with self._farm.lock:
            self._farm.state(SearchState).suggestions += queries

    def configure_search(
        self,
        *,
        page_cap: int = 500,
        overlap: int = 0,
        estimate: bool = False,
        ignore_start_at: bool = False,
        status: str | None = None,
    ) -> None:
        """Set how search behaves from now on. What is left out returns to its default.

        Args:
            page_cap: The most hits on one page, whatever was asked for.
            overlap: How many hits each later page repeats, as if the index had just grown.
            estimate: Report a total that starts too high and falls from page to page.
            ignore_start_at: Always send the first page.
            status: Fail every query with this status, such as `"ERROR_NO_RESPONSE"`.
        """
        if page_cap < 1 or overlap < 0:
            raise ValueError("page_cap must be at least 1, and overlap at least 0")
        with self._farm.lock:
            state = self._farm.state(SearchState)
            state.page_cap, state.overlap, state.estimate = page_cap, overlap, estimate
            state.ignore_start_at, state.status = ignore_start_at, status


def _checked(state: SearchState, name: str, value: Any) -> Any:
    if isinstance(value, list) or (isinstance(value, str) and state.properties.get(name) is tuple):
        value = (value,) if isinstance(value, str) else tuple(value)
    if isinstance(value, datetime) and value.tzinfo is None:
        value = value.replace(tzinfo=UTC)
    kind = state.properties.get(name, type(value))
    if kind not in (str, int, float, bool, datetime, tuple):
        raise TypeError(f"a managed property such as {name} cannot hold a {kind.__name__}")
    members = value if isinstance(value, tuple) else ()
    if type(value) is not kind or not all(isinstance(member, str) for member in members):
        expected = "tuple of str" if kind is tuple else kind.__name__
        raise TypeError(f"the managed property {name} holds a {expected}, not {value!r}")
    state.properties[name] = kind
    return value
