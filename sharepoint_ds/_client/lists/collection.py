"""`site.lists`: the lists of one web."""

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING
from uuid import UUID

from sharepoint_ds._client.lists.list import List
from sharepoint_ds._client.lists.source import Source
from sharepoint_ds._client.replies import open_reply
from sharepoint_ds._errors import (
    NotFoundError,
    QueryError,
    ServerError,
    TransportError,
    excerpt,
    suggest,
)
from sharepoint_ds._xml import attributes_of, children, find

if TYPE_CHECKING:
    from sharepoint_ds._soap.web import Web

_GUID = re.compile(r"\{?([0-9A-Fa-f]{8}(?:-[0-9A-Fa-f]{4}){3}-[0-9A-Fa-f]{12})\}?")


class Lists(Iterable[List]):
    """The lists and libraries of a web. Each use asks the server afresh.

    Iterate for all of them, hidden ones too. `lists[title or GUID]` gives one, or raises a
    `NotFoundError` that is also a `KeyError`; `title in lists` tells whether it would.
    """

    def __init__(self, web: "Web") -> None:
        self._web = web

    def __iter__(self) -> Iterator[List]:
        web, operation = self._web, "GetListCollection"
        reply = open_reply(web.call("lists", operation), operation, web.limits)
        elements = children(find(reply, "Lists"), "List")
        return iter([List(Source(web, attributes_of(element))) for element in elements])

    def __getitem__(self, name: str | UUID) -> List:
        if not isinstance(name, str | UUID) or not name:
            raise QueryError(f"A list is named by its title or its GUID, not {excerpt(name)}.")
        guid = _GUID.fullmatch(str(name))
        try:
            return List(Source.open(self._web, f"{{{guid[1]}}}".upper() if guid else str(name)))
        except ServerError as error:
            # Before 2010, a missing list is a fault with no code.
            if isinstance(error, NotFoundError) or error.code is None:
                self._explain_absence(guid[1] if guid else str(name), error)
            raise

    def __contains__(self, name: object) -> bool:
        return any(is_named(known, str(name)) for known in self)

    def _explain_absence(self, name: str, error: ServerError) -> None:
        try:
            lists = list(self)
        except (ServerError, TransportError):
            return  # the fault that led here is the one to report
        if any(is_named(known, name) for known in lists):
            return
        shown = [known.title for known in lists if not known.hidden]
        advice = suggest(name, [known.title for known in lists]) or (
            " A list goes by its title, not by its address, and belongs to one web only."
            + (f" This web has {excerpt(shown, 300)}." if shown else "")
        )
        raise NotFoundError(
            f"There is no list {name!r} at {self._web.url}.{advice}",
            code=error.code,
            correlation_id=error.correlation_id,
            detail=error.detail,
        ) from None

    def __repr__(self) -> str:
        return f"<Lists of {self._web.url}>"


def is_named(known: List, name: str) -> bool:
    """Tell whether a name is a list's title, in any letter case, or its GUID."""
    return name.casefold() == known.title.casefold() or name.strip("{}").lower() == str(known.id)
