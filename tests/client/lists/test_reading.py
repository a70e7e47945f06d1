import gc
from uuid import uuid4

import pytest

import sharepoint_ds as sp
from sharepoint_ds import F
from sharepoint_ds.testing import FakeColumn, Fault
from tests.client.lists.building import ids, numbered, open_list, sent

OPEN = '<Where><Eq><FieldRef Name="Status"/><Value Type="Text">Open</Value></Eq></Where>'


@pytest.fixture
def made(fake):
    """Items 1 to 3 at the top, folder 4 with item 5, folder 6 with 7, and folder 8 with 9."""
    columns = {"Status": "Text", "Rank": FakeColumn("Number", title="Order of work")}
    made = fake.add_list("Tasks", columns=columns)
    for folder, status, rank in [
        ("", "Open", 3),
        ("", "Done", 1),
        ("", "Open", 2),
        ("R&D 100%", "Done", 2),
        ("R&D 100%/Café #1", "Open", 9),
        ("R&D 100% old", "Open", 0),
    ]:
        made.add_row({"Title": "t", "Status": status, "Rank": rank}, folder=folder)
    order = '<OrderBy><FieldRef Name="Rank" Ascending="FALSE"/></OrderBy>'
    fields = ["Edit", "LinkTitle", "Rank"]
    made.add_view("Open work", query=OPEN + order, fields=fields, row_limit=1, default=True)
    return made


@pytest.fixture
def tasks(fake, made):
    return open_list(fake)


def test_every_item_of_every_folder_whatever_the_default_view_shows(fake, made, tasks):
    rows = list(tasks.items())
    assert ids(rows) == [1, 2, 3, 5, 7, 9]
    assert len(fake.calls) == 1
    assert {"FileRef", "owshiddenversion", "Status", "Author"} <= set(rows[0])
    assert "LinkTitle" not in rows[0]
    assert ids(tasks.items(include_folders=True)) == list(made.rows)


def test_nothing_is_read_until_asked_for_and_each_loop_reads_afresh(fake, made, tasks):
    items = tasks.items(select="Title")
    assert [column.name for column in items.columns] == ["ID", "Title"]
    assert not fake.calls
    assert len(list(items)) == 6
    made.delete(1)
    assert len(list(items)) == 5


def test_select_gives_exactly_those_columns_and_the_id(tasks):
    select = ["Order of work", "Status", "Rank"]
    assert dict(next(iter(tasks.items(select=select)))) == {"ID": 1, "Rank": 3, "Status": "Open"}
    assert select == ["Order of work", "Status", "Rank"]
    assert list(next(iter(tasks.items(select=["LinkTitle", "ID"])))) == ["LinkTitle", "ID"]


def test_raw_gives_the_wire_text_and_still_knows_folders(tasks):
    items = tasks.items(select=["Rank", "FSObjType"], folder="R&D 100%", raw=True)
    assert [tuple(row.values()) for row in items] == [
        ("5", "2.00000000000000", "5;#0"),
        ("7", "9.00000000000000", "7;#0"),
    ]
    assert {column.python_type for column in items.columns} == {str}


@pytest.mark.parametrize(
    ("order_by", "expected"),
    [
        ("-ID", [9, 7, 5, 3, 2, 1]),
        ("Order of work", [9, 2, 3, 5, 1, 7]),
        (["Status", "-Rank"], [5, 2, 7, 1, 3, 9]),
    ],
)
def test_order_by(tasks, order_by, expected):
    assert ids(tasks.items(order_by=order_by)) == expected


@pytest.mark.parametrize("limit", [0, 1, 4, 6, 100])
def test_limit_counts_items_and_not_the_folders_between_them(tasks, limit):
    assert ids(tasks.items(limit=limit)) == [1, 2, 3, 5, 7, 9][:limit]


def test_a_limit_asks_for_no_more_than_it_needs(fake, tasks):
    list(tasks.items(limit=2))
    assert [call["rowLimit"] for call in sent(fake)] == ["2"]


def test_a_folder_means_everything_below_it(made, tasks):
    for path in ("R&D 100%", "/r&d 100%/", f"{made.path}/R&D 100%", tasks.get(4).FileRef):
        assert ids(tasks.items(folder=path, select=[])) == [5, 7]
    assert ids(tasks.items(folder="R&D 100%", include_folders=True)) == [5, 6, 7]
    assert ids(tasks.items(F.Status == "Open", folder="R&D 100%")) == [7]
    assert len(ids(tasks.items(folder=made.path))) == 6


def test_an_empty_folder_is_no_error(made, tasks):
    made.add_folder("Empty")
    assert list(tasks.items(folder="Empty")) == []


