import pytest

from sharepoint_ds.testing import FakeSite


@pytest.fixture
def fake():
    """A site with 23 pages about pumps, whose sizes run from 1 to 23."""
    with FakeSite() as site:
        for number in range(1, 24):
            kind = "pdf" if number % 3 else "docx"
            site.add_search_content(f"Pump {number}", f"Part {number}", Size=number, FileType=kind)
        yield site


@pytest.fixture
def search(fake):
    return fake.connect(retries=0).search
