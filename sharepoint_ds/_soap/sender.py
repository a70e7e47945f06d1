"""Gets a request answered: signed in, within limits, and retried where that is safe."""

import logging
import threading
import time
import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import IO

import requests

from sharepoint_ds._errors import AuthError
from sharepoint_ds._soap import bodies, contracts, methods, network
from sharepoint_ds._soap.channel import Channel
from sharepoint_ds._soap.envelope import asks_for_login, content_name, is_cut
from sharepoint_ds._soap.exchange import DOWNLOAD, Request, Response
from sharepoint_ds._soap.forms import FormsSignIn
from sharepoint_ds._soap.gate import Gate
from sharepoint_ds._soap.options import Options
from sharepoint_ds._soap.replies import describe, failure
from sharepoint_ds._soap.retry import Retrier, TransientError, is_throttled, retry_after
from sharepoint_ds._soap.tls import make_context

log = logging.getLogger("sharepoint_ds")

_BUSY = (429, 502, 503, 504)
_BUSY_ADVICE = "The farm is busy or restarting. Try later, use fewer workers, or raise retries=."


class Sender:
    """The network side of a site, shared by its threads."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._context = make_context(options) if options.origin.startswith("https:") else None
        self._gate = Gate()
        self._retrier = Retrier(options.retries)
        self._forms = FormsSignIn(options, self._gate) if options.method == "forms" else None
        self._thread = threading.local()
        self._channels: weakref.WeakSet[Channel] = weakref.WeakSet()
        self._lock = threading.Lock()
        self._open_web: str | None = None  # one that has answered this account

    def send(self, request: Request, sink: IO[bytes] | None = None) -> Response:
        """Return the server's last word on a request. A file goes to `sink`, not into it."""
        start = sink.tell() if sink is not None else 0

        def attempt() -> Response:
            if sink is not None and sink.tell() != start:
                sink.seek(start)
                sink.truncate()
            if self._forms:
                return self._send_logged_in(self._forms, request, sink)
            return self._send_once(request, sink)

        began = time.monotonic()
        response = self._retrier.run(request, attempt)
        size = len(response.body) or (sink.tell() - start if sink is not None else 0)
        elapsed = time.monotonic() - began
        log.debug("%s: HTTP %d, %d bytes in %.3f s", request, response.status, size, elapsed)
        return response

    def close(self) -> None:
        """Close every thread's socket. A later call opens a new one."""
        with self._lock:
            channels = list(self._channels)
        for channel in channels:
            channel.close()

    @property
    def _channel(self) -> Channel:
        if not hasattr(self._thread, "channel"):
            self._thread.auth = methods.make_auth(self._options, self._gate)
            self._thread.login = None
            self._thread.channel = Channel(self._options, self._context, self._gate)
            with self._lock:
                self._channels.add(self._thread.channel)
        channel: Channel = self._thread.channel
        return channel

    def _send_logged_in(
        self, forms: FormsSignIn, request: Request, sink: IO[bytes] | None
    ) -> Response:
        """Send with the forms cookies, and again after a new login if they have expired."""
        channel = self._channel
        is_new = forms.login is None and forms.renew(None, request.web_url, self._send_login)
        while True:
            if (login := forms.login) and login is not self._thread.login:
                channel.cookies.update(login.cookies)
                self._thread.login = login
            response = self._send_once(request, sink)
            if not asks_for_login(response) and response.status != 401:
                return response
            if is_new:
                if response.status == 401:
                    return response
                advice = "The login succeeded, but the site does not accept its cookie."
                raise failure(AuthError, request, response, advice)
            log.info("The forms login to %s has expired", self._options.origin)
            is_new = forms.renew(login, request.web_url, self._send_login)

    def _send_login(self, request: Request) -> tuple[Response, Mapping[str, str]]:
        channel = self._channel
        channel.cookies = dict(self._options.cookies)
        self._thread.login = None
        try:
            # Should a login fail, the call that it was for has still not been sent.
            return self._send_once(request, None), channel.cookies
        except TransientError as setback:
            setback.undone = True
            raise

    def _send_once(self, request: Request, sink: IO[bytes] | None) -> Response:
        with self._translating(request):
            with self._gate.attempt():
                raw = self._perform(request)
                try:
                    self._judge_sign_in(request, raw)
                except BaseException:
                    raw.close()
                    raise
            with raw:
                if sink is None:
                    response = bodies.read_whole(request, raw, self._options)
                else:
                    response = bodies.read_file(request, raw, self._options, sink)
        _check_passing(request, response, raw, undone=self._channel.ended_early)
        if response.status in (200, 500) and not asks_for_login(response):
            self._open_web = self._open_web or request.web_url
        return response

    def _perform(self, request: Request) -> requests.Response:
        channel = self._channel
        with methods.handshake():
            raw = channel.perform(request, headers_for(request, self._options), self._thread.auth)
        self._retrier.observe(raw.headers)
        return raw

    @contextmanager
    def _translating(self, request: Request) -> Iterator[None]:
        try:
            yield
        except network.ERRORS as error:
            self._channel.close()
            problem = network.explain(error, request, self._options.timeout)
            if isinstance(problem, TransientError) and self._channel.ended_early:
                problem.undone = True
            raise problem from None

    def _judge_sign_in(self, request: Request, raw: requests.Response) -> None:
        """Raise if the sign-in failed. A 401 that passes is a denial of one object."""
        channel, gate, response = self._channel, self._gate, bodies.summary(raw)
        if raw.status_code != 401:
            # Other statuses may come from something that never looked at the credentials.
            proofs = (200, 500, 403, 404) if raw.history else (200, 500)
            if channel.sent_credentials and raw.status_code in proofs:
                gate.accept()
        elif channel.sent_credentials and not gate.proven:
            advice = methods.mismatch(self._options, methods.offered_schemes(raw))
            if not advice or "WWW-Authenticate" not in raw.headers:
                advice = methods.wrong_account(self._options)
            raise gate.refuse(failure(AuthError, request, response, advice))
        elif channel.sent_credentials:
            self._count_denial(request)
        elif channel.ended_early and gate.proven:
            # Apache gives no second challenge on a socket. The next attempt takes a new one.
            raise TransientError(
                "the server sent no NTLM challenge", _BUSY_ADVICE, undone=True, retry_after=0
            )
        elif channel.ended_early:
            advice = "The server takes no NTLM. If it wants Kerberos, use auth='kerberos'."
            raise failure(AuthError, request, response, advice)
        elif not self._forms and not gate.proven and not self._was_let_in():
            advice = methods.mismatch(self._options, methods.offered_schemes(raw))
            raise failure(AuthError, request, response, advice or "The sign-in was refused.")

    def _was_let_in(self) -> bool:
        return self._open_web is not None and self._options.method in ("cookies", "custom")

    def _count_denial(self, request: Request) -> None:
        """Tell a forbidden object from a password that was changed, which also gives a 401."""
        self._gate.denials += 1
        if self._gate.denials < 2:
            return
        web_url = self._open_web or request.web_url
        probe = contracts.operation("lists", "GetListCollection").request(web_url, {})
        with self._perform(probe) as raw:
            if raw.status_code != 401:
                self._gate.accept()
            elif self._channel.sent_credentials:
                advice = (
                    "The sign-in worked before and no longer does. The password may have been "
                    f"changed, or the account locked. {methods.NOT_REPEATED}"
                )
                raise self._gate.refuse(failure(AuthError, request, bodies.summary(raw), advice))


