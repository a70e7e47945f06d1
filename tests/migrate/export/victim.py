"""A process that exports, and comes to grief as each line of its input says.

Every run is a fork, since starting Python a few hundred times would take minutes. The answer to a
line is the fork's exit code and what it raised, as a line of JSON.
"""

import json
import os
import re
import resource
import signal
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import pandas  # noqa: F401  (pyarrow would import it in every fork)
import pyarrow.parquet  # noqa: F401
import requests_ntlm  # noqa: F401

import sharepoint_ds as sp
from sharepoint_ds._migrate.export import ranges
from sharepoint_ds._model import arrow  # noqa: F401
from sharepoint_ds._soap import contracts, sender  # noqa: F401


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def die_before_each_new_change(log):
    """Die just before the first change on disk that no earlier run has died before."""
    log = Path(log)
    log.touch()
    seen = set(log.read_text().splitlines())

    def hook(event, arguments):
        if event in ("os.rename", "os.remove", "os.rmdir", "os.mkdir"):
            paths = arguments[: 2 if event == "os.rename" else 1]
            change = re.sub(r"[0-9a-f]{12,}", "*", ascii([event, *map(str, paths)]))
            if change not in seen:
                with log.open("a") as file:
                    print(change, file=file)
                die()

    sys.addaudithook(hook)


def die_amid_threads(writes):
    """Die when so many files have been opened for writing, wherever the other threads are."""
    counter = iter(range(writes))

    def hook(event, arguments):
        if event == "open" and arguments[1] == "x" and next(counter, None) is None:
            die()

    sys.addaudithook(hook)


def limit_file_size(size):
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


def die_when_there_is(path):
    def watch():
        while not Path(path).exists():
            time.sleep(0.01)
        die()

    threading.Thread(target=watch, daemon=True).start()


def run(order):
    ranges.RANGE_ROWS = order["range_rows"]
    options = order["options"]
    if order.get("pids"):
        options["executor"] = pool = ProcessPoolExecutor(2)
        pool.submit(int).result()
        Path(order["pids"]).write_text(json.dumps(list(pool._processes)))
    if order["grief"]:
        globals()[order["grief"]](order["argument"])
    with sp.Site(order["url"], username=order["username"], password=order["password"]) as site:
        return sp.export(site, order["directory"], **options).errors


def main():
    contracts.operation("lists", "GetList")  # loaded once, not in every fork
    for line in sys.stdin:
        reader, writer = os.pipe()
        if (pid := os.fork()) == 0:
            try:
                said = "".join(run(json.loads(line)))
            except BaseException as error:
                said = f"{type(error).__name__}: {error}"
            os.write(writer, said.encode()[:4000])
            os._exit(1 if said else 0)
        code = os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1])
        print(json.dumps([code, os.read(reader, 4000).decode() if code == 1 else ""]), flush=True)
        os.close(reader)
        os.close(writer)


if __name__ == "__main__":
    main()
