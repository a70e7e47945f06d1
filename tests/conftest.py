"""What tests need from outside the checkout. Where it is missing they skip, but fail in CI."""

import importlib
import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

SHARED = Path(__file__).resolve().parents[2] / "shared"

settings.register_profile(
    "quick",
    derandomize=True,
    max_examples=100,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile(
    "long", settings.get_profile("quick"), derandomize=False, max_examples=20_000
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


def _missing(reason):
    if os.environ.get("CI"):
        pytest.fail(f"{reason}, and CI may not skip it")
    pytest.skip(reason)


@pytest.fixture(scope="session")
def shared():
    """The folder of captures, specifications and oracles beside the checkout."""
    if not (SHARED / "captures").is_dir():
        _missing("needs the reference material in ../shared")
    return SHARED


@pytest.fixture(scope="session")
def need_program():
    """Return the path of a system program, looking in the given folders too."""

    def need(name, *folders):
        path = os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin", *map(str, folders)])
        return shutil.which(name, path=path) or _missing(f"needs the program {name}")

    return need


@pytest.fixture(scope="session")
def need_module():
    """Import a package that the dev extra leaves out."""

    def need(name):
        try:
            return importlib.import_module(name)
        except ModuleNotFoundError:
            return _missing(f"needs the package {name}")

    return need
