"""Addresses as people paste them."""

import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sharepoint_ds as sp
from sharepoint_ds.testing import FakeSite, Fault

HOST = "https://sp.example.test"


@pytest.mark.parametrize(
    ("pasted", "path"),
    [
        ("", ""),
        ("/", ""),
        ("/default.aspx", ""),
        ("/sites/ops/ \n", "/sites/ops"),
        ("/sites/ops%20", "/sites/ops"),
        ("//sites//ops/hr/..", "/sites/ops"),
        (":443/sites/ops?web=1#top", "/sites/ops"),
        ("/sites/ops/default.aspx", "/sites/ops"),
        ("/sites/ops/hr/SitePages/Home.aspx", "/sites/ops/hr"),
        ("/sites/ops/Lists/Tasks/AllItems.aspx?RootFolder=%2Fsites%2Fx&a=b@c", "/sites/ops"),
        ("/sites/ops/Lists/Lists/Tasks/My%20view.aspx", "/sites/ops/Lists"),
        ("/sites/ops/Lists/SitePages/Home.aspx", "/sites/ops/Lists"),
        ("/sites/ops/Shared Documents/Forms/AllItems.aspx", "/sites/ops"),
        ("/sites/ops/_layouts/15/start.aspx#/Lists/Tasks/AllItems.aspx?a=1", "/sites/ops"),
        ("/sites/ops/_layouts/15/start.aspx#/hr/SitePages/Home.aspx", "/sites/ops/hr"),
        ("/sites/ops/_layouts/15/start.aspx#/_layouts/15/viewlsts.aspx", "/sites/ops"),
        ("/sites/ops/_layouts/15/start.aspx#/", "/sites/ops"),
        ("/sites/ops/hr/_LAYOUTS/settings.aspx", "/sites/ops/hr"),
        ("/sites/ops/_vti_bin/lists.asmx?WSDL", "/sites/ops"),
        ("/sites/ops/_api/web/lists", "/sites/ops"),
        ("/sites/ops/Field Work", "/sites/ops/Field%20Work"),
        ("/sites/ops/Field%20Work", "/sites/ops/Field%20Work"),
        ("/sites/büro/v1.2", "/sites/b%C3%BCro/v1.2"),
    ],
)
def test_the_web_is_found_without_a_call(pasted, path):
    site = sp.Site(f" {HOST}{pasted}")
    assert repr(site) == f"<Site {HOST}{path}>"
    assert not site._web._is_inside
    assert site.url == HOST + path


@pytest.mark.parametrize(
    ("url", "message"),
    [
        ("", "must start with https://"),
        ("sp.example.test/sites/ops", "must start with https://"),
        ("file:///etc/passwd", "must start with https://"),
        ("https:///sites/ops", "no valid host"),
        ("https://sp.example.test:port/", "no valid host"),
        ("https://sp example.test", "no valid host"),
        ("https://[::1", "no valid host"),
        ("https://ada:hunter2@sp.example.test", "holds an account"),
        ("https://CORP\\ada:hunter2/#@sp.example.test", "holds an account"),
        ("https://Example.SharePoint.com/sites/ops", "SharePoint Online, which is not supported"),
    ],
)
def test_a_bad_address_is_explained(url, message):
    with pytest.raises(sp.QueryError, match=message) as caught:
        sp.Site(url)
    assert "hunter2" not in str(caught.value)


@given(st.text())
def test_any_address_is_a_site_or_a_query_error(rest):
    with contextlib.suppress(sp.QueryError):
        assert repr(sp.Site(f"https://{rest}")).startswith("<Site https://")


@pytest.fixture
def fake():
    with FakeSite(auth="anonymous") as fake:
        fake.add_list("Tasks", rows=[{"Title": "The parent's"}])
        fake.add_library("Plans").add_file("2024/plan.docx", b"")
        for name in ("hr", "Pages", "Forms"):
            fake.add_web(name, title=name.upper()).add_list("Tasks")
        yield fake


