"""Building a site, looking at it, and the demo site."""

from datetime import date

import pytest

from sharepoint_ds.testing import FakeColumn, FakeSite
from sharepoint_ds.testing._fake.demo import demo_site
from tests.testing.fake.wire import RefusedError, Wire


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"rows": [{"Dew": 1}]}, KeyError, "no column 'Dew'; it has Title"),
        ({"columns": {"N": "Number"}, "rows": [{"N": "1"}]}, ValueError, "Number column 'N'"),
        ({"columns": {"N": "datetime"}}, ValueError, "as 'DateTime'"),
        ({"columns": {"Title": "Note"}}, ValueError, "has a column 'Title' already"),
        ({"columns": {"N": int}}, TypeError, "takes a type such as"),
        ({"columns": ["N"]}, TypeError, "maps names to types"),
        ({"rows": {"Title": "Paint"}}, TypeError, "in brackets"),
        ({"rows": ["Paint"]}, TypeError, "maps column names to values"),
        ({"columns": {"L": FakeColumn("Lookup", lookup="X")}}, ValueError, "add the list 'X'"),
        ({"rows": [{"ID": 3}, {"ID": 3}]}, ValueError, "ID 3"),
        ({"rows": [{"ID": 0}]}, ValueError, "positive"),
        ({"rows": [{"FileRef": "x"}]}, ValueError, "takes no value"),
        ({"rows": [{"Attachments": ["a.txt"]}]}, ValueError, "names to contents"),
        ({"rows": [{"Attachments": {"a.txt": 7}}]}, ValueError, "bytes or text"),
    ],
)
def test_a_mistake_is_named_and_leaves_no_list(arguments, error, message):
    fake = FakeSite()
    with pytest.raises(error, match=message):
        fake.add_list("T", **arguments)
    assert fake.lists == {}


@pytest.mark.parametrize(
    "options", [{"auth": "NTML"}, {"time_zone": "CEST+2"}, {"channel_binding": True}]
)
def test_a_bad_option_is_refused(options):
    with pytest.raises(ValueError, match=r"auth is one of|IANA|TLS"):
        FakeSite(**options)


def test_a_site_has_no_address_until_it_starts_and_shows_no_password():
    fake = FakeSite()
    with pytest.raises(RuntimeError, match="with block"):
        _ = fake.url
    assert fake.password not in repr(fake)


def test_display_names_become_internal_names():
    columns = {"Due Date": "DateOnly", "Estimated cost of repair": "Number", "2nd": "Text"}
    row = FakeSite().add_list("T", columns=columns, rows=[{"Due Date": date(2024, 1, 2)}]).row(1)
    assert row["Due_x0020_Date"] == date(2024, 1, 2)
    assert {"Estimated_x0020_cost_x0020_of_x0", "_x0032_nd"} <= row.keys()


def test_a_retyped_column_keeps_what_suits_and_a_removed_one_does_not_come_back():
    made = FakeSite().add_list("T", columns={"C": "Text"}, rows=[{"C": "12"}, {"C": "many"}])
    made.change_column("C", "Number")
    assert [row["C"] for row in made.rows.values()] == [12.0, None]
    made.change_column("C", "Text")
    assert made.row(1)["C"] == "12"
    made.remove_column("C")
    made.add_column("C", "Text")
    assert made.row(1)["C"] is None


def test_a_folder_takes_its_content_to_the_recycle_bin_and_back():
    made = FakeSite().add_list("T", rows=[{"FileDirRef": "A/B"}, {}])
    before = made.rows
    made.delete("A")
    assert list(made.rows) == [4]
    made.restore(1)
    assert made.rows == before
    with pytest.raises(ValueError, match="into itself"):
        made.move("A", "A/B")
    with pytest.raises(FileExistsError):
        made.add_folder("a")


def test_a_renamed_list_keeps_its_guid_and_titles_may_share_a_path_name(fake, wire):
    made, other = fake.add_list("A:B", unseen_items=2), fake.add_list("A/B")
    made.rename_list("New")
    found = wire.call("GetList", listName=made.id).find(".//{*}List")
    assert (found.get("Title"), found.get("ItemCount")) == ("New", "2")
    assert (made.path, other.path) == ("/sites/demo/Lists/AB", "/sites/demo/Lists/AB1")
    with pytest.raises(RefusedError, match="0x82000006"):
        wire.call("GetList", listName="A:B")


