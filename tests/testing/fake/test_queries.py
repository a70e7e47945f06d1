"""CAML, views, folders, paging and the two thresholds."""

import random
from datetime import UTC, datetime

import pytest

from sharepoint_ds.testing import FakeColumn
from tests.testing.fake.wire import EVERYWHERE, RefusedError, compare, ids_of, next_page, rows_of

TIME, IN_UTC, BY_LOOKUP_ID = 'IncludeTimeValue="TRUE"', 'StorageTZ="TRUE"', 'LookupId="TRUE"'
ANY = compare("Gt", "ID", 0)


def one_of(name, values):
    listed = "".join(f"<Value>{value}</Value>" for value in values)
    return f'<In><FieldRef Name="{name}"/><Values>{listed}</Values></In>'


def both(left, right):
    return f"<And>{left}{right}</And>"


def sorted_by(name, ascending=True):
    return f'<OrderBy><FieldRef Name="{name}" Ascending="{str(ascending).upper()}"/></OrderBy>'


@pytest.fixture
def small(fake):
    columns = {"N": "Number", "At": "DateTime", "Who": "User", "Tags": "LookupMulti"}
    late, noon = datetime(2024, 6, 2, 23, tzinfo=UTC), datetime(2024, 6, 2, 12, tzinfo=UTC)
    rows = [
        {"Title": "Pump", "N": 2, "At": late, "Who": 1, "Tags": ["a", "b"]},
        {"Title": "pumice", "N": 10, "At": noon, "Who": "Li Wen", "Tags": ["b"]},
        {},
    ]
    return fake.add_list("T", columns=columns, rows=rows)


@pytest.mark.parametrize(
    ("where", "ids"),
    [
        (compare("Eq", "Title", "PUMP"), [1]),
        (compare("Neq", "Title", "Pump"), [2]),
        (compare("BeginsWith", "Title", "pum"), [1, 2]),
        (compare("Contains", "Title", "ice"), [2]),
        (compare("Gt", "N", 9), [2]),
        (compare("Leq", "N", 2), [1]),
        ('<IsNull><FieldRef Name="Tags"/></IsNull>', [3]),
        ('<IsNotNull><FieldRef Name="N"/></IsNotNull>', [1, 2]),
        (one_of("ID", [3, 1, 99]), [1, 3]),
        (both(one_of("ID", [1, 2]), both(one_of("ID", [2, 3]), ANY)), [2]),
        (both(compare("Geq", "ID", 2), compare("Lt", "ID", 3)), [2]),
        (f"<Or>{compare('Eq', 'ID', 3)}{compare('Eq', 'N', 2)}</Or>", [1, 3]),
        (compare("Eq", "Who", "li wen"), [2]),
        (compare("Eq", "Who", 2), []),
        (compare("Eq", "Who", 2, ref=BY_LOOKUP_ID), [2]),
        (compare("Eq", "Who", "<UserID/>"), [1]),
        (compare("Includes", "Tags", "b"), [1, 2]),
        (compare("NotIncludes", "Tags", "a"), [2, 3]),
        (compare("Eq", "At", "2024-06-03T17:00:00Z"), [1]),
        (compare("Eq", "At", "<Today/>"), [1]),
        (compare("Eq", "At", '<Today OffsetDays="-1"/>'), [2]),
        (compare("Eq", "At", "2024-06-02T12:00:00Z", val=TIME), []),
        (compare("Eq", "At", "2024-06-02T14:00:00Z", val=TIME), [2]),
        (compare("Eq", "At", "2024-06-02T12:00:00Z", val=f"{TIME} {IN_UTC}"), [2]),
    ],
)
def test_conditions(small, wire, where, ids):
    assert wire.ids(where) == ids


@pytest.mark.parametrize(
    ("where", "message"),
    [
        (f"<And>{ANY * 3}</And>", "not installed properly"),
        (f"<Or>{ANY}</Or>", "not installed properly"),
        (ANY * 2, "not installed properly"),
        (compare("Eq", "Created By", "x"), "not installed properly"),
        (f"<And>{ANY}" * 161 + ANY + "</And>" * 161, "nested"),
        (one_of("ID", []), "number of values"),
        (one_of("ID", range(501)), "expected range"),
        (compare("Eq", "N", "many"), "'many' is not a value"),
        (compare("Contains", "N", 1), "text field"),
        (compare("EndsWith", "Title", "p"), "not a CAML condition"),
        ("<Membership/>", "FakeSite does not implement"),
        ('<c:IsNull xmlns:c="urn:c"><FieldRef Name="N"/></c:IsNull>', "prefix"),
    ],
    ids=range(12),
)
def test_bad_caml_is_a_fault(small, wire, where, message):
    with pytest.raises(RefusedError, match=message):
        wire.read(where)


def test_an_unknown_view_field_is_ignored_in_silence(small, wire):
    row = rows_of(wire.read(fields=["Typo", "N"]))[0]
    assert {"N", "ID", "FileRef", "owshiddenversion"} <= row.keys()
    assert not {"Typo", "At"} & row.keys()


