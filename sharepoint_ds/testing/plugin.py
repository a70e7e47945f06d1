"""The pytest plugin. Every pytest run loads it, so it imports the rest only inside fixtures."""

from __future__ import annotations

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
_LONGEST_NAME = 80


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("sharepoint", "sharepoint-ds")
    # Two flags, because an option with an optional value would swallow the path that follows it.
    for flag, mode, what in [
        ("--sharepoint-record", "record", "Record the cassettes of sharepoint_site afresh"),
        ("--sharepoint-record-missing", "missing", "Record only the calls that a cassette lacks"),
    ]:
        group.addoption(
            flag,
            action="store_const",
            const=mode,
            dest="sharepoint_mode",
            default="replay",
            help=f"{what}, from SHAREPOINT_URL as SHAREPOINT_USERNAME with SHAREPOINT_PASSWORD.",
        )


# The older kind of wrapper, since this module must load under whichever pytest a user has.
@pytest.hookimpl(hookwrapper=True, tryfirst=True)
def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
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
    A test that fails leaves its old cassette as it was.
    """
    from sharepoint_ds import CassetteError, Site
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
    try:
        cassette = Cassette(path, mode=mode, **recording)
    except CassetteError as error:
        raise pytest.fail.Exception(str(error), pytrace=False) from None
    if mode == "replay":
        url = cassette._tape.contents.address
        options = {name: options[name] for name in ["limits"] if name in options}
    else:
        options = _account() | options
        url = _live_address()
    site = Site(url, cassette=cassette, **options)
    cassette._tape.keep_address(url)
    yield site
    cassette._close(failed=not request.node.stash.get(_PASSED, False))
    site.close()


@pytest.fixture
def fake_sharepoint() -> Iterator[FakeSite]:
    """An empty `FakeSite`, running on loopback until the test ends."""
    from sharepoint_ds.testing import FakeSite

    with FakeSite() as fake:
        yield fake


def _live_address() -> str:
    return os.environ.get("SHAREPOINT_URL") or pytest.fail(
        "To record, set SHAREPOINT_URL to the site's address.", pytrace=False
    )


def _account() -> dict[str, Any]:
    names = {name: f"SHAREPOINT_{name.upper()}" for name in ("username", "password", "auth")}
    names["verify"] = "SHAREPOINT_CA_FILE"
    return {name: os.environ[key] for name, key in names.items() if os.environ.get(key)}


def _cassette_path(test: pytest.Item) -> Path:
    """Return a folder that is this test's alone, also where letter case does not count."""
    classes = [node.name for node in test.listchain() if isinstance(node, pytest.Class)]
    name = ".".join([*classes, test.name])
    safe = re.sub(r"[^\w.-]+", "-", name, flags=re.ASCII).strip(".-")[:_LONGEST_NAME]
    if safe != name:
        safe += "-" + hashlib.sha256(name.encode(errors="replace")).hexdigest()[:8]
    return test.path.parent / "cassettes" / test.path.stem / safe
