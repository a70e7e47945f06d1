import subprocess
import sys

import click
import pytest

from sharepoint_ds._cli import main

SIGN_IN = (
    "-u --username --auth --ca-file --cert --key --timeout --retries --raise-limit -v --verbose"
)
COMMANDS = {
    "demo": "",
    "serve": "--port --latency",
    "check": f"URL {SIGN_IN}",
    "lists": f"URL --recursive --hidden --format {SIGN_IN}",
    "items": "URL LIST --select --where --order-by --limit --folder --view --include-folders "
    f"--format {SIGN_IN}",
    "search": "URL TEXT --select --order-by --limit --all --syntax --trim-duplicates "
    f"--format {SIGN_IN}",
    "decode": "FILE --schema --table --raw --format --raise-limit",
    "export": "URL DIRECTORY --list --recursive --format --attachments --files --versions "
    f"--workers {SIGN_IN}",
    "verify": "DIRECTORY",
    "sync": f"URL DATABASE_URL --list --recursive {SIGN_IN}",
}


def spelled(parameter):
    return (
        [parameter.human_readable_name] if isinstance(parameter, click.Argument) else parameter.opts
    )


def test_the_commands_and_their_options_are_a_promise():
    found = {
        name: " ".join(word for parameter in command.params for word in spelled(parameter))
        for name, command in main.commands.items()
    }
    assert found == COMMANDS


@pytest.mark.parametrize("name", COMMANDS)
def test_every_option_has_help_that_fits(run, name):
    options = [each for each in main.commands[name].params if isinstance(each, click.Option)]
    assert [each.name for each in options if not each.help] == []
    assert max(map(len, run(name, "--help").stdout.splitlines())) <= 80


def test_help_loads_no_heavy_package():
    command = [sys.executable, "-X", "importtime", "-m", "sharepoint_ds", "--help"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "Usage: sharepoint-ds" in done.stdout
    assert "click" in loaded
    assert not loaded & {"zeep", "requests", "pandas", "pyarrow", "sqlalchemy", "lxml"}
