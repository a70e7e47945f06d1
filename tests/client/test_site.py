import io

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import FakeSite, Fault

URL = "https://sp.example.test"


def test_a_site_sends_nothing_until_it_is_used():
    with FakeSite(title="R&D") as fake:
        site = fake.connect()
        assert site.url == fake.url
        assert all(map(repr, (site, site.lists, site.search, site.data, site.services)))
        assert fake.requests == []
        assert (site.title, site.title, len(fake.calls)) == ("R&D", "R&D", 1)


@pytest.mark.parametrize(
    "fault", [Fault.status(404), Fault.status(401), Fault.soap("Bad address.")], ids=repr
)
def test_the_title_comes_from_site_data_if_webs_withholds_it(fault):
    with FakeSite(title="R&D") as fake:
        fake.inject(fault, when=lambda call: call.service == "webs")
        assert fake.connect().title == "R&D"


def test_a_title_that_nobody_tells_is_an_error():
    with (
        FakeSite(missing_services=("webs", "site_data")) as fake,
        pytest.raises(sp.TransportError, match=r"Webs\.asmx.*404"),
    ):
        _ = fake.connect().title


@pytest.mark.parametrize(
    ("collection", "web"), [("/", ""), ("/sites/ops", ""), ("/sites/ops", "/sub")]
)
@pytest.mark.parametrize(
    "refusal", [Fault.status(404), Fault.status(501), Fault.soap("Unknown.")], ids=repr
)
def test_lists_and_search_need_no_other_service(collection, web, refusal, tmp_path):
    with FakeSite(path=collection) as fake:
        owner = fake.add_web("sub") if web else fake
        owner.add_list("Tasks", rows=[{"Title": "Paint", "Attachments": {"a.txt": "Red"}}])
        fake.inject(refusal, when=lambda call: call.service not in ("lists", "search", "files"))
        account = {"username": fake.username, "password": fake.password}
        for page in ("", "/default.aspx", "/Lists/Tasks"):
            with sp.Site(fake.url + web + page, **account) as site:
                assert b"Paint" in site.services.lists.GetListItems(listName="Tasks").content
                assert site.url == fake.url + web
                assert [hit.Title for hit in site.search("paint")] == ["Paint"]
        tasks = site.lists["Tasks"]
        tasks.delete([row.ID for row in tasks.add([{"Title": "Wash"}])])
        assert [row.Title for row in tasks.items()] == ["Paint"]
        assert [row.Title for page in tasks.changes() for row in page.items] == ["Paint"]
        report = sp.export(site, tmp_path / "export", attachments=True, versions=True)
        assert (report.ok, report.items) == (True, 1)
        with pytest.raises(sp.NotFoundError, match="no list 'Taks'"):
            site.lists["Taks"]


def test_closing_ends_the_connection_and_a_later_call_makes_another():
    with FakeSite() as fake:
        with fake.connect() as site:
            list(site.lists)
        assert (site.title, fake.logons) == ("Demo", 2)


def test_walked_sites_share_the_sign_in_and_do_not_close_it():
    with FakeSite() as fake:
        fake.add_web("hr", title="People")
        titles = []
        for web in fake.connect().walk():
            with web:
                titles.append(web.title)
        assert (titles, fake.logons) == (["Demo", "People"], 1)


@pytest.mark.parametrize(
    ("options", "kind", "message"),
    [
        ({"auth": "kerbros"}, ValueError, "Did you mean 'kerberos'"),
        ({"auth": ("ada", "hunter2")}, TypeError, "username= and password="),
        ({"username": "CORP\ada"}, ValueError, "raw string"),
        ({"username": "ada", "password": b"hunter2"}, TypeError, "password must be a str"),
        ({"password": "hunter2"}, ValueError, "without a user name"),
        ({"cookies": "FedAuth=hunter2"}, TypeError, "jar or a mapping"),
        ({"cookies": {"FedAuth": "hunter2\r\nX: 1"}}, ValueError, "HTTP cannot carry"),
        ({"timeout": None}, ValueError, "timeout must be"),
        ({"timeout": 0}, ValueError, "timeout must be"),
        ({"retries": -1}, ValueError, "retries must be"),
        ({"verify": "missing.pem"}, ValueError, "verify names 'missing.pem'"),
        ({"verify": None}, TypeError, "verify must be"),
        ({"cert": ("missing.pem", "key")}, ValueError, "cert names 'missing.pem'"),
        ({"proxies": "http://proxy"}, TypeError, "proxies must be a mapping"),
        ({"limits": 5}, TypeError, "limits must be"),
        ({"cassette": "cassettes/bikes"}, TypeError, "Cassette"),
    ],
)
def test_a_wrong_option_is_refused_at_once(options, kind, message):
    with pytest.raises(kind, match=message) as caught:
        sp.Site(URL, **options)
    assert "hunter2" not in str(caught.value)


class Listener:
    """Stands where a cassette does."""

    def __init__(self):
        self.heard = []

    def _exchange(self, request, send):
        response = send()
        self.heard.append((request.operation, response.status))
        assert not {"Set-Cookie", "WWW-Authenticate"} & set(response.headers)
        return response

    def _close(self, *, failed):
        self.heard.append(("close", failed))


def test_a_cassette_sits_above_logins_and_retries():
    listener, sink = Listener(), io.BytesIO()
    with FakeSite(auth="forms") as fake:
        fake.add_library("Docs").add_file("a.txt", b"text")
        fake.inject(Fault.status(503, retry_after=0), every=2)
        with pytest.raises(sp.NotFoundError), fake.connect(cassette=listener) as site:  # noqa: PT012
            site._web.download(f"{fake.url}/Docs/a.txt", sink)
            site.services.lists.GetList(listName="Missing")
        assert listener.heard == [("GET", 200), ("GetList", 500), ("close", True)]
    assert sink.getvalue() == b"text"
