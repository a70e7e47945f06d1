"""How a service declares its operations, reads a request and refuses one."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from urllib.parse import unquote

from lxml import etree

from sharepoint_ds._errors import DecodeError
from sharepoint_ds._limits import Limits
from sharepoint_ds._xml import child, parse, text_of
from sharepoint_ds.testing._fake.markup import element, escape, text_elements
from sharepoint_ds.testing._fake.state.farm import Farm, WebState, is_within
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import Item, Person
from sharepoint_ds.testing._fake.state.user_list import USER_LIST_NAMES, user_list

SHAREPOINT = "http://schemas.microsoft.com/sharepoint/soap/"
SOAP_11 = "http://schemas.xmlsoap.org/soap/envelope/"
Element = etree._Element

BAD_PARAMETER = 0x82000001
NO_SUCH_LIST = 0x82000006
GENERAL_FAILURE = 0x81020014
NO_SUCH_ITEM = 0x81020016
ACCESS_DENIED = 0x80070005
UNSPECIFIED = 0x80004005

ITEM_IS_GONE = "Item does not exist. It may have been deleted by another user."
_THROWN = "Exception of type 'Microsoft.SharePoint.SoapServer.SoapServerException' was thrown."


class SoapError(Exception):
    """Raised to answer with a fault.

    The message and code go in `errorstring` and `errorcode`. With `detail`, which is XML and may
    be empty, the message is the `faultstring` instead.
    """

    def __init__(self, message: str, code: int | None = None, *, detail: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.code = code
        self.detail = detail

    def xml(self) -> str:
        reason, detail = self.message, self.detail
        if detail is None:
            reason = _THROWN
            detail = element("errorstring", {"xmlns": SHAREPOINT}, escape(self.message))
            if self.code is not None:
                detail += element("errorcode", {"xmlns": SHAREPOINT}, f"0x{self.code:08x}")
        parts = text_elements(faultcode="soap:Server", faultstring=reason)
        return f"<soap:Fault>{parts}{element('detail', None, detail)}</soap:Fault>"


class HttpError(Exception):
    """Raised to answer with an HTTP status and no SOAP."""

    def __init__(self, status: int) -> None:
        super().__init__(status)
        self.status = status


def unsupported(what: str) -> SoapError:
    return SoapError(f"FakeSite does not implement {what}.")


def check_access(farm: Farm, path: str) -> None:
    """Refuse a path that lies in a denied web, list, folder or file."""
    for denied, status in farm.denied.items():
        if is_within(path, denied):
            raise HttpError(status) if status else SoapError("Access denied.", ACCESS_DENIED)


def whole_number(text: str) -> int | None:
    """Read an unsigned 32-bit number, or return None."""
    return int(text) if re.fullmatch(r"\s*[0-9]{1,10}\s*", text) and int(text) < 2**32 else None


def url_path(url: str) -> str:
    """Return the decoded path of an absolute or relative URL, however malformed."""
    return unquote(re.sub(r"(?is)^https?://[^/]*|[?#].*", "", url))


def parse_xml(text: str | bytes) -> Element:
    """Parse XML that a caller sent."""
    try:
        return parse(text, Limits())
    except DecodeError as error:
        raise SoapError(f"Server was unable to read request. ---> {error}", detail="") from None


@dataclass(frozen=True)
class SoapRequest:
    """One call of an operation."""

    farm: Farm
    web: WebState  # the one whose endpoint was called
    user: Person
    origin: str  # scheme and host for absolute URLs
    body: Element  # the operation's element
    reply_headers: dict[str, str] = field(default_factory=dict)

    def text(self, name: str) -> str:
        """Return a parameter's text, which is empty if it was not sent."""
        found = child(self.body, name)
        return "" if found is None else text_of(found)

    def xml(self, name: str) -> Element | None:
        """Return the element inside an XML parameter."""
        wrapper = child(self.body, name)
        if wrapper is None:
            return None
        inner = next(wrapper.iterchildren("*"), None)
        if inner is None and text_of(wrapper).strip():
            raise SoapError(f"Parameter {name} must hold an element, not text.", BAD_PARAMETER)
        if inner is not None and any(each.prefix for each in inner.iter("*")):
            raise SoapError(f"Elements in {name} must have no namespace prefix.", BAD_PARAMETER)
        return inner

    def find_item(self, owner: ListState, parameter: str = "listItemID") -> Item:
        number = whole_number(self.text(parameter))
        if number is None:
            raise SoapError(f"Parameter {parameter} is missing or invalid.", BAD_PARAMETER)
        if number not in owner.items:
            raise SoapError(ITEM_IS_GONE, NO_SUCH_ITEM)
        return owner.items[number]

    def find_list(self, parameter: str = "listName") -> ListState:
        """Return the list of this web that a parameter names, if the caller may read it."""
        name = self.text(parameter)
        found = self.web.find_list(name)
        if found is None and name in USER_LIST_NAMES:
            found = user_list(self.farm)
        if found is None:
            message = "List does not exist.\n\nThe page you selected contains a list that does "
            raise SoapError(f"{message}not exist. It may have been deleted.", NO_SUCH_LIST)
        check_access(self.farm, found.path)
        return found


Handler = Callable[[SoapRequest], str]


@dataclass(frozen=True)
class Operation:
    """A handler, and how to wrap what it returns."""

    handler: Handler
    namespace: str
    wrap: bool
    writes: bool


class Service:
    """One .asmx endpoint. `name` is what `Call.service` shows."""

    def __init__(self, name: str, file: str, namespace: str = SHAREPOINT) -> None:
        self.name = name
        self.file = file
        self.namespace = namespace
        self.operations: dict[str, Operation] = {}

    def operation(
        self, name: str, *, namespace: str | None = None, wrap: bool = True, writes: bool = False
    ) -> Callable[[Handler], Handler]:
        """Register a handler, which runs under the farm's lock.

        It returns the XML inside `<nameResult>`, or with `wrap=False` inside `<nameResponse>`.
        """

        def register(handler: Handler) -> Handler:
            self.operations[name] = Operation(handler, namespace or self.namespace, wrap, writes)
            return handler

        return register


def envelope(body: str) -> bytes:
    return (
        f'<?xml version="1.0" encoding="utf-8"?><soap:Envelope xmlns:soap="{SOAP_11}"'
        ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
        ' xmlns:xsd="http://www.w3.org/2001/XMLSchema">'
        f"<soap:Body>{body}</soap:Body></soap:Envelope>"
    ).encode()
