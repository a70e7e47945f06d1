import json
from datetime import date
from decimal import Decimal

import pytest

import sharepoint_ds as sp
from sharepoint_ds import F
from tests.integration.conftest import CASSETTES, NOTE


def test_a_search(site_on):
    with site_on("bikes") as site:
        result = site.search("cool bikes")
    assert result[0].Title == "Cool bikes for the summer fleet"
    assert len(result) == result.total_rows == 4


def test_a_list_read(site_on):
    with site_on("tasks") as site:
        tasks = list(site.lists["Tasks"].items())
    assert [task.ID for task in tasks] == [1, 2, 3, 4, 5, 6, 7, 8, 10, 11]
    assert (tasks[0].Due, tasks[0].Cost) == (date(2024, 6, 14), Decimal("45.50"))
    assert (tasks[0].Asset, tasks[0].Tags) == (sp.Lookup(1, "Floor pump"), ("Repair", "Safety"))
    assert tasks[3].AssignedTo.name == "Zoë Kowalski"


def test_every_cassette_says_where_it_comes_from():
    notes = [json.loads(index.read_bytes())["note"] for index in CASSETTES.glob("*/index.json")]
    assert set(notes) == {NOTE}


def test_the_frozen_cassette_of_format_1(site_on, tmp_path):
    """If this fails, a change has stranded users' cassettes. Do not record it again.

    Keep the old requests under the old value of a setting such as "lists.read_plan" instead.
    """
    with site_on("frozen-1") as site:
        assert [web.title for web in site.walk()] == ["Bike Workshop", "Projects"]
        assert sorted(each.title for each in site.lists) == ["Assets", "Documents", "Tasks"]
        with pytest.raises(sp.NotFoundError):
            site.lists["Nowhere"]
        read_a_list(site.lists["Tasks"], tmp_path)
        write_and_follow_changes(site.lists["Assets"])
        assert len(site.search("cool bikes", limit=None)) == 4
        assert (
            site.search("pump", select=["Title", "Size"], order_by="-Size", limit=1)[0].Size
            == 73728
        )
        assert [row.ID for row in site.data.items("Documents")] == [1, 2, 4, 5]
        report = sp.export(site, tmp_path / "export", lists=["Documents"], files=True)
        assert (report.ok, report.items, report["Documents"].files) == (True, 5, 4)


def read_a_list(tasks, folder):
    def ids(*where, **options):
        return [row.ID for row in tasks.items(*where, select=["Title"], **options)]

    assert len(list(tasks.items())) == 10
    assert ids((F.Status != "Done") & (F.Due < date(2024, 7, 1)), order_by="-Due") == [2, 1]
    assert ids(F.ID.is_in([2, 3]) | F.Title.contains("door"), limit=3) == [2, 3, 6]
    assert ids(folder="Archive") == [10, 11]
    assert ids(view="Open Tasks") == [6, 1, 2, 4, 5, 8]
    assert tasks.get(1).AssignedTo.login == "EXAMPLE\\li"
    assert tasks.versions(1, select=["Log"])[-1].values.Log == "The pump loses pressure."
    quote = next(each for each in tasks.attachments(1) if each.name == "quote.txt")
    quote.download(folder / "quote.txt")
    assert (folder / "quote.txt").read_bytes() == b"Seal kit: 12.50\nLabour: 33.00\n"


def write_and_follow_changes(assets):
    *_, snapshot = assets.changes()
    (added,) = assets.add([{"Title": "Bell & horn", "Purchased": date(2024, 6, 1), "Price": 9}])
    assets.update([{"ID": added.ID, "Quantity": 3}])
    assets.delete([1])
    (page,) = assets.changes(snapshot.token)
    assert [(row.Title, row.Quantity) for row in page.items] == [("Bell & horn", 3)]
    assert list(page.deleted) == [1]


def test_a_release_with_other_page_sizes_replays_it_too(site_on, tmp_path, monkeypatch):
    monkeypatch.setattr("sharepoint_ds._client.lists.source.PAGE_SIZE", 3)
    monkeypatch.setattr("sharepoint_ds._client.lists.source.GROUP_SIZE", 1)
    monkeypatch.setattr("sharepoint_ds._client.search.service._PAGE_SIZE", 2)
    test_the_frozen_cassette_of_format_1(site_on, tmp_path)
