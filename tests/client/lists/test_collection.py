from uuid import UUID

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import Fault


def test_iterating_costs_one_call_and_columns_come_on_demand(fake):
    made = fake.add_list("Tasks", columns={"Due Date": "DateOnly"}, rows=[{}], description="Work")
    fake.add_library("Files", hidden=True)
    found = {each.title: each for each in fake.connect().lists}
    tasks, files = found["Tasks"], found["Files"]
    assert (tasks.id, tasks.item_count, tasks.description) == (UUID(made.id), 1, "Work")
    assert (tasks.hidden, tasks.is_library, files.hidden, files.is_library) == (0, 0, 1, 1)
    assert [call.operation for call in fake.calls] == ["GetListCollection"]
    due = tasks.columns["Due Date"]
    assert (due.name, due.type, tasks.root_folder) == ("Due_x0020_Date", "DateTime", made.path)
    assert (repr(tasks), repr(files)) == ("<List 'Tasks'>", "<Library 'Files'>")


def test_a_list_is_found_by_title_or_by_any_form_of_its_guid(fake):
    made = fake.add_list("R&D <2024>")
    lists = fake.connect().lists
    for name in ("R&D <2024>", made.id, made.id.strip("{}").lower(), UUID(made.id)):
        assert lists[name].title == "R&D <2024>"
        assert name in lists
    assert "Other" not in lists


@pytest.mark.parametrize("old_server", [False, True])
def test_an_unknown_list_suggests_the_nearest(fake, old_server):
    fake.add_list("Tasks")
    if old_server:
        fake.inject(Fault.soap("Guid should contain 32 digits with 4 dashes."), operation="GetList")
    with pytest.raises(sp.NotFoundError, match=r"no list 'Taks'.*Did you mean 'Tasks'") as caught:
        fake.connect().lists["Taks"]
    assert isinstance(caught.value, KeyError)


def test_another_fault_about_a_list_that_exists_is_not_taken_for_absence(fake):
    fake.add_list("Tasks")
    fake.inject(Fault.soap("The database is down."), operation="GetList")
    with pytest.raises(sp.ServerError, match="database is down") as caught:
        fake.connect().lists["Tasks"]
    assert not isinstance(caught.value, sp.NotFoundError)


@pytest.mark.parametrize("name", [0, None, ""])
def test_what_is_no_name_is_refused(fake, name):
    with pytest.raises(sp.QueryError, match="title or its GUID"):
        fake.connect().lists[name]


def test_views_and_content_types(fake):
    made = fake.add_list("Tasks")
    guid = made.add_view("Mine", default=True)
    made.add_content_type("Repair", description="Broken things")
    tasks = fake.connect().lists["Tasks"]
    views = {view.title: view for view in tasks.views()}
    assert (views["Mine"].id, views["Mine"].is_default) == (UUID(guid), True)
    assert not views["All Items"].is_default
    kinds = {kind.name: kind for kind in tasks.content_types()}
    assert kinds["Repair"].description == "Broken things"
    [stored] = tasks.add([{"Title": "Chain", "ContentType": "Repair"}])
    assert stored.ContentTypeId == kinds["Repair"].id


def test_a_missing_list_names_those_that_exist_and_is_missing_even_if_it_cannot(fake):
    fake.add_list("Tasks")
    lists = fake.connect(retries=0).lists
    with pytest.raises(sp.NotFoundError, match=r"This web has .*'Tasks'"):
        lists["Zebra"]
    fake.inject(Fault.soap("Not now."), operation="GetListCollection")
    with pytest.raises(sp.NotFoundError):
        lists["Zebra"]
