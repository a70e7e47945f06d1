import pickle
import re
from datetime import date

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import Fault
from tests.client.lists.building import WIDE, ids, is_whole, numbered, open_list, stable, wide_row

LOG = "GetListItemChangesSinceToken"


class Mirror:
    """A copy that opens the list afresh for each run, as another process would."""

    def __init__(self, fake):
        self.site = fake.connect(retries=0)
        self.rows, self.token = {}, None

    def run(self, stop_after=None):
        pages = []
        for page in self.site.lists["Tasks"].changes(self.token):
            page.apply(self.rows)
            self.token = page.token
            pages.append(page)
            if len(pages) == stop_after:
                break
        return pages

    def check(self):
        truth = self.site.lists["Tasks"].items(include_folders=True)
        assert stable(self.rows) == stable({row.ID: row for row in truth})


@pytest.fixture
def made(fake):
    """Items 1 to 3, folder A (4) with 5, A/B (6) with 7, and folder AB (8) with 9."""
    made = fake.add_list("Tasks", columns={"Size": "Text"}, rows=numbered(3, Size="5"))
    for folder in ("A", "A/B", "AB"):
        made.add_row({"Title": f"in {folder}"}, folder=folder)
    return made


@pytest.fixture
def mirror(fake, made):
    mirror = Mirror(fake)
    mirror.run()
    return mirror


def changed(pages):
    return sorted(row.ID for page in pages for row in page.items)


def deleted(pages):
    return sorted(item_id for page in pages for item_id in page.deleted)


def test_a_snapshot_has_folders_and_drops_what_was_there(fake, made):
    mirror = Mirror(fake)
    mirror.rows[99] = {}
    [page] = mirror.run()
    assert (page.reset, ids(page.items), page.deleted) == (True, list(range(1, 10)), ())
    assert [column.name for column in page.columns] == list(page.items[0])
    assert repr(page) == "<ChangePage: reset, 9 items, 0 deleted>"
    mirror.check()


def test_an_idle_run_is_one_call_and_one_empty_page(fake, mirror):
    [tasks] = mirror.site.lists
    fake.calls.clear()
    [page] = tasks.changes(mirror.token)
    assert (page.items, page.deleted, page.reset) == ((), (), False)
    assert [call.operation for call in fake.calls] == [LOG]
    assert "Size" in page.columns


def test_a_list_from_iterating_gets_its_columns_once_there_are_rows(made, mirror):
    made.update(2, {"Size": "6"})
    [tasks] = mirror.site.lists
    [page] = tasks.changes(mirror.token)
    assert page.items == (tasks.get(2),)


EDITS = {
    "add": (lambda made: made.add_row({}), [10], []),
    "update": (lambda made: made.update(5, {"Title": "new"}), [5], []),
    "system update": (lambda made: made.system_update(5, {"Title": "new"}), [5], []),
    "delete": (lambda made: made.delete(2), [], [2]),
    "move": (lambda made: made.move(1, "A/B"), [1], []),
    "delete a folder": (lambda made: made.delete("A"), [], [4]),
    "rename a folder": (lambda made: made.rename("A", "Z"), [4, 5, 6, 7], []),
    "move a folder": (lambda made: made.move("A/B", "AB"), [6, 7], []),
    "delete and restore": (lambda made: (made.delete(2), made.restore(2)), [2], []),
    "rename and delete": (lambda made: (made.rename("A", "Z"), made.delete("Z")), [], [4]),
    "move in and delete": (lambda made: (made.move(1, "AB"), made.delete("AB")), [], [1, 8]),
    "delete and make again": (
        lambda made: (made.delete("A"), made.add_row({}, folder="A")),
        [10, 11],
        [4],
    ),
}


@pytest.mark.parametrize("edit", EDITS)
def test_each_kind_of_change(made, mirror, edit):
    change, expected_rows, expected_deleted = EDITS[edit]
    change(made)
    pages = mirror.run()
    assert (changed(pages), deleted(pages)) == (expected_rows, expected_deleted)
    assert not any(page.reset for page in pages)
    mirror.check()
    made.delete(3)
    assert deleted(mirror.run()) == [3]


