"""The endpoint, and what all its operations need of a request."""

from collections.abc import Callable
from uuid import UUID

from sharepoint_ds.testing._fake.soap import (
    ACCESS_DENIED,
    BAD_PARAMETER,
    NO_SUCH_ITEM,
    Handler,
    Service,
    SoapError,
    SoapRequest,
)
from sharepoint_ds.testing._fake.state.identity import guid_for, parse_guid
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import Item

SITE_DATA = Service("site_data", "SiteData.asmx")
DATABASE_ID = guid_for("database")


def operation(name: str, *, crawler: bool = False) -> Callable[[Handler], Handler]:
    """Register a handler of all out parameters. With `crawler`, a mere reader is refused."""

    def register(handler: Handler) -> Handler:
        def guarded(request: SoapRequest) -> str:
            if crawler and not request.farm.settings.crawler:
                raise SoapError("Access is denied.", ACCESS_DENIED)
            return handler(request)

        return SITE_DATA.operation(name, wrap=False)(guarded)

    return register


def lower_braced(guid: UUID | str) -> str:
    """Return a GUID as metadata shows it. Rows have upper case."""
    return f"{{{guid}}}"


def named_list(request: SoapRequest, parameter: str) -> ListState:
    """Return the list that a parameter names. Servers are only known to take a GUID."""
    if parse_guid(request.text(parameter)) is None:
        raise SoapError(f"Parameter {parameter} must be the GUID of a list.", BAD_PARAMETER)
    return request.find_list(parameter)


def named_item(request: SoapRequest, owner: ListState, parameter: str) -> Item:
    item = owner.items.get(number(request, parameter))
    if item is None:
        raise SoapError("Item does not exist. It may have been deleted.", NO_SUCH_ITEM)
    return item


def number(request: SoapRequest, parameter: str) -> int:
    text = request.text(parameter).strip()
    if not (text.isdecimal() and len(text) <= 10):
        raise SoapError(f"Parameter {parameter} is missing or invalid.", BAD_PARAMETER)
    return int(text)
