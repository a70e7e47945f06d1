import time
from types import SimpleNamespace

import pytest

from sharepoint_ds._soap import retry


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """The seconds that the client would have slept, on a clock that they move on."""
    slept = []
    clock = SimpleNamespace(sleep=slept.append, monotonic=lambda: time.monotonic() + sum(slept))
    monkeypatch.setattr(retry, "time", clock)
    return slept
