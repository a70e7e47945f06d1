import sys

import pytest


@pytest.fixture(autouse=True)
def loaded_modules():
    modules = {}
    yield modules
    sys.modules.update(modules)


@pytest.fixture
def pytester(loaded_modules, pytester):
    """Undo its unloading of modules: cryptography, which NTLM needs, breaks if imported twice."""
    yield pytester
    loaded_modules.update(sys.modules)
