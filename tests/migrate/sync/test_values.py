import json
from datetime import UTC, date, datetime
from decimal import Decimal
from uuid import UUID

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing._fake import FakeColumn
from tests.migrate.sync.steps import synced

KEY = UUID("5b1d2c7e-3f40-4a8b-9c61-0d2e4f6a8b10")
SEEN = datetime(2024, 10, 27, 0, 30, tzinfo=UTC)


def mirror_column(fake, db, column, *values):
    fake.add_list("Tasks", columns={"A": column}, rows=[{"A": value} for value in values])
    return synced(fake.connect(), db)


@pytest.mark.parametrize(
    ("column", "value", "in_sqlite", "in_postgresql"),
    [
        ("Text", "007", ("TEXT", "007"), ("TEXT", "007")),
        ("Note", "'); --\r\n\x0b😀", ("TEXT", "'); --\r\n\x0b😀"), ("TEXT", "'); --\r\n\x0b😀")),
        ("Integer", -5, ("INTEGER", -5), ("BIGINT", -5)),
        ("Number", 0.1, ("REAL", 0.1), ("DOUBLE PRECISION", 0.1)),
        ("Currency", Decimal("19.99"), ("NUMERIC", 19.99), ("NUMERIC", Decimal("19.99"))),
        ("Boolean", False, ("BOOLEAN", 0), ("BOOLEAN", False)),
        ("DateOnly", date(2024, 2, 29), ("DATE", "2024-02-29"), ("DATE", date(2024, 2, 29))),
        (
            "DateTime",
            SEEN,
            ("DATETIME", "2024-10-27 00:30:00+00:00"),
            ("TIMESTAMP WITH TIME ZONE", SEEN),
        ),
        ("Guid", KEY, ("CHAR(36)", str(KEY)), ("UUID", KEY)),
        (
            "Lookup",
            sp.Lookup(3, "Pump"),
            ("JSON", '{"id":3,"value":"Pump"}'),
            ("JSONB", {"id": 3, "value": "Pump"}),
        ),
    ],
)
def test_real_types(fake, db, column, value, in_sqlite, in_postgresql):
    assert mirror_column(fake, db, column, value, None).warnings == ()
    sql_type, stored = in_sqlite if db.is_sqlite else in_postgresql
    assert (db.types()["A"], db.values("A")) == (sql_type, [stored, None])
    assert db.values("_exact") == [None, None]


def test_structured_values_can_be_queried(fake, db):
    mirror_column(fake, db, "UserMulti", ["Bo Lind", "Cy Ray"], None)
    path = """json_extract("A", '$[1].name')""" if db.is_sqlite else """"A" -> 1 ->> 'name'"""
    assert db.run(f'SELECT {path} FROM "Tasks" WHERE "ID" = 1') == [("Cy Ray",)]
    assert db.json("A")[1] == []


def test_decimals_come_back_exactly_and_sort_as_numbers(fake, db):
    texts = [
        "-0.01",
        "0.000123456789012345",
        "9.5",
        "10",
        "999999999999.999",
        "1234567890123450000",
    ]
    assert mirror_column(fake, db, "Currency", *reversed(texts)).warnings == ()
    stored = db.run('SELECT "A" FROM "Tasks" ORDER BY "A"')
    assert [Decimal(str(value)) for (value,) in stored] == list(map(Decimal, texts))


@pytest.mark.parametrize("text", ["1234567890.1234567891", "123456789012345000.5"])
def test_sqlite_keeps_a_longer_decimal_beside_its_column(fake, sqlite, text):
    report = mirror_column(fake, sqlite, "Currency", text.encode())
    assert "too many digits" in report.warnings[0]
    assert sqlite.values("A") == [float(text)]
    assert sqlite.json("_exact") == [{"A": text}]


def test_sqlite_computes_with_our_times(fake, sqlite):
    mirror_column(fake, sqlite, "DateTime", SEEN)
    assert sqlite.run("""SELECT strftime('%s', "A") FROM Tasks""") == [(f"{SEEN.timestamp():.0f}",)]


def test_postgresql_is_not_left_to_guess_a_zone(fake, postgresql):
    report = mirror_column(fake, postgresql, "DateTime", b"2024-03-01 12:00:00")
    assert "no zone" in report.warnings[0]
    assert postgresql.values("A") == [None]
    assert postgresql.json("_exact") == [{"A": "2024-03-01T12:00:00"}]


def test_nul_is_kept_by_sqlite(fake, sqlite):
    assert mirror_column(fake, sqlite, "Text", "a\0b").warnings == ()
    assert sqlite.values("A") == ["a\0b"]


@pytest.mark.parametrize("column", ["Text", "MultiChoice"])
def test_nul_is_replaced_and_reported_for_postgresql(fake, postgresql, column):
    (warning,) = mirror_column(fake, postgresql, column, "a\0b", "c\0", r"\u0000").warnings
    assert warning.startswith("Tasks: Column 'A' holds characters that cannot be stored")
    wrap = (lambda text: text) if column == "Text" else (lambda text: [text])
    assert postgresql.values("A") == [wrap("a\ufffdb"), wrap("c\ufffd"), wrap(r"\u0000")]
    assert postgresql.json("_exact") == [{"A": wrap("a\0b")}, {"A": wrap("c\0")}, None]


def test_half_a_surrogate_pair_is_replaced_and_reported(fake, db):
    assert "U+FFFD" in mirror_column(fake, db, "Text", "a\ud83d").warnings[0]
    assert db.values("A") == ["a\ufffd"]
    assert json.loads(db.values("_exact")[0]) == {"A": "a\ud83d"}


def test_a_formula_error_is_kept_until_it_is_mended(fake, site, db):
    column = FakeColumn("Calculated", result_type="Number")
    assert (
        "formula errors" in mirror_column(fake, db, column, sp.FormulaError("512"), 2).warnings[0]
    )
    assert (db.values("A"), db.json("_exact")) == ([None, 2], [{"A": {"code": "512"}}, None])
    fake.lists["Tasks"].update(1, {"A": 1})
    synced(site, db)
    assert (db.values("A"), db.json("_exact")) == ([1, 2], [None, None])


def test_a_cell_that_does_not_fit_keeps_its_text_and_stops_nothing(fake, site, db):
    columns = {"Hours": "Number", "Team": "UserMulti"}
    tasks = fake.add_list("Tasks", columns=columns, rows=[{"Hours": b"soon"}, {"Hours": 2}])
    assert "do not fit its type" in synced(site, db).warnings[0]
    tasks.update(2, {"Team": b"all of us"})
    synced(site, db)
    assert (db.values("Hours"), db.json("Team")) == ([None, 2], [[], None])
    kept = [{"Hours": {"unreadable": "soon"}}, {"Team": {"unreadable": "all of us"}}]
    assert db.json("_exact") == kept


def test_the_callback_reads_as_strictly_as_any_caller(fake, site, sqlite):
    fake.add_list("Tasks", columns={"Hours": "Number"}, rows=[{"Hours": b"soon"}])
    refusals = []

    def progress(event):
        with pytest.raises(sp.DecodeError) as refusal:
            site.lists["Tasks"].get(1)
        refusals.append(refusal.value.column)

    synced(site, sqlite, progress=progress)
    assert set(refusals) == {"Hours"}
    with pytest.raises(TypeError, match="progress is a function"):
        sp.sync(site, sqlite.url, progress=True)
