import sqlite3
from contextlib import closing
from datetime import date
from pathlib import Path

from tests.migrate.sync.steps import assert_equal, synced


def test_a_mirror_of_format_1_is_continued(fake, site, sqlite):
    rows = [{"Title": "Paint", "Cost": "12.50", "Due": date(2024, 7, 1)}, {"Title": "Sand"}]
    tasks = fake.add_list("Tasks", columns={"Cost": "Currency", "Due": "DateOnly"}, rows=rows)
    script = Path(__file__).with_name("mirror_v1.sql").read_text(encoding="utf-8")
    with closing(sqlite3.connect(sqlite.engine.url.database)) as connection:
        connection.executescript(script.replace("http://sharepoint.example.test", fake.origin))
    tasks.delete(2)
    report = synced(site, sqlite)["Tasks"]
    assert (report.target, report.changed, report.deleted, report.warnings) == ("Tasks", 0, 1, ())
    assert sqlite.run('SELECT "Title", "Cost" FROM "Tasks"') == [("Paint", 12.5)]
    tasks.update(1, {"Title": "Edited"})
    synced(site, sqlite)
    assert_equal(sqlite, tasks)
