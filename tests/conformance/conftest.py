import subprocess

import pytest


@pytest.fixture(scope="module")
def oracle(shared, need_program):
    """Run a command of the tool that reads and writes DiffGrams with the real System.Data."""
    need_program("mcs")
    need_program("mono")

    def run(*arguments):
        command = ["env", "ORACLE_RUNTIME=mono", "sh", shared / "dotnet/tool/run", *arguments]
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, timeout=600).stdout

    return run
