import operator
from datetime import UTC, date, datetime, timedelta, timezone
from decimal import Decimal
from functools import reduce
from uuid import UUID

import pytest

import sharepoint_ds as sp
from sharepoint_ds import F
from sharepoint_ds._query.simple import parse_where
from sharepoint_ds.testing import FakeColumn, FakeSite
from tests.client.lists.building import ids, numbered, open_list, sent

NOON = datetime(2024, 7, 1, 12, tzinfo=UTC)
HALF_PAST = NOON + timedelta(seconds=0.5)
KEY = UUID(int=0xABC)
AWKWARD = "<a> & \"b\" ;# ]]> 'c'"
COLUMNS = {
    "Size": "Number",
    "Cost": "Currency",
    "Done": "Boolean",
    "At": "DateTime",
    "Key": "Guid",
    "Due": FakeColumn("DateOnly", title="Due Date"),
    "Link": "URL",
    "Notes": "Note",
    "City": "Lookup",
    "Cities": "LookupMulti",
    "Owner": "User",
    "Team": "UserMulti",
    "Tags": "MultiChoice",
    "Region": "TaxonomyFieldType",
    "Twice": FakeColumn("Calculated", result_type="Number"),
    "Stage": FakeColumn("Text", title="Phase"),
    "Stage0": FakeColumn("Text", title="Phase"),
}
BERLIN, TWO = sp.Lookup(2, "Berlin"), sp.Lookup(7, "2")
ROWS = [
    {"Title": "Pump", "Size": 1.5, "Cost": Decimal("9.99"), "Done": True, "At": NOON, "Key": KEY}
    | {"Due": date(2024, 7, 1), "Link": sp.Url("http://example.test/a,b", "A"), "Twice": 3}
    | {"City": BERLIN, "Cities": [BERLIN, TWO], "Owner": "Li Wen", "Team": ["Li Wen", "Zoë"]}
    | {"Tags": ["Red", "Blue"], "Region": "North", "Notes": "One\ntwo"},
    {"Title": AWKWARD, "Size": 20, "Done": False, "At": NOON + timedelta(seconds=1), "Twice": 40}
    | {"Due": date(2024, 7, 2), "City": TWO, "Cities": [TWO], "Owner": "Zoë", "Tags": ["Red"]},
    {},
]


@pytest.fixture(scope="module")
def running():
    with FakeSite(time_zone="Europe/Berlin") as fake:
        fake.add_list("Tasks", columns=COLUMNS, rows=ROWS)
        yield fake, open_list(fake)


@pytest.fixture
def tasks(running):
    return running[1]


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        (F.Title == AWKWARD, [2]),
        (F.Title != "Pump", [2, 3]),
        (F.Title == None, [3]),  # noqa: E711
        (F.Title != "", [1, 2]),
        (F.Title.contains('& "'), [2]),
        (F.Title.startswith("pu"), [1]),
        (F.Notes.contains("two"), [1]),
        (F.Title.is_in(["Pump", None]), [1, 3]),
        (F.Title.is_in([]), []),
        (F.Size > 2, [2]),
        (F.Size <= Decimal("1.5"), [1]),
        (F.Size > 1e-9, [1, 2]),
        (F.Size.is_null() | (F.Size == 20), [2, 3]),
        (F.Size.is_not_null() & (F.ID != 1), [2]),
        (F.Cost == 9.99, [1]),
        (F.Done == True, [1]),  # noqa: E712
        (F.Done == False, [2]),  # noqa: E712
        (F.Twice >= 10, [2]),
        (F.Key == KEY, [1]),
        (F.Link == "http://example.test/a,b", [1]),
        (F.FSObjType == 0, [1, 2, 3]),
        (F.At == NOON, [1]),
        (F.At > NOON.astimezone(timezone(timedelta(hours=-7))), [2]),
        (F.At.is_in([NOON]), [1]),
        (F.At < HALF_PAST, [1]),
        (F.At >= HALF_PAST, [2]),
        (F.At == HALF_PAST, []),
        (F.At != HALF_PAST, [1, 2, 3]),
        (F.At == date(2024, 7, 1), [1, 2]),
        (F["Due Date"] < date(2024, 7, 2), [1]),
        (F.City == 2, [1]),
        (F.City == "2", [2]),
        (F.City == sp.Lookup(7, "Berlin"), [2]),
        (F.City.is_in([2, "2"]), [1, 2]),
        (F.City.startswith("Ber"), [1]),
        (F.Cities == 7, [1, 2]),
        (F.Cities != 2, [2, 3]),
        (F.Cities == (), [3]),
        (F.Owner == "Zoë", [2]),
        (F.Team == "Zoë", [1]),
        (F.Tags == "Red", [1, 2]),
        (F.Tags == ("Red", "Blue"), [1]),
        (F.Tags.is_in({"Blue", "Green"}), [1]),
        (F.Region == "North", [1]),
    ],
    ids=repr,
)
def test_conditions(tasks, where, expected):
    assert ids(tasks.items(where, select=[])) == expected


