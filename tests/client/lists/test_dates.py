"""A date-only value is the day that the site shows, on every day of a leap year."""

from datetime import UTC, date, datetime, timedelta

import pytest

from sharepoint_ds import F
from sharepoint_ds.testing import FakeSite
from tests.client.lists.building import open_list, sent

ZONES = [
    "America/Los_Angeles",
    "Europe/London",
    "Europe/Berlin",
    "Asia/Kolkata",
    "Pacific/Auckland",
]
DAYS = [date(2024, 1, 1) + timedelta(days) for days in range(366)]
NOON = datetime(2024, 7, 1, 12, tzinfo=UTC)


@pytest.fixture(params=ZONES)
def fake(request):
    with FakeSite(time_zone=request.param) as site:
        site.add_list("Tasks", columns={"Due": "DateOnly", "At": "DateTime"})
        yield site


def due(rows):
    return [row["Due"] for row in rows]


def test_read(fake):
    fake.lists["Tasks"].add_rows({"Due": day} for day in DAYS)
    assert due(open_list(fake).items(select="Due")) == DAYS


@pytest.mark.slow
def test_filtered(fake):
    fake.lists["Tasks"].add_rows({"Due": day} for day in DAYS)
    tasks = open_list(fake)
    for start in range(3):  # no day is asked for beside its neighbours, so a slip would show
        days = DAYS[start::3]
        assert due(tasks.items(F.Due.is_in(days), select="Due")) == days
    for at in range(0, len(DAYS), 15):
        assert due(tasks.items(F.Due < DAYS[at], select="Due")) == DAYS[:at]
        assert due(tasks.items(F.Due >= DAYS[at], select="Due")) == DAYS[at:]


@pytest.mark.parametrize("beside", [{}, {"At": NOON}], ids=["alone", "beside an instant"])
def test_written(fake, beside):
    tasks = open_list(fake)
    stored = tasks.add({"Due": day, **beside} for day in DAYS)
    assert due(stored) == due(fake.lists["Tasks"].rows.values()) == DAYS
    assert {(row.At, row.Created.tzinfo) for row in stored} == {(beside.get("At"), UTC)}
    mode = 'DateInUtc="TRUE"' if beside else 'DateInUtc="FALSE"'
    assert all(mode in call["updates"] for call in sent(fake, "UpdateListItems"))
    assert due(tasks.items(F.Due.is_in(DAYS[::2]), select="Due")) == DAYS[::2]
