"""Builds each request with zeep, from the WSDLs that ship beside this module."""

import copy
import functools
import inspect
import io
import re
from collections.abc import Mapping
from dataclasses import dataclass
from importlib import resources
from typing import Any
from uuid import UUID

import zeep
from lxml import etree

from sharepoint_ds._errors import DecodeError, QueryError, excerpt, suggest
from sharepoint_ds._soap.exchange import Request
from sharepoint_ds._soap.services import FILES, endpoint, writes
from sharepoint_ds._xml import mark_text, parse, unmark

_EXPECTED = {
    "string": "a str",
    "guid": "a UUID or a str",
    "int": "an int",
    "unsignedInt": "an int",
    "boolean": "a bool",
    "base64Binary": "bytes",
    "xml": "an lxml element or a string of XML",
}


class _HandBack(zeep.Transport):
    """Returns what zeep would post, so that one proxy serves every site and thread."""

    def post_xml(self, address: str, envelope: Any, headers: Any) -> Any:
        return envelope, headers


@dataclass(frozen=True, slots=True)
class Operation:
    """One operation of a service, with its parameters' XSD types in order."""

    service: str
    name: str
    types: Mapping[str, str]
    required: frozenset[str]
    proxy: Any

    @property
    def signature(self) -> inspect.Signature:
        """The parameters, for `help` and editors."""
        kind = inspect.Parameter.KEYWORD_ONLY
        return inspect.Signature(
            [
                inspect.Parameter(name, kind)
                if name in self.required
                else inspect.Parameter(name, kind, default=None)
                for name in self.types
            ]
        )

    def request(self, web_url: str, params: Mapping[str, object]) -> Request:
        """Return the request that calls this operation in a web. A `None` is left out."""
        takes = f"It takes {', '.join(self.types) or 'none'}."
        for name in params:
            if name not in self.types:
                nearest = suggest(name, self.types)
                raise TypeError(f"{self.name} has no parameter {name!r}.{nearest} {takes}")
        given = {
            name: self._convert(name, value) for name, value in params.items() if value is not None
        }
        if missing := sorted(self.required - given.keys()):
            raise TypeError(f"{self.name} needs {' and '.join(missing)}. {takes}")
        envelope, headers = self.proxy(**given)
        return Request(
            url=endpoint(web_url, self.service),
            service=self.service,
            operation=self.name,
            action=headers["SOAPAction"].strip('"'),
            body=unmark(etree.tostring(envelope, encoding="utf-8", xml_declaration=True)),
            writes=writes(self.name),
            web_url=web_url,
        )

    def _convert(self, name: str, value: object) -> object:
        """Check a value's type, since zeep would send the `str()` of anything."""
        match self.types[name], value:
            case "string" | "guid", str():
                return mark_text(str.__str__(value))
            case "string", bool():
                return str(value).lower()
            case "string", int():
                return f"{value:d}"
            case "string", UUID():
                return f"{{{value}}}".upper()
            case "guid", UUID():
                return str(value)
            case "int" | "unsignedInt", int() if not isinstance(value, bool):
                return int(value)
            case "int" | "unsignedInt", str() if re.fullmatch("-?[0-9]{1,10}", value):
                return int(value)
            case "boolean", bool():
                return value
            case "base64Binary", bytes() | bytearray() | memoryview():
                return bytes(value)
            case "xml", str() | bytes():
                return {"_value_1": self._parse(name, value)}
            case "xml", etree._Element():
                element = copy.deepcopy(value)  # zeep moves an element out of its parent
                element.tail = None
                return {"_value_1": element}
        expected = _EXPECTED[self.types[name]]
        raise TypeError(f"{self.name} takes {expected} as {name}, not {type(value).__name__}.")

    def _parse(self, name: str, xml: str | bytes) -> etree._Element:
        try:
            return parse(xml)
        except DecodeError as error:
            raise QueryError(
                f"{self.name} takes one XML element as {name}, not {excerpt(xml)}. {error}"
            ) from None


@functools.cache
def operations(service: str) -> Mapping[str, Operation]:
    """Return a service's operations by name."""
    wsdl = resources.files(__package__).joinpath("wsdl", f"{service}.wsdl").read_bytes()
    client: Any = zeep.Client(  # type: ignore[no-untyped-call]
        io.BytesIO(wsdl),
        transport=_HandBack(),  # type: ignore[no-untyped-call]
        settings=zeep.Settings(raw_response=True),
    )
    [(binding_name, binding)] = client.wsdl.bindings.items()
    proxy = client.create_service(binding_name, FILES[service])
    found = {}
    for name, described in binding.all().items():
        elements = dict(described.input.body.type.elements)
        types = {parameter: element.type.name for parameter, element in elements.items()}
        required = frozenset(key for key, element in elements.items() if not element.is_optional)
        found[name] = Operation(service, name, types, required, proxy[name])
    return found


def operation(service: str, name: str) -> Operation:
    """Return one operation, or raise an AttributeError that suggests the nearest."""
    known = operations(service)
    if name not in known:
        raise AttributeError(f"{FILES[service]} has no operation {name!r}.{suggest(name, known)}")
    return known[name]
