"""Each reported Lists failure of another client, through the public interface."""

from contextlib import ExitStack
from datetime import UTC, date, datetime
from uuid import UUID

import pytest

import sharepoint_ds as sp
from sharepoint_ds import Lookup, Term, Url
from sharepoint_ds.testing import Fault
from tests.conformance.canned_list import canned_list, envelope

LOG = "GetListItemChangesSinceToken"
ROWSET = b'xmlns:rs="urn:schemas-microsoft-com:rowset" xmlns:z="#RowsetSchema"'


@pytest.fixture
def case(shared):
    with ExitStack() as stack:

        def open_case(name):
            folder = shared / "reports" / name
            canned = stack.enter_context(canned_list(folder / "list.xml"))
            return canned, sorted(folder.glob("response*.xml"), key=lambda path: path.stem)

        yield open_case


@pytest.fixture
def rows(case):
    def read(name):
        canned, responses = case(name)
        found = list(canned.answer("GetListItems", *responses).items())
        assert len(canned.sent()) == len(responses)
        return found

    return read


def utc(*parts):
    return datetime(*parts, tzinfo=UTC)


def first_token(canned):
    content = b'<listitems %b><Changes LastChangeToken="1"/><rs:data ItemCount="0"/></listitems>'
    [page] = canned.answer(LOG, envelope(LOG, content % ROWSET)).changes()
    canned.fake.calls.clear()
    return page.token


def test_all_day_event(rows):
    all_day, timed = rows("all-day-event")
    assert (all_day.EventDate, all_day.EndDate) == (utc(2023, 3, 6), utc(2023, 3, 6, 23, 59))
    assert (all_day.fAllDayEvent, timed.fAllDayEvent) == (True, False)
    assert timed.EventDate == utc(2023, 3, 6)


def test_batch_partly_failed(case):
    canned, responses = case("batch-partly-failed")
    given = [{"ID": number, "Title": "Pump"} for number in (4, 5, 6)]
    with pytest.raises(sp.BatchError, match="Invalid URL Parameter") as caught:
        canned.answer("UpdateListItems", *responses).update(given)
    [stored], [(row, error)] = caught.value.succeeded, caught.value.failed
    assert (stored.ID, row, caught.value.unsent) == (4, given[1], [given[2]])
    assert (error.code, error.detail) == (0x8102000A, "Invalid URL Parameter.")


def test_calculated_columns(rows):
    [row] = rows("calculated-columns")
    assert (row.Total, row.Code, row.Next, row.Late) == (59.97, "007", date(2023, 8, 1), True)
    assert row.Ratio == sp.FormulaError("512")


def test_changes_with_deletes(case):
    canned, responses = case("changes-with-deletes")
    token = first_token(canned)
    pages = list(canned.answer(LOG, *responses).changes(token))
    assert [([row.ID for row in page.items], page.deleted) for page in pages] == [
        ([20], (30, 31)),
        ([41], ()),
    ]
    for page in pages:
        next(canned.answer(LOG, responses[1]).changes(page.token))
    assert [call["changeToken"][-3:] for call in canned.sent()] == ["1", "900", "900", "905"]


def test_control_character_in_note(rows):
    notes = [row.Notes for row in rows("control-character-in-note")]
    assert notes == ["before\x0bafter", "R&D <ok>\r\nline 2"]


def test_date_only_and_utc(rows):
    assert [(row.Due, row.Inspected) for row in rows("date-only-and-utc")] == [
        (date(2023, 7, 15), utc(2023, 10, 29, 0, 30)),
        (date(2023, 1, 15), utc(2023, 10, 29, 1, 30)),
    ]


def test_expired_change_token(case):
    canned, responses = case("expired-change-token")
    token = first_token(canned)
    with pytest.raises(sp.TokenExpiredError):
        next(canned.answer(LOG, *responses).changes(token))


def test_field_history(case):
    canned, responses = case("field-history")
    versions = canned.answer("GetVersionCollection", *responses).versions(1, select="Log")
    assert [(each.values.Log, each.modified) for each in versions] == [
        ("Seal replaced", utc(2023, 7, 2, 9)),
        ("Leak seen", utc(2023, 7, 1, 8)),
    ]
    assert [each.editor for each in versions] == [
        sp.User(7, "Okafor, Ada", "i:0#.w|example\\ada", "ada@example.test"),
        sp.User(8, "Li Wen", "EXAMPLE\\li", None),
    ]


