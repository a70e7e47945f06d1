import copy
import pickle
from collections.abc import Mapping

import pytest

import sharepoint_ds as sp


@pytest.fixture
def row():
    columns = [
        sp.Column("Title"),
        sp.Column("Due_x0020_Date", title="Due Date"),
        sp.Column("Stage", title="Phase"),
        sp.Column("Stage0", title="Phase"),
        sp.Column("LinkTitle", title="Title"),
        sp.Column("_Level", int),
        sp.Column("items"),
    ]
    return sp.Table("Tasks", columns, [["Paint", None, "B", "C", "link", 1, "brush"]]).rows[0]


def test_names_reach_values(row):
    assert (row.Title, row["Title"], row._Level, row["items"]) == ("Paint", "Paint", 1, "brush")
    assert row["Due Date"] is None
    assert list(dict(row))[:2] == ["Title", "Due_x0020_Date"]
    assert "Due Date" in row
    assert row.get("Owner", "nobody") == "nobody"


def test_an_unknown_name_suggests_the_nearest(row):
    with pytest.raises(KeyError, match="Did you mean 'Title'"):
        row["title"]
    with pytest.raises(AttributeError, match="Did you mean 'Stage'"):
        _ = row.Stag


@pytest.mark.parametrize("ask", [sp.Row.__getitem__, sp.Row.get])
def test_a_display_name_of_two_columns_lists_them(row, ask):
    with pytest.raises(KeyError, match="'Stage', 'Stage0'"):
        ask(row, "Phase")


def test_a_row_is_an_immutable_value(row):
    with pytest.raises(AttributeError, match="cannot be changed"):
        row.Title = "Sand"
    for twin in (pickle.loads(pickle.dumps(row)), copy.deepcopy(row), sp.Row(row)):
        assert twin == row == dict(row)
        assert hash(twin) == hash(row)
    assert pickle.loads(pickle.dumps(row))["Due Date"] is None


def test_its_only_methods_are_a_mappings(row):
    def public(cls):
        return {name for name in dir(cls) if not name.startswith("_")}

    assert public(sp.Row) == public(Mapping)
    assert "Stage0" in dir(row)


def test_columns_go_by_position_name_or_title():
    columns = sp.Table("T", [sp.Column("A", title="First"), sp.Column("B", int)]).columns
    assert columns[0] is columns["A"] is columns["First"]
    assert (columns[-1].type, columns[-1].python_type) == ("System.Int64", int)
    with pytest.raises(KeyError, match=r"The names are \['A', 'B'\]"):
        columns["Nothing"]


def test_extended_properties_are_attributes_and_a_mapping():
    extended = sp.Table("T", [], extended={"TotalRows": "175"}).extended
    assert extended.TotalRows == extended["TotalRows"] == "175"
    assert pickle.loads(pickle.dumps(extended)) == {"TotalRows": "175"}
    with pytest.raises(AttributeError, match="Did you mean 'TotalRows'"):
        _ = extended.TotalRow
