"""A real PostgreSQL server of our own, on loopback."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa

PASSWORD = "pg-s3cret"
DEBIAN_FOLDERS = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def running_server(initdb):
    """Start a server, and give the URL of its first database."""
    # PostgreSQL refuses to run as root, and no other user may enter pytest's temporary folders.
    user = "nobody" if os.name == "posix" and os.geteuid() == 0 else None
    with tempfile.TemporaryDirectory(prefix="sharepoint-ds-pg-") as name:
        home, port = Path(name), free_port()
        (home / "password").write_text(PASSWORD)
        if user:
            for path in (home, home / "password"):
                shutil.chown(path, user)
        options = "-D data -U tester -A password --pwfile=password -E UTF8 --locale=C --no-sync"
        with (home / "log").open("wb") as log:
            how = {"user": user, "cwd": home, "stdout": log, "stderr": log}
            made = subprocess.run([initdb, *options.split()], **how, check=False)
            assert made.returncode == 0, (home / "log").read_text()
            # A zone other than UTC, so that no test passes by the accident of the session's zone.
            settings = "-c unix_socket_directories= -c fsync=off -c timezone=Asia/Kolkata"
            command = f"-D data -h 127.0.0.1 -p {port} {settings}".split()
            server = subprocess.Popen(
                [Path(initdb).resolve().with_name("postgres"), *command], **how
            )
        try:
            url = sa.make_url(f"postgresql+psycopg://tester:{PASSWORD}@127.0.0.1:{port}/postgres")
            _wait_for(url, server, home / "log")
            yield url
        finally:
            server.send_signal(signal.SIGQUIT)
            server.wait()


def _wait_for(url, server, log):
    deadline = time.monotonic() + 120
    while True:
        try:
            return sa.create_engine(url, poolclass=sa.NullPool).connect().close()
        except sa.exc.OperationalError:
            assert server.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.05)
