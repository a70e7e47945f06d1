import pytest

import sharepoint_ds as sp
from sharepoint_ds._migrate.export import ranges
from sharepoint_ds.testing import FakeSite
from tests.migrate.export import sites


@pytest.fixture(autouse=True)
def _small_ranges(monkeypatch):
    monkeypatch.setattr(ranges, "RANGE_ROWS", sites.RANGE_ROWS)


@pytest.fixture
def empty():
    with FakeSite() as fake:
        yield fake


@pytest.fixture
def fake(empty):
    return sites.fill(empty)


@pytest.fixture
def site(empty):
    return empty.connect(retries=0)


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def expected(fake, site, tmp_path):
    """Return the files of an export of everything that nothing disturbed."""

    def files(format="jsonl"):
        directory = tmp_path / f"undisturbed-{format}"
        assert sp.export(site, directory, format=format, **sites.EVERYTHING).ok
        fake.calls.clear()
        return sites.data_files(directory)

    return files
