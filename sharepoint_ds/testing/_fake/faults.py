"""The ways in which a test can make a call go wrong."""

import re
import threading
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path

from sharepoint_ds.testing._fake.server.messages import XML, Call, Reply, fault_reply, page
from sharepoint_ds.testing._fake.soap import SoapError

Proceed = Callable[[], Reply]
Action = Callable[[Call, Proceed, threading.Event], Reply]

_SENT_TOKEN = re.compile(rb"""ListItemCollectionPositionNext=("[^"]+"|'[^']+')""")
_PAGE_START = re.compile(rb'(<rs:data ItemCount="\d+")[^>]*')


class Fault:
    """What happens to a call. Make one with a class method, and give it to `FakeSite.inject`.

    The operation is not carried out unless the method says so.
    """

    def __init__(self, name: str, action: Action, *, answers: bool = True) -> None:
        self._name = name
        self._action = action
        self._answers = answers

    def __repr__(self) -> str:
        return f"<Fault {self._name}>"

    @classmethod
    def status(
        cls,
        status: int,
        *,
        retry_after: float | str | None = None,
        headers: Mapping[str, str] | None = None,
    ) -> "Fault":
        """Answer with an HTTP status and a small page; `retry_after` is seconds or a date."""
        wait = {} if retry_after is None else {"Retry-After": str(retry_after)}
        return cls._answer(f"status {status}", page(status, headers={**wait, **(headers or {})}))

    @classmethod
    def soap(cls, message: str, *, code: int | None = None) -> "Fault":
        """Answer with a SharePoint SOAP fault."""
        return cls._answer("soap", fault_reply(SoapError(message, code)))

    @classmethod
    def reply(
        cls,
        body: bytes | str | Path,
        *,
        status: int = 200,
        headers: Mapping[str, str] | None = None,
    ) -> "Fault":
        """Answer with this body, or this file's, as XML unless the headers say otherwise."""
        if not isinstance(body, bytes):
            body = body.encode() if isinstance(body, str) else body.read_bytes()
        return cls._answer("reply", Reply(status, {"Content-Type": XML, **(headers or {})}, body))

    @classmethod
    def error_page(cls, *, busy: bool = False) -> "Fault":
        """Answer 200 with an error page and a `SharePointError` header: 2 if busy, else 0."""
        headers = {"SharePointError": "2" if busy else "0"}
        return cls._answer("error page", page(200, "Server Busy" if busy else "Error", headers))

    @classmethod
    def login_page(cls) -> "Fault":
        """Answer 200 with a sign-in form, as a gateway does."""
        form = '<form action="/_login/default.aspx"><input type="password" name="password"></form>'
        return cls._answer("login page", page(200, "Sign In", content=form))

    @classmethod
    def redirect(cls, location: str, *, status: int = 302) -> "Fault":
        """Answer with a redirect."""
        return cls._answer("redirect", page(status, "Object moved", {"Location": location}))

    @classmethod
    def reset(cls) -> "Fault":
        """Reset the connection."""
        return cls._answer("reset", Reply(reset=True))

    @classmethod
    def lost_answer(cls) -> "Fault":
        """Carry out the operation, then reset the connection."""
        return cls("lost answer", lambda call, proceed, stop: replace(proceed(), reset=True))

    @classmethod
    def cut(cls, fraction: float = 0.5) -> "Fault":
        """Carry out the operation, and close the connection after this part of the body."""
        if not 0 <= fraction < 1:
            raise ValueError(f"the fraction must be at least 0 and under 1, not {fraction}")
        return cls("cut", lambda call, proceed, stop: replace(proceed(), fraction=fraction))

    @classmethod
    def delay(cls, seconds: float) -> "Fault":
        """Carry out the operation, and answer late."""

        def late(call: Call, proceed: Proceed, stop: threading.Event) -> Reply:
            reply = proceed()
            stop.wait(seconds)
            return reply

        return cls("delay", late, answers=False)

    @classmethod
    def rewrite(cls, change: Callable[[bytes], bytes]) -> "Fault":
        """Carry out the operation, and pass the body of its answer through a function."""

        def rewritten(call: Call, proceed: Proceed, stop: threading.Event) -> Reply:
            reply = proceed()
            return replace(reply, body=change(reply.body))

        return cls("rewrite", rewritten, answers=False)

    @classmethod
    def repeat_token(cls) -> "Fault":
        """Answer a request for a later page with the very paging token that it sent."""

        def repeated(call: Call, proceed: Proceed, stop: threading.Event) -> Reply:
            reply, sent = proceed(), _SENT_TOKEN.search(call.body)
            if sent is None:
                return reply
            body = _PAGE_START.sub(lambda start: start[1] + b" " + sent[0], reply.body, count=1)
            return replace(reply, body=body)

        return cls("repeat token", repeated, answers=False)

    @classmethod
    def run(cls, callback: Callable[[Call], object]) -> "Fault":
        """Call a function and then carry out the operation: the way to edit between calls."""

        def after_callback(call: Call, proceed: Proceed, stop: threading.Event) -> Reply:
            callback(call)
            return proceed()

        return cls("run", after_callback, answers=False)

    @classmethod
    def _answer(cls, name: str, reply: Reply) -> "Fault":
        return cls(name, lambda call, proceed, stop: reply)


class Injection:
    """A fault that a site is applying.

    Attributes:
        hits: The number of calls that it has hit.
    """

    def __init__(
        self,
        fault: Fault,
        operation: str | None,
        when: Callable[[Call], object] | None,
        skip: int,
        every: int,
        times: int | None,
        before_sign_in: bool,
    ) -> None:
        if not isinstance(fault, Fault):
            raise TypeError(f"inject takes a Fault, such as Fault.status(503), not {fault!r}")
        if every < 1 or skip < 0:
            raise ValueError("every must be at least 1, and skip at least 0")
        self.hits = 0
        self._fault = fault
        self._operation = operation
        self._when = when
        self._seen = -skip
        self._every = every
        self._times = times
        self._before_sign_in = before_sign_in

    def __repr__(self) -> str:
        return f"<Injection of {self._fault._name}: {self.hits} hits>"

    def remove(self) -> None:
        """Hit no more calls."""
        self._times = self.hits

    def _claims(self, call: Call) -> bool:
        if self.hits == self._times or self._operation not in (None, call.operation):
            return False
        if self._when is not None and not self._when(call):
            return False
        self._seen += 1
        hit = self._seen > 0 and self._seen % self._every == 0
        self.hits += hit
        return hit


def due_actions(injections: list[Injection], call: Call, *, before_sign_in: bool) -> list[Action]:
    """Return what happens to a call, outermost first. Faults that answer form a queue."""
    actions: list[Action] = []
    answer: list[Action] = []
    for each in list(injections):
        waits = each._before_sign_in is not before_sign_in or (answer and each._fault._answers)
        if not waits and each._claims(call):
            (answer if each._fault._answers else actions).append(each._fault._action)
    return actions + answer
