"""The pytest plugin. Every pytest run loads it, so it imports the rest only inside fixtures."""

from __future__ import annotations

import contextlib
import hashlib
import os
import re
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from sharepoint_ds import Site
    from sharepoint_ds.testing import FakeSite

_PASSED = pytest.StashKey[bool]()
_REFUSALS = pytest.StashKey[dict[tuple[object, ...], str]]()
_FLAGS = {"record": "--sharepoint-record", "missing": "--sharepoint-record-missing"}
_LONGEST_NAME = 80


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("sharepoint", "sharepoint-ds")
    # Two flags, because an option with an optional value would swallow the path that follows it.
    for mode, what in [
        ("record", "Record the cassettes of sharepoint_site afresh"),
        ("missing", "Record only the calls that a cassette lacks"),
    ]:
        group.addoption(
            _FLAGS[mode],
            action="store_const",
            const=mode,
            dest="sharepoint_mode",
            default="replay",
            help=f"{what}, from SHAREPOINT_URL as SHAREPOINT_USERNAME with SHAREPOINT_PASSWORD.",
        )


# The older kind of wrapper, since this module must load under whichever pytest a user has.
@pytest.hookimpl(hookwrapper=True, tryfirst=True)
def pytest_runtest_makereport(
    item: pytest.Item, call: pytest.CallInfo[None]
) -> Generator[None, Any, None]:
    has_site = "sharepoint_site" in getattr(item, "fixturenames", ())
    if has_site and call.excinfo and not item.config.getoption("fulltrace", False):
        _end_at_the_users_call(call.excinfo)
    report = (yield).get_result()
    if report.when == "call":
        item.stash[_PASSED] = report.passed or hasattr(report, "wasxfail")


@pytest.fixture
def sharepoint_options() -> dict[str, Any]:
    """Options for `sharepoint_site`. Override it to give `scrub`, `note` or those of `Site`."""
    return {}


@pytest.fixture
def sharepoint_site(
    request: pytest.FixtureRequest, sharepoint_options: dict[str, Any]
) -> Iterator[Site]:
    """A `Site` on the cassette `cassettes/<test file>/<test name>` beside the test's file.

    It replays, unless pytest runs with `--sharepoint-record` or `--sharepoint-record-missing`.
    A test that fails leaves its old cassette as it was. Once a sign-in has been refused, no later
    test tries it, so a wrong password does not lock the account.
    """
    from sharepoint_ds import SharePointError, Site
    from sharepoint_ds._soap.cassettes import folder
    from sharepoint_ds.testing import Cassette

    __tracebackhide__ = True
    mode = request.config.getoption("sharepoint_mode")
    path = _cassette_path(request.node)
    if mode == "replay" and not folder.exists(path):
        pytest.fail(
            f"There is no cassette at {path}. To record it, set SHAREPOINT_URL, "
            "SHAREPOINT_USERNAME and SHAREPOINT_PASSWORD, and run pytest --sharepoint-record.",
            pytrace=False,
        )
    options = dict(sharepoint_options)
    recording = {name: options.pop(name) for name in ("scrub", "note") if name in options}
    if mode == "replay":
        options = {name: options[name] for name in ["limits"] if name in options}
    else:
        options = _account() | options
    refusals = request.config.stash.setdefault(_REFUSALS, {})
    account = (options.get("username"), options.get("password"))
    if account in refusals:
        pytest.fail(f"An earlier test could not sign in. {refusals[account]}", pytrace=False)
    try:
        cassette = Cassette(path, mode=mode, **recording)
        url = cassette._tape.contents.address if mode == "replay" else _live_address()
        site = Site(url, cassette=cassette, **options)
    except (SharePointError, TypeError, ValueError) as error:
        # With a traceback, pytest would print the arguments of Site, the password among them.
        raise pytest.fail.Exception(str(error), pytrace=False) from None
    tape = cassette._tape
    tape.switches = _FLAGS
    tape.keep_address(url)
    with contextlib.closing(site):
        yield site
        if tape.refusal:
            refusals[account] = str(tape.refusal)
        tape.close(failed=not request.node.stash.get(_PASSED, False))


@pytest.fixture
def fake_sharepoint() -> Iterator[FakeSite]:
    """An empty `FakeSite`, running on loopback until the test ends."""
    from sharepoint_ds.testing import FakeSite

    with FakeSite() as fake:
        yield fake


def _end_at_the_users_call(caught: pytest.ExceptionInfo[BaseException]) -> None:
    """Leave our frames out where the message says all, and the fault is not in our code."""
    from sharepoint_ds import CassetteError, TransportError

    entry = caught.tb if isinstance(caught.value, CassetteError | TransportError) else None
    while entry and (below := entry.tb_next):
        if below.tb_frame.f_globals.get("__name__", "").startswith("sharepoint_ds._"):
            entry.tb_next = None
        entry = entry.tb_next


def _live_address() -> str:
    return os.environ.get("SHAREPOINT_URL") or pytest.fail(
        "To record, set SHAREPOINT_URL to the site's address.", pytrace=False
    )


def _account() -> dict[str, Any]:
    names = {name: f"SHAREPOINT_{name.upper()}" for name in ("username", "password", "auth")}
    names["verify"] = "SHAREPOINT_CA_FILE"
    return {name: os.environ[key] for name, key in names.items() if os.environ.get(key)}


def _cassette_path(test: pytest.Item) -> Path:
    """Return a folder that is this test's alone, whatever its parameters hold."""
    classes = [node.name for node in test.listchain() if isinstance(node, pytest.Class)]
    name = ".".join([*classes, test.name])
    safe = re.sub(r"[^\w.-]+", "-", name, flags=re.ASCII).strip(".-")[:_LONGEST_NAME]
    if safe != name:
        safe += "-" + hashlib.sha256(name.encode(errors="replace")).hexdigest()[:8]
    return test.path.parent / "cassettes" / test.path.stem / safe
