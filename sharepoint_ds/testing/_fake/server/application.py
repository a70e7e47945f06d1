"""From an HTTP request to its reply: sign-in, injected faults, then the operation."""

import re
import threading
import zlib
from collections.abc import Callable
from dataclasses import replace
from email.message import Message
from functools import partial

from lxml import etree

from sharepoint_ds.testing._fake.faults import Injection, due_actions
from sharepoint_ds.testing._fake.markup import element
from sharepoint_ds.testing._fake.server import files
from sharepoint_ds.testing._fake.server.gate import Connection, gate_of
from sharepoint_ds.testing._fake.server.messages import (
    XML,
    Call,
    Reply,
    fault_reply,
    operation_element,
    page,
)
from sharepoint_ds.testing._fake.services.registry import BY_FILE, BY_NAME
from sharepoint_ds.testing._fake.soap import (
    SOAP_11,
    Element,
    HttpError,
    Operation,
    SoapError,
    SoapRequest,
    check_access,
    envelope,
    unsupported,
    url_path,
)
from sharepoint_ds.testing._fake.state.farm import Farm
from sharepoint_ds.testing._fake.state.identity import guid_for
from sharepoint_ds.testing._fake.state.records import Person

_ENDPOINT = re.compile(r"(.*)/_vti_bin/([^/]+\.asmx)", re.IGNORECASE | re.DOTALL)
_OPERATION = re.compile(rb"<(?:[\w.-]+:)?Body\b[^>]*>\s*<(?:[\w.-]+:)?(\w+)")


class Application:
    """Everything about serving a farm but the sockets."""

    def __init__(self, farm: Farm) -> None:
        self.farm = farm
        self.gate = gate_of(farm)
        self.calls: list[Call] = []
        self.requests: list[Call] = []
        self.injections: list[Injection] = []
        self.errors: list[Exception] = []
        self.stopping = threading.Event()

    def respond(
        self, method: str, target: str, headers: Message, body: bytes, connection: Connection
    ) -> Reply:
        call = _describe(method, target, headers, body)
        self.requests.append(call)
        try:
            sign_in = partial(self._sign_in, call, method, connection)
            reply = self._with_faults(call, sign_in, before_sign_in=True)
        except Exception as error:  # a callback's or our own: `FakeSite.stop` raises it again
            self.errors.append(error)
            reply = fault_reply(SoapError(f"FakeSite failed with {error!r}."))
        settings = self.farm.settings
        usual = {
            "MicrosoftSharePointTeamServices": settings.version,
            "SPRequestGuid": str(guid_for(call.path, zlib.crc32(body))),
            "X-SharePointHealthScore": str(settings.health_score),
        }
        return replace(reply, headers={**usual, **reply.headers})

    def _with_faults(self, call: Call, proceed: Callable[[], Reply], before_sign_in: bool) -> Reply:
        with self.farm.lock:
            actions = due_actions(self.injections, call, before_sign_in=before_sign_in)
        for action in reversed(actions):
            proceed = partial(action, call, proceed, self.stopping)
        return proceed()

    def _sign_in(self, call: Call, method: str, connection: Connection) -> Reply:
        settings = self.farm.settings
        host = call.headers.get("Host", f"127.0.0.1:{settings.port}")
        origin = f"{'https' if settings.tls else 'http'}://{host}"
        user = self.gate.admit(call, connection, origin)
        if isinstance(user, Reply):
            return user
        call = replace(call, user=user.login)
        self.calls.append(call)
        connection.calls += 1
        if settings.latency:
            self.stopping.wait(settings.latency)
        origin = (settings.public_origin or origin).rstrip("/")
        serve = partial(self._serve, call, method, user, origin)
        reply = self._with_faults(call, serve, before_sign_in=False)
        if settings.close_after and connection.calls >= settings.close_after:
            return replace(reply, headers={**reply.headers, "Connection": "close"})
        return reply

    def _serve(self, call: Call, method: str, user: Person, origin: str) -> Reply:
        try:
            if call.service == "files" and method in ("GET", "HEAD"):
                with self.farm.lock:
                    return files.get(self.farm, call.path)
            if self._is_missing(call):
                return page(404)
            if call.service == "files" or method != "POST":
                return page(501, f"FakeSite does not implement {method} {call.path}")
            return self._operate(call, user, origin)
        except SoapError as error:
            return page(403) if call.service == "files" else fault_reply(error)
        except HttpError as error:
            return self.gate.challenge() if error.status == 401 else page(error.status)

    def _is_missing(self, call: Call) -> bool:
        settings = self.farm.settings
        return (
            call.service in settings.missing_services
            or (call.service == "search" and settings.foundation)
            or self.farm.web_at(call.path) is None
        )

    def _operate(self, call: Call, user: Person, origin: str) -> Reply:
        body = operation_element(call.body)
        name, operation = _find_operation(call, body)
        with self.farm.lock:
            web = self.farm.web_at(call.path) or self.farm.root
            check_access(self.farm, web.path)
            request = SoapRequest(self.farm, web, user, origin, body)
            result = operation.handler(request)
        if operation.wrap:
            result = element(f"{name}Result", None, result)
        response = element(f"{name}Response", {"xmlns": operation.namespace}, result)
        return Reply(200, {"Content-Type": XML, **request.reply_headers}, envelope(response))


def _describe(method: str, target: str, headers: Message, body: bytes) -> Call:
    # A proxy is sent the whole URL, and a test may use the fake as its own proxy.
    path = url_path(target)
    endpoint = _ENDPOINT.fullmatch(path)
    if endpoint is None:
        return Call("files", method, path, headers, body)
    service, named = BY_FILE.get(endpoint[2].lower()), _OPERATION.search(body)
    operation = named[1].decode() if named else method
    return Call(service.name if service else endpoint[2], operation, path, headers, body)


def _find_operation(call: Call, body: Element) -> tuple[str, Operation]:
    tag = etree.QName(body)
    service = BY_NAME.get(call.service)
    operation = service.operations.get(tag.localname) if service else None
    if operation is None:
        raise unsupported(f"the operation {tag.localname} of {call.path.rpartition('/')[2]}")
    if body.getroottree().getroot().tag != f"{{{SOAP_11}}}Envelope":
        raise unsupported("envelopes other than SOAP 1.1")
    if tag.namespace != operation.namespace:
        reason = f"<{tag.localname} xmlns='{tag.namespace or ''}'> was not expected."
        raise SoapError(f"Server was unable to read request. ---> {reason}", detail="")
    action = call.headers.get("SOAPAction", "").strip('"')
    if action and action != f"{operation.namespace.rstrip('/')}/{tag.localname}":
        reason = f"Server did not recognize the value of HTTP Header SOAPAction: {action}."
        raise SoapError(reason, detail="")
    if operation.writes and not action:
        raise SoapError("The security validation for this page is invalid.", 0x8102006D)
    return tag.localname, operation
