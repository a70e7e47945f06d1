"""Which lists an export or a sync works on."""

from collections.abc import Iterable
from dataclasses import dataclass
from urllib.parse import unquote, urlsplit
from uuid import UUID

from sharepoint_ds._client.lists import List
from sharepoint_ds._client.lists.collection import is_named
from sharepoint_ds._client.site import Site
from sharepoint_ds._errors import AccessDeniedError, AuthError, NotFoundError, SharePointError
from sharepoint_ds._migrate.report import list_path

ListNames = str | UUID | Iterable[str | UUID] | None


@dataclass(frozen=True, slots=True)
class Selected:
    """A list, and the path of its web below the source: `""` for the source itself."""

    list: List
    web: str

    @property
    def path(self) -> str:
        return list_path(self.web, self.list.title)


@dataclass(frozen=True, slots=True)
class Selection:
    """The lists to work on, each once, and what kept others from being found.

    Attributes:
        url: The address of the source's web.
        lists: The lists, web by web.
        errors: A message for each web below the source that could not be read.
    """

    url: str
    lists: tuple[Selected, ...]
    errors: tuple[str, ...] = ()


def select_lists(source: Site | List, lists: ListNames, recursive: bool) -> Selection:
    """Find the lists that `lists` names by title or GUID, or else all that are not hidden.

    With `recursive`, a name selects its list in every web that has one.

    Raises:
        NotFoundError: No web has a list of one of the names.
        SharePointError: The source itself cannot be read.
    """
    names = checked_names(source, lists, recursive)
    if isinstance(source, List):
        return Selection(source._web.url, (Selected(source, ""),))
    search = _Search(source, names)
    for site in source.walk(on_error=search.skip) if recursive else [source]:
        search.visit(site)
    return search.result()


def ends_the_run(error: BaseException) -> bool:
    """Whether an error is a refused sign-in, after which no other list can be read either."""
    return isinstance(error, AuthError) and not isinstance(error, AccessDeniedError)


def checked_names(source: Site | List, lists: ListNames, recursive: bool) -> list[str] | None:
    """Check the arguments without a call to the server, and return the names in `lists`."""
    if not isinstance(source, Site | List):
        raise TypeError(
            f"The source must be a Site or one of its lists, not {type(source).__name__}. "
            "Connect first: sharepoint_ds.Site(url, username=..., password=...)."
        )
    if isinstance(source, List) and (lists is not None or recursive):
        raise ValueError("lists= and recursive= choose among a site's lists: pass the Site.")
    if lists is None:
        return None
    names = [lists] if isinstance(lists, str | UUID) else list(lists)
    if not names:
        raise ValueError("lists= is empty. Name at least one list, or pass None for all of them.")
    for name in names:
        if not isinstance(name, str | UUID):
            raise TypeError(f"lists= takes titles or GUIDs, not {type(name).__name__}.")
    return [str(name) for name in names]


class _Search:
    """Gathers the wanted lists, one web at a time."""

    def __init__(self, source: Site, names: list[str] | None) -> None:
        self._source = source
        self._names = names
        self._found: dict[object, Selected] = {}
        self._matched: set[str] = set()
        self._errors: dict[str, str] = {}

    def visit(self, site: Site) -> None:
        web = self._path_of(site.url)
        try:
            for each in self._lists_of(site):
                self._found.setdefault((web, each.id), Selected(each, web))
        except SharePointError as error:
            if not web:
                raise
            self.skip(site.url, error)

    def skip(self, url: str, error: Exception) -> None:
        if ends_the_run(error):
            raise error
        self._errors.setdefault(url, f"The web {url} could not be read: {error}")

    def result(self) -> Selection:
        unreadable = bool(self._errors)
        for name in self._names or ():
            if name in self._matched:
                continue
            try:
                found = self._source.lists[name]  # the server has the last word on a name
                self._found.setdefault(("", found.id), Selected(found, ""))
            except NotFoundError:
                if not unreadable:
                    raise
                self._errors[name] = f"No web that could be read has a list {name!r}."
        return Selection(
            self._source.url, tuple(self._found.values()), tuple(self._errors.values())
        )

    def _lists_of(self, site: Site) -> list[List]:
        # Named lists too come from the collection, which shows those that cannot be read. Each
        # then fails alone, and its 401 is not the first answer, which would mean a wrong password.
        every = list(site.lists)
        if self._names is None:
            return [each for each in every if not each.hidden]
        found = [(name, each) for name in self._names for each in every if is_named(each, name)]
        self._matched.update(name for name, _ in found)
        return [each for _, each in found]

    def _path_of(self, url: str) -> str:
        return "/".join(_segments(url)[len(_segments(self._source.url)) :])


def _segments(url: str) -> list[str]:
    return [unquote(part) for part in urlsplit(url).path.split("/") if part]
