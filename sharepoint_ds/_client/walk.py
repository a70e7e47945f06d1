"""Every web below one, for a crawler and for an ordinary reader alike."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from sharepoint_ds._client.replies import is_refusal, open_reply
from sharepoint_ds._errors import (
    AccessDeniedError,
    AuthError,
    CassetteError,
    DecodeError,
    ServerError,
    SharePointError,
)
from sharepoint_ds._xml import attributes_of, child, children, find, text_of

if TYPE_CHECKING:
    from sharepoint_ds._soap.web import Web


def walk_webs(
    web: "Web", on_error: Callable[[str, SharePointError], object] | None = None
) -> Iterator["Web"]:
    """Yield this web and all below it, each once and before its own sub-webs.

    A web whose sub-webs cannot be listed raises, or goes to `on_error` and is left out. A refused
    sign-in and a missing recording always raise, since they are not one web's fault.
    """
    lister = _Lister()
    pending = [web]
    seen = {web.path.casefold()}
    while pending:
        current = pending.pop()
        try:
            found = [current.at(url) for url in lister.addresses(current)]
        except SharePointError as error:
            if on_error is None or _stops_everything(error):
                raise
            on_error(current.url, error)
            continue
        yield current
        below = {sub.path.casefold(): sub for sub in found}
        pending += [below[path] for path in sorted(below.keys() - seen, reverse=True)]
        seen.update(below)


class _Lister:
    """Asks both services that know a web's sub-webs, until Site Data refuses the account.

    Webs.asmx needs only a reader's rights, but may hide the webs that the reader cannot open.
    It is asked first: Site Data can refuse with a 401, which before any other call would look
    like a wrong password.
    """

    def __init__(self) -> None:
        self._crawler = True

    def addresses(self, web: "Web") -> list[str]:
        try:
            visible = _from_webs(web)
        except SharePointError as error:
            everything = self._crawl(web) if is_refusal(error) else None
            if everything is None:
                raise
            return everything
        everything = self._crawl(web)
        self._crawler = everything is not None
        return visible + (everything or [])

    def _crawl(self, web: "Web") -> list[str] | None:
        try:
            return _from_site_data(web) if self._crawler else None
        except SharePointError as error:
            if is_refusal(error):
                return None
            raise


def _from_webs(web: "Web") -> list[str]:
    reply = open_reply(web.call("webs", "GetWebCollection"), "GetWebCollection", web.limits)
    webs = find(reply, "Webs")
    if webs is None:
        raise DecodeError(f"GetWebCollection at {web.url} gave no list of webs.")
    return _checked([attributes_of(sub).get("Url", "") for sub in children(webs, "Web")], web)


def _from_site_data(web: "Web") -> list[str]:
    reply = open_reply(web.call("site_data", "GetWeb"), "GetWeb", web.limits)
    if text_of(child(reply, "GetWebResult")).strip() != "0":
        raise ServerError(f"Site Data did not describe {web.url}.")
    webs = children(child(reply, "vWebs"), "_sWebWithTime")
    return _checked([text_of(child(sub, "Url")) for sub in webs], web)


def _checked(addresses: list[str], web: "Web") -> list[str]:
    addresses = [address.strip() for address in addresses]
    if not all(addresses):
        raise DecodeError(f"The server lists a web below {web.url} without its address.")
    return addresses


def _stops_everything(error: SharePointError) -> bool:
    return isinstance(error, AuthError | CassetteError) and not isinstance(error, AccessDeniedError)
