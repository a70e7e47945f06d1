from datetime import UTC, datetime
from uuid import UUID

import pytest

import sharepoint_ds as sp
from sharepoint_ds.sitedata import Rights, SiteAndWeb
from sharepoint_ds.testing import Fault
from tests.client.canned import answer, answer_document, escaped


def test_site(fake, data):
    site = data.site()
    assert [web.url for web in site.webs] == [fake.url, f"{fake.url}/projects"]
    assert [str(user.login) for user in site.users[:2]] == ["EXAMPLE\\ada", "EXAMPLE\\li"]
    assert [len(group.users) for group in site.groups] == [1, 3, 0]
    assert site.groups == data.content.site().groups


def test_web(fake, data):
    web, content = data.web(), data.content.web()
    assert (web.url, web.title, web.language) == (fake.url, "Bike Workshop", 1033)
    assert (web.id, web.modified) == (content.id, content.modified)
    assert [each.id for each in web.lists] == [each.id for each in content.lists]
    owners = web.permissions[0]
    assert (owners.name, owners.rights) == ("Bike Workshop Owners", Rights.FullMask)
    assert [(role.name, role.groups[0].name[14:]) for role in web.roles] == [
        ("Full Control", "Owners"),
        ("Contribute", "Members"),
        ("Read", "Visitors"),
    ]


def test_a_list_is_named_by_title_guid_or_itself(site, data):
    tasks = site.lists["Tasks"]
    summary = data.lists()[1]
    assert (summary.id, summary.title, summary.base_type) == (tasks.id, "Tasks", "GenericList")
    for name in ("Tasks", tasks, tasks.id, f"{{{tasks.id}}}".upper(), summary):
        for info in (data.list(name), data.content.list(name)):
            assert (info.id, info.modified) == (tasks.id, summary.modified)
            assert info.columns["Due Date"].name == "Due"
    with pytest.raises(sp.NotFoundError, match="Did you mean 'Tasks'"):
        data.list("Taks")


def test_addresses(fake, site, data):
    assert data.site_and_web("projects/x.aspx") == SiteAndWeb(
        site_url=fake.url, web_url=f"{fake.url}/projects"
    )
    assert data.site_url("/sites/demo/projects").id == data.content.site().id
    found = data.url_segments(f"{fake.url}/Documents/Manuals/")
    assert (found.list_id, found.item_id, found.web_id) == (site.lists["Documents"].id, 3, None)
    assert data.url_segments("Nowhere.aspx") is None


def test_enumerate_folder(data):
    assert [(entry.url, entry.is_folder) for entry in data.enumerate_folder("Documents")] == [
        ("Documents/Welcome.txt", False),
        ("Documents/Price list 2024.csv", False),
        ("Documents/Manuals", True),
    ]
    assert [entry.url for entry in data.enumerate_folder()] == ["Lists", "Documents"]


def test_attachments_are_those_of_lists(site, data):
    expected = site.lists["Tasks"].attachments(1)
    assert data.attachments("Tasks", 1) == data.content.attachments("Tasks", 1) == expected
    assert data.attachments("Tasks", 1)[1].read().startswith(b"minute,bar")
    assert data.attachments("Tasks", 2) == data.content.attachments("Tasks", 2) == ()


def test_from_the_web_application_down(fake, data):
    application = data.content.web_application()
    assert application.version == fake.version
    assert Rights.EnumeratePermissions in application.policies[0].grant
    database = data.content.database(application.database_ids[0])
    assert [entry.url for entry in database.sites] == [fake.url]
    assert data.content.site().root_web == data.content.web()


@pytest.mark.parametrize("refusal", [None, Fault.status(403), Fault.soap("Access is denied.")])
def test_missing_rights_are_named(fake, data, refusal):
    if refusal:
        fake.inject(refusal)
    fake.crawler = False
    for read in (data.site, data.web, data.content.web, data.change_token):
        with pytest.raises(sp.AccessDeniedError, match="Full Read policy"):
            read()


def test_a_401_on_the_first_call_may_be_a_missing_right_too(fake, data):
    fake.deny(fake)
    with pytest.raises(sp.AuthError, match="Full Read policy"):
        data.site()


def test_an_access_list_that_was_withheld_is_not_an_empty_one(fake, data):
    fake.crawler = False
    assert data.list("Tasks").permissions is None


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2024-03-04 14:30:00Z", datetime(2024, 3, 4, 14, 30, tzinfo=UTC)),
        ("2024-03-04T15:30:00+01:00", datetime(2024, 3, 4, 14, 30, tzinfo=UTC)),
        (" 2024-03-04T14:30:00 ", datetime(2024, 3, 4, 14, 30)),
        ("0001-01-01T00:00:00", None),
        ("", None),
    ],
)
def test_every_form_of_a_time(fake, data, text, expected):
    members = f"<sSiteMetadata><LastModified>{text}</LastModified></sSiteMetadata>"
    answer(fake, "GetSite", escaped(GetSiteResult="0") + members)
    assert repr(data.site().modified) == repr(expected)


def test_members_that_do_not_line_up_with_their_groups_are_given_to_none(fake, data):
    groups = escaped(GetSiteResult="0", strGroups='<Groups><Group ID="3"/><Group ID="4"/></Groups>')
    users = escaped(string='<Users><User ID="1"/></Users>')
    answer(fake, "GetSite", f"{groups}<sSiteMetadata/><vGroups>{users}</vGroups>")
    assert [group.users for group in data.site().groups] == [None, None]


def test_a_failure_is_not_an_empty_result(fake, data):
    answer(fake, "GetListCollection", escaped(GetListCollectionResult="2"))
    with pytest.raises(sp.ServerError, match="status '2'"):
        data.lists()


@pytest.mark.parametrize(
    ("document", "named"),
    [
        ("", "no document"),
        ("<List/>", "<Web> was due"),
        ("<Web><Metadata", "Inside GetContentResult"),
        ('<!DOCTYPE Web [<!ENTITY a "b">]><Web/>', "DTD"),
        ('<Web><Metadata Language="en"/></Web>', "column 'Language'"),
        ('<Web><ACL><permission memberid="1"/></ACL></Web>', "without its Mask"),
    ],
)
def test_a_damaged_document(fake, data, document, named):
    answer_document(fake, "GetContent", document)
    with pytest.raises(sp.DecodeError, match=named):
        data.content.web()


@pytest.mark.parametrize(
    "call",
    [
        lambda data: data.list(7),
        lambda data: data.items(""),
        lambda data: data.items("Tasks", limit=-1),
        lambda data: data.attachments(UUID(int=1), 0),
        lambda data: data.content.item("Tasks", "1"),
        lambda data: data.content.database("main"),
        lambda data: data.url_segments(None),
        lambda data: list(data.content.folder("Tasks", None)),
    ],
)
def test_a_wrong_argument_is_refused_before_any_call(fake, data, call):
    with pytest.raises(sp.QueryError):
        call(data)
    assert fake.calls == []
