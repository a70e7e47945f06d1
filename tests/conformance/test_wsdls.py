"""Every request equals the one that zeep builds from the WSDL of a real SharePoint 2013."""

import functools
import inspect

import pytest
import zeep
from lxml import etree

from sharepoint_ds._soap import contracts
from sharepoint_ds._soap.proxies import Proxy
from tests.soap.scripted import Scripted

REAL = {
    "lists": ("lists_sp2013", "Lists.asmx"),
    "site_data": ("sitedata_sp2013", "SiteData.asmx"),
    "search": ("search_sp2013", "search.asmx"),
    "spsearch": ("spsearch_foundation2013", "spsearch.asmx"),
    "views": ("views_sp2013", "Views.asmx"),
    "webs": ("webs_sp2013", "Webs.asmx"),
    "authentication": ("authentication_sp2013", "Authentication.asmx"),
}
SAMPLES = {
    "int": 7,
    "unsignedInt": 8,
    "boolean": True,
    "base64Binary": b"\x00\xffdata",
    "guid": "00bfea71-de22-43b2-a848-c05709900100",
    "ObjectType": "ListItem",
}


@functools.cache
def real_binding(shared, service):
    client = zeep.Client(str(shared / "captures" / "wsdl" / f"{REAL[service][0]}.wsdl"))
    [name] = [name for name in client.wsdl.bindings if name.endswith("Soap")]
    return client, client.wsdl.bindings[name]


def arguments(elements):
    """Return a different value for each parameter: as we take them, and as plain zeep does."""
    ours, theirs = {}, {}
    for name, element in elements:
        if isinstance(element.type, zeep.xsd.ComplexType):
            ours[name] = f'<Given For="{name}"><Value>a &amp; b</Value></Given>'
            theirs[name] = {"_value_1": etree.fromstring(ours[name])}
        else:
            ours[name] = theirs[name] = SAMPLES.get(element.type.name, f"<{name}> & Zoë")
    return ours, theirs


@pytest.fixture(scope="module")
def server():
    with Scripted() as server:
        yield server


@pytest.mark.parametrize(
    ("service", "count"), [("lists", 32), ("site_data", 14), ("search", 8), ("spsearch", 4)]
)
def test_a_public_proxy_has_every_operation(shared, server, service, count):
    names = dir(getattr(server.connect().services, service))
    assert names == sorted(real_binding(shared, service)[1].all())
    assert len(names) == count


@pytest.mark.parametrize("only_required", [False, True])
@pytest.mark.parametrize(
    ("service", "name"),
    [(service, name) for service in REAL for name in contracts.operations(service)],
)
def test_the_request_is_the_real_wsdls(shared, server, service, name, only_required):
    client, binding = real_binding(shared, service)
    elements = binding.get(name).input.body.type.elements
    required = [(key, element) for key, element in elements if not element.is_optional]
    ours, theirs = arguments(required if only_required else elements)
    expected, headers = binding._create(name, (), theirs, client=client, options={"address": ""})

    with server.connect() as site:
        call = getattr(Proxy(site._web, service), name)
        call(**ours)

    sent = server.seen[-1]
    assert etree.tostring(etree.fromstring(sent.body)) == etree.tostring(expected)
    assert sent.headers["SOAPAction"] == headers["SOAPAction"]
    assert sent.headers["Content-Type"] == headers["Content-Type"]
    assert sent.path == f"/sites/ops/_vti_bin/{REAL[service][1]}"
    parameters = inspect.signature(call).parameters.values()
    assert [p.name for p in parameters if p.default is p.empty] == [key for key, _ in required]
