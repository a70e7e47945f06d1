"""The export's peak memory, and its gain from workers. Linux only.

    python tests/benchmarks/migration.py [memory | workers] [--items 1000000]

The fake site has a process of its own, and each export a fresh one. The exit status is 1 if a goal
is missed.
"""

import argparse
import multiprocessing
import re
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from pathlib import Path

import sharepoint_ds as sp

MOST_MEGABYTES = 250
MOST_GROWTH = 1.2
LEAST_GAIN = 3
LATENCY = 0.1
ATTACHED_ITEMS = 100

ACCOUNT = {"username": "EXAMPLE\\ada", "password": "fake-password"}
SPAWN = multiprocessing.get_context("spawn")
COLUMNS = {
    "Status": "Choice",
    "Due": "DateOnly",
    "Cost": "Currency",
    "Hours": "Number",
    "Owner": "User",
    "Notes": "Note",
}


def rows(count, attached):
    for n in range(count):
        yield {
            "Title": f"Work order {n}",
            "Status": ("Open", "Waiting", "Done")[n % 3],
            "Due": date(2024, 1 + n % 12, 1 + n % 28),
            "Cost": Decimal(n % 90_000) / 100,
            "Hours": n % 400 / 4,
            "Owner": f"User {n % 200}",
            "Notes": f"Checked the seal of pump {n * 7919 % 100_003} and ordered a spare.",
            "Attachments": {"report.bin": n.to_bytes(4) * 5_000} if attached else None,
        }


def serve(pipe, sizes, attached, latency):
    from sharepoint_ds.testing import FakeSite

    fake = FakeSite(latency=latency, **ACCOUNT)
    for size in sizes:
        fake.add_list(str(size), columns=COLUMNS, rows=rows(size, attached))
    with fake:
        pipe.send(fake.url)
        pipe.recv()


@contextmanager
def site_with(sizes, *, attached=False, latency=0):
    """Yield the address of a site with a list of each size, named after it."""
    ours, theirs = SPAWN.Pipe()
    server = SPAWN.Process(target=serve, args=(theirs, sizes, attached, latency), daemon=True)
    server.start()
    theirs.close()
    yield ours.recv()
    ours.send("stop")
    server.join()


def export_here(url, size, options):
    with tempfile.TemporaryDirectory() as directory, sp.Site(url, **ACCOUNT) as site:
        source = site.lists[str(size)]
        start = time.perf_counter()
        [report] = sp.export(source, directory, **options)
        seconds = time.perf_counter() - start
        assert sp.verify(directory).ok
    assert (report.items, report.attachments) == (size, size if "attachments" in options else 0)
    # Not getrusage, whose peak starts from that of the process that spawned this one.
    peak = re.search(r"VmHWM:\s+(\d+) kB", Path("/proc/self/status").read_text())
    return int(peak[1]) * 1024 / 1e6, seconds


def measure(url, size, **options):
    """Return the peak resident megabytes and the seconds of an export in a new process."""
    with ProcessPoolExecutor(1, SPAWN) as process:
        return process.submit(export_here, url, size, options).result()


def memory(items):
    sizes, met = (items // 10, items), True
    print(f"| Format | MB, {sizes[0]:,} items | MB, {items:,} items | Ratio | Items a second |")
    with site_with(sizes) as url:
        for format in ("jsonl", "csv", "parquet"):
            (few, _), (many, seconds) = (measure(url, size, format=format) for size in sizes)
            figures = f"{few:.0f} | {many:.0f} | {many / few:.2f} | {items / seconds:,.0f}"
            print(f"| {format} | {figures} |", flush=True)
            met &= many < MOST_MEGABYTES and many / few <= MOST_GROWTH
    return met


def workers():
    with site_with([ATTACHED_ITEMS], attached=True, latency=LATENCY) as url:
        one, four = (measure(url, ATTACHED_ITEMS, attachments=True, workers=n)[1] for n in (1, 4))
    print(f"1 worker: {one:.1f} s; 4 workers: {four:.1f} s; {one / four:.2f} times as fast")
    return one / four >= LEAST_GAIN


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("only", nargs="?", choices=["memory", "workers"])
    parser.add_argument("--items", type=int, default=1_000_000)
    arguments = parser.parse_args()
    runs = {"workers": workers, "memory": lambda: memory(arguments.items)}
    missed = [name for name, run in runs.items() if arguments.only in (None, name) and not run()]
    sys.exit(f"Missed the goal for: {', '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main()
