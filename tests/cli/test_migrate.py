import contextlib
import json
import os
import re
import shlex
import signal
import socket
import sqlite3
import subprocess
import sys
import threading
from itertools import takewhile

import pytest

from sharepoint_ds._cli import terminal
from sharepoint_ds._cli.progress import showing_progress
from sharepoint_ds._migrate.report import Progress
from sharepoint_ds.testing import Fault
from sharepoint_ds.testing._fake.demo import demo_site
from tests.cli.conftest import COMMAND

needs_signals = pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")


def test_export_and_verify(run, fake, tmp_path):
    options = ["--recursive", "--attachments", "--files", "--versions", "--workers", 2]
    result = run("export", fake.url, tmp_path, *options)
    assert result.stdout.splitlines()[-1].startswith("Exported 24 items of 4 lists in 0:00:")
    assert "projects/Milestones" in result.stdout
    assert re.search(r"^Tasks: items 11/11 .*done$", result.stderr, re.M)
    assert "Verified 24 items" in run("verify", tmp_path).stdout
    (tmp_path / "Tasks/attachments/1/quote.txt").write_text("changed")
    result = run("verify", tmp_path, status=1)
    assert "quote.txt" in result.stderr
    assert "Run the same export again" in result.stderr
    assert re.search(r"^Tasks .*FAILED$", result.stdout, re.M)
    run("export", fake.url, tmp_path, *options)
    run("verify", tmp_path)


def test_a_failed_list_is_status_1_and_the_next_run_finishes(run, fake, tmp_path):
    arguments = [
        "export",
        fake.url,
        tmp_path,
        "--list",
        "Tasks",
        "--list",
        "Assets",
        "--format=csv",
    ]
    fake.inject(Fault.soap("No."), when=lambda call: b'"Serial"' in call.body)
    result = run(*arguments, status=1)
    assert "error: Assets: " in result.stderr
    assert "Run the same command" in result.stderr
    assert (tmp_path / "Tasks/items.csv").is_file()
    fake.clear_faults()
    assert "Exported 16 items of 2 lists" in run(*arguments).stdout


def test_a_directory_of_other_files_is_refused(run, fake, tmp_path):
    (tmp_path / "thesis.txt").write_text("mine")
    assert str(tmp_path) in run("export", fake.url, tmp_path, status=1).stderr
    assert "manifest" in run("verify", tmp_path, status=1).stderr


def test_sync_follows_an_edit(run, fake, tmp_path):
    database = tmp_path / "mirror.db"
    assert "Synced 5 items of 1 list" in run("sync", fake.url, database, "--list", "Assets").stdout
    fake.lists["Assets"].delete(2)
    table = run("sync", fake.url, database, "--list", "Assets").stdout.splitlines()
    assert dict(zip(table[0].split(), table[2].split(), strict=True))["Deleted"] == "1"
    with contextlib.closing(sqlite3.connect(database)) as connection:
        assert connection.execute("select count(*) from Assets").fetchone() == (4,)


@needs_signals
@pytest.mark.slow
def test_ctrl_c_stops_an_export_that_then_continues(run, fake, tmp_path):
    reached = threading.Event()
    fake.inject(Fault.run(lambda call: reached.set()), operation="GetListItems", skip=2)
    fake.latency = 0.2
    command = [*COMMAND, "export", fake.url, str(tmp_path)]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, text=True, preexec_fn=heed_ctrl_c
    ) as process:
        assert reached.wait(60)
        process.send_signal(signal.SIGINT)
        assert process.stderr.read().endswith("Interrupted. Run the same command to continue.\n")
        assert process.wait() == 1
    fake.latency = 0
    run("export", fake.url, tmp_path)
    lines = (tmp_path / "Tasks/items.jsonl").read_text(encoding="utf-8").splitlines()
    assert [json.loads(line)["ID"] for line in lines] == list(range(1, 12))


def heed_ctrl_c():
    """Undo what a shell does to the jobs that it runs in the background."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def test_plain_progress_is_sparse_and_leaves_earlier_runs_out_of_the_rate(capsys):
    terminal.start()
    with showing_progress(iter([0, 1, 10, 11]).__next__) as show:
        for done in (5000, 5100, 6000, 6100):
            show(Progress(path="T", stage="items", done=done, total=18000, finished=done == 6100))
    assert capsys.readouterr().err.splitlines() == [
        "T: items 5,000/18,000",
        "T: items 6,000/18,000  100/s  0:02:00 left",
        "T: items 6,100/18,000  100/s  done",
    ]


@needs_signals
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_serve_prints_commands_that_work(run, monkeypatch, tmp_path, stop):
    monkeypatch.chdir(tmp_path)
    command = [*COMMAND, "serve"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, text=True, preexec_fn=heed_ctrl_c
    ) as process:
        try:
            text = "".join(takewhile(lambda line: "Ctrl-C" not in line, process.stdout))
            for name, value in re.findall(r"export (\w+)='(.*)'", text):
                monkeypatch.setenv(name, value)
            suggested = re.findall(r"sharepoint-ds (.*)", os.path.expandvars(text))
            assert len(suggested) == 5
            assert all(run(*shlex.split(line)).stdout for line in suggested)
        finally:
            process.send_signal(stop)
        assert process.wait(30) == 0


def test_serve_can_be_slow(run, monkeypatch):
    def stop(*_):
        raise KeyboardInterrupt

    def build(**options):
        built.append(demo_site(**options))
        return built[-1]

    built = []
    monkeypatch.setattr("sharepoint_ds.testing._fake.demo.demo_site", build)
    monkeypatch.setattr(sys.modules["sharepoint_ds._cli.demo"], "_print_invitation", stop)
    run("serve", "--latency", "0.2")
    assert [each.latency for each in built] == [0.2]


def test_serve_names_a_port_that_is_taken(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "cannot be used" in run("serve", "--port", taken.getsockname()[1], status=2).stderr


def test_an_export_that_nobody_reads_still_runs_and_tells_its_status(fake, tmp_path):
    fake.deny(fake.lists["Assets"])
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*COMMAND, "export", fake.url, tmp_path], stdout=writer, stderr=writer)
    os.close(writer)
    assert done.returncode == 1
    assert (tmp_path / "Tasks/items.jsonl").is_file()


def test_an_export_needs_no_standard_streams(fake, tmp_path):
    script = "import sys, sharepoint_ds._cli as c; sys.stdout = sys.stderr = None; c.main()"
    subprocess.run([sys.executable, "-c", script, "export", fake.url, tmp_path], check=True)
    assert (tmp_path / "manifest.json").is_file()
