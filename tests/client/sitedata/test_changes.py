from datetime import date

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import Fault
from tests.client.canned import answer_document, sent

CHANGE_ID = "1;1;11111111-2222-3333-4444-555555555555;638530020300000000;1034"
# Users have stored tokens like this one. It must open for ever.
FROZEN = (
    "sitedata1.MTsxOzExMTExMTExLTIyMjItMzMzMy00NDQ0LTU1NTU1NTU1NT"
    "U1NTs2Mzg1MzAwMjAzMDAwMDAwMDA7MTAzNA.ae31c5f1"
)


def flat(pages):
    return [change for page in pages for change in page]


def test_changes_are_flat_and_typed(fake, site, data):
    token = data.change_token()
    tasks = fake.lists["Tasks"]
    tasks.add_row({"Title": "New", "Due": date(2024, 7, 1)})
    tasks.update(2, {"Title": "Changed"})
    tasks.delete(3)
    fake.set_permissions(tasks, {"Owners": 1}, item=4)
    fake.webs["projects"].lists["Milestones"].update(1, {"Team": ["Li Wen"]})
    fake.remove_list("Documents")
    changes = flat(data.changes(token))
    assert [(c.kind, c.state, c.item_id, c.security_changed) for c in changes] == [
        ("item", "added", 12, False),
        ("item", "modified", 2, False),
        ("item", "deleted", 3, False),
        ("item", "modified", 4, True),
        ("item", "modified", 1, False),
        ("list", "deleted", None, False),
    ]
    added, _, deleted, secured, below, _ = changes
    assert (added.row.Due, added.id, added.row.Cost) == (date(2024, 7, 1), added.row.UniqueId, None)
    assert (deleted.row, deleted.list_id) == (None, site.lists["Tasks"].id)
    assert [permission.rights for permission in secured.permissions] == [1]
    assert below.row.Team == (sp.User(2, "Li Wen"),)
    assert below.web_id != added.web_id == data.web().id


@pytest.mark.parametrize("of_database", [False, True])
def test_resuming_after_any_page_misses_nothing(fake, data, of_database):
    database = data.content.site().database_id if of_database else None
    token = data.change_token(database=database)
    ids = fake.lists["Tasks"].add_rows([{"Title": "x"}] * 25)
    pages = list(data.changes(token))
    assert [len(page.changes) for page in pages] == [10, 10, 5]
    for done, page in enumerate(pages, 1):
        resumed = fake.connect().data.changes(page.token)
        assert [change.item_id for change in flat([*pages[:done], *resumed])] == list(ids)
    first, second = sent(fake, "GetChanges")[:2]
    assert first["objectType"] == ("ContentDatabase" if of_database else "SiteCollection")
    assert (first["Timeout"], "CurrentChangeId" in first) == ("600", False)
    assert second["CurrentChangeId"]


def test_no_changes_is_one_empty_page(data):
    token = data.change_token()
    assert [(page.changes, page.token) for page in data.changes(token)] == [((), token)]


def test_a_column_added_during_the_read_is_typed(fake, data):
    token = data.change_token()
    tasks = fake.lists["Tasks"]
    tasks.add_rows([{"Title": "x"}] * 12)
    pages = data.changes(token)
    next(pages)
    tasks.add_column("Start", "DateOnly")
    tasks.update(23, {"Start": date(2024, 7, 1)})
    assert flat(pages)[-1].row.Start == date(2024, 7, 1)


def test_an_expired_token(fake, data):
    token = data.change_token()
    fake.expire_tokens()
    with pytest.raises(sp.TokenExpiredError, match="crawl afresh"):
        list(data.changes(token))


def test_an_expired_token_on_a_farm_in_another_language(fake, data):
    fake.inject(Fault.soap("Das Token ist zu alt.", code=0x810200BC))
    with pytest.raises(sp.TokenExpiredError):
        list(data.changes(FROZEN))


def test_without_more_changes_the_ids_tell_whether_to_go_on(fake, data):
    middle, end = f"{CHANGE_ID}0", f"{CHANGE_ID}1"
    for reached in (middle, end):
        answer_document(fake, "GetChanges", "", times=1, LastChangeId=reached, CurrentChangeId=end)
    assert [repr(page) for page in data.changes(FROZEN)] == ["<ChangePage: no changes>"] * 2


def test_an_id_that_is_no_guid_does_not_block_the_log(fake, data):
    report = '<SPSite Change="Unchanged"><SPFolder Change="Add" Id="x_y" DisplayUrl="/y"/></SPSite>'
    answer_document(fake, "GetChanges", report)
    (page,) = data.changes(FROZEN)
    assert [(change.id, change.url) for change in page] == [(None, "/y")]
    assert repr(page) == "<ChangePage: 1 added>"


def test_another_fault_is_not_taken_for_expiry(fake, data):
    fake.inject(Fault.soap("The database is offline."))
    with pytest.raises(sp.ServerError) as caught:
        list(data.changes(FROZEN))
    assert type(caught.value) is sp.ServerError


@pytest.mark.parametrize("token", [FROZEN, f"{FROZEN}\n", CHANGE_ID])
def test_a_stored_token_opens(fake, data, token):
    answer_document(fake, "GetChanges", "", startChangeId=CHANGE_ID, moreChanges="false")
    assert [page.token for page in data.changes(token)] == [FROZEN]
    (call,) = sent(fake, "GetChanges")
    assert (call["LastChangeId"], call["contentDatabaseId"]) == (
        CHANGE_ID,
        f"{{{CHANGE_ID[4:40]}}}",
    )


def test_a_token_that_is_cut_foreign_or_too_new(site, data):
    of_lists = next(iter(site.lists["Tasks"].changes())).token
    for token in [None, of_lists, *(FROZEN[:end] for end in range(len(FROZEN)))]:
        with pytest.raises(sp.QueryError, match="not a whole Site Data token"):
            data.changes(token)
    with pytest.raises(sp.QueryError, match=r"format 2.*Upgrade"):
        data.changes(FROZEN.replace("sitedata1", "sitedata2"))


def test_a_log_that_does_not_advance_is_an_error(fake, data):
    answer_document(fake, "GetChanges", "<SPSite/>", LastChangeId=CHANGE_ID, moreChanges="true")
    with pytest.raises(sp.ServerError, match="does not advance"):
        list(data.changes(FROZEN))


def test_unknown_changes_count_as_modified_and_trouble_is_reported(fake, data):
    report = """<SPSite Change="Unchanged">
      <Messages><Message><Exception>Timed out</Exception></Message></Messages>
      <SPWeb Change="UpdateDeep"><SPFile Change="Rename"/><SPFolder Change="Delete"/>
        <SPList Change="Unchanged" UpdateSecurity="True"><SPView Change="Add"/></SPList>
      </SPWeb></SPSite>"""
    answer_document(fake, "GetChanges", report, LastChangeId=CHANGE_ID, moreChanges="false")
    with pytest.warns(sp.SharePointWarning, match="Timed out"):
        changes = flat(data.changes(FROZEN))
    assert [(change.kind, change.state, change.action) for change in changes] == [
        ("web", "modified", "UpdateDeep"),
        ("file", "modified", "Rename"),
        ("folder", "deleted", "Delete"),
        ("list", "modified", "Unchanged"),
        ("view", "added", "Add"),
    ]
