import copy
import pickle

import pytest

import sharepoint_ds as sp

COLUMNS = [
    sp.Column("Id", int, auto_increment=True, auto_increment_seed=1),
    sp.Column("Name", title="Full name", default="nobody"),
]
ANN, BOB = {"Id": 1, "Name": "Ann"}, {"Id": 2, "Name": "Bob"}


@pytest.fixture
def people():
    return sp.Table("People", COLUMNS, [ANN, BOB], primary_key="Id")


def test_rows_are_mappings_sequences_or_rows():
    table = sp.Table(
        "T", COLUMNS, [{"Full name": "Ann"}, [2, "Bob"], sp.Row({"Name": "C", "Id": 3})]
    )
    assert [tuple(row.values()) for row in table.rows] == [(None, "Ann"), (2, "Bob"), (3, "C")]
    assert table.changes == ()


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"rows": [{"Nmae": 1}]}, KeyError, "Did you mean 'Name'"),
        ({"rows": [(1,)]}, ValueError, "1 values for 2 columns"),
        ({"rows": ["ab"]}, TypeError, "a mapping or a sequence"),
        ({"primary_key": "ID"}, KeyError, "Did you mean 'Id'"),
        ({"changes": [sp.RowChange("added", ANN)]}, ValueError, "not among the rows"),
        ({"constraints": [sp.UniqueConstraint("U", "Id")] * 2}, ValueError, "same name"),
    ],
)
def test_a_contradiction_is_refused(arguments, error, message):
    with pytest.raises(error, match=message):
        sp.Table("T", COLUMNS, **arguments)


def test_a_change_has_the_versions_that_its_state_implies():
    with pytest.raises(ValueError, match="modified needs original"):
        sp.RowChange("modified", ANN)
    with pytest.raises(ValueError, match="state is one of"):
        sp.RowChange("inserted", ANN)


def test_keys_and_columns_say_the_same():
    table = sp.Table("T", [sp.Column("A"), sp.Column("B", unique=True)], primary_key="A")
    assert table.constraints == [
        sp.UniqueConstraint("Constraint1", "A", primary_key=True),
        sp.UniqueConstraint("Constraint2", "B"),
    ]
    assert (table.columns["A"].unique, table.columns["A"].nullable) == (True, False)


def test_add_numbers_past_every_row_and_fills_defaults(people):
    people.delete(people.find(2))
    assert people.add({}) == {"Id": 3, "Name": "nobody"}
    assert people.add({"Id": 10, "Name": None}) == {"Id": 10, "Name": None}
    assert people.add({"Name": "Di"}).Id == 11


def test_edits_keep_the_first_original(people):
    ann = people.update(people.update(people.rows[0], {"Name": "Anne"}), {"Name": "Anna"})
    assert people.changes == (sp.RowChange("modified", {"Id": 1, "Name": "Anna"}, ANN),)
    people.delete(ann)
    assert people.changes == (sp.RowChange("deleted", original=ANN),)
    assert people.rows == (BOB,)


def test_an_added_row_stays_added_and_leaves_no_trace_when_deleted(people):
    row = people.update(people.add({}), {"Name": "Cy"})
    assert people.changes == (sp.RowChange("added", {"Id": 3, "Name": "Cy"}),)
    people.delete(row)
    assert (people.changes, people.find(3)) == ((), None)


def test_equal_rows_are_edited_apart_and_a_stale_one_is_refused():
    table = sp.Table("T", COLUMNS, [ANN, ANN])
    second = table.rows[1]
    table.update(second, {"Id": 9})
    assert [row.Id for row in table.rows] == [1, 9]
    with pytest.raises(ValueError, match="not a current row"):
        table.delete(second)


def test_find_follows_edits_and_compares_text_as_dotnet_does():
    table = sp.Table("T", [sp.Column("K")], [("a",), ("b",)], primary_key="K")
    table.update(table.find("A "), {"K": "c"})
    assert (table.find("a"), table.find("C").K) == (None, "c")
    table.add({"K": "b"})
    table.delete(table.find("b"))
    assert table.find("b") is table.rows[1]
    sp.DataSet("D", [table], case_sensitive=True)
    assert table.find("C") is None
    with pytest.raises(ValueError, match="primary key"):
        table.find("a", "b")


def test_errors_are_set_and_cleared(people):
    ann = people.rows[0]
    people.set_error(ann, "stale")
    people.set_error(ann, "short", column="Full name")
    assert people.changes == (sp.RowChange("unchanged", ANN, None, "stale", {"Name": "short"}),)
    people.set_error(ann, None)
    people.set_error(ann, None, column="Name")
    assert people.changes == ()


def test_changes_are_accepted_or_rejected(people):
    untouched = copy.deepcopy(people)
    people.update(people.find(1), {"Name": "Anna"})
    people.delete(people.find(2))
    people.add({})
    accepted = sp.DataSet("D", [copy.deepcopy(people)])
    accepted.accept_changes()
    assert (accepted.tables[0].rows, accepted.tables[0].changes) == (people.rows, ())
    sp.DataSet("D", [people]).reject_changes()
    assert people == untouched


def test_a_table_is_rebuilt_from_its_rows_and_changes_and_pickled(people):
    people.delete(people.find(1))
    people.update(people.find(2), {"Name": "Rob"})
    rows = [dict(row) for row in people.rows]
    assert sp.Table("People", COLUMNS, rows, changes=people.changes, primary_key="Id") == people
    assert sp.Table("People", COLUMNS, rows, primary_key="Id") != people
    thawed = pickle.loads(pickle.dumps(people))
    assert thawed == people
    assert thawed.update(thawed.find(2), {"Name": "Bo"}).Name == "Bo"
    assert repr(people) == "<Table 'People': 2 columns, 1 row, 2 changes>"


def test_nan_equals_nan_and_nothing_else():
    def table(value):
        change = sp.RowChange("added", {"V": (float(value),)})
        return sp.Table("T", [sp.Column("V", object)], [(float(value),), change])

    assert table("nan") == table("nan")
    assert table("nan") != table("1")


def test_changes_given_by_value_take_equal_rows_in_turn():
    rows = [(float("nan"), bytearray(b"a")) for _ in range(3)]
    current = {"F": float("nan"), "B": b"a"}
    changes = [sp.RowChange("added", current), sp.RowChange("unchanged", current, error="e")]
    table = sp.Table("T", [sp.Column("F", float), sp.Column("B", bytes)], rows, changes=changes)
    assert (len(table.rows), list(table.changes)) == (3, changes)


def test_a_set_has_no_order_and_so_is_no_row():
    with pytest.raises(TypeError, match="mapping or a sequence"):
        sp.Table("T", [sp.Column("A"), sp.Column("B")], [{"a", "b"}])


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_every_pickle_protocol(people, protocol):
    assert pickle.loads(pickle.dumps(people, protocol)) == people
