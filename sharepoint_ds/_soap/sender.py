"""Gets a request answered: signed in, within limits, and retried where that is safe."""

import logging
import threading
import time
from collections.abc import Mapping
from dataclasses import replace
from typing import IO

from sharepoint_ds._errors import AuthError
from sharepoint_ds._soap import bodies, network
from sharepoint_ds._soap.envelope import asks_for_login, content_name, is_cut
from sharepoint_ds._soap.exchange import DOWNLOAD, Request, Response
from sharepoint_ds._soap.forms import FormsSignIn
from sharepoint_ds._soap.gate import Gate
from sharepoint_ds._soap.options import Options
from sharepoint_ds._soap.replies import failure
from sharepoint_ds._soap.retry import Retrier, TransientError, is_throttled, raise_if_busy
from sharepoint_ds._soap.sign_in import SignIn

log = logging.getLogger("sharepoint_ds")


class Sender:
    """The network side of a site, shared by its threads."""

    def __init__(self, options: Options) -> None:
        gate = Gate()
        self._options = options
        self._sign_in = SignIn(options, gate)
        self._forms = FormsSignIn(options, gate) if options.method == "forms" else None
        self._retrier = Retrier(options.retries)
        self._thread = threading.local()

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
        self._sign_in.close()

    def _send_logged_in(
        self, forms: FormsSignIn, request: Request, sink: IO[bytes] | None
    ) -> Response:
        """Send with the forms cookies, and again after a new login if they have expired."""
        channel = self._sign_in.channel
        is_new = forms.login is None and forms.renew(None, request.web_url, self._send_login)
        while True:
            if (login := forms.login) and login is not getattr(self._thread, "login", None):
                channel.cookies = dict(login.cookies)  # the last ticket may have had more parts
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
        channel = self._sign_in.channel
        channel.cookies = dict(self._options.cookies)
        self._thread.login = None
        try:
            # Should a login fail, the call that it was for has still not been sent.
            return self._send_once(request, None), channel.cookies
        except TransientError as setback:
            setback.undone = True
            raise

    def _send_once(self, request: Request, sink: IO[bytes] | None) -> Response:
        channel, options = self._sign_in.channel, self._options
        try:
            with network.explained(request, options.timeout), self._sign_in.perform(request) as raw:
                self._retrier.observe(raw.headers)
                if sink is None:
                    response = bodies.read_whole(request, raw, options)
                else:
                    response = bodies.read_file(request, raw, options, sink)
        except TransientError as setback:
            channel.close()
            setback.undone = setback.undone or channel.ended_early
            raise
        if request.service != DOWNLOAD:
            _raise_if_cut(response)
        if content_name(response.body) != "Fault":  # an answer, under whatever status
            raise_if_busy(response, raw.headers, undone=channel.ended_early)
        if response.status == 200 and not asks_for_login(response):
            self._sign_in.open_web = self._sign_in.open_web or request.web_url
        return response


def _raise_if_cut(response: Response) -> None:
    """Raise for an envelope that lacks its end, though HTTP saw nothing wrong."""
    is_soap = response.status == 200 or content_name(response.body) is not None
    if (
        is_soap
        and is_cut(response.body)
        and not (is_throttled(response) or asks_for_login(response))
    ):
        cause = f"the response was cut short after {len(response.body):,} bytes"
        raise TransientError(cause, network.DROPPED_ADVICE, response=replace(response, body=b""))
