"""Testing without a farm: recorded calls, and a fake site on loopback."""

import importlib as _importlib
import typing as _typing

if _typing.TYPE_CHECKING:
    from sharepoint_ds._soap.cassettes.cassette import Cassette
    from sharepoint_ds.testing._fake import (
        Call,
        FakeColumn,
        FakeList,
        FakeSite,
        FakeWeb,
        Fault,
        Injection,
    )

__all__ = [
    "Call",
    "Cassette",
    "FakeColumn",
    "FakeList",
    "FakeSite",
    "FakeWeb",
    "Fault",
    "Injection",
]

# Every pytest run imports this package for its plugin, so names load on first use.
if not _typing.TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        module = "_soap.cassettes.cassette" if name == "Cassette" else "testing._fake"
        return getattr(_importlib.import_module(f"sharepoint_ds.{module}"), name)

    def __dir__() -> list[str]:
        return list(__all__)
