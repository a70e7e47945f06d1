import pytest

import sharepoint_ds as sp
from sharepoint_ds import F
from sharepoint_ds.testing import FakeColumn, Fault
from tests.client.lists.building import REFS, WIDE, ids, is_whole, open_list, sent, wide_row

VIEW_THRESHOLD = Fault.soap("It exceeds the list view threshold.", code=0x80070024)


@pytest.mark.slow
def test_100000_items_in_folders_with_gaps_and_14_lookups(fake):
    made = fake.add_list("Tasks", columns=WIDE)
    for number in range(5):
        made.add_folder(f"F{number}")
    expected = [10 + n * 2 + n // 30_000 * 20_000 for n in range(100_000)]
    shapes = [wide_row(n + 1, FileDirRef=f"F{n}") for n in range(5)]
    made.add_rows({**shapes[item_id % 5], "ID": item_id} for item_id in expected)
    found = []
    for page in open_list(fake).items(select=["Title", *REFS]).pages():
        assert len(page) <= 2000
        assert all(is_whole(row) and int(row.Title) == row.ID % 5 + 1 for row in page)
        found += ids(page)
    assert found == expected
    assert len(fake.calls) == 2 * 51


@pytest.fixture
def wide(fake):
    return fake.add_list("Tasks", columns=WIDE, rows=map(wide_row, range(1, 6)))


@pytest.mark.parametrize("threshold", [12, 8, 3, 1])
def test_groups_shrink_to_whatever_the_farm_allows(fake, wide, threshold):
    fake.lookup_threshold = 100
    tasks = open_list(fake)
    fake.lookup_threshold = threshold
    rows = list(tasks.items())
    assert ids(rows) == [1, 2, 3, 4, 5]
    assert all(is_whole(row) and row.Author.login for row in rows)
    assert list(rows[0]) == [column.name for column in tasks.items().columns]
    assert tasks.get(2) == rows[1]


def test_a_wide_read_can_be_raw_sorted_and_filtered(fake, wide):
    rows = open_list(fake).items(F.Ref14 != 2, order_by="-Title", raw=True, select=REFS[::-1])
    assert [(row.ID, row.Ref1, row.Ref14) for row in rows] == [
        (str(n), f"{n};#v{n}", f"{n};#v{n}") for n in (5, 4, 3, 1)
    ]


def test_a_farm_that_allows_no_lookups_is_a_threshold_error(fake, wide):
    tasks = open_list(fake)
    fake.lookup_threshold = 0
    with pytest.raises(sp.ThresholdError) as caught:
        list(tasks.items())
    assert caught.value.code == 0x80070093


EDITS = {
    "edit": (lambda made: made.update(3, wide_row(33)), [1, 2, 33, 4, 5]),
    "delete": (lambda made: made.delete(3), [1, 2, 4, 5]),
    "add": (lambda made: made.add_row(wide_row(6)), [1, 2, 3, 4, 5]),
    "edit out of the filter": (lambda made: made.update(3, wide_row(99)), [1, 2, 4, 5]),
}


@pytest.mark.parametrize("after_calls", [1, 2])
@pytest.mark.parametrize("edit", EDITS)
def test_an_edit_between_groups_gives_no_mixed_or_half_row(fake, wide, edit, after_calls):
    change, expected = EDITS[edit]
    tasks = open_list(fake)
    injection = fake.inject(Fault.run(lambda call: change(wide)), skip=after_calls, times=1)
    rows = list(tasks.items(F.Title != "99"))
    assert injection.hits == 1
    assert [int(row.Title) for row in rows] == expected
    assert all(map(is_whole, rows))


def test_a_row_pushed_off_a_later_groups_page_is_still_whole(fake, wide):
    wide.delete(1)
    fake.view_threshold = 3
    tasks = open_list(fake)
    fake.inject(Fault.run(lambda call: wide.restore(1)), skip=1, times=1)
    rows = list(tasks.items())
    assert ids(rows) == [2, 3, 4, 5]
    assert all(map(is_whole, rows))


def test_an_item_that_never_holds_still_is_an_error(fake, wide):
    tasks = open_list(fake)
    fake.inject(Fault.run(lambda call: wide.update(3, wide_row(len(fake.calls)))))
    with pytest.raises(sp.ConflictError, match=r"Item 3 .* changed each time"):
        list(tasks.items())


@pytest.fixture
def large(fake):
    """Past a threshold of 20, with a gap of several windows."""
    fake.view_threshold = 20
    columns = {"Rank": "Number", "Code": FakeColumn("Number", indexed=True)}
    made = fake.add_list("Tasks", columns=columns)
    made.add_folder("Odd/Deep")
    for n in [*range(3, 50), *range(150, 190)]:
        made.add_row({"ID": n, "Rank": n % 3, "Code": -n}, folder="Odd/Deep" * (n % 2))
    return made


def matching(made, test):
    return [n for n, row in made.rows.items() if not row["FSObjType"] and test(row)]


def test_a_throttled_filter_falls_back_to_windows(fake, large):
    tasks, expected = open_list(fake), matching(large, lambda row: row["Rank"] == 1)
    assert ids(tasks.items(F.Rank == 1)) == expected
    assert ids(tasks.items(F.Rank == 1, order_by="-ID")) == expected[::-1]
    assert ids(tasks.items(F.Rank == 1, limit=17)) == expected[:17]
    assert ids(tasks.items(F.Rank == 7)) == []


def test_windows_stay_inside_a_range_of_ids(fake, large):
    where = (F.ID >= 151) & (F.ID < 184) & (F.Rank == 1)
    assert ids(open_list(fake).items(where)) == list(range(151, 184, 3))
    assert len(fake.calls) == 4  # the refusal, the highest ID and two windows


def test_a_throttled_folder_falls_back_to_windows(fake, large):
    tasks = open_list(fake)
    assert ids(tasks.items(folder="Odd")) == matching(large, lambda row: row["ID"] % 2)
    with pytest.raises(sp.NotFoundError, match="no folder 'Even'"):
        list(tasks.items(folder="Even"))


@pytest.mark.parametrize("order_by", ["ID", "-ID"])
def test_a_refusal_part_of_the_way_repeats_and_loses_nothing(fake, large, order_by):
    tasks = open_list(fake)
    fake.inject(VIEW_THRESHOLD, skip=2, times=1)
    found = ids(tasks.items(order_by=order_by, include_folders=True))
    assert found == sorted(large.rows, reverse=order_by == "-ID")


def test_a_refused_sort_says_what_to_do_and_an_indexed_one_works(fake, large):
    tasks = open_list(fake)
    with pytest.raises(sp.ThresholdError, match=r'sort it by Rank.*order_by="ID"') as caught:
        list(tasks.items(order_by="Rank"))
    assert (caught.value.code, len(sent(fake))) == (0x80070024, 1)
    assert ids(tasks.items(order_by="Code")) == matching(large, bool)[::-1]


def test_both_thresholds_at_once(fake):
    fake.view_threshold = 10
    fake.add_list("Tasks", columns=WIDE, rows=(wide_row(n % 4 + 1) for n in range(40)))
    rows = list(open_list(fake).items(F.Ref9 == 2))
    assert ids(rows) == list(range(2, 41, 4))
    assert all(map(is_whole, rows))


@pytest.mark.parametrize(("version", "calls"), [("14.0.7015.1000", 3), ("16.0.4107.1002", 2)])
def test_newer_farms_get_larger_groups(fake, wide, version, calls):
    fake.version, fake.lookup_threshold = version, 12
    assert all(map(is_whole, open_list(fake).items()))
    assert len(fake.calls) == calls


GENERAL_FAILURES = ["It exceeds the list view threshold.", "Der Schwellenwert ist überschritten."]


@pytest.mark.parametrize("words", GENERAL_FAILURES)
def test_the_view_threshold_as_a_general_failure(fake, large, words):
    tasks = open_list(fake)
    fake.inject(Fault.soap(words, code=0x80004005), times=1)
    assert ids(tasks.items(F.Rank == 1)) == matching(large, lambda row: row["Rank"] == 1)
    fake.inject(Fault.soap(words, code=0x80004005), times=1)
    with pytest.raises(sp.ThresholdError, match='order_by="ID"'):
        list(tasks.items(order_by="Code"))


def test_a_general_failure_on_a_small_list_is_no_threshold(fake, wide):
    tasks = open_list(fake)
    fake.inject(Fault.soap("Cannot complete this action.", code=0x80004005), times=1)
    with pytest.raises(sp.ServerError, match="Cannot complete"):
        list(tasks.items())


def test_the_lookup_threshold_as_a_general_failure(fake, wide):
    tasks = open_list(fake)
    refusal = Fault.soap("It exceeds the lookup column threshold.", code=0x80004005)
    fake.inject(refusal, when=lambda call: call.body.count(b'Name="Ref') > 4)
    assert [is_whole(row) for row in tasks.items()] == [True] * 5


@pytest.mark.parametrize("order_by", ["ID", "-ID"])
def test_windows_shrink_to_a_threshold_that_the_list_does_not_report(fake, large, order_by):
    unreported = Fault.rewrite(lambda body: body.replace(b"MaxItemsPerThrottled", b"Other"))
    fake.inject(unreported, operation="GetList")
    expected = sorted(matching(large, lambda row: row["Rank"] == 1), reverse=order_by == "-ID")
    assert ids(open_list(fake).items(F.Rank == 1, order_by=order_by)) == expected


def test_a_schema_without_the_built_in_columns(fake, wide):
    def renamed(body):
        for name in (b"owshiddenversion", b"FSObjType", b"FileRef", b"FileLeafRef"):
            body = body.replace(b' Name="%b"' % name, b' Name="No%b"' % name)
        return body

    inside = wide.add_row(wide_row(7), folder="Sub")
    fake.inject(Fault.rewrite(renamed), operation="GetList")
    tasks = open_list(fake)
    fake.inject(Fault.run(lambda call: wide.update(3, wide_row(33))), skip=1, times=1)
    rows = list(tasks.items())
    assert [int(row.Title) for row in rows] == [1, 2, 33, 4, 5, 7]
    assert all(map(is_whole, rows))
    assert ids(tasks.items(folder="Sub")) == [inside]
    with pytest.raises(sp.NotFoundError, match="no folder"):
        list(tasks.items(folder="Other"))
