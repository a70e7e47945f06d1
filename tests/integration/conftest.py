"""These tests replay `cassettes/`. To record it from the fake site again:

    pytest tests/integration --sharepoint-record

That leaves the frozen cassettes alone. They prove that a user's old recordings still replay.
"""

import contextlib
from pathlib import Path

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import Cassette
from sharepoint_ds.testing._fake.demo import demo_site

CASSETTES = Path(__file__).parents[2] / "cassettes"
NOTE = "Recorded from the demo site of sharepoint_ds.testing.FakeSite, not from a real farm."


@pytest.fixture
def site_on(request):
    """Return a context manager that gives a site on one of the cassettes."""

    @contextlib.contextmanager
    def site_on(name):
        path = CASSETTES / name
        is_frozen = name.startswith("frozen") and path.exists()
        if request.config.getoption("sharepoint_mode") == "replay" or is_frozen:
            with sp.Site("https://sp.example.test/sites/demo", cassette=Cassette(path)) as site:
                yield site
        else:
            cassette = Cassette(path, mode="record", note=NOTE)
            with demo_site() as fake, fake.connect(cassette=cassette) as site:
                yield site

    return site_on
