import pytest

from tests.migrate.sync.steps import assert_equal, numbered, sync_pages, synced


@pytest.mark.parametrize(
    ("title", "table"),
    [
        ("Shared Documents", "Shared Documents"),
        ("order", "order"),
        ("mirror", "mirror"),
        ("excluded", "excluded"),
        ("Zoë's :list? (v1.2)", "Zoë's :list? (v1.2)"),
        ('a"; DROP TABLE b; -- 100%s', "a_; DROP TABLE b; -- 100_s"),
        ("sqlite_master", "_sqlite_master"),
        ("pg_class", "_pg_class"),
        ("_sharepoint_sync", "_sharepoint_sync_2"),
        ("日本語" * 20, "日本語" * 7),
    ],
)
def test_any_title_gives_a_working_table(fake, site, db, title, table):
    tasks = fake.add_list("Tasks", rows=numbered(3))
    tasks.rename_list(title)
    assert synced(site, db)[title].target == table
    tasks.delete(1)
    tasks.update(2, {"Title": "Edited"})
    assert synced(site, db).warnings == ()
    assert_equal(db, tasks, table)
    tasks.add_column("Done", "Boolean")
    tasks.delete(3)
    synced(site, db)
    assert_equal(db, tasks, table)


def test_titles_with_one_safe_name_keep_their_own_tables(fake, site, db):
    lists = [fake.add_list("x" * 70 + end, rows=[{"Title": end}]) for end in "ab"]
    for _ in range(2):
        assert [each.target for each in synced(site, db)] == ["x" * 63, "x" * 61 + "_2"]
    assert_equal(db, lists[1], "x" * 61 + "_2")


def test_clashing_columns_are_renamed_and_reported(fake, site, db):
    row = {"xmin": "a", "title": "b", "_exact": "c", "Title": "d"}
    fake.add_list("Tasks", columns=dict.fromkeys(["xmin", "title", "_exact"], "Text"), rows=[row])
    report = synced(site, db)
    assert db.run('SELECT xmin_2, title_2, _exact_2, "Title" FROM "Tasks"') == [
        ("a", "b", "c", "d")
    ]
    assert "Tasks: Column 'xmin' is named 'xmin_2' in the table." in report.warnings


@pytest.mark.parametrize("statement", ["TABLE tasks AS", 'TABLE "Tasks" AS', 'VIEW "Tasks" AS'])
def test_someone_elses_table_is_left_alone(fake, site, db, statement):
    db.run(f'CREATE {statement} SELECT 42 AS "ID"')
    tasks = fake.add_list("Tasks", rows=numbered(2))
    assert "is taken" in synced(site, db).warnings[0]
    assert_equal(db, tasks, "Tasks_2")
    assert db.run(f"SELECT * FROM {statement.split()[1]}") == [(42,)]


def test_a_table_put_in_the_place_of_ours_is_left_alone(fake, site, db):
    tasks = fake.add_list("Tasks", rows=numbered(2))
    synced(site, db)
    db.run('ALTER TABLE "Tasks" RENAME TO kept')
    db.run('CREATE TABLE "Tasks" AS SELECT * FROM kept')
    tasks.delete(1)
    assert "dropped or replaced" in synced(site, db).warnings[0]
    assert db.values("ID") == db.values("ID", "kept") == [1, 2]
    assert_equal(db, tasks, "Tasks_2")


@pytest.mark.parametrize(
    "damage", ['DROP TABLE "Tasks"', 'ALTER TABLE "Tasks" DROP COLUMN "Title"']
)
def test_a_damaged_table_is_loaded_afresh(fake, site, db, damage):
    tasks = fake.add_list("Tasks", rows=numbered(2))
    synced(site, db)
    db.run(damage)
    assert "loaded afresh" in synced(site, db).warnings[0]
    assert_equal(db, tasks)


def test_a_dropped_loading_table_starts_the_reload_again(fake, site, db):
    tasks = fake.add_list("Tasks", rows=numbered(25))
    synced(site, db)
    fake.expire_tokens()
    sync_pages(site, db, 1)
    db.run("DROP TABLE _sharepoint_sync_loading")
    tasks.update(1, {"Title": "Edited"})
    synced(site, db)
    assert_equal(db, tasks)


@pytest.mark.parametrize("title", ["Jobs", "TASKS"])
def test_a_renamed_list_takes_its_table_along(fake, site, db, title):
    tasks = fake.add_list("Tasks", rows=numbered(2))
    synced(site, db)
    tasks.rename_list(title)
    tasks.delete(1)
    assert f"'Tasks' is now '{title}'" in synced(site, db).warnings[0]
    assert db.tables() == {title}
    assert_equal(db, tasks, title)


def test_two_lists_swap_titles(fake, site, db):
    one, two = fake.add_list("A", rows=numbered(1)), fake.add_list("B", rows=numbered(2))
    synced(site, db)
    one.rename_list("C")
    two.rename_list("A")
    one.rename_list("B")
    synced(site, db)
    assert db.tables() == {"A", "B"}
    assert_equal(db, one, "B")
    assert_equal(db, two, "A")


def test_a_deleted_list_keeps_its_table_and_is_reported(fake, site, db):
    fake.add_list("Tasks", rows=numbered(2))
    fake.add_list("Assets")
    synced(site, db)
    assert synced(site, db, lists=["Assets"]).warnings == ()
    fake.remove_list("Tasks")
    (warning,) = synced(site, db).warnings
    assert "table 'Tasks' was deleted" in warning
    assert db.values("ID") == [1, 2]
    db.run('DROP TABLE "Tasks"')
    assert synced(site, db).warnings == ()


def test_a_list_made_again_gets_the_name_and_the_old_rows_are_kept(fake, site, db):
    fake.add_list("Tasks", rows=numbered(2))
    synced(site, db)
    fake.remove_list("Tasks")
    again = fake.add_list("Tasks", rows=[{"Title": "Fresh"}])
    assert any("now 'Tasks_old'" in warning for warning in synced(site, db).warnings)
    assert_equal(db, again)
    assert db.values("Title", "Tasks_old") == ["Task 1", "Task 2"]


def test_lists_of_the_webs_below(fake, site, db):
    fake.add_list("Tasks", rows=numbered(1))
    north = fake.add_web("plant").add_web("north")
    tasks = north.add_list("Tasks", rows=numbered(2))
    assert synced(site, db, recursive=True)["plant/north/Tasks"].target == "plant_north_Tasks"
    assert_equal(db, tasks, "plant_north_Tasks")
    assert synced(site, db).warnings == ()
    assert synced(north.connect(), db)["Tasks"].target == "plant_north_Tasks"
    north.remove_list("Tasks")
    assert "'plant_north_Tasks' was deleted" in synced(site, db, recursive=True).warnings[0]


def test_a_hidden_list_is_not_taken_for_a_deleted_one(fake, site, sqlite):
    fake.add_list("Log", hidden=True)
    synced(site, sqlite, lists="Log")
    assert synced(site, sqlite).warnings == ()
