"""One use of a cassette: what has been played and recorded so far, and when that is saved."""

import sys
import threading
from collections import Counter
from collections.abc import Callable, Mapping
from pathlib import Path
from urllib.parse import urlsplit

from sharepoint_ds._errors import AccessDeniedError, AuthError, CassetteError, warn
from sharepoint_ds._soap.cassettes import folder
from sharepoint_ds._soap.cassettes.calls import Call, call_for, difference, origin_of
from sharepoint_ds._soap.cassettes.replies import to_keep, to_replay
from sharepoint_ds._soap.cassettes.scrub import PLACEHOLDER, Scrubber
from sharepoint_ds._soap.exchange import DOWNLOAD, Request, Response, Setting
from sharepoint_ds._soap.urls import is_loopback

_NO_SCRUBBING = Scrubber({})


class Tape:
    """Kept apart from `Cassette`, so that it can still be saved once that has been dropped.

    Attributes:
        switches: How the user chooses each mode of recording, for the advice in errors.
        refusal: The error with which the site refused the sign-in, if it did.
    """

    def __init__(self, path: Path, mode: str, scrub: Mapping[str, str], note: str) -> None:
        self.path = path
        self.mode = mode
        self.switches = {"record": 'mode="record"', "missing": 'mode="missing"'}
        self.refusal: AuthError | None = None
        self.scrubber = Scrubber(scrub)
        if mode != "replay":
            folder.check_writable(path)
        self._is_new = not folder.exists(path)
        afresh = mode == "record" or (mode == "missing" and self._is_new)
        self.contents = folder.Contents() if afresh else folder.load(path)
        self.contents.note = note or self.contents.note
        self._stand_ins = Scrubber(dict.fromkeys(scrub.values(), "x"))
        self._lock = threading.RLock()
        self._played: Counter[Call] = Counter()
        self._played_since_a_write: set[Call] = set()
        self._has_replayed = False
        self._unsaved = False
        self._failure = ""
        self._unanswered: set[Call] = set()
        self._last_uncaught = _last_uncaught()

    def exchange(self, request: Request, send: Callable[[], Response]) -> Response:
        call = self._call(request)
        if self.mode != "record":
            with self._lock:
                if kept := self._play(call, request):
                    return to_replay(request, kept)
                self._allow_live(call, request)
        try:
            response = send()
            kept = to_keep(request, response, self.scrubber)
        except BaseException as error:
            with self._lock:
                self._unanswered.add(call)
                if isinstance(error, AuthError) and not isinstance(error, AccessDeniedError):
                    self.refusal = error
            raise
        with self._lock:
            if request.service != DOWNLOAD:
                self.keep_address(request.url.rpartition("/_vti_bin/")[0])
            self.contents.answers.setdefault(call, []).append(kept)
            self._count(call, request)
            self._unanswered.discard(call)
            self._unsaved = True
        return response

    def setting(self, name: str, default: Setting) -> Setting:
        with self._lock:
            value = self.contents.settings.setdefault(name, default)
        if not isinstance(value, type(default)):
            raise CassetteError(f"The cassette {self.path} is damaged: {name} is {value!r}.")
        return value

    def keep_address(self, url: str) -> None:
        """Note which site this is, unless that is known. A fake site's port is new every time."""
        with self._lock:
            if not self.contents.address:
                parts = urlsplit(url.strip())
                origin = PLACEHOLDER if is_loopback(url.strip()) else origin_of(url.strip())
                address = origin + parts._replace(scheme="", netloc="").geturl()
                self.contents.address = self.scrubber.text(address)
                self._unsaved = self._unsaved or self._is_new

    def close(self, *, failed: bool) -> None:
        """Save what was recorded, unless it failed at any time and would replace a cassette."""
        with self._lock:
            if failed:
                self._failure = "an exception ended the recording"
            if not self._unsaved:
                return
            self._unsaved = False
            failure = self._failure
            if self._unanswered and not failure:
                failure = f"{min(self._unanswered)} got no answer"
            if not failure or (self._is_new and self.contents.answers):
                folder.save(self.path, self.contents)
            elif not failed:  # An exception speaks for itself.
                warn(f"Nothing was saved to the cassette {self.path}, because {failure}.")

    def close_late(self) -> None:
        """Close for a caller who did not, and so never said whether the recording went well."""
        with self._lock:
            if self._unsaved and _last_uncaught() != self._last_uncaught:
                self._failure = "an exception ended the recording"
            self.close(failed=False)

    def _call(self, request: Request) -> Call:
        origin = origin_of(self.contents.address or PLACEHOLDER)
        call = call_for(request, self.scrubber, origin)
        if self.mode != "record" and self.scrubber.names and call not in self.contents.answers:
            # Built from a scrubbed reply, the request may have been scrubbed once too often.
            as_sent = call_for(request, _NO_SCRUBBING, origin)
            return as_sent if as_sent in self.contents.answers else call
        return call

    def _play(self, call: Call, request: Request) -> Response | None:
        answers = self.contents.answers.get(call, [])
        turn = self._played[call]
        if turn < len(answers):
            self._count(call, request)
        elif not (call in self._played_since_a_write and answers.count(answers[0]) == turn):
            # Only a read whose answer never changed may be asked more often than it was recorded.
            return None
        self._has_replayed = True
        return answers[min(turn, len(answers) - 1)]

    def _count(self, call: Call, request: Request) -> None:
        self._played[call] += 1
        if request.writes:
            self._played_since_a_write.clear()
        else:
            self._played_since_a_write.add(call)

    def _allow_live(self, call: Call, request: Request) -> None:
        if self.mode == "replay":
            answers = self.contents.answers
            raise CassetteError(
                f"The cassette {self.path} has used up its {len(answers[call])} recording(s) of "
                f"{call}. Record it again with {self.switches['record']}."
                if call in answers
                else f"The cassette {self.path} has no recording of {call}. Record it again, or "
                f"add the call with {self.switches['missing']}.\n{difference(call, answers)}"
            )
        as_sent = f"{request.path} {request.body.decode(errors='replace')}"
        if self._has_replayed and (stand_in := self._stand_ins.find(as_sent)):
            raise CassetteError(
                f"The cassette {self.path} lacks {call}, which was not sent because it holds the "
                f"stand-in {stand_in!r} from a scrubbed reply. Use {self.switches['record']}."
            )


def _last_uncaught() -> int:
    """Identify the latest exception that nothing caught. Python and pytest both note it here."""
    return id(getattr(sys, "last_value", None))
