import itertools
import pickle
from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal
from uuid import UUID

import pytest

import sharepoint_ds as sp
from sharepoint_ds import Lookup, Term, Url
from sharepoint_ds.testing import FakeColumn, FakeSite, Fault
from tests.client.lists.building import WIDE, ids, is_whole, numbered, open_list, sent, wide_row

BERLIN, ODD = Lookup(1, "Berlin"), Lookup(2, "a;b;#c")
TYPES = {
    "Text": ['<a> & "b" ;# &#39; ]]> é😀', "x" * 255],
    "Note": ["one\r\ntwo\n\tthree\x0b", "x" * 5000],
    "Number": [1.5, -0.000001234, 1e21, 0.0],
    "Currency": [Decimal("1234567.89")],
    "Integer": [-7, 0],
    "Boolean": [True, False],
    "DateTime": [datetime(2023, 10, 29, hour, 30, tzinfo=UTC) for hour in (0, 1)],
    "DateOnly": [date(2024, 7, 15), date(1900, 1, 2)],
    "Guid": [UUID(int=0xABC)],
    "Choice": ["Red; dark"],
    "MultiChoice": [("Red", "Blue, dark", "a;b", "12"), ("Red",)],
    "URL": [Url("http://example.test/a,b, c", "Manual, 2nd ed.")],
    "Lookup": [ODD],
    "LookupMulti": [(BERLIN, ODD), (ODD,)],
}


def add_typed_list(fake, title="Tasks"):
    if "Cities" not in fake.lists:
        fake.add_list("Cities", rows=[{"Title": BERLIN.value}, {"Title": ODD.value}])
    kinds = [*TYPES, "User", "UserMulti", "TaxonomyFieldType", "TaxonomyFieldTypeMulti"]
    columns = {
        f"A{kind}": FakeColumn(kind, lookup="Cities" if "Lookup" in kind else None)
        for kind in kinds
    }
    return fake.add_list(title, columns=columns)


@pytest.mark.parametrize("kind", TYPES)
def test_a_value_round_trips_and_none_empties_it(fake, kind):
    made, tasks, name = add_typed_list(fake), open_list(fake), f"A{kind}"
    stored = tasks.add({name: value} for value in TYPES[kind])
    for rows in (stored, tasks.items(), made.rows.values()):
        assert [row[name] for row in rows] == TYPES[kind]
    [emptied] = tasks.update([{"ID": 1, name: None}])
    assert emptied[name] == tasks.get(1)[name] == (() if "Multi" in kind else None)


def test_users_are_written_by_login_where_it_is_known(fake):
    add_typed_list(fake)
    li = fake.add_user("Wen, Li", login="EXAMPLE\\li", email="li@example.test")
    zoe = fake.add_user("Zoë")
    tasks = open_list(fake)
    elsewhere = sp.User(zoe.id, login=li.login)
    forms = [elsewhere, li.id, li.login, li.email, sp.User(li.id)]
    tasks.add({"AUser": form, "AUserMulti": [form, zoe]} for form in forms)
    assert [(row.AUser, row.AUserMulti) for row in tasks.items()] == [(li, (li, zoe))] * 5


def test_terms_are_written_through_their_hidden_notes(fake):
    add_typed_list(fake)
    tasks, north, south = open_list(fake), Term("North", UUID(int=1)), Term("Süd", UUID(int=2))
    tasks.add([{"ATaxonomyFieldType": north, "ATaxonomyFieldTypeMulti": (south, north)}])
    row = tasks.get(1)
    terms = [row.ATaxonomyFieldType, *row.ATaxonomyFieldTypeMulti]
    assert [Term(term.label, term.guid) for term in terms] == [north, south, north]
    assert 'Name="ATaxonomyFieldType"' not in sent(fake, "UpdateListItems")[0]["updates"]
    tasks.update([{**row, "ATaxonomyFieldType": south}], ignore_read_only=True)
    assert tasks.get(1).ATaxonomyFieldType.guid == south.guid


