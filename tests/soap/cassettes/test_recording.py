"""Cassettes under a real `Site`, recorded over HTTP from the fake site."""

import io
import re
import socket

import pytest

import sharepoint_ds as sp
from sharepoint_ds import F
from sharepoint_ds.testing import Cassette, FakeSite
from sharepoint_ds.testing._fake.demo import demo_site
from tests.soap.cassettes.exchanges import files_of

ELSEWHERE = "https://sp.example.test/sites/demo"


@pytest.fixture
def replay(tmp_path, monkeypatch):
    """Return a site on the recording, at another host and with the network taken away."""

    def replay(url=ELSEWHERE, **options):
        for name in ("getaddrinfo", "create_connection"):
            monkeypatch.setattr(socket, name, lambda *_, **__: pytest.fail("reached the network"))
        return sp.Site(url, cassette=Cassette(tmp_path, **options))

    return replay


def job(site):
    tasks, sink = site.lists["Tasks"], io.BytesIO()
    tasks.attachments(1)[0].download(sink)
    titles = [task.Title for task in tasks.items(F.Status == "Open")]
    return site.title, titles, sink.getvalue(), [hit.Title for hit in site.search("pump")]


@pytest.mark.filterwarnings("ignore:.*plain HTTP")
@pytest.mark.parametrize("auth", ["ntlm", "basic", "forms"])
def test_a_job_replays_and_no_secret_is_kept(tmp_path, replay, auth):
    with demo_site(auth=auth) as fake:
        expected = job(fake.connect(cassette=Cassette(tmp_path, mode="record")))
    sent = [call.headers[name] for call in fake.requests for name in ("Authorization", "Cookie")]
    secrets = [fake.password, *(re.split("[ =]", each, maxsplit=1)[1] for each in sent if each)]
    stored = b"".join(files_of(tmp_path).values()).decode()
    assert len(secrets) > 1
    assert [secret for secret in [*secrets, "<Login", "127.0.0.1"] if secret in stored] == []
    assert job(replay()) == expected


def test_recording_twice_gives_the_same_files(tmp_path):
    for name in "ab":
        with demo_site() as fake:
            site = fake.connect(cassette=Cassette(tmp_path / name, mode="record"))
            job(site)
            sp.export(site, tmp_path / f"export-{name}", attachments=True, workers=4)
    assert files_of(tmp_path / "a") == files_of(tmp_path / "b")


def test_faults_refusals_and_a_missing_service_replay(tmp_path, replay):
    def outcomes(site):
        with pytest.raises(sp.NotFoundError, match="Did you mean 'Tasks'"):
            site.lists["Taks"]
        with pytest.raises(sp.AccessDeniedError):
            site.lists["Assets"]
        return [hit.Title for hit in site.search("pump")]

    with demo_site(foundation=True) as fake:
        fake.deny(fake.lists["Assets"])
        expected = outcomes(fake.connect(cassette=Cassette(tmp_path, mode="record")))
    assert outcomes(replay()) == expected != []


def test_a_miss_never_reaches_the_network(tmp_path, replay):
    with demo_site() as fake:
        job(fake.connect(cassette=Cassette(tmp_path, mode="record")))
    with pytest.raises(sp.CassetteError, match=r"(?s)\n-.*>Open<.*\n\+.*>Done<"):
        list(replay().lists["Tasks"].items(F.Status == "Done"))


def test_an_exception_in_the_with_block_leaves_the_old_cassette(tmp_path):
    with demo_site() as fake:
        with fake.connect(cassette=Cassette(tmp_path, mode="record")) as site:
            site.lists["Tasks"]
        before = files_of(tmp_path)
        with (
            pytest.raises(KeyError),
            fake.connect(cassette=Cassette(tmp_path, mode="record")) as site,
        ):
            site.lists["Taks"]
    assert files_of(tmp_path) == before != {}


def test_scrubbed_people_and_hosts_still_replay(tmp_path, replay):
    scrub = {
        "Roe, Ann": "One, User",
        "CORP\\aroe": "EXAMPLE\\one",
        "aroe": "one",
        "contoso": "acme",
    }

    def read(site):
        tasks, sink = site.lists["Tasks"], io.BytesIO()
        task = tasks.get(1)
        (same,) = tasks.items(F.Title == task.Title, select=["Title"])
        (attachment,) = tasks.attachments(same.ID)
        attachment.download(sink)
        (crawled,) = site.data.items("Tasks")
        return task.Title, task.Team[0], attachment.name, sink.getvalue(), crawled.Team[0].name

    with FakeSite(path="/sites/Contoso", public_origin="https://sp.contoso.test") as fake:
        fake.add_user("Roe, Ann", login="i:0#.w|corp\\aroe", email="ARoe@contoso.test")
        row = {"Title": "R&D <Roe, Ann>", "Team": ["Roe, Ann"]}
        row["Attachments"] = {"CV Roe, Ann.txt": "By Roe, Ann"}
        fake.add_list("Tasks", columns={"Team": "UserMulti"}, rows=[row])
        real = read(fake.connect(cassette=Cassette(tmp_path, mode="record", scrub=scrub)))
    assert real[1].name == "Roe, Ann"
    assert not re.search(rb"(?i)roe\b|contoso|corp\b", b"".join(files_of(tmp_path).values()))
    user = sp.User(real[1].id, "One, User", "i:0#.w|example\\one", "one@acme.test")
    expected = ("R&D <One, User>", user, "CV One, User.txt", b"By One, User", "One, User")
    assert read(replay("https://x.example.test/sites/acme")) == expected
    assert read(replay("https://sp.contoso.test/sites/Contoso", scrub=scrub)) == expected


def test_a_stand_in_may_have_separators_that_the_name_lacks(tmp_path, replay):
    cassette = Cassette(tmp_path, mode="record", scrub={"Mateo Ruiz": "One, User; Jr"})
    with demo_site() as fake:
        fake.webs["projects"].connect(cassette=cassette).lists["Milestones"].get(3)
    team = replay(f"{ELSEWHERE}/projects").lists["Milestones"].get(3).Team
    assert [user.name for user in team] == ["Ada Okafor", "Li Wen", "One, User; Jr", "Zoë Kowalski"]
    assert team[2].login == "EXAMPLE\\mateo"
