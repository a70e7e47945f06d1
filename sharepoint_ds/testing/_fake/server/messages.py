"""What goes into the fake site, and what comes out."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from email.message import Message
from http.client import responses

from sharepoint_ds._xml import attributes_of, child, local, text_of
from sharepoint_ds.testing._fake.markup import element, escape
from sharepoint_ds.testing._fake.soap import Element, SoapError, envelope, parse_xml

XML = "text/xml; charset=utf-8"


@dataclass(frozen=True, slots=True)
class Call:
    """A request that a fake site received.

    Attributes:
        service: "lists", "site_data", "search", "spsearch", "views", "webs", "sites" or
            "authentication"; "files" for a download; otherwise the name of the .asmx file.
        operation: The SOAP operation, or else the HTTP method.
        path: The path that was asked for, decoded.
        headers: The HTTP headers, whose names match in any case.
        body: The request's bytes.
        user: The login of the caller, if signed in.
    """

    service: str
    operation: str
    path: str
    headers: Message = field(repr=False)
    body: bytes = field(repr=False)
    user: str | None = None

    @property
    def parameters(self) -> dict[str, str]:
        """The operation's parameters as text. One that holds XML is given as XML."""
        request = operation_element(self.body) if self.body else ()
        return {local(each): _parameter_text(each) for each in request}


@dataclass(frozen=True)
class Reply:
    """An HTTP response, or the failure to send one."""

    status: int = 200
    headers: Mapping[str, str] = field(default_factory=dict)
    body: bytes = b""
    fraction: float = 1  # of the body that is sent before the connection closes
    reset: bool = False


def operation_element(body: bytes) -> Element:
    """Return the element inside a request's SOAP body."""
    soap_body = child(parse_xml(body), "Body")
    found = None if soap_body is None else next(soap_body.iterchildren("*"), None)
    if found is None:
        raise SoapError("Server was unable to read request. ---> No SOAP body.", detail="")
    return found


def page(
    status: int, title: str = "", headers: Mapping[str, str] | None = None, content: str = ""
) -> Reply:
    title = escape(title or f"{status} {responses.get(status, 'Error')}")
    html = f"<!DOCTYPE html><html><head><title>{title}</title></head>"
    html += f"<body><h1>{title}</h1>{content}</body></html>"
    return Reply(
        status, {"Content-Type": "text/html; charset=utf-8", **(headers or {})}, html.encode()
    )


def fault_reply(error: SoapError) -> Reply:
    return Reply(500, {"Content-Type": XML}, envelope(error.xml()))


def _parameter_text(parameter: Element) -> str:
    return "".join(map(_plain_xml, parameter)) if len(parameter) else text_of(parameter)


def _plain_xml(node: Element) -> str:
    """Write an element without namespaces, so that a test can compare it with plain CAML."""
    content = "".join(map(_plain_xml, node)) if len(node) else escape(text_of(node))
    return element(local(node), attributes_of(node), content)
