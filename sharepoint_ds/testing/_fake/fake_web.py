"""A web of a fake site, as tests build and inspect it."""

import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeVar
from urllib.parse import quote

from sharepoint_ds.testing._fake.columns import FakeColumn
from sharepoint_ds.testing._fake.fake_list import FakeList
from sharepoint_ds.testing._fake.rows import RowValues
from sharepoint_ds.testing._fake.state.farm import WebState, find_zone
from sharepoint_ds.testing._fake.state.lists import ListState

if TYPE_CHECKING:
    from sharepoint_ds._client.site import Site
    from sharepoint_ds.testing._fake.fake_site import FakeSite

T = TypeVar("T")
Columns = Mapping[str, FakeColumn | str]


class FakeWeb:
    """A web: lists, libraries and the webs below it. A `FakeSite` is its own top web."""

    def __init__(self, site: "FakeSite", web: WebState) -> None:
        self._site = site
        self._web = web
        self._farm = web.farm

    def __repr__(self) -> str:
        return f"<FakeWeb {self._web.path!r}>"

    @property
    def url(self) -> str:
        """The web's address. It is known once the site has started."""
        return self._site.origin + quote(self._web.path)

    @property
    def lists(self) -> dict[str, FakeList]:
        """The web's lists and libraries, by title."""
        return {each.title: FakeList(each) for each in self._web.lists}

    @property
    def webs(self) -> dict[str, "FakeWeb"]:
        """The webs directly below this one, by the last part of their address."""
        return {web.path.rpartition("/")[2]: FakeWeb(self._site, web) for web in self._web.webs}

    def connect(self, **options: Any) -> "Site":
        """Return a `Site` for this web, signed in as the site's account.

        The options go to `Site`, and may replace the account. The site closes it when it stops.
        """
        from sharepoint_ds._client.site import Site

        client = Site(self.url, **{**self._site._client_options(), **options})
        self._site._clients.append(client)
        return client

    def add_web(
        self, name: str, *, title: str | None = None, time_zone: str | None = None
    ) -> "FakeWeb":
        """Add a web below this one. `name` is the last part of its address."""
        parent = self._web
        with self._farm.lock:
            if not name or "/" in name or name.lower() in map(str.lower, self.webs):
                raise ValueError(f"{name!r} is empty, has a slash or names a web already")
            zone = find_zone(time_zone) if time_zone else parent.zone
            web = WebState(self._farm, f"{parent.path}/{name}", title or name, zone)
            web.parent = parent
            parent.webs.append(web)
        return FakeWeb(self._site, web)

    def add_list(
        self,
        title: str,
        *,
        columns: Columns | None = None,
        rows: Iterable[RowValues] = (),
        description: str = "",
        hidden: bool = False,
        versioning: bool = True,
        template: int = 100,
        unseen_items: int = 0,
    ) -> FakeList:
        """Add a list, with the built-in columns and a default view of 30 rows.

        Args:
            title: The list's title.
            columns: Names to types, such as `{"Due": "DateTime"}`, or to `FakeColumn`s.
            rows: The first items, as `FakeList` describes them. A generator is read only once.
            description: The list's description.
            hidden: Whether the list is marked as hidden.
            versioning: Whether an update keeps the version before it.
            template: The list's `ServerTemplate`.
            unseen_items: Items that `ItemCount` includes, but that the account may not see.

        Raises:
            KeyError: A row names a column that the list does not have.
            ValueError: The title is taken, or a value does not suit its column.
        """
        made = self._new_list(title, columns, is_library=False)
        state = made._state
        state.description, state.hidden, state.versioning = description, hidden, versioning
        state.template, state.unseen_items = template, unseen_items
        made._add_rows(rows, "", log=False)
        return self._adopt(made)

    def add_library(
        self,
        title: str,
        *,
        columns: Columns | None = None,
        files: Mapping[str, bytes | str] | None = None,
        description: str = "",
        hidden: bool = False,
        versioning: bool = True,
    ) -> FakeList:
        """Add a document library. `files` maps paths to contents; the rest is as in `add_list`."""
        files = _mapping(files, "files maps paths to contents")
        made = self._new_list(title, columns, is_library=True)
        state = made._state
        state.description, state.hidden, state.versioning = description, hidden, versioning
        with self._unlogged(made):
            for path, content in files.items():
                made.add_file(path, content)
        return self._adopt(made)

    def remove_list(self, title: str) -> None:
        """Delete a list. One added later under its title has another GUID."""
        with self._farm.lock:
            state = self.lists[title]._state
            self._web.lists.remove(state)
            self._farm.removed_lists[state.path] += 1
            self._farm.log("Delete", state)

    def _new_list(self, title: str, columns: Columns | None, *, is_library: bool) -> FakeList:
        """Return a list to be filled, which no client sees before `_adopt`."""
        columns = _mapping(columns, 'columns maps names to types, as in {"Due": "DateTime"}')
        with self._farm.lock:
            self._check_title(title)
            url = self._free_url(title, is_library)
            made = FakeList(ListState(self._web, title, url, is_library=is_library))
        with self._unlogged(made):
            for name, column in columns.items():
                built_in = made._state.fields.get(name)
                if built_in is None or column != built_in.type:  # as in {"Title": "Text"}
                    made.add_column(name, column)
            made.add_view("All Documents" if is_library else "All Items")
        return made

    def _adopt(self, made: FakeList) -> FakeList:
        """Add a filled list to the web, as one change."""
        with self._farm.lock:
            self._check_title(made.title)
            self._web.lists.append(made._state)
            self._farm.log("Add", made._state)
        return made

    def _check_title(self, title: str) -> None:
        if not isinstance(title, str) or not title:
            raise ValueError(f"a list's title is some text, not {title!r}")
        if self._web.find_list(title):
            raise ValueError(f"the web has a list {title!r} already")

    @contextmanager
    def _unlogged(self, made: FakeList) -> Iterator[None]:
        with self._farm.lock:
            logged = len(self._farm.changes)
            try:
                yield
            finally:
                del self._farm.changes[logged:], made._state.changes[:]

    def _free_url(self, title: str, is_library: bool) -> str:
        name = re.sub(r"[^\w ]", "", title).strip()[:50] or "List"
        url = stem = name if is_library else f"Lists/{name}"
        taken = {each.path.lower() for each in self._web.lists}
        taken |= {web.path.lower() for web in self._web.webs}
        for number in range(1, len(taken) + 1):
            if f"{self._web.path}/{url}".lower() in taken:
                url = f"{stem}{number}"
        return url


def _mapping(given: Mapping[str, T] | None, rule: str) -> dict[str, T]:
    if given is not None and not isinstance(given, Mapping):
        raise TypeError(f"{rule}; it is not {given!r}")
    return dict(given or {})
