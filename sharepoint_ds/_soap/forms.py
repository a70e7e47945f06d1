"""Forms sign-in through Authentication.asmx. All threads share one login."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from sharepoint_ds._codec.faults import one_line
from sharepoint_ds._errors import AuthError, ServerError
from sharepoint_ds._soap import contracts
from sharepoint_ds._soap.exchange import Request, Response
from sharepoint_ds._soap.gate import Gate
from sharepoint_ds._soap.methods import NOT_REPEATED
from sharepoint_ds._soap.options import Options
from sharepoint_ds._soap.replies import check_reply
from sharepoint_ds._xml import find, parse, text_of


@dataclass(frozen=True, slots=True, eq=False)
class Login:
    """The cookies of one login. A large ticket is split over several."""

    cookies: Mapping[str, str] = field(repr=False)


class FormsSignIn:
    """Logs in on first use, and once more each time that a login has expired."""

    def __init__(self, options: Options, gate: Gate) -> None:
        self._options = options
        self._gate = gate
        self._lock = threading.Lock()
        self.login: Login | None = None

    def renew(
        self,
        expired: Login | None,
        web_url: str,
        send: Callable[[Request], tuple[Response, Mapping[str, str]]],
    ) -> bool:
        """Replace a login, unless another thread has. Say whether this call logged in."""
        with self._lock:
            self._gate.check()
            if self.login is not expired:
                return False
            account = {"username": self._options.username, "password": self._options.password}
            request = contracts.operation("authentication", "Login").request(web_url, account)
            response, cookies = send(request)
            self._judge(request, response, cookies)
            self.login = Login(dict(cookies))
            return True

    def _judge(self, request: Request, response: Response, cookies: Mapping[str, str]) -> None:
        if response.status == 401:
            raise AuthError(
                f"{request} failed: the site wants a Windows sign-in, not forms. Leave out "
                "auth='forms', or use the address of the farm's forms zone.",
                status=401,
            )
        try:
            check_reply(request, response, self._options.limits)
        except ServerError as error:
            reason = error.detail.replace(self._options.password or "", "***")
        else:
            result = parse(response.body, self._options.limits)
            reason = one_line(text_of(find(result, "ErrorCode")))[:100]
        if reason == "NoError" and cookies:
            return
        advice = {
            "NoError": "The server sent no cookie with it. A proxy may be removing them.",
            "NotInFormsAuthenticationMode": "It has no forms sign-in. Leave out auth='forms'.",
        }.get(reason, f"Check the name and the password of {self._options.username}.")
        raise self._gate.refuse(
            AuthError(
                f"{request} gave {reason or 'no result'}. {advice} {NOT_REPEATED}",
                status=response.status,
                correlation_id=response.headers.get("SPRequestGuid"),
            )
        )
