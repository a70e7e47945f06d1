"""Invented calls and replies, for the cases that the fake site has no reason to produce."""

from sharepoint_ds._soap.exchange import DOWNLOAD, Request, Response
from sharepoint_ds.testing import Cassette

SITE = "https://sp.example.test/sites/ops"
NAMESPACE = "http://schemas.microsoft.com/sharepoint/soap/"


def envelope(inner):
    return (
        '<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">'
        f"<soap:Body>{inner}</soap:Body></soap:Envelope>"
    ).encode()


def call(parameters="<listName>Tasks</listName>", *, operation="GetList", site=SITE, writes=False):
    return Request(
        url=f"{site}/_vti_bin/lists.asmx",
        service="lists",
        operation=operation,
        action=NAMESPACE + operation,
        body=envelope(f'<{operation} xmlns="{NAMESPACE}">{parameters}</{operation}>'),
        writes=writes,
    )


def download(path, *, site=SITE):
    return Request(url=f"{site}/{path}", service=DOWNLOAD, operation="GET")


def reply(inner, **headers):
    body = envelope(f'<Result xmlns="{NAMESPACE}">{inner}</Result>')
    return Response(status=200, headers={"Content-Type": "text/xml", **headers}, body=body)


def record(path, *pairs, mode="record", **options):
    cassette = Cassette(path, mode=mode, **options)
    for request, response in pairs:
        assert cassette._exchange(request, lambda response=response: response) == response
    cassette._close(failed=False)


def play(cassette, request):
    def reach_the_network():
        raise AssertionError("a replay sent its request")

    return cassette._exchange(request, reach_the_network)


def files_of(path):
    return {file.name: file.read_bytes() for file in path.iterdir()}
