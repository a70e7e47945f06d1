import sys
import traceback

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing._fake import FakeSite
from tests.migrate.sync.postgresql import PASSWORD, free_port
from tests.migrate.sync.steps import assert_equal, numbered, synced


@pytest.fixture(autouse=True)
def tasks(fake, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return fake.add_list("Tasks", rows=numbered(25))


def refusal(site, database, **options):
    """Return all that a user would see of the error."""
    with pytest.raises(sp.MigrationError) as caught:
        sp.sync(site, database, **options)
    return "".join(traceback.format_exception(caught.value))


@pytest.mark.parametrize("name", ["mirror.db", "my 100% mirror#1", "sqlite:///mirror.db"])
def test_a_file_name_means_sqlite(site, tmp_path, name):
    assert sp.sync(site, name).items == 25
    path = tmp_path / name.removeprefix("sqlite:///")
    assert list(tmp_path.iterdir()) == [path]
    assert sp.sync(site, path)["Tasks"].changed == 0


@pytest.mark.parametrize("scheme", ["postgresql", "postgres"])
def test_postgresql_needs_no_driver_named(site, postgresql, scheme):
    assert sp.sync(site, postgresql.url.replace("postgresql+psycopg", scheme)).items == 25


@pytest.mark.parametrize(
    ("database", "message"),
    [
        ("", "needs a file"),
        (":memory:", "needs a file"),
        ("sqlite://mirror.db", "needs a file"),
        ("missing/mirror.db", "in a folder that exists"),
        (".", "cannot be opened"),
        ("sqlite:///mirror.db?timeout=soon", "cannot be opened"),
    ],
)
def test_an_unusable_file_is_refused(site, database, message):
    assert message in refusal(site, database)


def test_a_file_that_is_no_database_is_left_as_it_is(site, tmp_path):
    path = tmp_path / "notes.txt"
    path.write_text("my notes\n" * 100)
    assert "not a database" in refusal(site, path)
    assert path.read_text() == "my notes\n" * 100


@pytest.mark.parametrize(
    ("template", "message"),
    [
        ("postgresql://tester:{0}@127.0.0.1:{1}/db", "cannot be opened"),
        ("postgresql://tester@127.0.0.1:{1}/db?password={0}", "cannot be opened"),
        ("postgresql+nosuch://tester:{0}@127.0.0.1:{1}/db", "cannot be opened"),
        ("postgresql://tester:{0}/db", "cannot be read"),
        ("postgresql:/tester:{0}@127.0.0.1:{1}/db", "cannot be read"),
        ("tester:{0}@127.0.0.1:{1}/db", "cannot be read"),
        ("host=127.0.0.1 password={0}", "cannot be read"),
        ("postgresql://tester:x@{0}@127.0.0.1:{1}/db", "write @ as %40"),
        ("postgresql://tester:x@{0}/y@127.0.0.1:{1}/db", "write @ as %40"),
        ("postgresql://tester:x@{0}?y@127.0.0.1:{1}/db", "write @ as %40"),
        ("mysql://tester:{0}@127.0.0.1:{1}/db", "SQLite and PostgreSQL, not 'mysql'"),
    ],
)
def test_a_password_is_never_shown(site, need_module, tmp_path, monkeypatch, template, message):
    psycopg = need_module("psycopg")
    if message != "cannot be opened":  # these must be refused before any connection
        monkeypatch.setattr(psycopg, "connect", lambda *args, **options: pytest.fail("connected"))
    shown = refusal(site, template.format(PASSWORD, free_port()))
    assert message in shown
    assert PASSWORD not in shown
    assert list(tmp_path.iterdir()) == []


def test_a_wrong_database_password(site, postgresql, caplog):
    caplog.set_level("DEBUG")
    shown = refusal(site, postgresql.url.replace(PASSWORD, f"not-{PASSWORD}"))
    assert "password authentication failed" in shown
    assert PASSWORD not in shown + caplog.text


def test_a_database_that_cannot_hold_all_text_is_refused(site, postgresql_server):
    postgresql_server.run("CREATE DATABASE latin ENCODING 'LATIN1' TEMPLATE template0")
    assert "LATIN1" in refusal(site, postgresql_server.url.replace("/postgres", "/latin"))


def test_a_connection_that_the_server_closes_is_opened_again(site, postgresql, tasks):
    def disconnect(event):
        postgresql.run(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity "
            "WHERE datname = current_database() AND pid <> pg_backend_pid()"
        )

    synced(site, postgresql, progress=disconnect)
    assert_equal(postgresql, tasks)


def test_a_schema_can_be_chosen(site, postgresql):
    postgresql.run("CREATE SCHEMA sp")
    for changed in (25, 0):
        assert sp.sync(site, f"{postgresql.url}?options=-csearch_path%3Dsp")[0].changed == changed
    assert postgresql.run('SELECT count(*) FROM sp."Tasks"') == [(25,)]
    assert postgresql.tables() == set()


def test_a_newer_state_is_refused_and_left_as_it_is(site, db, tasks):
    synced(site, db)
    db.run("UPDATE _sharepoint_sync SET format_version = 2")
    db.run("ALTER TABLE _sharepoint_sync DROP COLUMN details")
    tasks.delete(1)
    assert "format version 2" in refusal(site, db.url)
    assert len(db.values("ID")) == 25


def test_someone_elses_table_of_our_name_is_refused(site, db):
    db.run("CREATE TABLE _sharepoint_sync (note TEXT)")
    assert "sync did not create" in refusal(site, db.url)


def test_damaged_state_says_what_to_do(site, sqlite, tasks):
    synced(site, sqlite)
    sqlite.run("UPDATE _sharepoint_sync SET token = substr(token, 1, 20)")
    assert "to NULL" in sp.sync(site, sqlite.url).errors[0]
    sqlite.run("UPDATE _sharepoint_sync SET token = NULL")
    assert synced(site, sqlite)["Tasks"].changed == 25
    sqlite.run("UPDATE _sharepoint_sync SET details = '{}'")
    assert "'Tasks' in _sharepoint_sync is damaged" in refusal(site, sqlite.url)


def test_a_copy_of_the_farm_is_not_read_with_the_originals_token(site, sqlite):
    synced(site, sqlite)
    with FakeSite() as other:
        copy = other.add_list("Tasks", rows=[{"Title": "Other"}])
        assert f"read from {site.url} before" in synced(other.connect(), sqlite).warnings[0]
    assert_equal(sqlite, copy)


def test_a_wrong_site_password_makes_no_file(fake, tmp_path):
    with pytest.raises(sp.AuthError):
        sp.sync(fake.connect(password="wrong"), "mirror.db")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(("module", "advice"), [("sqlalchemy", r"\[sql\]"), ("psycopg", "psycopg")])
def test_a_missing_package_is_named(site, monkeypatch, module, advice):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(sp.MissingExtraError, match=advice):
        sp.sync(site, f"postgresql+psycopg://tester@127.0.0.1:{free_port()}/db")
