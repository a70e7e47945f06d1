"""Clients that we did not write, against the fake site."""

from datetime import date, datetime

import pytest
import requests
import zeep
from lxml import etree
from requests_ntlm import HttpNtlmAuth
from zeep.helpers import serialize_object

from sharepoint_ds.testing._fake.demo import demo_site

PACKET = (
    '<QueryPacket xmlns="urn:Microsoft.Search.Query"><Query><Context>'
    '<QueryText type="STRING">cool bikes</QueryText></Context></Query></QueryPacket>'
)


@pytest.fixture
def fake():
    with demo_site() as site:
        yield site


@pytest.fixture
def proxy(fake, shared):
    """Make a plain zeep proxy, with its strict parser, from a WSDL that a real server sent."""
    with requests.Session() as session:
        session.auth, session.trust_env = HttpNtlmAuth(fake.username, fake.password), False

        def make(wsdl, endpoint):
            path = shared / "captures" / "wsdl" / f"{wsdl}.wsdl"
            client = zeep.Client(str(path), transport=zeep.Transport(session=session))
            binding = next(name for name in client.wsdl.bindings if name.endswith("Soap"))
            return client.create_service(binding, f"{fake.url}/_vti_bin/{endpoint}.asmx")

        yield make


def xml(text):
    return {"_value_1": etree.fromstring(text)}


def test_shareplum_reads_and_updates_a_list(fake, need_module):
    shareplum = need_module("shareplum")
    tasks = shareplum.Site(fake.url, auth=HttpNtlmAuth(fake.username, fake.password)).List("Tasks")
    fields = ["ID", "Title", "Due Date", "Assigned To", "Cost"]
    assert tasks.GetListItems(fields=fields, query={"Where": [("Gt", "Cost", "1000")]}) == [
        {
            "ID": "8",
            "Title": "Plan the spring open day",
            "Due Date": datetime(2025, 3, 22),
            "Assigned To": "Ada Okafor",
            "Cost": 1200.0,
        }
    ]
    assert [row["Status"] for row in tasks.GetListItems("Open Tasks")].count("Done") == 0
    assert len(tasks.GetListItems("All Items")) == 9

    new = {"Title": "Oil & grease", "Due Date": datetime(2024, 8, 1), "Assigned To": "Li Wen"}
    tasks.UpdateListItems([new], kind="New")
    tasks.UpdateListItems([{"ID": "2", "Status": "Done"}], kind="Update")
    tasks.UpdateListItems(["3"], kind="Delete")
    rows = fake.lists["Tasks"].rows
    added = rows[max(rows)]
    assert (added["Title"], added["Due"]) == ("Oil & grease", date(2024, 8, 1))
    assert added["AssignedTo"].login == "EXAMPLE\\li"
    assert (rows[2]["Status"], 3 in rows) == ("Done", False)


@pytest.mark.parametrize("wsdl", ["lists_sp2007", "lists_sp2013"])
def test_zeep_parses_lists(fake, proxy, wsdl):
    lists = proxy(wsdl, "Lists")
    assert [each.get("Title") for each in lists.GetListCollection()] == sorted(fake.lists)
    assert lists.GetList("Tasks").get("ItemCount") == "11"
    assert len(lists.GetListAndView("Tasks")) == 2
    assert [row.get("ows_ID") for row in lists.GetListItems("Assets", rowLimit="2")[0]] == [
        "1",
        "2",
    ]
    assert lists.GetListItemChangesSinceToken("Assets")[0].get("LastChangeToken")
    assert len(lists.GetVersionCollection("Tasks", "1", "Log")) == 2
    assert lists.GetListContentTypes("Tasks")[0].get("Name") == "Item"

    batch = '<Batch><Method ID="1" Cmd="New"><Field Name="Title">Saw</Field></Method></Batch>'
    assert lists.UpdateListItems("Assets", xml(batch))[0][0].text == "0x00000000"
    assert (
        lists.AddAttachment("Assets", "6", "a.bin", b"\xff") == "Lists/Assets/Attachments/6/a.bin"
    )
    assert fake.lists["Assets"].attachments(6) == {"a.bin": b"\xff"}
    lists.DeleteAttachment("Assets", "6", lists.GetAttachmentCollection("Assets", "6")[0].text)
    assert fake.lists["Assets"].attachments(6) == {}
    with pytest.raises(zeep.exceptions.Fault) as refused:
        lists.GetList("Missing")
    assert refused.value.detail.findtext("{*}errorcode") == "0x82000006"


@pytest.mark.parametrize("wsdl", ["sitedata_sp2007", "sitedata_sp2013"])
def test_zeep_parses_site_data(fake, proxy, wsdl):
    data, tasks = proxy(wsdl, "SiteData"), fake.lists["Tasks"].id
    assert data.GetSiteAndWeb(f"{fake.url}/projects/x.aspx").strWeb == f"{fake.url}/projects"
    assert data.GetWeb().sWebMetadata.Title == "Bike Workshop"
    assert {each.Title for each in data.GetListCollection().vLists._sList} == set(fake.lists)
    assert isinstance(data.GetList(tasks).sListMetadata.LastModified, datetime)
    assert len(data.GetAttachments(tasks, "1").vAttachments.string) == 2
    rowset = etree.fromstring(data.GetListItems(tasks, "", "", 3).encode())
    assert len(rowset.findall(".//{#RowsetSchema}row")) == 3


@pytest.mark.parametrize(
    ("wsdl", "endpoint"), [("search_sp2013", "search"), ("spsearch_foundation2013", "spsearch")]
)
def test_zeep_parses_search(fake, proxy, wsdl, endpoint):
    fake.foundation = endpoint == "spsearch"
    search = proxy(wsdl, endpoint)
    assert search.Status() == "ONLINE"
    rows = serialize_object(search.QueryEx(PACKET))["_value_1"]["_value_1"]
    hits = [row["RelevantResults"] for row in rows if row.get("RelevantResults")]
    assert len(hits) > 2
    assert all(isinstance(hit["WorkId"], int) and hit["Path"].startswith("http") for hit in hits)


def test_zeep_parses_the_supporting_services(fake, proxy):
    webs, views = proxy("webs_sp2013", "Webs"), proxy("views_sp2013", "Views")
    assert [web.get("Title") for web in webs.GetWebCollection()] == ["Projects"]
    assert webs.GetWeb(fake.url).get("Title") == "Bike Workshop"
    assert webs.WebUrlFromPageUrl(f"{fake.url}/default.aspx") == fake.url
    default = views.GetViewCollection("Tasks")[0]
    assert views.GetView("Tasks", default.get("Name")).get("DisplayName") == "Open Tasks"
    fake.auth = "forms"
    login = proxy("authentication_sp2013", "Authentication").Login(fake.username, fake.password)
    assert (login.ErrorCode, login.CookieName, login.TimeoutSeconds) == ("NoError", "FedAuth", 1800)
