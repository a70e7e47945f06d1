"""Whole jobs against the fake site while it fails."""

import io

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import FakeSite, Fault
from tests.soap.scripted import write

FAULTS = [
    Fault.status(429, retry_after=2),
    Fault.status(502),
    Fault.status(503),
    Fault.status(504),
    Fault.error_page(busy=True),
    Fault.reset(),
    Fault.lost_answer(),
    Fault.cut(),
]


@pytest.mark.slow
def test_with_every_second_response_failing_each_of_9000_rows_comes_once():
    with FakeSite() as fake:
        fake.add_list("Big", rows=[{"Title": f"Row {n}"} for n in range(9000)])
        faults = []
        for fault in FAULTS * 3:  # each waits for the next odd call that no earlier one takes
            faults.append(fake.inject(fault, when=lambda call: len(fake.calls) % 2, times=1))
        rows = list(fake.connect().lists["Big"].items(select=["ID", "Title"]))
        assert sum(each.hits for each in faults) == len(fake.calls) / 2
    assert [(row.ID, row.Title) for row in rows] == [(n + 1, f"Row {n}") for n in range(9000)]


@pytest.mark.parametrize("fault", FAULTS, ids=repr)
def test_a_download_survives(fault):
    content, sink = bytes(range(256)) * 500, io.BytesIO()
    with FakeSite() as fake:
        fake.add_library("Docs").add_file("a.bin", content)
        injection = fake.inject(fault, operation="GET", times=2)
        fake.connect()._web.download(f"{fake.url}/Docs/a.bin", sink)
    assert (injection.hits, sink.getvalue()) == (2, content)


@pytest.mark.parametrize("fault", [Fault.lost_answer(), Fault.cut(), Fault.delay(5)], ids=repr)
def test_a_write_whose_answer_is_lost_happens_once(fault):
    with FakeSite() as fake:
        tasks = fake.add_list("Tasks")
        fake.inject(fault, times=1)
        with pytest.raises(sp.UnknownOutcomeError):
            write(fake.connect(timeout=1))
        assert len(tasks.rows) == 1


def test_a_read_outlasts_a_restart(monkeypatch):
    with (
        FakeSite() as fake,
        sp.Site(fake.url, username=fake.username, password=fake.password) as site,
    ):
        site.services.lists.GetListCollection()
        fake.stop()
        waits = []

        def start_at_the_third_wait(seconds):
            waits.append(seconds)
            if len(waits) == 3:
                fake.start()

        monkeypatch.setattr("sharepoint_ds._soap.retry.time.sleep", start_at_the_third_wait)
        assert site.title == "Demo"
        assert len(waits) == 3