@pytest.mark.parametrize("folder", ["Missing", "Café #1", "1_.000"])
@pytest.mark.parametrize("server_faults", [False, True])
def test_an_unknown_folder_is_an_error_and_never_the_root(fake, tasks, folder, server_faults):
    if server_faults:
        fake.inject(Fault.soap("No."), when=lambda call: b"Folder>" in call.body)
    with pytest.raises(sp.NotFoundError, match=f"no folder '{folder}'"):
        next(iter(tasks.items(folder=folder)))


def test_a_view_gives_its_filter_order_and_columns_but_not_its_page_size(tasks):
    [view] = [view for view in tasks.views() if view.is_default]
    for name in ("Open work", "open WORK", view, view.id, f"{{{view.id}}}".upper()):
        rows = list(tasks.items(view=name))
        assert ids(rows) == [7, 1, 3, 9]
        assert list(rows[0]) == ["ID", "Title", "Rank"]
    narrowed = tasks.items(F.Rank < 5, view=view, order_by="ID", select="Status")
    assert [tuple(row.values()) for row in narrowed] == [(1, "Open"), (3, "Open"), (9, "Open")]


def test_an_unknown_or_ambiguous_view_is_an_error(made, tasks):
    with pytest.raises(sp.NotFoundError, match="Did you mean 'Open work'"):
        tasks.items(view="Open wrok")
    with pytest.raises(sp.NotFoundError, match="no view"):
        tasks.items(view=uuid4())
    made.add_view("Open work")
    with pytest.raises(sp.QueryError, match="several views"):
        tasks.items(view="Open work")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"select": ["Stauts"]}, "Did you mean 'Status'"),
        ({"select": [1]}, "name is text"),
        ({"select": 1}, "select takes a name"),
        ({"order_by": "-Rnak"}, "Did you mean 'Rank'"),
        ({"limit": -1}, "limit is a number"),
        ({"limit": "5"}, "limit is a number"),
        ({"folder": "a/../b"}, "may not have"),
        ({"folder": 4}, "folder is a path"),
        ({"view": 4}, "title or its GUID"),
        ({"where": True}, "where takes a condition"),
        ({"where": F.Status}, "where takes a condition"),
    ],
)
def test_wrong_arguments_are_refused_before_any_call(fake, tasks, options, message):
    with pytest.raises(sp.QueryError, match=message):
        tasks.items(**options)
    assert not fake.calls


def test_get(tasks):
    assert tasks.get(7) == next(iter(tasks.items(F.ID == 7)))
    assert tasks.get(4).FSObjType == 1
    with pytest.raises(sp.NotFoundError, match="no item 99"):
        tasks.get(99)
    with pytest.raises(sp.QueryError, match="whole number"):
        tasks.get("7")


def test_frames(tasks):
    items = tasks.items(select=["Rank", "Status"])
    assert items.to_arrow().to_pylist() == [dict(row) for row in items]
    assert items.to_pandas()["Rank"].sum() == 17
    assert tasks.items(F.ID > 99, select="Rank").to_arrow().column_names == ["ID", "Rank"]


@pytest.fixture
def paged(fake):
    fake.view_threshold = 11
    return fake.add_list(
        "Tasks", columns={"Rank": FakeColumn("Number", indexed=True)}, rows=numbered(35, Rank=1)
    )


def test_only_a_page_or_two_are_alive_at_a_time(fake, paged):
    def alive():
        gc.collect()
        return sum(type(each) is sp.Row for each in gc.get_objects())

    before = alive()
    counts = [alive() - before for _ in open_list(fake).items().pages()]
    assert counts == [10, 10, 10, 5]


def test_a_repeated_paging_token_is_an_error(fake, paged):
    fake.inject(Fault.repeat_token())
    rows = []
    with pytest.raises(sp.ServerError, match="repeated the paging token"):
        rows.extend(open_list(fake).items())
    assert ids(rows) == list(range(1, 11))


def test_an_empty_page_with_a_token_is_not_the_end(fake, paged):
    empty = (
        '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>'
        '<GetListItemsResponse><listitems xmlns:rs="urn:schemas-microsoft-com:rowset"><rs:data '
        'ItemCount="0" ListItemCollectionPositionNext="Paged=TRUE&amp;p_ID=0"/></listitems>'
        "</GetListItemsResponse></s:Body></s:Envelope>"
    )
    fake.inject(Fault.reply(empty), operation="GetListItems", times=1)
    assert [len(page) for page in open_list(fake).items().pages()] == [10, 10, 10, 5]


def test_a_reply_without_items_is_not_an_empty_list(fake, paged):
    tasks = open_list(fake)
    fake.inject(Fault.rewrite(lambda body: body.replace(b"listitems", b"other")))
    with pytest.raises(sp.DecodeError, match="no list items"):
        list(tasks.items())


def test_a_row_that_is_edited_ahead_of_a_sorted_read_comes_once(fake, paged):
    tasks = open_list(fake)
    fake.inject(Fault.run(lambda call: paged.update(3, {"Rank": 2})), skip=1, times=1)
    assert ids(tasks.items(order_by="Rank")) == list(range(1, 36))