def test_hidden_created_twin(case):
    canned, [response] = case("hidden-created-twin")
    [row] = canned.answer("GetListItems", response).items()
    assert row.Created == row.Created_x0020_Date == utc(2023, 7, 1, 8)
    assert [column.name for column in canned.list.items(select="Created").columns][1:] == [
        "Created"
    ]


def test_html_page_instead_of_soap(case):
    canned, responses = case("html-page-instead-of-soap")
    assets = canned.answer("GetListItems", *responses, headers={"Content-Type": "text/html"})
    with pytest.raises(sp.TransportError, match="web page") as caught:
        list(assets.items())
    assert caught.value.status == 200
    assert 'titled "Error"' in str(caught.value)
    assert canned.fake.url in str(caught.value)


def test_list_view_threshold(case):
    canned, [response] = case("list-view-threshold")
    canned.fake.inject(Fault.reply(response, status=500), operation="GetListItems")
    with pytest.raises(sp.ThresholdError, match=r"exceeds the list view.*indexed") as caught:
        list(canned.list.items())
    assert caught.value.code == 0x80070024
    bodies = [call.body for call in canned.fake.calls]
    assert len(set(bodies)) == len(bodies)


def test_lookup_column_threshold(case):
    canned, [response] = case("lookup-column-threshold")
    refusal = Fault.reply(response, status=500)
    canned.fake.inject(refusal, when=lambda call: call.body.count(b'Name="Ref') > 8)
    everything = "".join(f'<FieldRef Name="Ref{number}"/>' for number in range(1, 14))
    with pytest.raises(sp.ThresholdError) as caught:
        canned.fake.connect().services.lists.GetListItems(
            listName="Assets", viewFields=f"<ViewFields>{everything}</ViewFields>"
        )
    assert caught.value.code == 0x80070093

    def group(numbers, order):
        cells = {n: "".join(f' ows_Ref{r}="{n * r};#x"' for r in numbers) for n in order}
        data = "".join(f'<z:row ows_ID="{n}"{cells[n]}/>' for n in order).encode()
        content = b'<listitems %b><rs:data ItemCount="2">%b</rs:data></listitems>' % (ROWSET, data)
        return envelope("GetListItems", content)

    assets = canned.answer("GetListItems", group(range(1, 8), (1, 2)), group(range(8, 14), (2, 1)))
    found = [[row[f"Ref{r}"].id for r in range(1, 14)] for row in assets.items()]
    assert found == [list(range(1, 14)), list(range(2, 28, 2))]


def test_managed_metadata(case):
    canned, responses = case("managed-metadata")
    [row] = canned.answer("GetListItems", *responses).items(select=["Region", "Areas"])
    north = Term("North", UUID("11111111-2222-4333-8444-555555555555"), 4)
    south = Term("South", UUID("11111111-2222-4333-8444-666666666666"), 5)
    assert (row.Region, row.Areas) == (north, (north, south))
    assert all(name in canned.sent()[0]["viewFields"] for name in ("k1f0", "m9c2"))


def test_next_page_cursor(case):
    canned, responses = case("next-page-cursor")
    assert [row.ID for row in canned.answer("GetListItems", *responses).items()] == [1, 2, 9]
    _, second = canned.fake.calls
    assert b'ListItemCollectionPositionNext="Paged=TRUE&amp;p_ID=2"' in second.body


def test_same_display_name(case):
    canned, responses = case("same-display-name")
    [row] = canned.answer("GetListItems", *responses).items()
    assert (row.Status, row.Status0, row.Stage, row.Stage0) == ("Open", "legacy-7", "B", "C")
    with pytest.raises(sp.QueryError, match="'Stage', 'Stage0'"):
        canned.list.items(select="Phase")
    with pytest.raises(KeyError, match="'Stage', 'Stage0'"):
        row["Phase"]


def test_semicolons_in_multi_values(rows):
    [row] = rows("semicolons-in-multi-values")
    names = {1: "Bolts; Nuts Ltd", 3: "Odd;#Name", 4: "Ends with;", 5: "", 2: "Plain Co"}
    assert row.Suppliers == tuple(Lookup(*pair) for pair in names.items())
    assert (row.Vendor, row.Tags) == (Lookup(6, "a;;b;#c"), ("Red", "Blue, dark", "12"))


def test_url_with_comma(rows):
    assert [row.Manual for row in rows("url-with-comma")] == [
        Url("http://docs.example.test/a,b.pdf", "Manual, 2nd ed."),
        Url("http://docs.example.test/x, y.pdf", "Plan"),
        Url("http://docs.example.test/z"),
    ]
