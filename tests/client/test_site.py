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
