import re
from datetime import date

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import FakeColumn, Fault
from tests.client.lists.building import open_list


@pytest.fixture
def made(fake):
    columns = {"Due": "DateOnly", "Size": "Number", "Region": "TaxonomyFieldType"}
    columns["Log"] = FakeColumn("Note", append_only=True)
    first = {"Title": "Pump", "Due": date(2024, 7, 1), "Log": "Leak\x0b seen", "Region": "North"}
    made = fake.add_list("Tasks", columns=columns, rows=[first])
    made.update(1, {"Size": 2, "Editor": "Wen, Li"})
    made.update(1, {"Due": None, "Log": "Sealed"})
    return made


def test_history_is_typed_and_newest_first(fake, made):
    tasks = open_list(fake)
    versions = tasks.versions(1)
    assert [(v.label, v.values.Due, v.values.Size, v.values.Log) for v in versions] == [
        ("3.0", None, 2.0, "Sealed"),
        ("2.0", date(2024, 7, 1), 2.0, None),
        ("1.0", date(2024, 7, 1), None, "Leak\x0b seen"),
    ]
    now = tasks.get(1)
    assert (versions[0].modified, versions[2].modified) == (now.Modified, now.Created)
    assert versions[1].editor.name == "Wen, Li"
    assert versions[2].values.Region == now.Region
    assert list(versions[0].values) == ["Title", "Due", "Size", "Region", "Log"]


def test_select_costs_one_call_a_column(fake, made):
    versions = open_list(fake).versions(1, select="Size")
    assert [dict(v.values) for v in versions] == [{"Size": 2}, {"Size": 2}, {"Size": None}]
    assert len(fake.calls) == 2


def test_a_server_that_leaves_out_versions_without_a_value(fake, made):
    tasks = open_list(fake)
    expected = tasks.versions(1)

    def without_middle(body):
        entries = re.findall(rb"<Version [^>]*/>", body)
        return body.replace(entries[1], b"")

    injection = fake.inject(Fault.rewrite(without_middle), when=lambda call: b">Log<" in call.body)
    assert tasks.versions(1) == expected
    assert injection.hits == 1


def test_an_edit_between_the_calls_gives_no_half_version(fake, made):
    tasks = open_list(fake)
    fake.inject(Fault.run(lambda call: made.update(1, {"Size": 3})), skip=2, times=1)
    newest = tasks.versions(1)[0]
    assert (newest.label, newest.values.Title, newest.values.Size) == ("4.0", "Pump", 3)
    fake.inject(Fault.run(lambda call: made.update(1, {"Size": 4})))
    with pytest.raises(sp.ConflictError, match="changed each time"):
        tasks.versions(1)


def test_the_history_of_a_missing_item(fake, made):
    with pytest.raises(sp.NotFoundError, match="no item 9"):
        open_list(fake).versions(9)


ENTRY = re.compile(rb"<Version [^>]*/>")


def with_entries(change):
    def rewrite(body):
        entries = b"".join(change(ENTRY.findall(body)))
        return ENTRY.sub(b"", body).replace(b"</Versions>", entries + b"</Versions>")

    return Fault.rewrite(rewrite)


def test_versions_of_one_second_that_come_oldest_first(fake, made):
    def change(entries):
        same = b'Modified="2024-01-01T00:00:00Z"'
        return [re.sub(b'Modified="[^"]*"', same, entry) for entry in reversed(entries)]

    fake.inject(with_entries(change), operation="GetVersionCollection")
    versions = open_list(fake).versions(1)
    assert [(v.label, v.values.Log) for v in versions[:2]] == [("3.0", "Sealed"), ("2.0", None)]


def test_a_server_that_refuses_the_labels(fake, made):
    tasks = open_list(fake)
    fake.inject(Fault.soap("No such field."), when=lambda call: b">_UIVersionString<" in call.body)
    versions = tasks.versions(1, select="Size")
    assert [(v.label, v.values.Size) for v in versions] == [(None, 2), (None, 2), (None, None)]


def without_unchanged(entries):
    values = [re.sub(b'(Modified|Editor)="[^"]*"', b"", entry) for entry in entries]
    return [entry for n, entry in enumerate(entries) if values[n : n + 1] != values[n + 1 : n + 2]]


def without_empty(entries):
    return [entry for entry in entries if len(re.findall(b'="[^"]', entry)) > 2]


@pytest.mark.parametrize("change", [without_unchanged, without_empty])
def test_a_skipped_version_is_unchanged_or_empty_as_the_server_means_it(fake, made, change):
    tasks = open_list(fake)
    expected = tasks.versions(1)
    fake.inject(with_entries(change), operation="GetVersionCollection")
    assert tasks.versions(1) == expected
    assert fake.calls[-1].parameters["strFieldName"] == "ID"


def test_a_failure_to_explain_a_fault_does_not_hide_it(fake, made):
    tasks = open_list(fake)
    fake.inject(Fault.soap("The cause.", code=0x81020014), operation="GetVersionCollection")
    fake.inject(Fault.soap("Something else."), operation="GetListItems")
    with pytest.raises(sp.ServerError, match="The cause"):
        tasks.versions(1)
