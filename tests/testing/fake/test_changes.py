"""The change log."""

import pytest

from tests.testing.fake.wire import EVERYWHERE, RefusedError, compare, ids_of, next_page, paging


class Follower:
    def __init__(self, wire):
        self.wire, self.token = wire, None
        self.poll()

    def poll(self, options="", **parameters):
        self.reply = self.wire.call(
            "GetListItemChangesSinceToken",
            listName="T",
            changeToken=self.token,
            queryOptions=f"<QueryOptions>{EVERYWHERE}{options}</QueryOptions>",
            **parameters,
        )
        self.changes = self.reply.find(".//{*}Changes")
        self.token = self.changes.get("LastChangeToken", self.token)
        entries = [(each.get("ChangeType"), each.text) for each in self.changes.findall("{*}Id")]
        return ids_of(self.reply), entries


@pytest.fixture
def tasks(fake):
    return fake.add_list("T", rows=[{"Title": "a"}, {"Title": "b", "FileDirRef": "F"}])


@pytest.fixture
def follower(tasks, wire):
    return Follower(wire)


def test_the_first_call_has_the_schema_and_only_its_first_page_a_token(follower):
    follower.token = None
    assert follower.poll(rowLimit=2) == ([1, 2], [])
    assert follower.changes.find("{*}List").get("Title") == "T"
    follower.token = None
    assert follower.poll(paging(next_page(follower.reply)), rowLimit=2) == ([3], [])
    assert follower.token is None


@pytest.mark.parametrize(
    ("edit", "rows", "entries"),
    [
        (lambda tasks: None, [], []),
        (lambda tasks: tasks.add_row({}), [4], []),
        (lambda tasks: tasks.update(1, {"Title": "c"}), [1], []),
        (lambda tasks: tasks.add_attachment(1, "a.txt", "a"), [1], []),
        (lambda tasks: tasks.system_update(1, {"Title": "c"}), [], [("SystemUpdate", "1")]),
        (lambda tasks: tasks.delete("F"), [], [("Delete", "2")]),
        (lambda tasks: tasks.rename("F", "G"), [], [("Rename", "2")]),
        (lambda tasks: tasks.move(1, "F"), [], [("Rename", "1")]),
        (
            lambda tasks: (tasks.delete(2), tasks.restore(2)),
            [2],
            [("Delete", "2"), ("Restore", "2")],
        ),
        (lambda tasks: tasks.restore_list(), [], [("Restore", None)]),
    ],
)
def test_an_edit_is_reported_once(tasks, follower, edit, rows, entries):
    edit(tasks)
    assert follower.poll() == (rows, entries)
    assert follower.poll() == ([], [])


def test_an_item_that_moved_away_says_where(fake, tasks, follower):
    other = fake.add_list("Other", rows=[{}])
    assert tasks.move_away(1, other) == 2
    assert follower.poll() == ([], [("MoveAway", "1")])
    entry = follower.changes[0]
    assert (entry.get("AfterListId"), entry.get("AfterItemId")) == (other.id, "2")
    assert other.row(2)["Title"] == "a"


def test_forty_rows_come_at_a_time_and_deletes_do_not_count(tasks, follower):
    tasks.delete(1)
    added = tasks.add_rows([{}] * 41)
    assert follower.poll() == (added[:40], [("Delete", "1")])
    assert follower.changes.get("MoreChanges") == "TRUE"
    assert follower.poll() == (added[40:], [])
    assert follower.changes.get("MoreChanges") is None


def test_extra_ids_bring_unchanged_rows(follower):
    assert follower.poll("<ExtraIds>3,1,99</ExtraIds>") == ([1, 3], [])


def test_a_changed_item_outside_the_query_looks_deleted(tasks, follower):
    tasks.update(1, {"Title": "c"})
    query = f"<Query><Where>{compare('Eq', 'Title', 'a')}</Where></Query>"
    assert follower.poll(query=query) == ([], [("Delete", "1")])


def test_a_schema_change_sends_everything_again(tasks, follower):
    tasks.add_column("New", "Text")
    assert follower.poll() == ([1, 2, 3], [])
    assert follower.changes.find(".//{*}Field[@Name='New']") is not None
    assert follower.poll() == ([], [])


@pytest.mark.parametrize("everywhere", [False, True])
def test_an_expired_token_is_no_fault_and_a_new_one_works(fake, tasks, follower, everywhere):
    (fake if everywhere else tasks).expire_tokens()
    assert follower.poll() == ([], [("InvalidToken", None)])
    assert Follower(follower.wire).poll() == ([], [])


def test_a_list_made_again_refuses_the_old_lists_token(fake, follower):
    fake.remove_list("T")
    fake.add_list("T")
    assert follower.poll() == ([], [("InvalidToken", None)])


def test_text_that_is_no_token_is_a_fault_without_a_code(follower):
    follower.token = "yesterday"
    with pytest.raises(RefusedError) as refused:
        follower.poll()
    assert refused.value.code is None
