"""`Items.to_arrow` goes from columns to arrays without making rows, and must give the same."""

from datetime import UTC, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sharepoint_ds as sp
from sharepoint_ds.testing import FakeSite

texts = st.text("a;#,é\x0b", min_size=1, max_size=4)
CELLS = {
    "Guid": st.uuids(),
    "Note": texts,
    "Number": st.integers(-999, 999).map(lambda number: number / 8),
    "Currency": st.decimals(-999, 999, places=2),
    "Boolean": st.booleans(),
    "DateTime": st.datetimes(datetime(1950, 1, 1), datetime(2050, 1, 1), timezones=st.just(UTC)),
    "MultiChoice": st.lists(st.sampled_from(["a", "b;c"]), unique=True).map(tuple),
}
COLUMNS = {f"A{kind}": kind for kind in CELLS}
rows = st.fixed_dictionaries(
    {},
    optional={"FileDirRef": st.just("Folder"), **{f"A{kind}": CELLS[kind] for kind in CELLS}},
)
options = st.fixed_dictionaries(
    {},
    optional={
        "select": st.lists(st.sampled_from([*COLUMNS, "UniqueId", "Author"]), min_size=1),
        "limit": st.integers(0, 9),
        "order_by": st.just("-ANumber"),
        "include_folders": st.booleans(),
        "raw": st.booleans(),
    },
)


@pytest.fixture(scope="module")
def connected():
    with FakeSite() as fake, fake.connect() as site:
        yield fake, site


@settings(max_examples=40)
@given(st.lists(rows, max_size=8), options)
def test_the_table_equals_one_made_of_the_rows(connected, rows, options):
    fake, site = connected
    title = fake.add_list(f"List {len(fake.lists)}", columns=COLUMNS, rows=rows).title
    items = site.lists[title].items(**options)
    of_rows = sp.Table(title, items.columns, list(items)).to_arrow()
    assert items.to_arrow().equals(of_rows, check_metadata=True)
