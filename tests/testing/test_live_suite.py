import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from sharepoint_ds.testing._fake.demo import demo_site

WRITES = ("Add", "Update", "Delete", "Check", "Undo", "Create", "Apply", "Record")


def run_suite(**settings):
    kept = {k: v for k, v in os.environ.items() if not k.startswith(("SHAREPOINT_", "PYTEST_"))}
    given = {f"SHAREPOINT_{name}": str(value) for name, value in settings.items()}
    return subprocess.run(
        [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", "tests/live"],
        cwd=Path(__file__).parents[2],
        env=kept | given,
        capture_output=True,
        text=True,
    )


@pytest.mark.slow
def test_it_only_reads_and_saves_a_scrubbed_cassette_that_replays(tmp_path):
    (tmp_path / "names.json").write_text(json.dumps({"Li Wen": "User One", "Workshop": "Plant"}))
    with demo_site() as fake:
        recorded = run_suite(
            LIVE_URL=fake.url,
            USERNAME=fake.username,
            PASSWORD=fake.password,
            LIVE_CASSETTE=tmp_path / "farm",
            LIVE_SCRUB=tmp_path / "names.json",
        )
    assert recorded.returncode == 0, recorded.stdout
    assert "skipped" not in recorded.stdout
    assert [call.operation for call in fake.calls if call.operation.startswith(WRITES)] == []
    stored = b"".join(file.read_bytes() for file in (tmp_path / "farm").iterdir())
    assert (b"User One" in stored, b"Li Wen" in stored) == (True, False)
    replayed = run_suite(LIVE_CASSETTE=tmp_path / "farm")
    assert replayed.returncode == 0, replayed.stdout


@pytest.mark.slow
def test_a_wrong_password_costs_it_one_logon():
    with demo_site() as fake:
        done = run_suite(LIVE_URL=fake.url, USERNAME=fake.username, PASSWORD="wrong-secret")
    assert (done.returncode, fake.failed_logons) == (1, 1)
    assert "wrong-secret" not in done.stdout
