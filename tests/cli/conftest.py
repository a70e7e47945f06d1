import os
import re
import struct
import subprocess
import sys

import pytest
from click.testing import CliRunner

from sharepoint_ds._cli import main
from sharepoint_ds.testing._fake.demo import demo_site

COMMAND = [sys.executable, "-m", "sharepoint_ds"]
STYLE = re.compile(r"\x1b\[[0-9;]*m")


@pytest.fixture(autouse=True)
def _plain_environment(monkeypatch):
    for name in list(os.environ):
        if name.startswith(("SHAREPOINT_", "TTY_")) or name.endswith(("COLOR", "COLUMNS")):
            monkeypatch.delenv(name)


@pytest.fixture
def fake(monkeypatch):
    """The demo site, with its account in the environment."""
    with demo_site() as site:
        monkeypatch.setenv("SHAREPOINT_USERNAME", site.username)
        monkeypatch.setenv("SHAREPOINT_PASSWORD", site.password)
        yield site


@pytest.fixture
def run():
    """Run the command in this process, and check its status and that it left no traceback."""

    def run(*arguments, status=0, input=None):
        result = CliRunner().invoke(main, list(map(str, arguments)), input, catch_exceptions=False)
        assert "Traceback" not in result.stderr
        assert result.exit_code == status, result.stderr
        return result

    return run


@pytest.fixture
def on_terminal():
    """Run the command on a real terminal of 80 columns, and return all that it was sent."""
    termios = pytest.importorskip("termios", reason="needs a pseudo-terminal")
    import fcntl

    def run(*arguments, status=0, **environment):
        screen, device = os.openpty()
        fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
        process = subprocess.Popen(
            [*COMMAND, *map(str, arguments)],
            stdin=device,
            stdout=device,
            stderr=device,
            env={**os.environ, "TERM": "xterm", "PYTHONIOENCODING": "utf-8", **environment},
        )
        os.close(device)
        shown = b""
        try:
            while chunk := os.read(screen, 65536):
                shown += chunk
        except OSError:  # This is how Linux says that the other end has closed.
            pass
        os.close(screen)
        assert process.wait(60) == status, shown
        return shown.decode().replace("\r\n", "\n")

    return run
