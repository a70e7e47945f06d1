"""Sends a request with the account, and works out what a 401 means.

A server says 401 both to a wrong password and to a good account that lacks one right. Each guess
at which it was may be a failed logon, so the two are told apart with as few as can be.
"""

import threading
import weakref
from contextlib import closing

import requests

from sharepoint_ds._codec.faults import cite
from sharepoint_ds._errors import AuthError
from sharepoint_ds._soap import bodies, contracts, methods, network
from sharepoint_ds._soap.channel import Channel
from sharepoint_ds._soap.exchange import Request, Response
from sharepoint_ds._soap.gate import DoubtError, Gate
from sharepoint_ds._soap.options import Options
from sharepoint_ds._soap.retry import BUSY_ADVICE, TransientError, raise_if_busy
from sharepoint_ds._soap.tls import make_context

_MOST_UNEXPLAINED_DENIALS = 3
_CHANGED = (
    "It worked before, so the password may have been changed, or the account locked. "
    f"{methods.NOT_REPEATED}"
)


def plainest_call(web_url: str) -> Request:
    """Return a read that any account may make in a web that it can open."""
    return contracts.operation("lists", "GetListCollection").request(web_url, {})


class SignIn:
    """One account on one origin, with a socket for each thread.

    Attributes:
        open_web: The address of a web that has given this account a result.
    """

    def __init__(self, options: Options, gate: Gate) -> None:
        self.open_web: str | None = None
        self._options = options
        self._gate = gate
        # On Windows and macOS, a context for the system's store is changed by each handshake, so
        # threads that shared one could wait for each other, or leave it with its checks off.
        self._shared_context = None if options.verify is True else make_context(options)
        self._thread = threading.local()
        self._channels: weakref.WeakSet[Channel] = weakref.WeakSet()
        self._lock = threading.Lock()

    @property
    def channel(self) -> Channel:
        """This thread's socket."""
        if not hasattr(self._thread, "channel"):
            self._thread.auth = methods.make_auth(self._options, self._gate)
            self._thread.channel = self._new_channel()
            with self._lock:
                self._channels.add(self._thread.channel)
        channel: Channel = self._thread.channel
        return channel

    def perform(self, request: Request) -> requests.Response:
        """Return a response with its body unread, or raise if the sign-in failed.

        A 401 that is returned is the denial of one object.
        """
        with self._gate.attempt():
            try:
                raw = self._send(request)
            except DoubtError:
                raw = None
            if raw is None:
                self._settle_doubt(request)
                raw = self._send(request)
            try:
                if raw.status_code == 401:
                    self._judge_401(request, raw)
                elif self._proves_sign_in(raw):
                    self._gate.accept()
            except BaseException:
                raw.close()
                raise
            return raw

    def close(self) -> None:
        """Close every thread's socket. A later call opens a new one."""
        with self._lock:
            channels = list(self._channels)
        for channel in channels:
            channel.close()

    def _new_channel(self) -> Channel:
        context = self._shared_context or make_context(self._options)
        return Channel(self._options, context, self._gate)

    def _send(self, request: Request) -> requests.Response:
        channel = self.channel
        with methods.handshake():
            return channel.perform(request, self._thread.auth)

    def _proves_sign_in(self, raw: requests.Response) -> bool:
        # Without a challenge, a 403 or 404 may come from something that never saw the account.
        proofs = (200, 500, 403, 404) if raw.history else (200, 500)
        return self.channel.sent_credentials and raw.status_code in proofs

    def _judge_401(self, request: Request, raw: requests.Response) -> None:
        channel, gate, options = self.channel, self._gate, self._options
        response = bodies.summary(raw)
        advice = methods.mismatch(options, methods.offered_schemes(raw))
        if channel.sent_credentials and gate.proven:
            gate.deny()
        elif channel.sent_credentials:
            if not self._socket_is_signed_in(request, raw):
                if not advice or "WWW-Authenticate" not in raw.headers:
                    advice = methods.wrong_account(options)
                raise gate.refuse(_refusal(request, response, advice))
            gate.accept()
        elif channel.ended_early and gate.proven:
            # Apache gives no second challenge on a socket. The next attempt takes a new one.
            raise TransientError(
                "the server sent no NTLM challenge", BUSY_ADVICE, undone=True, retry_after=0
            )
        elif channel.ended_early:
            advice = "The server takes no NTLM. If it wants Kerberos, use auth='kerberos'."
            raise _refusal(request, response, advice)
        elif options.method != "forms" and not gate.proven and not self._was_let_in():
            raise _refusal(request, response, advice or "Check the credentials.")

    def _was_let_in(self) -> bool:
        return self.open_web is not None and self._options.method in ("cookies", "custom")

    def _socket_is_signed_in(self, request: Request, refusal: requests.Response) -> bool:
        """Say whether the handshake before a 401 worked, without sending the password again.

        If it did, its socket gets an answer that a new socket does not.
        """
        plain = plainest_call(request.web_url)
        if not refusal.history or plain == request:
            return False
        try:
            _ = refusal.content  # frees the socket
            with self.channel.perform(plain, None) as raw:
                if raw.status_code != 200:
                    return False
            with closing(self._new_channel()) as stranger, stranger.perform(plain, None) as raw:
                return raw.status_code == 401
        except network.ERRORS:
            return False

    def _settle_doubt(self, request: Request) -> None:
        """Sign in afresh with a call that is not forbidden, so that a 401 has one meaning."""
        plain = plainest_call(self.open_web or request.web_url)
        self.channel.close()
        try:
            with network.explained(plain, self._options.timeout), self._send(plain) as raw:
                response = bodies.summary(raw)
                raise_if_busy(response, raw.headers, undone=True)
        except TransientError as setback:
            setback.undone = True  # the call that it was for has still not been sent
            raise
        finally:
            self.channel.close()
        if self._proves_sign_in(raw):
            self._gate.accept()
        elif raw.status_code == 401 and self.channel.sent_credentials:
            raise self._gate.refuse(_refusal(request, response, _CHANGED))
        elif self._gate.denials >= _MOST_UNEXPLAINED_DENIALS:  # the web lets anyone read it
            raise self._gate.refuse(_refusal(request, Response(status=401), _CHANGED))


def _refusal(request: Request, response: Response, advice: str) -> AuthError:
    """Return an error that names the web and not the call, since later calls raise it too."""
    correlation_id = response.headers.get("SPRequestGuid")
    return AuthError(
        f"The sign-in to {request.web_url} was refused (HTTP 401). {advice}{cite(correlation_id)}",
        status=401,
        correlation_id=correlation_id,
    )