def test_a_time_in_any_zone_is_stored_as_that_instant(fake):
    add_typed_list(fake)
    moment = datetime(2024, 7, 1, 9, 0, 5, 999, timezone(timedelta(hours=5, minutes=30)))
    [row] = open_list(fake).add([{"ADateTime": moment}])
    assert row.ADateTime == datetime(2024, 7, 1, 3, 30, 5, tzinfo=UTC)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ({"Titel": "x"}, "Did you mean 'Title'"),
        ({"Title": 5}, "takes text"),
        ({"Title": "x" * 254 + "😀"}, "at most 255"),
        ({"Title": "\ud800"}, "surrogate"),
        ({"ANumber": "5"}, "takes a number"),
        ({"ANumber": float("nan")}, "finite"),
        ({"ANumber": Decimal("1e999999")}, "finite"),
        ({"AInteger": 1.5}, "whole number"),
        ({"AInteger": 2**31}, "32 bits"),
        ({"ABoolean": "no"}, "True or False"),
        ({"AGuid": "x"}, "a UUID"),
        ({"ADateTime": datetime(2024, 1, 1)}, "time zone"),
        ({"ADateOnly": datetime(2024, 1, 1, tzinfo=UTC)}, "takes a date"),
        ({"ADateOnly": date(1, 1, 1)}, "1900"),
        ({"ALookup": "Berlin"}, "ID of the item"),
        ({"ALookupMulti": [1, 0]}, "ID of the item"),
        ({"AUser": sp.User(name="Li")}, "a login"),
        ({"AMultiChoice": ["a", ""]}, "not empty"),
        ({"AURL": 5}, "a Url"),
        ({"ATaxonomyFieldType": "North"}, "Term with its guid"),
        ({"Created": datetime(2024, 1, 1, tzinfo=UTC)}, "read-only.*ignore_read_only"),
        ({"ID": 5}, "read-only"),
        ({"Attachments": True}, "read-only"),
        ({"FSObjType": 1}, "create_folder"),
        ("Title", "row is a mapping"),
    ],
)
def test_a_wrong_value_stops_its_batch_before_it_goes(fake, row, message):
    add_typed_list(fake)
    with pytest.raises(sp.QueryError, match=f"^Row 2: .*{message}") as caught:
        open_list(fake).add([{"Title": "fine"}, row])
    assert not isinstance(caught.value, sp.BatchError)
    assert not fake.calls


def test_copying_to_another_site(fake):
    made = add_typed_list(fake)
    made.add_column("Sum", FakeColumn("Calculated", result_type="Number"))
    row = {f"A{kind}": values[0] for kind, values in TYPES.items()}
    li = fake.add_user("Li Wen", login="EXAMPLE\\li")
    made.add_row(row | {"AUser": li, "ATaxonomyFieldType": "North", "Sum": 3}, folder="Sub")
    source = open_list(fake)
    with FakeSite(time_zone="Pacific/Auckland") as other:
        other.add_user("Someone with Li's number")
        other.add_user("Li Wen", login="EXAMPLE\\li")
        add_typed_list(other)
        target = open_list(other)
        with pytest.raises(sp.QueryError, match="ignore_read_only=True"):
            target.add(source.items())
        [copy] = target.add(source.items(), ignore_read_only=True)
        copy = target.get(copy.ID)
    assert {name: copy[name] for name in row} == row
    assert copy.AUser.login == li.login
    assert copy.AUser.id != li.id
    assert copy.ATaxonomyFieldType.guid == source.get(2).ATaxonomyFieldType.guid


def test_a_wide_list_returns_whole_rows(fake):
    fake.add_list("Tasks", columns=WIDE, rows=[wide_row(1)])
    [row] = open_list(fake).add([wide_row(1)])
    assert is_whole(row)


@pytest.fixture
def made(fake):
    return fake.add_list("Tasks", columns={"Due": "DateOnly"}, rows=numbered(3))


@pytest.fixture
def tasks(fake, made):
    return open_list(fake)


def test_any_iterable_goes_in_batches(fake, made, tasks):
    stored = tasks.add(numbered(250))
    assert [row.Title for row in stored] == [f"Item {n}" for n in range(1, 251)]
    sizes = [call["updates"].count("<Method ") for call in sent(fake, "UpdateListItems")]
    assert sizes == [100, 100, 50]
    assert tasks.item_count == 253
    updated = tasks.update({"ID": row.ID, "Title": "new"} for row in reversed(stored))
    assert ids(updated) == ids(stored)[::-1]
    assert tasks.delete(itertools.chain([1], updated)) is None
    assert list(made.rows) == [2, 3]


def test_nothing_to_write_sends_nothing(fake, tasks):
    assert tasks.add([]) == tasks.update(iter(())) == []
    assert not fake.calls


def test_one_row_or_id_in_place_of_a_list_is_refused(tasks):
    for write, argument in [(tasks.add, {"Title": "x"}), (tasks.delete, 1), (tasks.delete, "12")]:
        with pytest.raises(sp.QueryError, match="takes a list"):
            write(argument)
    with pytest.raises(sp.QueryError, match="needs its ID"):
        tasks.update([{"Title": "x"}])