@pytest.mark.parametrize("path", ["/", "/sites/two words"])
def test_a_path_that_names_no_web_is_served_by_its_parent(path):
    with FakeSite(path=path) as fake:
        fake.add_list("Top")
        fake.add_web("team").add_list("Below")
        assert 'Title="Top"' in Wire(fake, url=f"{fake.url}/teams").post().text
        assert 'Title="Below"' in Wire(fake, url=f"{fake.url}/TEAM/x").post().text
        wire, team = Wire(fake), f"{fake.origin}{path.rstrip('/')}/team"
        assert wire.call("GetWebCollection", "Webs").find(".//{*}Web").get("Url") == team
        found = wire.call(
            "WebUrlFromPageUrl", "Webs", pageUrl=f"{fake.url}/team/Lists/Below/a.aspx"
        )
        assert found.findtext(".//{*}WebUrlFromPageUrlResult") == team
        with pytest.raises(RefusedError, match="no Web named"):
            wire.call("GetWeb", "Webs", webUrl=f"{fake.url}/teams")


def test_calls_show_what_was_sent(fake, wire):
    fake.add_list("T")
    wire.read(limit=7)
    [call] = fake.calls
    assert (call.service, call.operation, call.parameters["rowLimit"]) == (
        "lists",
        "GetListItems",
        "7",
    )
    assert call.parameters["viewFields"] == '<ViewFields><FieldRef Name="ID" /></ViewFields>'


def test_the_demo_site_answers_the_same_every_time():
    def answers():
        with demo_site(public_origin="http://sharepoint.example.test") as fake:
            wire = Wire(fake)
            replies = [
                wire.post("GetListItemChangesSinceToken", listName=name) for name in fake.lists
            ]
            return [
                (reply.status_code, reply.headers["SPRequestGuid"], reply.text) for reply in replies
            ]

    first = answers()
    assert [status for status, _, _ in first] == [200] * 3
    assert answers() == first


@pytest.mark.parametrize("auth", ["ntlm", "negotiate", "mixed", "basic", "forms", "anonymous"])
def test_connect_signs_in_by_the_sites_own_method(auth):
    with FakeSite(auth=auth) as fake:
        fake.add_list("Tasks", columns={"Due": "DateTime"}, rows=[{"Title": "Paint"}])
        assert fake.connect().lists["Tasks"].get(1).Title == "Paint"


def test_the_client_reads_what_the_state_shows():
    with demo_site() as fake:
        for web in (fake, fake.webs["projects"]):
            site = web.connect()
            for title, made in web.lists.items():
                read = {row.ID: row for row in site.lists[title].items(include_folders=True)}
                shown = made.rows
                assert {n: {name: read[n][name] for name in shown[n]} for n in read} == shown


def test_a_built_in_column_may_be_declared_as_what_it_is(fake):
    fake.add_list("T", columns={"Title": "Text", "Modified": "DateTime"}, rows=[{"Title": "Paint"}])
    assert fake.connect().lists["T"].get(1).Title == "Paint"


def test_rows_may_come_from_a_read_of_the_same_site(fake):
    fake.add_list("From", rows=({"Title": str(number)} for number in range(1001)))
    items = fake.connect(timeout=10, retries=0).lists["From"].items(select="Title")
    copy = fake.add_list("To", rows=items)
    copy.add_rows({"Title": row.Title} for row in items)
    assert [row["Title"] for row in copy.rows.values()] == [*map(str, range(1001))] * 2


@pytest.mark.parametrize(
    ("name", "value"),
    [("auth", "NTLM"), ("missing_services", ["sitedata"]), ("missing_services", "webs")],
)
def test_a_misspelt_setting_is_refused(name, value):
    with pytest.raises(ValueError, match=name):
        FakeSite(**{name: value})
    with pytest.raises(ValueError, match=name):
        setattr(FakeSite(), name, value)


def test_a_clients_list_is_not_taken_for_the_fakes(fake):
    made = fake.add_list("T")
    read = fake.connect().lists["T"]
    for mistake in (fake.deny, lambda target: fake.set_permissions(target, {})):
        with pytest.raises(TypeError, match=r"fake\.lists"):
            mistake(read)
    with pytest.raises(KeyError, match="not denied"):
        fake.allow(made)
