import json
import subprocess
import sys

import pytest

from sharepoint_ds.testing._fake.demo import demo_site

READ = """
def test_read(sharepoint_site):
    assert sharepoint_site.lists["Tasks"].get(1).Title == "Replace the pump seal"
"""


@pytest.fixture
def fake(monkeypatch):
    with demo_site() as site:
        monkeypatch.setenv("SHAREPOINT_URL", site.url)
        monkeypatch.setenv("SHAREPOINT_USERNAME", site.username)
        monkeypatch.setenv("SHAREPOINT_PASSWORD", site.password)
        yield site


@pytest.fixture
def outcome(pytester):
    return lambda *arguments: pytester.runpytest_subprocess("-q", *arguments)


def stored(pytester):
    return {
        path: path.read_bytes()
        for path in (pytester.path / "cassettes").rglob("*")
        if path.is_file()
    }


@pytest.mark.slow
def test_record_then_replay_with_no_site_and_no_environment(pytester, outcome, fake, monkeypatch):
    pytester.makepyfile(
        test_job="""
        import pytest

        @pytest.fixture
        def sharepoint_options():
            return {"scrub": {"Li Wen": "User One", "demo": "team"}, "note": "mine", "retries": 0}

        class TestTasks:
            @pytest.mark.parametrize("word", ["a/b", "A/B", "x" * 300])
            def test_read(self, sharepoint_site, word):
                assert sharepoint_site.lists["Tasks"].get(1).AssignedTo.id == 2

        def test_nothing(sharepoint_site):
            assert "/sites/" in sharepoint_site.url
        """
    )
    monkeypatch.setenv(
        "SHAREPOINT_URL", f" {fake.url}/_layouts/15/start.aspx#/Lists/Tasks/All.aspx"
    )
    outcome("--sharepoint-record", "test_job.py").assert_outcomes(passed=4)
    folders = list((pytester.path / "cassettes/test_job").iterdir())
    assert len({folder.name.lower() for folder in folders}) == 4
    assert json.loads((folders[0] / "index.json").read_text())["note"] == "mine"
    assert b"Li Wen" not in b"".join(stored(pytester).values())
    fake.stop()
    for name in ("URL", "USERNAME", "PASSWORD"):
        monkeypatch.delenv(f"SHAREPOINT_{name}")
    outcome().assert_outcomes(passed=4)
    outcome("--sharepoint-record").stdout.fnmatch_lines(["To record, set SHAREPOINT_URL*"])


def test_without_a_cassette_it_says_how_to_record_and_sends_nothing(pytester, outcome, fake):
    pytester.makepyfile(test_job=READ)
    result = outcome()
    result.assert_outcomes(errors=1)
    result.stdout.fnmatch_lines(["There is no cassette at *test_read.*pytest --sharepoint-record."])
    assert fake.requests == []


@pytest.mark.slow
def test_a_failing_test_keeps_its_old_cassette_and_missing_calls_are_added(pytester, outcome, fake):
    pytester.makepyfile(test_job=READ + "    assert False")
    outcome("--sharepoint-record").assert_outcomes(failed=1)
    first = stored(pytester)
    assert first
    fake.lists["Tasks"].update(1, {"Title": "Changed"})
    outcome("--sharepoint-record").assert_outcomes(failed=1)
    assert stored(pytester) == first
    pytester.makepyfile(test_job=READ + '    assert sharepoint_site.lists["Assets"].item_count')
    fake.calls.clear()
    outcome("--sharepoint-record-missing").assert_outcomes(passed=1)
    assert [call.parameters["listName"] for call in fake.calls] == ["Assets"]


def test_the_fake_site_fixture_is_running(fake_sharepoint):
    fake_sharepoint.add_list("Tasks", rows=[{"Title": "Paint"}])
    assert fake_sharepoint.connect().lists["Tasks"].get(1).Title == "Paint"


def test_the_plugin_loads_nothing_else():
    script = (
        "import sys, pytest; before = set(sys.modules); import sharepoint_ds.testing.plugin; "
        "print(*sorted(n for n in set(sys.modules) - before "
        "if n.partition('.')[0] not in sys.stdlib_module_names and n[0] != '_'))"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == [
        "sharepoint_ds",
        "sharepoint_ds.testing",
        "sharepoint_ds.testing.plugin",
    ]


def test_a_wrong_password_costs_one_logon_in_all_and_leaves_no_cassette(
    pytester, outcome, fake, monkeypatch
):
    pytester.makepyfile(test_job="".join(READ.replace("read", f"read{n}") for n in range(3)))
    monkeypatch.setenv("SHAREPOINT_PASSWORD", "wrong-secret")
    result = outcome("--sharepoint-record", "--showlocals")
    result.assert_outcomes(failed=1, errors=2)
    assert fake.failed_logons == 1
    assert stored(pytester) == {}
    assert "wrong-secret" not in result.stdout.str()


def test_a_wrong_address_does_not_show_the_password(pytester, outcome, fake, monkeypatch):
    pytester.makepyfile(test_job=READ)
    monkeypatch.setenv("SHAREPOINT_URL", fake.url.removeprefix("http://"))
    result = outcome("--sharepoint-record")
    result.assert_outcomes(errors=1)
    assert "must start with https://" in result.stdout.str()
    assert fake.password not in result.stdout.str()


@pytest.mark.slow
def test_a_miss_points_at_the_users_line_and_names_the_option(pytester, outcome, fake):
    pytester.makepyfile(test_job=READ)
    outcome("--sharepoint-record").assert_outcomes(passed=1)
    pytester.makepyfile(test_job=READ.replace("Tasks", "Assets"))
    shown = outcome().stdout
    shown.fnmatch_lines(["E *with --sharepoint-record-missing.", "test_job.py:2: CassetteError"])
    assert "tape.py" not in shown.str()
    assert "tape.py" in outcome("--full-trace").stdout.str()