def test_a_failed_item_tells_what_became_of_every_row(made, tasks):
    rows = [{"ID": 1, "Title": f"t{n}"} for n in range(250)]
    rows[120] = {"ID": 99, "Title": "missing"}
    with pytest.raises(sp.BatchError, match=r"120 done. Row 121 \(item 99\)") as caught:
        tasks.update(iter(rows))
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert [row.Title for row in error.succeeded] == [f"t{n}" for n in range(120)]
        [(row, cause)] = error.failed
        assert (row, cause.code) == (rows[120], 0x81020016)
        assert error.unsent == rows[121:]
        assert isinstance(error, sp.NotFoundError)
    assert made.row(1)["Title"] == "t119"
    assert len(tasks.update(caught.value.unsent)) == 129


def test_an_endless_source_is_not_read_on_after_a_failure(tasks):
    with pytest.raises(sp.BatchError) as caught:
        tasks.delete(itertools.count(1))
    assert caught.value.succeeded == [1, 2, 3]
    assert "on demand" in repr(caught.value.unsent)


def test_a_wrong_value_in_a_later_batch_tells_what_was_stored(made, tasks):
    rows = list(numbered(130))
    rows[110] = {"Title": 5}
    with pytest.raises(sp.BatchError, match=r"100 done\. Row 111") as caught:
        tasks.add(rows)
    assert isinstance(caught.value, sp.QueryError)
    assert len(caught.value.succeeded) == len(made.rows) - 3 == 100
    assert caught.value.failed[0].row == rows[110]
    assert caught.value.unsent == rows[100:110] + rows[111:]


def test_a_source_that_fails_part_of_the_way_tells_what_was_stored(tasks):
    def rows():
        yield from numbered(105)
        raise OSError("The disk is gone.")

    with pytest.raises(sp.BatchError, match="disk is gone") as caught:
        tasks.add(rows())
    assert (len(caught.value.succeeded), len(caught.value.unsent)) == (100, 5)
    assert isinstance(caught.value.__cause__, OSError)


def test_a_refused_call_is_itself_at_first_and_a_batch_error_later(fake, tasks):
    refusal = Fault.soap("The site is read-only.", code=0x81020014)
    fake.inject(refusal, operation="UpdateListItems", times=1)
    with pytest.raises(sp.ServerError, match="read-only"):
        tasks.add(numbered(1))
    fake.inject(refusal, operation="UpdateListItems", skip=1)
    with pytest.raises(sp.BatchError, match="read-only") as caught:
        tasks.add(numbered(230))
    error = caught.value
    assert (len(error.succeeded), len(error.failed), len(error.unsent)) == (100, 100, 30)


def test_a_list_copied_into_itself_is_copied_once(fake):
    fake.view_threshold = 50
    made = fake.add_list("Tasks", rows=numbered(120))
    tasks = open_list(fake)
    tasks.add(tasks.items(limit=500), ignore_read_only=True)
    assert len(made.rows) == 240


def test_an_update_with_a_version_detects_a_conflict(made, tasks):
    row = tasks.get(2)
    [row] = tasks.update([{**row, "Title": "mine"}], ignore_read_only=True)
    made.update(2, {"Title": "theirs"})
    with pytest.raises(sp.ConflictError) as caught:
        tasks.update([{"ID": 2, "owshiddenversion": row.owshiddenversion, "Title": "again"}])
    assert isinstance(caught.value, sp.BatchError)
    assert caught.value.code == caught.value.failed[0].error.code == 0x81020015
    assert made.row(2)["Title"] == "theirs"
    assert tasks.update([{"ID": 2, "Title": "last wins"}])[0].Title == "last wins"


@pytest.mark.parametrize(
    "fault",
    [Fault.lost_answer(), Fault.cut(), Fault.rewrite(lambda body: body.replace(b"0x0", b"?"))],
    ids=["lost", "cut", "garbled"],
)
def test_a_lost_answer_is_never_resent_and_tells_what_is_known(fake, made, fault):
    tasks, rows = fake.connect().lists["Tasks"], list(numbered(250))
    fake.inject(fault, operation="UpdateListItems", skip=1)
    with pytest.raises(sp.UnknownOutcomeError, match="may or may not") as caught:
        tasks.add(rows)
    error = pickle.loads(pickle.dumps(caught.value))
    assert not isinstance(error, sp.BatchError)
    assert (len(error.succeeded), error.unknown, error.unsent) == (100, rows[100:200], rows[200:])
    assert len(made.rows) == 203


