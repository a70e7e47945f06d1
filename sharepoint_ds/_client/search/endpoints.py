"""Which of the two search services a farm has. Foundation and WSS have only spsearch.asmx."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Literal

from sharepoint_ds._client.plans import request_plan
from sharepoint_ds._errors import TransportError
from sharepoint_ds._xml import Payload

if TYPE_CHECKING:
    from sharepoint_ds._soap.web import Web

Endpoint = Literal["search", "spsearch"]
ENDPOINTS: tuple[Endpoint, ...] = ("search", "spsearch")

_PLAN = 1


class Endpoints:
    """Calls the endpoint that was chosen, or the first that is there, and then keeps to it."""

    def __init__(self, web: "Web", chosen: Endpoint | None) -> None:
        self._web = web
        self._known = chosen

    def call(self, operation: str, packet: Callable[[Endpoint], str] | None = None) -> Payload:
        """Call an operation that both have. What it is sent depends on which one answers."""
        if self._known:
            return self._send(self._known, operation, packet)
        for endpoint in ENDPOINTS:
            if payload := self._try(endpoint, operation, packet):
                self._known = endpoint
                return payload
        raise TransportError(
            f"{self._web.url} has neither search.asmx nor spsearch.asmx (HTTP 404). "
            "Check that this is a web's address, and that the farm has search set up.",
            status=404,
        )

    def call_server(
        self, operation: str, packet: Callable[[Endpoint], str] | None = None
    ) -> Payload:
        """Call an operation that only search.asmx has."""
        if self._known != "spsearch" and (payload := self._try("search", operation, packet)):
            return payload
        raise TransportError(
            f"{operation} at {self._web.url} needs search.asmx, which only SharePoint Server has. "
            "The spsearch.asmx of Foundation and WSS can only search.",
            status=404,
        )

    def _try(
        self, endpoint: Endpoint, operation: str, packet: Callable[[Endpoint], str] | None
    ) -> Payload | None:
        try:
            return self._send(endpoint, operation, packet)
        except TransportError as error:
            if error.status != 404:
                raise
            return None

    def _send(
        self, endpoint: Endpoint, operation: str, packet: Callable[[Endpoint], str] | None
    ) -> Payload:
        request_plan(self._web, "search.plan", _PLAN)
        parameters = {"queryXml": packet(endpoint)} if packet else {}
        return self._web.call(endpoint, operation, **parameters)
