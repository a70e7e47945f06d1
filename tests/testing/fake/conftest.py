import pytest

from sharepoint_ds.testing import FakeSite
from tests.testing.fake.wire import Wire


@pytest.fixture
def fake():
    with FakeSite(time_zone="Europe/Berlin") as site:
        yield site


@pytest.fixture
def wire(fake):
    caller = Wire(fake)
    with caller.session:
        yield caller