def headers_for(request: Request, options: Options) -> dict[str, str]:
    """Return a request's headers, but for those of its sign-in."""
    headers = {"User-Agent": "sharepoint-ds", "Accept": "*/*"}
    if request.service == DOWNLOAD:
        # Translate asks for the stored file, not for what it renders as.
        headers |= {"Accept-Encoding": "identity", "Translate": "f"}
    else:
        headers |= {
            "Accept-Encoding": "gzip, deflate",
            "Content-Type": "text/xml; charset=utf-8",
            "SOAPAction": f'"{request.action}"',
        }
    if options.method not in ("forms", "cookies"):
        # Without this, a farm that also has forms or SAML never offers a Windows sign-in.
        headers["X-FORMS_BASED_AUTH_ACCEPTED"] = "f"
    return headers


def _check_passing(
    request: Request, response: Response, raw: requests.Response, *, undone: bool
) -> None:
    """Raise for a response that says only "not now", or that lacks its end."""
    name = content_name(response.body)
    if request.service != DOWNLOAD and (name is not None or response.status == 200):
        if is_cut(response.body) and not is_throttled(response) and not asks_for_login(response):
            cause = f"the response was cut short after {len(response.body):,} bytes"
            raise TransientError(
                cause, network.DROPPED_ADVICE, response=replace(response, body=b"")
            )
        if name == "Fault":
            return
    if response.status in _BUSY or is_throttled(response):
        raise TransientError(
            describe(response),
            _BUSY_ADVICE,
            response=response,
            undone=undone or is_throttled(response),
            retry_after=retry_after(raw.headers),
        )