def test_a_move_to_another_list_is_a_deletion(fake, made, mirror):
    made.move_away(2, fake.add_list("Other"))
    assert deleted(mirror.run()) == [2]


def test_a_restored_folder_brings_its_rows_again(made, mirror):
    made.delete("A")
    mirror.run()
    made.restore(4)
    assert changed(mirror.run()) == [4, 5, 6, 7]
    mirror.check()


def test_more_changes(made, mirror):
    added = made.add_rows(numbered(130))
    pages = mirror.run()
    assert (changed(pages), len(pages)) == (added, 4)


def test_the_token_is_taken_before_the_snapshot(fake, made):
    fake.view_threshold = 4
    mirror = Mirror(fake)
    assert [page.reset for page in mirror.run(stop_after=2)] == [True, False]
    made.update(1, {"Title": "edited behind the cursor"})
    made.delete(2)
    assert not any(page.reset for page in mirror.run())
    mirror.check()


def test_a_folder_deleted_before_its_rename_was_delivered_in_full(made, mirror):
    made.rename("A", "Z")
    mirror.run(stop_after=1)
    made.delete("Z")
    mirror.run()
    mirror.check()


def test_a_row_delivered_from_a_folder_that_the_copy_never_gets(fake, made):
    fake.view_threshold = 4
    made.move(1, "AB")
    mirror = Mirror(fake)
    mirror.run(stop_after=1)
    made.delete("AB")
    mirror.run()
    mirror.check()


SCHEMA_CHANGES = {
    "add": lambda made: made.add_column("Due", "DateOnly"),
    "retype": lambda made: made.change_column("Size", "Number"),
    "remove": lambda made: made.remove_column("Size"),
    "restore the list": lambda made: made.restore_list(),
}


@pytest.mark.parametrize("change", SCHEMA_CHANGES)
@pytest.mark.parametrize("same_object", [False, True])
def test_a_schema_change_starts_a_new_snapshot(fake, made, mirror, change, same_object):
    tasks = open_list(fake)
    SCHEMA_CHANGES[change](made)
    [page] = (tasks if same_object else open_list(fake)).changes(mirror.token)
    assert page.reset
    page.apply(mirror.rows)
    mirror.check()
    assert [len(page.items) for page in tasks.changes(page.token)] == [0]


@pytest.mark.parametrize("resumed", [False, True])
def test_a_column_retyped_during_a_snapshot(fake, made, resumed):
    made.change_column("Size", "Number")
    fake.view_threshold = 4
    tasks, mirror = open_list(fake), Mirror(fake)
    pages = tasks.changes()
    first = next(pages)
    made.change_column("Size", "Text")
    made.update(5, {"Size": "large"})
    for page in [first, *(tasks.changes(first.token) if resumed else pages)]:
        page.apply(mirror.rows)
    mirror.check()


@pytest.mark.parametrize(("columns", "threshold"), [(WIDE, 8), ({}, 1)])
def test_lists_past_the_lookup_threshold(fake, columns, threshold):
    made = fake.add_list("Tasks", columns=columns, rows=[wide_row(1) if columns else {}] * 3)
    fake.lookup_threshold = threshold
    mirror = Mirror(fake)
    mirror.run()
    made.update(2, wide_row(2) if columns else {"Title": "2"})
    made.delete(3)
    [page] = mirror.run()
    assert (ids(page.items), page.deleted) == ([2], (3,))
    assert is_whole(page.items[0]) if columns else page.items[0].Editor
    mirror.check()


def test_an_expired_token_is_never_nothing_changed(made, mirror):
    made.expire_tokens()
    with pytest.raises(sp.TokenExpiredError, match="without a token"):
        mirror.run()