@pytest.mark.parametrize(
    ("pasted", "web"),
    [
        ("/hr/default.aspx", "/hr"),
        ("/hr/Pages/default.aspx", "/hr"),
        ("/hr/Lists/Tasks", "/hr"),
        ("/Pages/default.aspx", "/Pages"),
        ("/Forms/default.aspx", "/Forms"),
        ("/Plans/Forms/By%20year.aspx", ""),
        ("/Plans/2024/plan.docx?web=1", ""),
    ],
)
@pytest.mark.parametrize("missing", [(), ("webs",), ("webs", "site_data")])
def test_the_server_settles_what_the_address_does_not(fake, pasted, web, missing):
    fake.missing_services = missing
    with sp.Site(fake.url + pasted) as site:
        assert fake.requests == []
        assert site.url == fake.url + web
        calls = len(fake.calls)
        site.services.lists.GetList(listName="Tasks")
    assert [call.path for call in fake.calls[calls:]] == [f"{fake.path}{web}/_vti_bin/Lists.asmx"]


def test_a_redirect_is_not_hidden_by_the_search_for_the_web(fake):
    fake.inject(Fault.redirect("https://sp.example.test/"))
    with pytest.raises(sp.TransportError, match="redirects to https://sp"):
        list(sp.Site(f"{fake.url}/hr/plan.docx").lists)


def test_an_address_that_the_server_will_not_settle_is_a_message(fake):
    fake.missing_services = ("webs", "site_data")
    fake.inject(Fault.rewrite(lambda body: body.replace(b"WebFullUrl", b"Other")))
    assert sp.Site(f"{fake.url}/hr/default.aspx").url == f"{fake.url}/hr"
    for page in ("/hr/Pages/default.aspx", "/hr/plan.docx"):
        with pytest.raises(sp.NotFoundError, match="would not say which web"):
            list(sp.Site(fake.url + page).lists)


@pytest.mark.parametrize("missing", [(), ("webs", "site_data")])
@pytest.mark.parametrize(
    "pasted", ["/typo", "/Plans", "/typo/default.aspx", "/typo/Lists/Tasks/AllItems.aspx"]
)
@pytest.mark.parametrize(
    "use",
    [
        lambda site: site.title,
        lambda site: list(site.lists),
        lambda site: list(site.lists["Tasks"].items()),
        lambda site: site.lists["Missing"],
        lambda site: list(site.walk()),
        lambda site: site.services.site_data.GetWeb(),
        lambda site: site.services.lists.GetListItems(listName="Tasks"),
        lambda site: site.services.lists.DeleteList(listName="Tasks"),
    ],
)
def test_a_path_that_names_no_web_never_reaches_the_parents_data(fake, pasted, use, missing):
    fake.missing_services = missing
    with sp.Site(fake.url + pasted) as site:
        for _ in range(2):
            with pytest.raises(sp.NotFoundError, match=f"nearest web above it is {fake.url}\\."):
                use(site)
    assert "Tasks" in fake.lists


@pytest.mark.parametrize(
    "use",
    [
        lambda site: site.title,
        lambda site: site.lists["Tasks"],
        lambda site: list(site.walk()),
        lambda site: site.data.web(),
        lambda site: list(site.data.items("Tasks")),
    ],
)
def test_a_mistyped_site_collection_never_reaches_the_root_webs_data(use):
    with FakeSite(auth="anonymous", path="/") as fake:
        fake.add_list("Tasks", rows=[{"Title": "The root's"}])
        with pytest.raises(sp.NotFoundError, match=f"nearest web above it is {fake.origin}\\."):
            use(sp.Site(f"{fake.origin}/sites/typo"))


def test_a_raw_call_to_a_site_collection_is_the_only_call(fake):
    with fake.connect() as site:
        site.services.site_data.GetWeb()
        site.services.lists.GetListItems(listName="Tasks")
    assert [call.operation for call in fake.calls] == ["GetWeb", "GetListItems"]


@pytest.mark.parametrize("path", ["", "/hr", "/HR/"])
def test_a_webs_own_address_costs_no_extra_call(fake, path):
    with sp.Site(fake.url + path) as site:
        list(site.lists["Tasks"].items())
    assert {call.service for call in fake.calls} == {"lists"}


def test_a_reply_that_names_an_unrelated_web_is_taken(fake):
    fake.inject(Fault.rewrite(lambda body: body.replace(b"/sites/demo", b"/published")))
    with sp.Site(f"{fake.url}/hr") as site:
        assert site.lists["Tasks"].title == "Tasks"
