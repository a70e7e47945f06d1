"""A list's views, and what one of them selects."""

from dataclasses import dataclass
from uuid import UUID

from sharepoint_ds._client.lists.source import Source, guid_of
from sharepoint_ds._errors import DecodeError, NotFoundError, QueryError, excerpt, suggest
from sharepoint_ds._model.column import Column
from sharepoint_ds._query.written import WrittenQuery, read_query
from sharepoint_ds._xml import attributes_of, child, children, find

# Views show these as links or icons. What a reader wants is the value behind them, if any.
_RENDERINGS = {
    **dict.fromkeys(["LinkTitle", "LinkTitleNoMenu", "LinkTitle2"], "Title"),
    **dict.fromkeys(["LinkFilename", "LinkFilenameNoMenu", "LinkFilename2"], "FileLeafRef"),
    **dict.fromkeys(["Edit", "DocIcon"], ""),
}


@dataclass(frozen=True, slots=True)
class View:
    """A view of a list. `List.items` takes it, its title or its ID.

    Attributes:
        id: Its GUID.
        title: Its display name, which need not be unique.
        url: The address of its page, as the server gives it.
        is_default: Whether the list opens with it.
    """

    id: UUID
    title: str
    url: str
    is_default: bool


def list_views(source: Source) -> tuple[View, ...]:
    """Return the views that this account may see."""
    reply = source.ask("GetViewCollection", service="views")
    return tuple(
        View(
            id=guid_of(view.get("Name", ""), "view"),
            title=view.get("DisplayName", ""),
            url=view.get("Url", ""),
            is_default=view.get("DefaultView", "").upper() == "TRUE",
        )
        for view in map(attributes_of, children(find(reply, "Views"), "View"))
    )


def read_view(source: Source, view: View | UUID | str) -> tuple[WrittenQuery, list[Column]]:
    """Return a view's filter and order, and its columns."""
    name = f"{{{_view_id(source, view)}}}".upper()
    element = find(source.ask("GetView", service="views", viewName=name), "View")
    if element is None:
        raise DecodeError(f"The reply to GetView for {name} holds no view.", table=source.title)
    shown = (ref.get("Name", "") for ref in children(child(element, "ViewFields"), "FieldRef"))
    columns = (source.find.internal(_RENDERINGS.get(name, name)) for name in shown)
    return read_query(child(element, "Query"), source.find), list(filter(None, columns))


def _view_id(source: Source, view: View | UUID | str) -> UUID:
    if isinstance(view, View):
        return view.id
    if not isinstance(view, UUID | str):
        raise QueryError(f"A view is named by its title or its GUID, not {excerpt(view)}.")
    views, wanted = list_views(source), str(view)
    matches = (
        [known for known in views if str(known.id) == wanted.strip("{}").lower()]
        or [known for known in views if known.title == wanted]
        or [known for known in views if known.title.casefold() == wanted.casefold()]
    )
    if len(matches) == 1:
        return matches[0].id
    if matches:
        choices = ", ".join(str(known.id) for known in matches)
        raise QueryError(
            f"The list {source.title!r} has several views titled {wanted!r}. Use one of {choices}."
        )
    titles = [known.title for known in views if known.title]
    advice = suggest(wanted, titles) or f" Its views are {titles}."
    raise NotFoundError(f"The list {source.title!r} has no view {wanted!r}.{advice}")