def test_whatever_a_read_returns_a_condition_accepts(tasks):
    for row in tasks.items(select=[*COLUMNS, "Title", "Author", "Created", "FileRef", "UniqueId"]):
        for name, value in row.items():
            assert row.ID in ids(tasks.items(F[name] == value, select=[])), name


@pytest.mark.parametrize(
    ("where", "message"),
    [
        (F.Titel == "x", "no column 'Titel'. Did you mean 'Title'"),
        (F.Phase == "x", "'Stage', 'Stage0'"),
        (F.At > datetime(2024, 1, 1), "time zone"),
        (F.At > "2024-01-01", "a date, or a datetime"),
        (F.Size == "1", "takes a number"),
        (F.Size == True, "takes a number"),  # noqa: E712
        (F.Size == float("nan"), "finite"),
        (F.Title == 1, "takes text"),
        (F.Title == F.Notes, "takes text"),
        (F.Done == "yes", "True or False"),
        (F.City == 1.5, "an ID, the text"),
        (F.Owner == sp.User(login="x"), "an ID, the text"),
        (F.Size < None, "cannot be <"),
        (F.Size.contains("1"), "is for text"),
        (F.Title.contains(""), "not empty"),
        ("Title = 'x'", "must be CAML"),
        ("<Where><Eq>", "not CAML"),
        ("<Where><Like/></Where>", "not a complete CAML condition"),
        ("<View><Query/></View>", "one condition, or a Where"),
        ('<IsNull><FieldRef Name="Titel"/></IsNull>', "Did you mean 'Title'"),
        ("<Where>" + '<IsNull><FieldRef Name="ID"/></IsNull>' * 2 + "</Where>", "one condition"),
    ],
    ids=repr,
)
def test_a_wrong_condition_is_refused_before_any_call(running, where, message):
    fake, tasks = running
    fake.calls.clear()
    with pytest.raises(sp.QueryError, match=message):
        tasks.items(where)
    assert not fake.calls


DUE = '<IsNotNull><FieldRef Name="Due Date"/></IsNotNull>'
NEWEST = '<OrderBy><FieldRef Name="ID" Ascending="False"/></OrderBy>'


@pytest.mark.parametrize(
    ("caml", "expected"),
    [
        (DUE, [1, 2]),
        (f"<Where>\n  {DUE}\n</Where>", [1, 2]),
        (f"<Where>{DUE}</Where>{NEWEST}", [2, 1]),
        (f'<q:Query xmlns:q="urn:q"><q:Where>{DUE}</q:Where></q:Query>', [1, 2]),
        (f"<Query>{NEWEST}</Query>", [3, 2, 1]),
        (f"<And>{DUE * 3}</And>", [1, 2]),
        ('<Lt><FieldRef Name="Due"/><Value Type="DateTime"><Today/></Value></Lt>', []),
    ],
)
def test_caml(tasks, caml, expected):
    assert ids(tasks.items(caml, select=[])) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Title=Pump", [1]),
        (f"Title={AWKWARD}", [2]),
        ("Title != 'Pump'", [2, 3]),
        ("Title=", [3]),
        ("Title~um", [1]),
        ("Due Date<2024-07-02", [1]),
        ("At>2024-07-01T14:00+02:00", [2]),
        ("Size>=20", [2]),
        ("ID<>2", [1, 3]),
        ("Done=no", [2]),
        ("City=2", [2]),
        ("City=#2", [1]),
        (DUE, [1, 2]),
    ],
)
def test_simple_comparisons(tasks, text, expected):
    assert ids(tasks.items(parse_where(text, tasks.columns), select=[])) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Pump", "no comparison"),
        ("Sise=1", "Did you mean 'Size'"),
        ("Size=big", "takes a number"),
        ("Done=maybe", "yes or no"),
        ("Due<tomorrow", "a day such as"),
        ("At<2024-07-01T12:00", "with its zone"),
    ],
)
def test_wrong_simple_comparisons(tasks, text, message):
    with pytest.raises(sp.QueryError, match=message):
        parse_where(text, tasks.columns)


def test_1500_conditions_and_a_long_is_in(fake):
    fake.add_list("Tasks", rows=numbered(30))
    tasks, odd = open_list(fake), range(1, 3000, 2)
    titles = [f"Item {number}" for number in odd]
    assert ids(tasks.items(reduce(operator.or_, (F.Title == t for t in titles)))) == list(odd[:15])
    assert ids(tasks.items(reduce(operator.and_, (F.ID != n + 1 for n in odd)))) == list(odd[:15])
    assert ids(tasks.items(F.Title.is_in(iter(titles)))) == list(odd[:15])
    assert max(chunk.count("<Value ") for chunk in sent(fake)[-1]["query"].split("<In>")) == 60


def test_a_2007_server_is_never_sent_in(fake):
    fake.version = "12.0.0.6421"
    fake.add_list("Tasks", rows=numbered(3))
    assert ids(open_list(fake).items(F.ID.is_in([1, 3]))) == [1, 3]
    assert "<In>" not in sent(fake)[0]["query"]
