import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import FakeSite, Fault
from tests.client.canned import response

ALL = ["", "/a", "/a/Caf%C3%A9%20x", "/a/Caf%C3%A9%20x/deep", "/b"]


@pytest.fixture
def fake():
    with FakeSite() as site:
        site.add_web("b")
        site.add_web("a").add_web("Café x").add_web("deep").add_list("Notes")
        yield site


def walked(fake, **options):
    return [web.url.removeprefix(fake.url) for web in fake.connect(retries=0).walk(**options)]


def listing(*urls):
    webs = "".join(f'<Web Url="{url}"/>' for url in urls)
    content = f"<GetWebCollectionResult><Webs>{webs}</Webs></GetWebCollectionResult>"
    return Fault.reply(response("GetWebCollection", content))


def test_every_web_parents_first_on_one_sign_in(fake):
    webs = list(fake.connect().walk())
    assert [web.url.removeprefix(fake.url) for web in webs] == ALL
    assert [each.title for each in webs[3].lists] == ["Notes"]
    assert fake.logons == 1


@pytest.mark.parametrize(
    "refusal", [Fault.status(401), Fault.status(403), Fault.status(404), Fault.soap("No.")]
)
def test_a_reader_is_refused_by_site_data_only_once(fake, refusal):
    injection = fake.inject(refusal, when=lambda call: call.service == "site_data")
    assert (walked(fake), injection.hits) == (ALL, 1)


def test_either_service_is_enough(fake):
    fake.missing_services = ["webs"]
    assert walked(fake) == ALL
    fake.missing_services, fake.crawler = [], False
    assert walked(fake) == ALL


def test_site_data_finds_the_webs_that_the_other_service_hides(fake):
    fake.inject(listing(), operation="GetWebCollection")
    assert walked(fake) == ALL


@pytest.mark.parametrize("status", [401, 403, None])
def test_a_web_that_cannot_be_read(fake, status):
    fake.deny(fake.webs["a"], status=status)
    with pytest.raises(sp.AccessDeniedError):
        walked(fake)
    failures = []
    assert walked(fake, on_error=lambda *failure: failures.append(failure)) == ["", "/b"]
    assert [(url, type(e)) for url, e in failures] == [(f"{fake.url}/a", sp.AccessDeniedError)]


def test_an_outage_of_site_data_is_not_a_refusal(fake):
    fake.inject(Fault.status(502), when=lambda call: call.service == "site_data")
    with pytest.raises(sp.TransportError):
        walked(fake)


def test_a_wrong_password_is_no_single_webs_fault(fake):
    with pytest.raises(sp.AuthError):
        list(fake.connect(password="wrong").walk(on_error=lambda *failure: None))
    assert fake.failed_logons == 1


def test_addresses_under_another_host_name_are_read_through_ours(fake):
    fake.public_origin = "http://127.0.0.1:1"
    assert walked(fake) == ALL


def test_a_listing_that_loops_ends(fake):
    fake.crawler = False
    fake.inject(listing(fake.url, f"{fake.url}/b", f"{fake.url}/b/"), operation="GetWebCollection")
    assert walked(fake) == ["", "/b"]


def test_a_web_without_an_address_is_not_passed_over(fake):
    fake.crawler = False
    fake.inject(listing(""), operation="GetWebCollection")
    with pytest.raises(sp.DecodeError, match="without its address"):
        walked(fake)
