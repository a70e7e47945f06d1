"""Real processes: SIGKILL, a file system that takes no more, and two runs at once."""

import json
import os
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import Fault
from tests.migrate.export.sites import EVERYTHING, FORMATS, RANGE_ROWS, data_files, every_file

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform == "win32", reason="needs fork")]

KILLED, FINISHED = [-9, ""], [0, ""]


@pytest.fixture(scope="module")
def victim():
    command = [sys.executable, Path(__file__).with_name("victim.py")]
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, text=True, env=environment, **pipes) as process:
        yield process


@pytest.fixture
def run(victim, fake, out):
    def run(grief=None, argument=None, *, pids=None, **options):
        order = {name: getattr(fake, name) for name in ("url", "username", "password")}
        order |= {"directory": out, "options": EVERYTHING | options, "range_rows": RANGE_ROWS}
        order |= {"grief": grief, "argument": argument, "pids": pids}
        print(json.dumps(order, default=str), file=victim.stdin, flush=True)
        return json.loads(victim.stdout.readline())

    return run


def kill_until_finished(run_once, fake, out, files):
    kills = 0
    while (outcome := run_once(kills)) == KILLED:
        kills += 1
        assert kills < 300
        assert data_files(out).items() <= files.items(), "a half file has a final name"
        assert not any(fake.password.encode() in content for content in every_file(out).values())
    assert outcome == FINISHED
    assert data_files(out) == files
    assert not (out / ".sharepoint-ds").exists()
    report = sp.verify(out)
    assert (report.ok, report["Tasks"].items, report.warnings) == (True, 10, ())
    return kills


@pytest.mark.parametrize("format", FORMATS)
def test_killed_before_every_change_on_disk(run, fake, site, out, tmp_path, format):
    # Downloads and history do not depend on the format, so once is enough for them.
    only_rows = dict.fromkeys(EVERYTHING, False) | {"lists": "Tasks"}
    options = {"format": format} | (EVERYTHING if format == "jsonl" else only_rows)
    sp.export(site, tmp_path / "undisturbed", **options)

    def once(_):
        return run("die_before_each_new_change", tmp_path / "log", **options)

    kills = kill_until_finished(once, fake, out, data_files(tmp_path / "undisturbed"))
    assert kills > (70 if format == "jsonl" else 25)


@pytest.mark.parametrize("format", FORMATS)
def test_killed_amid_four_workers(run, fake, out, expected, format):
    def once(kills):
        return run("die_amid_threads", 3 + kills, format=format, workers=4)

    assert kill_until_finished(once, fake, out, expected(format)) > 4


@pytest.mark.parametrize("format", FORMATS)
def test_the_system_refuses_a_write_half_way(run, fake, out, expected, format):
    fake.lists["Tasks"].add_attachment(3, "large.bin", b"x" * 300_000)
    files = expected(format)
    for size in (100, 2_000, 15_000, 200_000):
        code, said = run("limit_file_size", size, format=format)
        assert code == 1
        assert said.startswith("MigrationError: There is no room left")
        assert data_files(out).items() <= files.items()
        assert not list(out.glob(".sharepoint-ds/run-*")), "half files still take up room"
    assert run(format=format) == FINISHED
    assert data_files(out) == files


@pytest.mark.parametrize("workers", ["1", "3"])
def test_ctrl_c_ends_the_command_though_the_server_hangs(fake, site, out, workers):
    asked, answer = threading.Event(), threading.Event()
    fake.inject(Fault.run(lambda call: (asked.set(), answer.wait(120))), operation="GET")
    command = [sys.executable, "-m", "sharepoint_ds", "export", fake.url, out, "--files"]
    account = {"SHAREPOINT_USERNAME": fake.username, "SHAREPOINT_PASSWORD": fake.password}
    with subprocess.Popen(
        [*command, "--workers", workers],
        env=os.environ | account,
        stderr=subprocess.PIPE,
        text=True,
        # A test run in the background has SIGINT ignored, and its children would too.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert asked.wait(60)
            process.send_signal(signal.SIGINT)
            said = process.communicate(timeout=60)[1]
        finally:
            answer.set()
    assert (process.returncode, "Interrupted" in said, "Traceback" in said) == (1, True, False)
    assert not list(out.glob(".sharepoint-ds/run-*"))
    assert sp.export(site, out, files=True)["Documents"].files == 2


def test_a_second_process_is_refused(run, site, out):
    refusals = []

    def intrude(event):
        if event.finished and event.stage == "items":
            refusals.append(run()[1])

    assert sp.export(site, out, progress=intrude, **EVERYTHING).ok
    assert len(refusals) == 3
    assert all(said.startswith("MigrationError: Another export is running") for said in refusals)


def test_workers_that_outlive_their_coordinator_neither_block_nor_write(
    run, fake, site, out, tmp_path
):
    answer, fuse, pids = threading.Event(), tmp_path / "fuse", tmp_path / "pids"

    def hold_back(body):
        fuse.touch()
        answer.wait(60)
        return body.upper()

    fake.inject(Fault.rewrite(hold_back), when=lambda c: c.path.endswith("quote.txt"), times=1)
    try:
        assert run("die_when_there_is", fuse, pids=pids) == KILLED
        assert sp.export(site, out, **EVERYTHING).ok
        finished = every_file(out)
        answer.set()
        time.sleep(1)  # in which the stale download arrives
        assert every_file(out) == finished
        assert finished["Tasks/attachments/2/quote.txt"] == b"12 crowns"
    finally:
        answer.set()
        for pid in json.loads(pids.read_text()):
            os.kill(pid, signal.SIGKILL)
