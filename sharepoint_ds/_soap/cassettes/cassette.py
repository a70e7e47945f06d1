"""The public face of recording and replay."""

import functools
import os
import weakref
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, Literal, get_args

from sharepoint_ds._errors import CassetteError
from sharepoint_ds._soap.cassettes.tape import Tape
from sharepoint_ds._soap.exchange import Request, Response, Setting

Mode = Literal["replay", "record", "missing"]

_recording: "weakref.WeakValueDictionary[Path, Tape]" = weakref.WeakValueDictionary()


class Cassette:
    """A folder of recorded calls, for `Site(url, cassette=...)`.

    Calls are recorded above sign-in, so a cassette holds no password, token or cookie, and replay
    needs neither a network nor an account. A call finds its recording by the web's path, the
    service, the action and the request, in any order, from any thread and under any host name.
    Identical calls replay in the order of their recording.

    A recording is saved when its site closes. One that is never closed is saved when it is dropped,
    when its folder is opened again, or at exit. If an exception ends it, the old cassette stays.

    Args:
        path: The cassette's folder.
        mode: `"replay"` never reaches the network. `"record"` sends every call and replaces the
            cassette. `"missing"` replays what it can, and sends and adds the rest.
        scrub: Names, logins and hosts, each with the stand-in to store instead. They are found in
            any letter case and any escaping. One of under six characters is found only as a whole
            word. While recording, the caller still sees the real names.
        note: A remark for the index, such as where the recording comes from.

    Raises:
        CassetteError: There is no cassette to replay, it is damaged or from a newer release, or
            the folder to record into holds something else. From a call: it has no recording.
    """

    def __init__(
        self,
        path: str | os.PathLike[str],
        *,
        mode: Mode = "replay",
        scrub: Mapping[str, str] | None = None,
        note: str = "",
    ) -> None:
        if mode not in get_args(Mode):
            raise ValueError(f'mode is "replay", "record" or "missing", not {mode!r}.')
        folder = Path(path).resolve()
        if earlier := _recording.get(folder):
            earlier.close_late()
        self._tape = Tape(folder, mode, {} if scrub is None else scrub, note)
        if mode != "replay":
            _recording[folder] = self._tape
            weakref.finalize(self, _close_late, self._tape, os.getpid())

    def __repr__(self) -> str:
        return f"Cassette({str(self._tape.path)!r}, mode={self._tape.mode!r})"

    def __reduce__(self) -> tuple[Any, ...]:
        if self._tape.mode != "replay":
            raise CassetteError("A cassette records in one process only. Record with threads.")
        return functools.partial(Cassette, scrub=self._tape.scrubber.names), (self._tape.path,)

    def _exchange(self, request: Request, send: Callable[[], Response]) -> Response:
        return self._tape.exchange(request, send)

    def _setting(self, name: str, default: Setting) -> Setting:
        return self._tape.setting(name, default)

    def _close(self, *, failed: bool) -> None:
        self._tape.close(failed=failed)


def _close_late(tape: Tape, process: int) -> None:
    if os.getpid() == process:  # A forked child holds only a stale copy.
        tape.close_late()
