import os
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

import sharepoint_ds as sp
from tests.migrate.sync.steps import assert_equal, numbered, synced

# For each number that it reads, this forks a sync that is killed just before its nth write or
# commit, and prints the exit status. Forking saves a start of Python for every point.
KILLER = """
import os, signal, sys
import sqlalchemy as sa
import sharepoint_ds as sp
import sharepoint_ds._migrate.sync.run, requests_ntlm, sqlalchemy.dialects.postgresql, zeep

def step(*args):
    global left
    if len(args) == 1 or not args[2].lstrip().upper().startswith(("SELECT", "SHOW", "BEGIN")):
        left -= 1
    if not left:
        os.kill(os.getpid(), signal.SIGKILL)

url, username, password, database = sys.argv[1:]
if database.startswith("postgresql"):
    import psycopg
sa.event.listen(sa.Engine, "before_cursor_execute", step)
sa.event.listen(sa.Engine, "commit", step)
for line in sys.stdin:
    left = int(line)
    if not os.fork():
        os._exit(not sp.sync(sp.Site(url, username=username, password=password), database).ok)
    print(os.waitstatus_to_exitcode(os.wait()[1]), flush=True)
"""


@pytest.fixture
def killed_at(fake, db):
    """Run a sync that is killed at a step, and return whether it got that far."""
    if not hasattr(os, "fork"):
        pytest.skip("needs fork and SIGKILL")
    command = [sys.executable, "-c", KILLER, fake.url, fake.username, fake.password, db.url]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as killer:

        def run(step):
            print(step, file=killer.stdin, flush=True)
            status = int(killer.stdout.readline())
            assert status in (0, -signal.SIGKILL)
            return status != 0

        yield run


@pytest.mark.slow
def test_killed_at_every_step_of_a_first_load(fake, site, db, killed_at):
    tasks, step, kept = fake.add_list("Tasks", rows=numbered(15)), 1, set()
    while killed_at(step):
        before = len(db.values("ID")) if db.tables() else 0
        kept.add(before)
        assert synced(site, db)["Tasks"].changed == 15 - before
        assert_equal(db, tasks)
        assert db.tables() == {"Tasks"}
        db.run('DROP TABLE "Tasks"')
        db.run("DROP TABLE _sharepoint_sync")
        step += 1
    assert kept == {0, 10, 15}


@pytest.mark.slow
def test_killed_at_every_step_of_a_reload_with_new_columns(fake, site, db, killed_at):
    tasks, step, killed = fake.add_list("Tasks", columns={"C0": "Text"}, rows=numbered(12)), 0, True
    synced(site, db)
    while killed:
        before = db.run('SELECT * FROM "Tasks" ORDER BY "ID"')
        step += 1
        tasks.remove_column(f"C{step - 1}")
        tasks.add_column(f"C{step}", "Text")
        tasks.delete(step)
        tasks.add_row({"Title": f"New {step}"})
        killed = killed_at(step)
        seen = db.run('SELECT * FROM "Tasks" ORDER BY "ID"')
        synced(site, db)
        assert seen in (before, db.run('SELECT * FROM "Tasks" ORDER BY "ID"'))
        assert_equal(db, tasks)
        assert db.tables() == {"Tasks"}
    assert step > 15


def test_a_sync_that_is_overtaken_does_not_write_stale_rows(fake, site, db):
    tasks = fake.add_list("Tasks", rows=numbered(25))

    def overtake(event):
        tasks.delete(15)
        synced(fake.connect(), db)

    assert "Another sync" in sp.sync(site, db.url, progress=overtake)["Tasks"].errors[0]
    assert_equal(db, tasks)


def test_syncs_that_start_together_make_one_right_mirror(fake, site, db):
    lists = {title: fake.add_list(title, rows=numbered(25)) for title in ("Tasks", "Assets")}
    start = threading.Barrier(3)

    def run(_):
        start.wait()
        return sp.sync(site, db.url)

    with ThreadPoolExecutor(3) as pool:
        reports = list(pool.map(run, range(3)))
    assert all("Another sync" in error for report in reports for error in report.errors)
    assert db.tables() == set(lists)
    for title, fake_list in lists.items():
        assert any(report[title].ok for report in reports)
        assert_equal(db, fake_list, title)
