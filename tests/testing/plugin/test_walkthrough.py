"""Follows the manual's page on testing as a user would. `test_manual` runs its Python blocks."""

import re
from pathlib import Path

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing._fake.demo import demo_site

ROOT = Path(__file__).parents[3]
PAGE = (ROOT / "docs/testing.md").read_text(encoding="utf-8")


@pytest.mark.slow
def test_from_a_script_to_a_passing_offline_test(pytester, monkeypatch):
    for name, code in re.findall(r'```py title="(.*?)"\n(.*?)```', PAGE, re.S):
        (pytester.path / name).write_text(code)
    record, replay = (line.split() for line in re.findall(r"```sh\npytest(.*)", PAGE))
    with demo_site() as fake, monkeypatch.context() as environment:
        environment.setenv("SHAREPOINT_URL", fake.url)
        environment.setenv("SHAREPOINT_USERNAME", fake.username)
        environment.setenv("SHAREPOINT_PASSWORD", fake.password)
        pytester.runpytest_subprocess(*record).assert_outcomes(passed=1)
    assert (pytester.path / "cassettes/test_report/test_open_tasks/index.json").is_file()
    pytester.runpytest_subprocess(*replay).assert_outcomes(passed=1)


def test_its_replay_works_in_a_clone(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(re.search(r"as it is:\n\n```python\n(.*?)```", PAGE, re.S)[1], {"sp": sp})
    assert capsys.readouterr().out == "Cool bikes for the summer fleet\n"
