"""The public interface is a promise. Lines may join names.txt, but none may leave it."""

import importlib
import inspect
import subprocess
import sys
from pathlib import Path

import pytest

from tests.interface import describe

HERE = Path(__file__).parent


def test_names_and_signatures_are_those_on_record():
    # After adding to them: python -m tests.interface.describe > tests/interface/names.txt
    assert list(describe.lines()) == (HERE / "names.txt").read_text(encoding="utf-8").splitlines()


def test_everything_public_is_documented():
    undocumented = []
    for module in map(importlib.import_module, describe.MODULES):
        for name in module.__all__:
            value = getattr(module, name)
            members = vars(value).items() if inspect.isclass(value) else ()
            routines = [
                (f"{name}.{key}", member)
                for key, member in members
                if key[0] != "_" and (inspect.isfunction(member) or isinstance(member, property))
            ]
            undocumented += [key for key, each in [(name, value), *routines] if not each.__doc__]
    assert undocumented == []


@pytest.mark.parametrize(
    "statement",
    [
        "import sharepoint_ds",
        "import sharepoint_ds.testing.plugin",
        "from sharepoint_ds import *; Site('https://sp.example.test', username='a', password='b')",
    ],
)
def test_nothing_heavy_loads_before_it_is_needed(statement):
    heavy = {"zeep", "requests", "pandas", "pyarrow", "sqlalchemy"}
    code = f"{statement}; import sys; print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"


@pytest.mark.slow
def test_what_a_type_checker_infers():
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", HERE / "user_script.py"]
    result = subprocess.run(command, cwd=HERE.parents[1], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr
