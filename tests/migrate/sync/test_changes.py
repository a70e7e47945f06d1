import random

import pytest
import sqlalchemy as sa

import sharepoint_ds as sp
from sharepoint_ds.testing._fake import Fault
from tests.migrate.sync.steps import assert_equal, numbered, sync_pages, synced


def test_a_snapshot_and_then_only_changes(fake, site, db):
    tasks = fake.add_list("Tasks", rows=numbered(25))
    first = synced(site, db)["Tasks"]
    assert (first.target, first.items, first.changed, first.warnings) == ("Tasks", 25, 25, ())
    assert sa.inspect(db.engine).get_pk_constraint("Tasks")["constrained_columns"] == ["ID"]
    assert_equal(db, tasks)

    tasks.update(3, {"Title": "Edited"})
    tasks.add_row({"Title": "New"})
    tasks.delete(7)
    second = synced(site, db)["Tasks"]
    assert (second.items, second.changed, second.deleted, second.warnings) == (25, 2, 1, ())
    assert_equal(db, tasks)


def test_an_empty_list_has_a_table(fake, site, db):
    fake.add_list("Tasks")
    assert synced(site, db).items == 0
    assert db.values("Title") == []


@pytest.mark.parametrize("lists", [None, ["Tasks"], ["Tasks", "Assets"]])
def test_an_idle_run_costs_two_calls_a_list(fake, site, sqlite, lists):
    for title in lists or ["Tasks"]:
        fake.add_list(title, rows=numbered(15))
    synced(site, sqlite, lists=lists)
    fake.calls.clear()
    report = synced(fake.connect(), sqlite, lists=lists)
    assert len(fake.calls) <= 2 * len(report)
    assert [(each.items, each.changed) for each in report] == [(15, 0)] * len(report)


def test_an_idle_run_on_one_wide_list_costs_two_calls_with_finding_it(fake, site, sqlite):
    columns = {f"Owner{n}": "User" for n in range(12)}
    fake.add_list("Tasks", columns=columns).add_rows(numbered(15), folder="2024")
    synced(site.lists["Tasks"], sqlite)
    fake.calls.clear()
    synced(fake.connect().lists["Tasks"], sqlite)
    assert len(fake.calls) == 2


def test_a_deleted_folder_takes_its_rows_and_no_others(fake, site, db):
    tasks = fake.add_list("Tasks")
    for folder in ("a_%é", "a_%é/deep", "a_%é2", "abcé"):
        tasks.add_rows(numbered(2), folder=folder)
    synced(site, db)
    tasks.delete("a_%é")
    assert synced(site, db)["Tasks"].deleted == 6
    assert_equal(db, tasks)
    tasks.restore(1)
    tasks.rename("abcé", "renamed")
    synced(site, db)
    assert_equal(db, tasks)


def test_new_retyped_and_removed_columns(fake, site, db):
    rows = [{"Title": "A", "Size": "12", "Gone": 1}]
    tasks = fake.add_list("Tasks", columns={"Size": "Text", "Gone": "Integer"}, rows=rows)
    synced(site, db)
    tasks.add_column("Done", "Boolean")
    tasks.change_column("Size", "Number")
    tasks.remove_column("Gone")
    tasks.update(1, {"Done": True, "Size": 12.5})
    synced(site, db)
    assert db.run('SELECT "Done", "Size" FROM "Tasks"') == [(True, 12.5)]
    assert "Gone" not in db.types()
    assert db.tables() == {"Tasks"}


def test_a_list_object_kept_between_runs_sees_new_columns(fake, site, sqlite):
    tasks = fake.add_list("Tasks", rows=numbered(1))
    source = site.lists["Tasks"]
    synced(source, sqlite)
    tasks.add_column("Done", "Boolean")
    tasks.update(1, {"Done": True})
    synced(source, sqlite)
    assert sqlite.values("Done") == [True]


def test_a_reload_shows_readers_the_old_rows_until_it_has_all_the_new(fake, site, db):
    tasks = fake.add_list("Tasks", rows=numbered(35))
    synced(site, db)
    before = db.values("Title")
    tasks.delete(1)
    tasks.update(2, {"Title": "Edited"})
    fake.expire_tokens()
    seen = []
    report = synced(site, db, progress=lambda event: seen.append(db.values("Title")))
    assert len(seen) > 4
    assert all(titles == before for titles in seen[:-1])
    assert_equal(db, tasks)
    assert report["Tasks"].deleted == 1
    assert "change log no longer reaches" in report.warnings[0]
    assert db.tables() == {"Tasks"}


def test_a_stopped_reload_continues_and_survives_another_expiry(fake, site, db):
    tasks = fake.add_list("Tasks", rows=numbered(35))
    synced(site, db)
    for expires_again, expected in [(False, 15), (True, 15 + 35)]:
        fake.expire_tokens()
        sync_pages(site, db, 2)
        assert len(db.values("ID")) == 35
        if expires_again:
            fake.expire_tokens()
        assert synced(site, db)["Tasks"].changed == expected
        assert_equal(db, tasks)
        assert db.tables() == {"Tasks"}


def test_what_users_built_on_a_table_survives_edits_and_reloads(fake, site, db):
    tasks = fake.add_list("Tasks", rows=numbered(2))
    synced(site, db)
    db.run('CREATE VIEW titles AS SELECT "ID", "Title" FROM "Tasks"')
    db.run('CREATE INDEX by_title ON "Tasks" ("Title")')
    db.run('ALTER TABLE "Tasks" ADD COLUMN remark TEXT')
    db.run("""UPDATE "Tasks" SET remark = 'mine'""")
    tasks.update(1, {"Title": "Edited"})
    synced(site, db)
    tasks.add_column("Done", "Boolean")
    synced(site, db)
    assert db.values("Title", "titles") == ["Edited", "Task 2"]
    assert db.values("remark") == ["mine", "mine"]
    assert [index["name"] for index in sa.inspect(db.engine).get_indexes("Tasks")] == ["by_title"]


def test_a_view_in_the_way_of_a_schema_change_is_reported_and_nothing_is_lost(fake, site, db):
    tasks = fake.add_list("Tasks", columns={"Size": "Text"}, rows=[{"Size": "1"}])
    synced(site, db)
    db.run('CREATE VIEW sizes AS SELECT "Tasks"."Size" FROM "Tasks"')
    tasks.remove_column("Size")
    assert "view sizes" in sp.sync(site, db.url)["Tasks"].errors[0]
    assert db.values("Size") == ["1"]
    db.run("DROP VIEW sizes")
    synced(site, db)
    assert "Size" not in db.types()


def test_a_failed_list_does_not_stop_the_others_and_is_tried_again(fake, site, sqlite):
    secret = fake.add_list("Secret", rows=numbered(1))
    fake.add_list("Tasks", rows=numbered(2))
    fake.deny(secret)
    report = sp.sync(site, sqlite.url)
    assert not report
    assert (report["Secret"].ok, report["Tasks"].ok, sqlite.tables()) == (False, True, {"Tasks"})
    fake.allow(secret)
    assert synced(site, sqlite).items == 3


def test_a_failure_between_pages_keeps_the_pages_before_it(fake, site, sqlite):
    tasks = fake.add_list("Tasks", rows=numbered(35))
    fake.inject(Fault.soap("Out of order"), operation="GetListItems", skip=1, times=1)
    failed = sp.sync(site, sqlite.url)["Tasks"]
    assert "Out of order" in failed.errors[0]
    assert 0 < failed.items < 35
    assert sqlite.run("SELECT synced_at FROM _sharepoint_sync") == [(None,)]
    assert synced(site, sqlite)["Tasks"].changed == 35 - failed.items
    assert_equal(sqlite, tasks)


def test_an_outage_ends_the_run_without_trying_every_list(fake, sqlite):
    for title in "ABCDE":
        fake.add_list(title)
    outage = fake.inject(Fault.status(503), skip=3)
    with pytest.raises(sp.MigrationError, match="stopped answering"):
        sp.sync(fake.connect(retries=0), sqlite.url)
    assert outage.hits == 2


def test_a_list_deleted_during_the_run_is_an_error_and_keeps_its_rows(fake, site, sqlite):
    fake.add_list("Assets")
    fake.add_list("Tasks", rows=numbered(2))
    synced(site, sqlite)
    report = sp.sync(site, sqlite.url, progress=lambda e: e.finished and fake.remove_list("Tasks"))
    assert (report["Assets"].ok, report["Tasks"].ok, report["Tasks"].items) == (True, False, 2)


def test_a_refused_page_does_not_move_the_token(fake, site, db):
    tasks = fake.add_list("Tasks", rows=numbered(3))
    synced(site, db)
    db.run('CREATE UNIQUE INDEX one_each ON "Tasks" ("Title")')
    tasks.delete(3)
    tasks.update(2, {"Title": "Task 1"})
    failed = sp.sync(site, db.url)["Tasks"]
    assert "unique" in failed.errors[0].lower()
    assert (failed.items, failed.changed, failed.deleted) == (3, 0, 0)
    db.run("DROP INDEX one_each")
    synced(site, db)
    assert_equal(db, tasks)


def test_progress_counts_on_from_a_stopped_run(fake, site, sqlite):
    fake.add_list("Tasks", rows=numbered(25))
    sync_pages(site, sqlite, 1)
    events = []
    synced(site, sqlite, progress=events.append)
    assert events[0] == sp.Progress(path="Tasks", stage="items", done=20, total=25)
    assert events[-1] == sp.Progress(path="Tasks", stage="items", done=25, total=25, finished=True)


def edit_at_random(tasks, rng, step):
    rows = tasks.rows
    key = rng.choice(list(rows))
    folder = rng.choice(["", "a", "a/b", "c"])
    match rng.randrange(12):
        case 0:
            tasks.expire_tokens()
        case 1:
            tasks.add_column(f"C{step}", "Text")
        case 2 | 3 if len(rows) > 15:
            tasks.delete(key)
        case 4 | 5 | 6 if rows[key]["FSObjType"]:
            tasks.rename(key, f"f{step}")
        case 4 | 5 | 6:
            tasks.update(key, {"Title": f"Edit {step}"})
        case _:
            tasks.add_rows(numbered(3), folder=folder)


@pytest.mark.slow
def test_random_edits_and_stops_end_equal(fake, site, db):
    rng, tasks = random.Random(1), fake.add_list("Tasks", rows=numbered(25))
    fake.changes_per_call = 3
    for step in range(60):
        edit_at_random(tasks, rng, step)
        if step % 3 == 0:
            sync_pages(site, db, rng.randint(1, 8))
    synced(site, db)
    assert_equal(db, tasks)
    assert db.tables() == {"Tasks"}
