"""Documents from real farms, escaped into envelopes, and the fake's replies against a real WSDL."""

from datetime import UTC, datetime
from uuid import UUID

import pytest
from lxml import etree

import sharepoint_ds as sp
from sharepoint_ds.sitedata import Entry, Rights
from sharepoint_ds.testing import FakeSite, Fault
from sharepoint_ds.testing._fake.demo import demo_site
from tests.client.canned import answer_document

LIST = UUID("6f33949a-b3ff-4b0c-ba99-93cb518ac2c0")
DATABASE = UUID("4fb7dea1-2912-4927-9eda-1ea2f0977cf8")
CHANGE_ID = f"1;0;{DATABASE};634727056594000000;603"
READ = 756052856929


@pytest.fixture
def fake():
    with FakeSite() as site:
        yield site


@pytest.fixture
def serving(shared, fake):
    """Return `site.data` of a site that answers with a capture, and knows nothing of its list."""

    def serve(name, operation="GetContent", **others):
        document = (shared / "captures" / "sitedata" / f"{name}.xml").read_text(encoding="utf-8")
        answer_document(fake, operation, document, **others)
        return fake.connect().data

    return serve


def masks(permissions):
    return {permission.member_id: int(permission.rights) for permission in permissions}


def test_virtual_server(serving):
    application = serving("getcontent_virtualserver").content.web_application()
    assert (application.version, application.database_ids) == (None, (DATABASE,))
    assert application.anonymous_grant == Rights.EmptyMask
    assert [(policy.login.name, policy.grant, policy.deny) for policy in application.policies] == [
        ("NT AUTHORITY\\LOCAL SERVICE", 4611686224789442657, 0),
        ("GDC-PSL\\spuser1", 4611686224789442657, 0),
        ("GDC-PSL\\Administrator", Rights.FullMask, 0),
    ]


def test_content_database(serving):
    data = serving("getcontent_contentdatabase")
    database = data.content.database(DATABASE)
    assert (database.id, database.metadata.ChangeId) == (DATABASE, CHANGE_ID)
    assert [site.id.hex[:4] for site in database.sites] == ["bb3b", "5cbc"]
    assert data.change_token(database=DATABASE).startswith("sitedata1.")


def test_site_collection(serving):
    site = serving("getcontent_sitecollection").content.site()
    assert site.modified == datetime(2012, 6, 25, 22, 29, 58, tzinfo=UTC)
    members = {group.id: [user.id for user in group.users] for group in site.groups}
    assert members == {3: [1], 5: [6, 7, 9], 4: []}
    named = [site.member(permission.member_id).name for permission in site.root_web.permissions]
    assert named == ["spuser1", "chinese1 Owners", "chinese1 Members", "spuser2"]
    assert site.member(7).is_domain_group is True


def test_web(serving):
    web = serving("getcontent_site").content.web()
    assert (web.title, web.language, web.allows_anonymous) == ("chinese1", 1033, False)
    assert web.created == datetime(2011, 10, 14, 18, 59, 25, tzinfo=UTC)
    kinds = [None, None, "everyone", "group", "everyone", "user", "user", "role"]
    assert [user.login.kind for user in web.users] == kinds
    assert (web.users[5].login.name, web.users[5].sid) == ("gsa-connectors\\user1", None)
    assert masks(web.permissions) == {2: 2**63 - 1, 3: 2**63 - 1, 4: READ, 5: 1856436900591}
    assert [Rights.EditListItems in each.rights for each in web.permissions] == [1, 1, 0, 1]
    assert [(e.url, e.is_folder) for e in web.files] == [("Lists", True), ("default.aspx", False)]
    assert (web.webs[0].url[-9:], len(web.lists)) == ("/somesite", 2)


def test_list(serving):
    info = serving("getcontent_list").content.list(LIST)
    assert (info.id, info.title, info.item_count) == (LIST, "Custom List", 7)
    assert (info.base_template, info.own_items_only) == ("GenericList", False)
    assert (len(info.columns), info.columns["Created By"].python_type) == (14, sp.User)
    view = UUID("18b67349-78bd-49a2-ba1a-cdbc048adf0b")
    assert info.views == (Entry(url="Lists/Custom List/AllItems.aspx", id=view, title="All Items"),)
    assert masks(info.permissions)[4] == READ


def test_folder(serving):
    item, folder = serving("getcontent_folder_rowset").content.folder(LIST)
    assert (item.row.ID, item.row.FSObjType, item.inherits_permissions) == (3, 0, True)
    assert (folder.row.ID, folder.row.FSObjType, folder.inherits_permissions) == (1, 1, False)
    assert masks(folder.permissions) == {1: 206292717568, 3: 2**63 - 1}
    assert folder.row.FileRef == "sites/SiteCollection/Lists/Custom List/Test Folder"


