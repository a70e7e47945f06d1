import pytest

from sharepoint_ds.testing._fake.demo import demo_site


@pytest.fixture
def fake():
    with demo_site() as site:
        yield site


@pytest.fixture
def site(fake):
    return fake.connect(retries=0)


@pytest.fixture
def data(site):
    return site.data