def test_a_missing_result_is_an_unknown_outcome(fake, tasks):
    fake.inject(Fault.rewrite(lambda body: body.replace(b'"2,New"', b'"9,New"')))
    with pytest.raises(sp.UnknownOutcomeError) as caught:
        tasks.add(numbered(3))
    assert (ids(caught.value.succeeded), caught.value.unknown) == ([4, 6], [{"Title": "Item 2"}])


def test_a_failure_to_read_back_does_not_pass_for_a_failure_to_write(fake, tasks):
    fake.inject(Fault.soap("Not now."), operation="GetListItems")
    with pytest.warns(sp.SharePointWarning, match="are stored"):
        [row] = tasks.add([{"Due": date(2024, 7, 1)}])
    assert row.Due == date(2024, 7, 1)


def test_folders(made, tasks):
    folder = tasks.create_folder("R&D/Café 2024")
    assert (folder.FSObjType, f"/{folder.FileRef}") == (1, f"{made.path}/R&D/Café 2024")
    assert tasks.create_folder("R&D/Café 2024").ID == folder.ID
    [row] = tasks.add([{"Title": "inside"}], folder="R&D/Café 2024")
    assert row.FileDirRef == folder.FileRef
    with pytest.raises(sp.NotFoundError, match="no folder 'Missing'"):
        tasks.add([{"Title": "astray"}], folder="Missing")
    with pytest.raises(sp.QueryError, match="Name a folder"):
        tasks.create_folder("/")
    tasks.update([{"ID": folder.ID, "BaseName": "2024"}])
    assert ids(tasks.items(folder="R&D/2024")) == [row.ID]
    tasks.delete([folder])
    assert ids(tasks.items()) == [1, 2, 3]


def test_a_librarys_items_can_be_updated_and_deleted_but_not_added(fake):
    made = fake.add_library("Files", files={"a b/c #1.txt": "x", "d.txt": "y"})
    files = open_list(fake, "Files")
    first, second = files.items()
    assert files.update([{"ID": first.ID, "Title": "Plan"}])[0].Title == "Plan"
    assert files.update([{**second, "Title": "D"}], ignore_read_only=True)[0].Title == "D"
    files.delete([second.ID])
    assert files.create_folder("New").FileLeafRef == "New"
    assert [row["FileRef"].split("/Files/")[1] for row in made.rows.values()] == [
        "a b",
        "a b/c #1.txt",
        "New",
    ]
    with pytest.raises(sp.QueryError, match="cannot upload"):
        files.add([{"Title": "x"}])


def test_writing_a_row_back_does_not_repeat_an_append_only_entry(fake):
    columns = {"Log": FakeColumn("Note", append_only=True)}
    fake.add_list("Tasks", columns=columns, rows=[{"Log": "Leak"}, {"Log": "Leak"}])
    tasks = open_list(fake)
    one, two = tasks.items()
    tasks.update([{**one, "Title": "x"}, {**two, "Log": "Sealed"}], ignore_read_only=True)
    assert [v.values.Log for v in tasks.versions(1)] == [None, "Leak"]
    tasks.update([{"ID": 2, "Log": "Sealed"}])
    assert [v.values.Log for v in tasks.versions(2)] == ["Sealed", "Sealed", "Leak"]


def test_the_rest_of_a_copy_can_be_sent_again(fake, made, tasks):
    columns = {"Sum": FakeColumn("Calculated", result_type="Number")}
    fake.add_list("Old", columns=columns, rows=numbered(130))
    fake.inject(Fault.status(400), operation="UpdateListItems", skip=1, times=1)
    with pytest.raises(sp.BatchError) as caught:
        tasks.add(open_list(fake, "Old").items(), ignore_read_only=True)
    tasks.add(caught.value.unsent, ignore_read_only=True)
    assert len(made.rows) == 133


def test_a_copy_with_a_column_that_the_target_lacks_says_what_to_do(tasks):
    with pytest.raises(sp.QueryError, match=r"no column 'Colour'.*select="):
        tasks.add([{"Colour": "Red"}], ignore_read_only=True)


def test_a_wide_row_that_changes_before_it_is_read_back_warns(fake):
    made = fake.add_list("Tasks", columns=WIDE)
    fake.inject(Fault.run(lambda call: made.update(1, {})), operation="GetListItems", times=1)
    with pytest.warns(sp.SharePointWarning, match="may lack lookups"):
        open_list(fake).add([wide_row(1)])


def test_attaching_to_a_missing_item(fake, tasks):
    fake.inject(Fault.soap("Value out of range."), operation="AddAttachment")
    with pytest.raises(sp.NotFoundError, match="no item 9"):
        tasks.add_attachment(9, "a.txt", b"a")