def test_list_item(serving):
    item = serving("getcontent_listitem_rowset").content.item(LIST, 2)
    expected = {
        "ContentTypeId": "0x0100442459C9B5E59C4F9CFDC789A220FC92",
        "Title": "Inside Folder",
        "Additional Info": None,
        "Modified": datetime(2012, 5, 4, 21, 24, 32, tzinfo=UTC),
        "Created_x0020_Date": datetime(2012, 5, 1, 22, 14, 6, tzinfo=UTC),
        "Author": sp.User(1073741823, "System Account"),
        "Attachments": True,
        "Order": 200.0,
        "owshiddenversion": 4,
        "UniqueId": UUID("e7156244-ac2f-4402-aa74-7a365726cd02"),
        "MetaInfo": None,
        "ServerRedirected": "0",
    }
    assert repr({name: item.row[name] for name in expected}) == repr(expected)
    assert (item.inherits_permissions, masks(item.permissions)[1]) == (False, 2**63 - 1)


def test_a_captured_rowset_as_the_reply_to_get_list_items(serving):
    items = serving("getcontent_folder_rowset", "GetListItems").items(LIST, include_folders=True)
    assert [(row.ID, row.Title) for row in items] == [(1, "Test Folder"), (3, "Outside Folder")]


def test_attachments(serving):
    (attachment,) = serving("getcontent_listitemattachments").content.attachments(LIST, 2)
    assert attachment.name == "1046000.pdf"
    assert attachment.url.endswith("/Lists/Custom List/Attachments/2/1046000.pdf")


def test_changes_of_a_content_database(serving):
    rest = {"LastChangeId": CHANGE_ID, "moreChanges": "false"}
    ((change,),) = serving("getchanges_contentdatabase", "GetChanges", **rest).changes(CHANGE_ID)
    assert (change.kind, change.state, change.item_id) == ("item", "added", 2)
    assert change.id == change.row.UniqueId == UUID("5085be94-b5c1-45c8-a047-d0f03344fe31")
    ids = (change.site_id, change.web_id, change.list_id)
    assert [each.hex[:4] for each in ids] == ["bb3b", "b2ea", "133f"]
    assert change.url.endswith(":1/Lists/Announcements/DispForm.aspx?ID=2")
    assert (change.row.Body, change.row.Expires) == ("This is the body of the announcement.", None)
    assert change.row.Modified == datetime(2012, 5, 15, 18, 21, 38, tzinfo=UTC)
    assert masks(change.permissions)[4] == READ


def test_a_change_of_security(serving):
    rest = {"LastChangeId": CHANGE_ID, "moreChanges": "false"}
    ((change,),) = serving("getchanges_site_updatesecurity", "GetChanges", **rest).changes(
        CHANGE_ID
    )
    assert (change.kind, change.state, change.security_changed) == ("web", "modified", True)
    assert change.id == change.web_id == UUID("eb1869b6-0258-4713-8298-f5412677da26")
    assert (change.site_id.hex[:4], change.list_id, change.permissions) == ("8a5b", None, None)


@pytest.mark.parametrize("with_schema", [True, False])
def test_report_nested_control_character(shared, fake, with_schema):
    folder = shared / "reports" / "site-data-nested-control-character"
    if with_schema:
        fake.inject(Fault.reply(folder / "list.xml"), operation="GetList")
    fake.inject(Fault.reply(folder / "response.xml"))
    assert fake.connect().data.content.item("Assets", 5).row == {
        "ID": 5,
        "Title": "Bay\x1f7 R&D",
        "Modified": datetime(2023, 7, 1, 8, tzinfo=UTC),
    }


def test_requests_and_the_fakes_replies_fit_the_real_wsdl(shared):
    wsdl = etree.parse(shared / "captures" / "wsdl" / "sitedata_sp2013.wsdl")
    schema = etree.XMLSchema(etree.fromstring(etree.tostring(wsdl.find(".//{*}schema"))))
    replies = []
    with demo_site() as fake:
        keep = Fault.rewrite(lambda body: replies.append(body) or body)
        fake.inject(keep, when=lambda call: call.service == "site_data")
        data = fake.connect().data
        for read in (data.site, data.web, data.lists, data.enumerate_folder):
            read()
        for read in (data.site_and_web, data.site_url, data.url_segments):
            read("Documents/Welcome.txt")
        data.attachments(data.list("Tasks"), 1)
        list(data.items("Tasks"))
        list(data.content.folder("Tasks"))
        list(data.changes(data.change_token()))
        requests = [call.body for call in fake.calls if call.service == "site_data"]
    bodies = [etree.fromstring(message).find("{*}Body")[0] for message in requests + replies]
    for body in bodies:
        schema.assertValid(body)
    assert len({body.tag for body in bodies}) == 2 * 12