def test_a_bare_call_gets_one_page_of_the_default_view(fake, wire):
    made = fake.add_list("T", columns={"N": "Number"}, rows=({"N": n % 2} for n in range(100)))
    assert ids_of(wire.call("GetListItems", listName="T")) == list(range(1, 31))
    odd = f"<Where>{compare('Eq', 'N', 0)}</Where>"
    guid = made.add_view("Odd", query=odd, fields=["Title"], row_limit=3, default=True)
    reply = wire.call("GetListItems", listName="T")
    assert (ids_of(reply), next_page(reply)) == ([1, 3, 5], "Paged=TRUE&p_ID=5")
    assert "N" not in rows_of(reply)[0]
    assert len(wire.ids(ANY)) == 100
    assert wire.call("GetListAndView", listName="T").find(".//{*}View").get("Name") == guid
    assert wire.call("GetView", "Views", listName="T", viewName=guid).find(".//{*}Eq") is not None
    for name, code in {"Odd": "0x82000001", made.id: "0x82000005"}.items():
        with pytest.raises(RefusedError, match=code):
            wire.call("GetListItems", listName="T", viewName=name)


@pytest.mark.parametrize(
    ("folder", "scope", "ids"),
    [
        ("", "", [1, 2]),
        ("", "FilesOnly", [1]),
        ("", "Recursive", [1, 3, 5]),
        ("", "RecursiveAll", [1, 2, 3, 4, 5]),
        ("/sites/demo/Lists/T/A", "", [3, 4]),
        ("Lists/T/a", "Recursive", [3, 5]),
        ("Lists/T/A", "RecursiveAll", [3, 4, 5]),
        ("Lists/T/Typo", "", [1, 2]),
    ],
)
def test_folder_scopes(fake, wire, folder, scope, ids):
    fake.add_list("T", rows=[{}, {"FileDirRef": "A"}, {"FileDirRef": "A/B"}])
    assert wire.ids(options=f'<Folder>{folder}</Folder><ViewAttributes Scope="{scope}"/>') == ids


@pytest.mark.parametrize("ascending", [True, False])
@pytest.mark.parametrize("name", ["Title", "N", "At", "ID"])
def test_paging_a_sort_with_ties_and_gaps_gives_each_row_once(fake, wire, name, ascending):
    pick = random.Random(1).choice
    days = [None, datetime(2024, 1, 2, tzinfo=UTC), datetime(2023, 12, 31, tzinfo=UTC)]
    rows = [
        {
            "ID": n,
            "Title": pick([None, "a&b=c", "é.+%"]),
            "N": pick([None, 9, 10]),
            "At": pick(days),
        }
        for n in range(1, 60, 2)
    ]
    fake.add_list("T", columns={"N": "Number", "At": "DateTime"}, rows=rows)
    rows.sort(key=lambda row: (row[name] is not None, row[name]), reverse=not ascending)
    assert wire.ids(order=sorted_by(name, ascending), limit=4) == [row["ID"] for row in rows]


def test_a_sort_sees_an_edit(small, wire):
    assert wire.ids(order=sorted_by("N")) == [3, 1, 2]
    small.update(3, {"N": 5})
    assert wire.ids(order=sorted_by("N")) == [1, 3, 2]


@pytest.fixture
def large(fake):
    fake.view_threshold = 70
    columns = {"Plain": "Number", "Key": FakeColumn("Number", indexed=True)}
    made = fake.add_list("T", columns=columns, rows=({"Plain": n, "Key": n} for n in range(1, 201)))
    made.add_row({"Plain": 1}, folder="A")


FIRST = compare("Eq", "Plain", 1)
WINDOW = both(ANY, compare("Leq", "ID", 70))


@pytest.mark.parametrize(
    ("arguments", "count"),
    [
        ({}, 202),
        ({"where": ANY, "order": sorted_by("ID", False)}, 202),
        ({"order": sorted_by("Key")}, 202),
        ({"where": both(WINDOW, FIRST), "limit": 0}, 1),
        ({"where": WINDOW, "order": sorted_by("Plain")}, 70),
        ({"where": both(compare("Lt", "Key", 9), FIRST)}, 1),
        ({"where": one_of("Key", range(1, 61))}, 60),
        ({"where": FIRST, "options": "<Folder>Lists/T/A</Folder>"}, 1),
    ],
)
def test_the_view_threshold_spares(large, wire, arguments, count):
    assert len(wire.ids(**{"limit": 70, **arguments})) == count


@pytest.mark.parametrize(
    "arguments",
    [
        {"limit": 71},
        {"limit": 0},
        {"where": FIRST},
        {"where": both(FIRST, WINDOW)},
        {"where": both(compare("Leq", "ID", 71), FIRST)},
        {"where": compare("Gt", "Key", 9)},
        {"where": one_of("Key", range(61))},
        {"order": sorted_by("Plain")},
        {"options": f"<Folder>Lists/T/A</Folder>{EVERYWHERE}"},
    ],
)
def test_the_view_threshold_refuses(large, wire, arguments):
    with pytest.raises(RefusedError, match="0x80070024"):
        wire.read(**{"limit": 10, **arguments})


def test_the_lookup_threshold_counts_people_and_drops_columns_when_none_are_named(fake, wire):
    names = [f"L{n}" for n in range(8)]
    fake.add_list("T", columns=dict.fromkeys(names, "Lookup"), rows=[dict.fromkeys(names, "x")])
    assert rows_of(wire.read(fields=[*names, "FileRef"]))[0]["L7"] == "1;#x"
    with pytest.raises(RefusedError, match="0x80070093"):
        wire.read(fields=[*names, "Author"])
    assert "Author" not in rows_of(wire.read(fields=[]))[0]


@pytest.mark.slow
def test_a_hundred_thousand_items_come_in_pages(fake, wire):
    fake.add_list("T", rows=({"ID": n} for n in range(2, 200_001, 2)))
    lean = f"{EVERYWHERE}<IncludeMandatoryColumns>FALSE</IncludeMandatoryColumns>"
    fields = ["ID"]
    assert wire.ids(ANY, limit=5000, fields=fields, options=lean) == list(range(2, 200_001, 2))