def test_a_server_that_never_advances_is_an_error(fake, mirror):
    more = Fault.rewrite(lambda body: body.replace(b"<Changes ", b'<Changes MoreChanges="TRUE" '))
    fake.inject(more, operation=LOG)
    with pytest.raises(sp.ServerError, match="repeated a change token"):
        mirror.run()


def test_a_paging_token_beside_a_change_token_is_followed(fake, made, mirror):
    def paged(body):
        return body.replace(b"<rs:data ", b'<rs:data ListItemCollectionPositionNext="p_ID=1" ')

    made.update(1, {"Title": "first"})
    fake.inject(Fault.rewrite(paged), operation=LOG, times=1)
    fake.inject(
        Fault.run(lambda call: made.update(2, {"Title": "second"})), operation=LOG, skip=1, times=1
    )
    assert changed(mirror.run()) == [1, 2]
    assert b"p_ID=1" in fake.calls[-1].body


def test_a_token_that_does_not_fit_is_refused_at_once(fake, mirror):
    fake.add_list("Other")
    with pytest.raises(sp.QueryError, match="belongs to the list"):
        open_list(fake, "Other").changes(mirror.token)
    tasks, token = open_list(fake), mirror.token
    for wrong, message in [
        ("", "not the token"),
        ("1;3;00000001-aaaa-4bbb-8ccc-000000000001;638237952000000000;905", "not the token"),
        (token.encode(), "not the token"),
        (token[:-12], "damaged"),
        (token[:40] + token[40:].swapcase(), "damaged"),
        (token.replace("spds1.", "spds2."), "format 2.*Upgrade"),
    ]:
        with pytest.raises(sp.QueryError, match=message):
            tasks.changes(wrong)
    assert not fake.calls
    assert len(list(tasks.changes(f"{token}\n"))) == 1


@pytest.mark.parametrize("stop_after", [None, 1])
def test_deleting_a_subfolder_spares_what_has_taken_its_old_path(fake, made, mirror, stop_after):
    fake.changes_per_call = 2
    made.rename("A", "Z")
    newcomer = made.add_row({}, folder="A/B")
    made.add_rows(numbered(3))
    made.delete("Z/B")
    for _ in range(20):
        assert not any(page.reset for page in mirror.run(stop_after))
    assert newcomer in mirror.rows
    mirror.check()


def test_a_page_pickles_with_its_columns(fake, made):
    [page] = open_list(fake).changes()
    copy = pickle.loads(pickle.dumps(page))
    assert (copy, copy.columns) == (page, page.columns)


def test_a_token_that_the_server_does_not_recognise_has_expired(fake, mirror):
    refusal = Fault.soap("Invalid change token.")
    fake.inject(refusal, operation=LOG, when=lambda call: "changeToken" in call.parameters)
    with pytest.raises(sp.TokenExpiredError, match="Invalid change token"):
        mirror.run()


@pytest.mark.parametrize("times", [1, None])
def test_any_other_fault_without_a_code_is_no_expiry(fake, mirror, times):
    fake.inject(Fault.soap("Not now."), operation=LOG, times=times)
    with pytest.raises(sp.ServerError, match="Not now") as caught:
        mirror.run()
    assert not isinstance(caught.value, sp.TokenExpiredError)


def test_a_first_sync_that_is_throttled(fake, made):
    fake.inject(Fault.soap("Too many.", code=0x80070024), operation=LOG, times=1)
    mirror = Mirror(fake)
    mirror.run()
    mirror.check()


@pytest.mark.parametrize("part", [b"Fields", b"RegionalSettings"])
def test_a_schema_in_the_log_that_leaves_out_a_part(fake, made, part):
    made.add_column("Due", "DateOnly")
    made.update(1, {"Due": date(2024, 7, 1)})
    without = Fault.rewrite(lambda body: re.sub(b"(?s)<%b>.*</%b>" % (part, part), b"", body))
    fake.inject(without, operation=LOG)
    tasks = open_list(fake)
    [page] = tasks.changes()
    assert page.items[0].Due == tasks.get(1).Due == date(2024, 7, 1)
