import pickle

import pytest

import sharepoint_ds as sp
from sharepoint_ds._migrate.report import make_report
from sharepoint_ds._migrate.selection import select_lists
from sharepoint_ds.testing import FakeSite


@pytest.fixture
def fake():
    with FakeSite() as fake:
        fake.add_list("Tasks")
        fake.add_list("Log", hidden=True)
        plant = fake.add_web("old plant")
        plant.add_list("Tasks")
        plant.add_list("Pumps")
        yield fake


def paths(source, lists=None, recursive=False):
    return [each.path for each in select_lists(source, lists, recursive).lists]


def test_hidden_lists_are_left_out_unless_named(fake):
    assert paths(fake.connect()) == ["Tasks"]
    assert paths(fake.connect(), "Log") == ["Log"]


def test_a_list_named_twice_comes_once(fake):
    assert paths(fake.connect(), ["tasks", fake.lists["Tasks"].id]) == ["Tasks"]


def test_a_name_selects_its_list_in_every_web(fake):
    found = paths(fake.connect(), ["Tasks", "Pumps"], recursive=True)
    assert found == ["Tasks", "old plant/Tasks", "old plant/Pumps"]


@pytest.mark.parametrize("recursive", [False, True])
def test_an_unknown_name_is_an_error(fake, recursive):
    with pytest.raises(sp.NotFoundError, match="Taks"):
        paths(fake.connect(), ["Tasks", "Taks"], recursive)


def test_an_unreadable_web_is_reported_and_the_rest_go_ahead(fake):
    fake.deny(fake.webs["old plant"])
    selection = select_lists(fake.connect(), ["Tasks", "Pumps"], True)
    assert [each.path for each in selection.lists] == ["Tasks"]
    assert "plant could not be read" in selection.errors[0]
    assert "has a list 'Pumps'" in selection.errors[1]
    assert len(selection.errors) == 2


def test_a_named_list_that_is_denied_fails_alone(fake, tmp_path):
    fake.deny(fake.lists["Log"])
    for name in ("log", fake.lists["Log"].id):
        report = sp.sync(fake.connect(), tmp_path / "mirror.db", lists=[name, "Tasks"])
        assert [(each.title, each.ok) for each in report] == [("Log", False), ("Tasks", True)]


def test_wrong_arguments(fake):
    site = fake.connect()
    with pytest.raises(TypeError, match="Connect first"):
        paths(fake.url)
    with pytest.raises(ValueError, match="is empty"):
        paths(site, [])
    with pytest.raises(TypeError, match="titles or GUIDs"):
        paths(site, [site.lists["Tasks"]])
    with pytest.raises(ValueError, match="pass the Site"):
        paths(site.lists["Tasks"], recursive=True)


def test_a_report_fails_if_any_list_does():
    good = sp.ListReport(title="Tasks", items=2)
    bad = sp.ListReport(title="Tasks", web="plant", errors=("Denied.",))
    report = make_report([good, bad], warnings=["Odd."])
    assert (bool(report), report.errors) == (False, ("plant/Tasks: Denied.",))
    assert (report["Tasks"], report["plant/Tasks"], report[1]) == (good, bad, bad)
    assert repr(report) == "<Report FAILED: 2 lists, 2 items, 1 warning, 1 error>"
    assert pickle.loads(pickle.dumps(report)) == report
    assert make_report([])
    with pytest.raises(KeyError, match="Did you mean 'Tasks'"):
        report["Taks"]
