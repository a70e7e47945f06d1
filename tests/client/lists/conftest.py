import pytest

from sharepoint_ds.testing import FakeSite


@pytest.fixture
def fake():
    with FakeSite(time_zone="Europe/Berlin") as site:
        yield site
