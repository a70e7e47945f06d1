"""A web in another process."""

import multiprocessing
import pickle
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import FakeSite


def count_bytes(portable):
    return len(portable.open().call("lists", "GetListCollection").content)


def as_if_elsewhere(portable):
    copy = pickle.loads(pickle.dumps(portable))
    copy._ticket = replace(copy._ticket, issuer=0)
    return copy


def test_the_tasks_of_a_worker_process_share_one_sign_in():
    spawn = multiprocessing.get_context("spawn")
    with FakeSite() as fake, ProcessPoolExecutor(1, mp_context=spawn) as pool:
        portable = fake.connect()._web.portable(secrets=True)
        assert all(pool.map(count_bytes, [portable] * 5))
        assert (len(fake.calls), fake.logons) == (5, 1)


def test_in_its_own_process_it_is_the_same_sign_in():
    site = sp.Site("http://127.0.0.1:1/a", username="ada", password="secret")
    web = pickle.loads(pickle.dumps(site._web.portable(secrets=False))).open()
    assert (web.connection, web.url) == (site._web.connection, site.url)


def test_without_secrets_the_password_comes_from_the_workers_environment(monkeypatch):
    monkeypatch.delenv("SHAREPOINT_PASSWORD", raising=False)
    with FakeSite() as fake:
        portable = as_if_elsewhere(fake.connect()._web.portable(secrets=False))
        assert fake.password.encode() not in pickle.dumps(portable)
        with pytest.raises(sp.AuthError, match="SHAREPOINT_PASSWORD"):
            portable.open()
        assert fake.requests == []
        monkeypatch.setenv("SHAREPOINT_PASSWORD", fake.password)
        assert count_bytes(portable)


@pytest.mark.parametrize(
    ("options", "secrets"),
    [
        ({"cookies": {"FedAuth": "1"}}, False),
        ({"auth": print}, False),
        ({"proxies": {"http": "http://a:b@127.0.0.1:1"}}, False),
        ({"auth": lambda request: request}, True),
    ],
)
def test_what_cannot_travel_is_refused_at_once(options, secrets):
    with pytest.raises(sp.AuthError, match="Use threads"):
        sp.Site("http://127.0.0.1:1", **options)._web.portable(secrets=secrets)
