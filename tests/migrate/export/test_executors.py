import multiprocessing
import os
import pickle
import socket
import tempfile
import threading
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing import Fault
from tests.migrate.export.sites import EVERYTHING, FORMATS, data_files, stop_at


@pytest.mark.parametrize(
    ("operation", "skip", "lists"),
    [("GetList", 0, None), ("GetListItems", 1, "Tasks"), ("GET", 0, "Tasks")],
    ids=["lists", "ranges", "downloads"],
)
def test_workers_run_side_by_side(fake, site, out, operation, skip, lists):
    both = threading.Barrier(2, timeout=20)
    met = fake.inject(Fault.run(lambda call: both.wait()), operation=operation, skip=skip, times=2)
    assert sp.export(site, out, lists=lists, attachments=True, workers=2).ok
    assert (met.hits, both.broken) == (2, False)


def test_the_callers_executor_is_left_running(fake, site, out, expected):
    threads = set()
    with ThreadPoolExecutor(3) as pool:
        progress = lambda event: threads.add(threading.current_thread())  # noqa: E731
        assert sp.export(site, out, executor=pool, progress=progress, **EVERYTHING).ok
        assert pool.submit(int, "7").result() == 7
    assert data_files(out) == expected()
    assert threads == {threading.current_thread()}


@pytest.mark.slow
def test_a_process_pool_needs_no_setting_up(fake, site, out, expected, monkeypatch):
    monkeypatch.setenv("SHAREPOINT_PASSWORD", "of another account")
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as pool:
        assert sp.export(site, out, executor=pool, **EVERYTHING).ok
    assert data_files(out) == expected()


class Elsewhere(Executor):
    """Stands in for another machine: it pickles each task, and has its own host name."""

    def __init__(self, pool):
        self.pool = pool
        self.sent = []

    def submit(self, task):
        self.sent.append(pickle.dumps(task))
        return self.pool.submit(run_elsewhere, self.sent[-1])


def run_elsewhere(pickled):
    socket.gethostname = lambda: "worker.example.test"
    return pickle.loads(pickled)()


@pytest.mark.slow
def test_no_password_goes_to_another_machine(fake, site, out, monkeypatch):
    monkeypatch.delenv("SHAREPOINT_PASSWORD", raising=False)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        executor = Elsewhere(pool)
        with pytest.raises(sp.AuthError, match="Set SHAREPOINT_PASSWORD"):
            sp.export(site, out, executor=executor)
        pool.submit(set_password, fake.password).result()
        assert sp.export(site, out, executor=executor, **EVERYTHING).ok
    assert len(executor.sent) > 20
    assert not any(fake.password.encode() in task for task in executor.sent)


@pytest.mark.slow
@pytest.mark.parametrize("first", ["here", "elsewhere"])
def test_a_mixed_cluster_gives_the_password_to_this_machine_only(
    fake, site, out, monkeypatch, first
):
    monkeypatch.delenv("SHAREPOINT_PASSWORD", raising=False)
    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, spawn) as here, ProcessPoolExecutor(1, spawn) as elsewhere:

        class Mixed(Elsewhere):
            def submit(self, task):
                if (len(self.sent) < 2) == (first == "elsewhere"):
                    return super().submit(task)
                self.sent.append(pickle.dumps(task))
                return here.submit(task)

        executor = Mixed(elsewhere)
        with pytest.raises(sp.AuthError, match=r"worker\.example\.test .* SHAREPOINT_PASSWORD"):
            sp.export(site, out, executor=executor)
        elsewhere.submit(set_password, fake.password).result()
        executor.sent, sent = [], executor.sent
        assert sp.export(site, out, executor=executor).ok
    assert not any(fake.password.encode() in task for task in sent + executor.sent)


def test_the_pad_is_private_holds_no_password_and_goes(fake, site, out, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    pads = {}

    class Pickling(ThreadPoolExecutor):
        def submit(self, task):
            task = pickle.loads(pickle.dumps(task))
            pads.update({p.read_bytes(): p.stat().st_mode for p in tmp_path.glob("*.pad")})
            return super().submit(task)

    with Pickling(1) as pool, pytest.raises(KeyboardInterrupt):
        sp.export(site, out, executor=pool, progress=stop_at("items", 1))
    [(content, mode)] = pads.items()
    assert fake.password.encode() not in content
    assert os.name == "nt" or mode & 0o077 == 0
    assert not list(tmp_path.glob("*.pad"))


@pytest.mark.slow
def test_a_new_worker_does_not_take_a_forbidden_list_for_a_wrong_password(fake, site, out):
    fake.inject(Fault.status(401), operation="GetList", skip=1)
    with ProcessPoolExecutor(
        1, multiprocessing.get_context("spawn"), max_tasks_per_child=2
    ) as pool:
        report = sp.export(site, out, lists="Documents", executor=pool)
    assert len(report.errors) == 1


def test_a_worker_without_the_shared_storage_is_found_first(fake, site, out, tmp_path):
    class Unmounted(Executor):
        def submit(self, task):
            out.rename(tmp_path / "away")
            future = Future()
            try:
                future.set_result(task())
            finally:
                (tmp_path / "away").rename(out)
            return future

    with pytest.raises(sp.MigrationError, match="every worker mounts under the same path"):
        sp.export(site, out, executor=Unmounted())
    assert not out.exists()


def set_password(password):
    os.environ["SHAREPOINT_PASSWORD"] = password


@pytest.fixture(scope="module")
def dask(need_module):
    distributed = need_module("distributed")
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=2,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        worker_dashboard_address=None,
    )
    with cluster, distributed.Client(cluster) as client:
        yield client


@pytest.mark.slow
@pytest.mark.parametrize("format", FORMATS)
def test_dask_stops_continues_and_writes_the_same_files(dask, fake, site, out, expected, format):
    files = expected(format)
    dask.run(set_password, fake.password)
    options = EVERYTHING | {"format": format, "executor": dask.get_executor()}
    with pytest.raises(KeyboardInterrupt):
        sp.export(site, out, progress=stop_at("items", 1), **options)
    assert sp.export(site, out, **options).ok
    assert data_files(out) == files
    assert sp.verify(out).ok


@pytest.mark.slow
def test_dask_on_this_machine_needs_no_password_of_its_own(dask, fake, site, out):
    dask.run(set_password, "")
    fake.deny(fake.lists["Documents"])
    report = sp.export(site, out, executor=dask.get_executor())
    assert (report["Tasks"].items, report["Documents"].ok) == (10, False)


@pytest.mark.slow
def test_a_wrong_password_on_dask_workers_is_tried_once(dask, fake, site, out):
    dask.run(set_password, "wrong")
    with pytest.raises(sp.AuthError, match=r"worker on .* could not sign in"):
        sp.export(site, out, executor=dask.get_executor())
    assert fake.failed_logons == 1
    assert not out.exists()


@pytest.mark.slow
def test_dasks_client_is_not_its_executor(dask, site, out):
    with pytest.raises(TypeError, match=r"client\.get_executor\(\)"):
        sp.export(site, out, executor=dask)
