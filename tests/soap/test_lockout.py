"""A 401 is a forbidden object or a bad password. Telling which must not lock the account."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import FakeSite, Fault
from tests.soap.scripted import in_threads, read, result, write


def read_secret(site):
    return site.services.lists.GetList(listName="Secret")


def change_password(fake):
    fake.password = "changed"
    fake.drop_connections()
    fake.expire_cookies()


def let_anyone_list_the_lists(fake):
    anyone = Fault.reply(result("GetListCollection"))
    fake.inject(anyone, operation="GetListCollection", before_sign_in=True)


@pytest.mark.parametrize(
    ("server", "failed_logons"),
    [
        ({"auth": "ntlm"}, 2),
        ({"auth": "ntlm", "persistent_auth": False}, 2),
        ({"auth": "negotiate"}, 2),
        ({"auth": "mixed"}, 2),
        ({"auth": "basic"}, 2),
        ({"auth": "forms"}, 1),
    ],
    ids=str,
)
@pytest.mark.parametrize("threads", [1, 8])
def test_a_password_changed_midway(server, failed_logons, threads):
    with FakeSite(**server) as fake, ThreadPoolExecutor(threads) as pool:
        site = fake.connect()
        list(pool.map(read, [site] * 16))
        change_password(fake)
        errors = [each.exception() for each in [pool.submit(read, site) for _ in range(40)]]
        assert fake.failed_logons == failed_logons
    kinds = [type(error) for error in errors]
    assert kinds.count(sp.AuthError) == 41 - failed_logons
    assert kinds.count(sp.AccessDeniedError) == failed_logons - 1
    assert all("password" in str(error) for error in errors)


def test_a_slow_call_from_before_the_change_does_not_vouch_for_the_password(monkeypatch):
    monkeypatch.setattr("sharepoint_ds._soap.gate.PATIENCE", 0.01)
    arrived, may_end = threading.Event(), threading.Event()
    with FakeSite(auth="basic") as fake, ThreadPoolExecutor(1) as pool:
        fake.add_list("Secret")
        site = fake.connect()
        read(site)
        fake.inject(Fault.run(lambda _: (arrived.set(), may_end.wait(10))), operation="GetList")
        slow = pool.submit(read_secret, site)
        assert arrived.wait(10)
        fake.password = "changed"
        with pytest.raises(sp.AccessDeniedError):
            read(site)
        may_end.set()
        slow.result()
        with pytest.raises(sp.AuthError, match="It worked before"):
            read(site)
        assert fake.failed_logons == 2


def test_a_busy_reply_does_not_vouch_for_it_and_a_write_stays_unsent():
    with FakeSite(auth="basic") as fake:
        fake.add_list("Tasks")
        site = fake.connect()
        read(site)
        change_password(fake)
        for fault in (Fault.status(503), Fault.reset()):
            fake.inject(fault, operation="GetListCollection", times=2, before_sign_in=True)
        kinds = [type(error) for error in in_threads(lambda: write(site), 5)]
        assert (kinds.count(sp.AuthError), fake.failed_logons) == (4, 2)


def test_a_web_that_anyone_may_read_does_not_vouch_for_it():
    with FakeSite() as fake:
        fake.add_list("Secret")
        let_anyone_list_the_lists(fake)
        site = fake.connect()
        read_secret(site)
        change_password(fake)
        assert all(isinstance(e, sp.AuthError) for e in in_threads(lambda: read_secret(site)))
        assert fake.failed_logons == 3


@pytest.mark.parametrize("server", [{"auth": "basic"}, {"persistent_auth": False}], ids=str)
def test_calls_that_each_sign_in_still_run_side_by_side(server, monkeypatch):
    monkeypatch.setattr("sharepoint_ds._soap.gate.PATIENCE", 0.2)
    everyone = threading.Barrier(8)
    with FakeSite(**server) as fake:
        site = fake.connect()
        read(site)
        fake.inject(Fault.run(lambda _: everyone.wait(10)))
        assert in_threads(lambda: read(site), 8) == [None] * 8


@pytest.mark.parametrize("auth", ["ntlm", "negotiate", "mixed", "forms"])
def test_a_first_call_for_something_forbidden_leaves_the_site_working(auth):
    with FakeSite(auth=auth) as fake:
        fake.deny(fake.add_list("Secret"))
        site = fake.connect()
        assert {type(e) for e in in_threads(lambda: read_secret(site), 8)} == {sp.AccessDeniedError}
        assert (site.title, fake.failed_logons) == ("Demo", 0)


@pytest.mark.parametrize(
    "prepare",
    [
        lambda fake: None,
        let_anyone_list_the_lists,
        lambda fake: fake.inject(Fault.reset(), operation="GetListCollection", before_sign_in=True),
    ],
)
def test_a_wrong_password_is_never_taken_for_that(prepare):
    with FakeSite() as fake:
        prepare(fake)
        site = fake.connect(password="wrong")
        assert {type(error) for error in in_threads(lambda: read_secret(site))} == {sp.AuthError}
        assert fake.failed_logons == 1


@pytest.mark.parametrize(("name", "hint"), [("ada", True), ("EXAMPLE\\ada", False)])
def test_a_refusal_leads_with_its_cause(name, hint):
    with FakeSite() as fake, pytest.raises(sp.AuthError) as caught:
        read(fake.connect(username=name, password="wrong"))
    assert str(caught.value).startswith(f"The sign-in to {fake.url} was refused (HTTP 401). Check")
    assert ("user@domain" in str(caught.value)) == hint
