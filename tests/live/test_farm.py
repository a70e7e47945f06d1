"""Each test checks one answer of the server against another, so none needs to know the data."""

import io
from datetime import date, datetime

import pytest

import sharepoint_ds as sp
from sharepoint_ds import F

# A farm's oddities are worth showing here, but are no failure.
pytestmark = pytest.mark.filterwarnings("default::sharepoint_ds.SharePointWarning")


def ids(rows):
    return [row.ID for row in rows]


def first_value(source, rows, python_type):
    """Return the name of a plain column of this type, and a row that has a value in it."""
    for column in source.columns:
        fits = column.python_type is python_type and column.type in ("DateTime", "User", "Lookup")
        if fits and not column.multi and not column.hidden:
            for row in rows:
                if row.get(column.name) is not None:
                    return column.name, row
    return pytest.skip(f"{source.title} has no {python_type.__name__} value")


def test_the_walk_starts_at_this_web(site):
    assert next(site.walk(on_error=lambda url, error: None)).url == site.url


def test_a_list_is_found_by_its_guid_and_a_missing_one_is_not(site, source):
    assert site.lists[source.id].title == source.title
    with pytest.raises(sp.NotFoundError):
        site.lists["No such list 5f0c2a"]


def test_items_come_once_each_in_id_order(source, rows):
    assert ids(rows) == sorted(set(ids(rows)))
    assert len(rows) <= source.item_count


def test_every_value_has_its_columns_type(source, rows):
    for column in source.items().columns:
        cells = [row[column.name] for row in rows]
        values = [part for cell in cells for part in cell] if column.multi else cells
        allowed = column.python_type | sp.FormulaError | None
        assert [value for value in values if not isinstance(value, allowed)] == [], column.name


def test_one_item_equals_its_row(source, rows):
    assert source.get(rows[-1].ID) == rows[-1]


def test_a_filter_a_sort_and_a_limit(source, rows):
    found = source.items(F.ID >= rows[0].ID, order_by="-ID", limit=3, include_folders=True)
    assert ids(found) == ids(rows)[:-4:-1]


@pytest.mark.parametrize("python_type", [date, datetime, sp.User, sp.Lookup])
def test_a_value_that_was_read_finds_its_rows(source, rows, python_type):
    name, row = first_value(source, rows, python_type)
    found = source.items(F[name] == row[name], select=[name], include_folders=True)
    assert ids(found) == ids(each for each in rows if each[name] == row[name])


def test_a_day_is_the_day_that_the_site_shows(site, source, rows):
    name, row = first_value(source, rows, date)
    reply = site.services.lists.GetListItems(
        listName=source.title,
        query=f'<Query><Where><Eq><FieldRef Name="ID"/><Value Type="Counter">{row.ID}</Value></Eq>'
        "</Where></Query>",
        viewFields=f'<ViewFields><FieldRef Name="{name}"/></ViewFields>',
        rowLimit="1",
        queryOptions='<QueryOptions><ViewAttributes Scope="RecursiveAll"/></QueryOptions>',
    )
    in_local_time = sp.decode(reply, raw=True).tables[0].rows[0][name]
    assert in_local_time[:10] == row[name].isoformat()


def test_a_snapshot_equals_the_list_and_its_token_resumes(source, rows):
    mirror = {}
    for page in source.changes():
        page.apply(mirror)
    assert sorted(mirror) == ids(rows)
    assert [later.reset for later in source.changes(page.token)] == [False]


def test_the_newest_version_is_the_item(source, rows):
    row = next((row for row in rows if row.get("Title") and not row.get("FSObjType")), None)
    if row is None:
        pytest.skip(f"no item of {source.title} has a title")
    assert source.versions(row.ID, select=["Title"])[0].values.Title == row.Title


def test_an_attachment_downloads(source, rows):
    row = next((row for row in rows if row.get("Attachments")), None)
    if row is None:
        pytest.skip(f"no item of {source.title} has an attachment")
    sink = io.BytesIO()
    assert source.attachments(row.ID)[0].download(sink) == len(sink.getvalue()) > 0


def test_site_data_agrees_with_lists(site, source, rows):
    try:
        crawled = list(site.data.items(source.id))
    except sp.AccessDeniedError:
        pytest.skip("the account may not use Site Data")
    listed = {row.ID: row.Modified for row in rows if not row.FSObjType}
    assert {row.ID: row.Modified for row in crawled if row.ID in listed} == listed


def test_search_gives_typed_hits_in_pages(site, query):
    whole = site.search(query, limit=6)
    assert whole, f"No hits for {query!r}. Give another search in SHAREPOINT_LIVE_QUERY."
    assert whole.total_rows >= len(whole)
    assert all(isinstance(hit.WorkId, int) and "://" in hit.Path for hit in whole)
    paged = site.search(query, limit=6, page_size=2)
    assert [hit.WorkId for hit in paged] == [hit.WorkId for hit in whole]


def test_a_search_without_hits_is_empty(site):
    assert len(site.search("zq5f0c2axv")) == 0
