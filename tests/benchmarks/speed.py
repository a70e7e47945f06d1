"""Measures speed and memory against their targets, beside the peers. Run it with `make bench`.

A time is the process's CPU time, the best of several interleaved rounds, as a ratio to the floor:
`lxml.etree.fromstring` on the same bytes in the same run. Name sections to run only those.
"""

import ctypes
import gc
import json
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections import deque
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from lxml import etree

import sharepoint_ds as sp
from tests.benchmarks import payloads, plain
from tests.benchmarks.payloads import make

SCHEMA = make.get_list_response()

# Linux's high-water mark: ru_maxrss would start from that of the parent process.
PEAK = """
def peak():
    return int(open("/proc/self/status").read().partition("VmHWM:")[2].split()[0]) / 1024
"""
ITERATE = """
import json, sys, sharepoint_ds as sp
items = sp.Site(**json.load(sys.stdin)).lists[sys.argv[1]].items()
before = peak()
assert sum(1 for _ in items) == int(sys.argv[1])
print(peak() - before, file=sys.stderr)
"""
COMMAND = """
import atexit, sys
from sharepoint_ds._cli import main
heavy = ["zeep", "requests", "pandas", "pyarrow"]
atexit.register(lambda: print(peak(), sum(name in sys.modules for name in heavy), file=sys.stderr))
main()
"""


def best(cases, rounds=5):
    """Return each case's best time, after a round to warm up."""
    times = {name: [] for name in cases}
    for _ in range(rounds + 1):
        for name, case in cases.items():
            gc.collect()
            start = time.process_time()
            case()
            # glibc leaves part of the cost of freeing a tree to the next large allocation, which
            # would otherwise be the next case's.
            bytearray(2**20)
            times[name].append(time.process_time() - start)
    return {name: min(taken[1:]) for name, taken in times.items()}


def ratio(cases):
    """Return how many times as long the second case takes as the first."""
    small, large = best(dict(enumerate(cases))).values()
    return large / small


def show(work, figure, unit="x floor", target=None):
    verdict = "" if target is None else f"{'met' if figure <= target else 'MISSED'}: {target:g}"
    print(f"{work:<58} {figure:7.2f} {unit:<8} {verdict}", flush=True)


def compare(title, floor, ours, peers=(), rounds=5):
    """Show our cases, each given with its target, and the peers' beside them."""
    cases = {"floor": floor, **{name: case for name, (case, _) in ours.items()}}
    times = best(cases, rounds)
    print(f"\n{title} (floor: {times['floor']:.3f} s)")
    for name, (_, target) in ours.items():
        show(f"  {name}", times[name] / times["floor"], target=target)
    if peers:
        for name, seconds in best(peers, rounds=3).items():
            show(f"  {name}", seconds / times["floor"])
    return times["floor"]


def child(code, *arguments, given=""):
    """Run Python code in a fresh process, and return the numbers on its last line of errors."""
    run = subprocess.run(
        [sys.executable, "-c", PEAK + code, *map(str, arguments)],
        input=given,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        check=True,
    )
    return [float(word) for word in run.stderr.splitlines()[-1].split()]


@contextmanager
def server(folder):
    command = [sys.executable, "-m", "tests.benchmarks.server", folder]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        yield json.loads(process.stdout.readline())


def decoding(folder, account):
    items, hits = make.get_list_items_response(10_000), make.query_ex_response(10_000)
    assert list(sp.decode(items, schema=SCHEMA).tables[0].rows) == plain.list_items(items)
    assert list(sp.decode(hits).tables[0].rows) == plain.search_hits(hits)
    print("Both decoders give what a plain one gives.")
    from tests.benchmarks import peers

    compare(
        "10,000 list items",
        lambda: etree.fromstring(items),
        {"sp.decode, every cell typed": (lambda: sp.decode(items, schema=SCHEMA), 2.5)},
        {
            "SharePlum over HTTP, partly typed": peers.shareplum_list(
                account, "10000"
            ).GetListItems,
            "pandas.read_xml, types guessed": lambda: peers.read_xml(items, "//z:row"),
            "zeep, nothing decoded": peers.zeep_reader("lists_sp2013.wsdl", "GetListItems", items),
        },
        rounds=15,
    )
    floor = compare(
        "10,000 search hits",
        lambda: etree.fromstring(hits),
        {"sp.decode, every cell typed": (lambda: sp.decode(hits), 2.5)},
        {
            "pandas.read_xml, types guessed": lambda: peers.read_xml(hits, "//RelevantResults"),
            "zeep, typed": peers.zeep_reader("search_sp2013.wsdl", "QueryEx", hits),
        },
        rounds=15,
    )
    (folder / "hits.xml").write_bytes(hits)
    if (seconds := peers.dotnet_seconds(folder / "hits.xml")) is None:
        print("  System.Data: not measured, as neither .NET nor Mono is installed")
    else:
        show("  System.Data, elapsed time", seconds / floor)


def reading(folder, account):
    parts = payloads.split((folder / "items_100000.xml").read_bytes())
    pages = [payloads.page(parts, n, 100_000) for n in range(0, 100_000, payloads.PAGE_SIZE)]
    with sp.Site(**account) as site:
        items = site.lists["100000"].items()
        assert next(items.pages()) == plain.list_items(pages[0])
        assert items.to_arrow().num_rows == 100_000
        compare(
            "100,000 items over HTTP and NTLM, the client's time",
            lambda: deque(map(etree.fromstring, pages), maxlen=0),
            {
                "items()": (lambda: deque(items, maxlen=0), 3.5),
                "items().to_arrow()": (items.to_arrow, 3.0),
            },
            rounds=9,
        )


def memory(folder, account):
    print("\nMemory")
    for size in (100_000, 1_000_000):
        (extra,) = child(ITERATE, size, given=json.dumps(account))
        show(f"  extra while iterating {size:,} items", extra, "MB", 30)
    items = make.get_list_items_response(10_000)
    tracemalloc.start()
    kept = sp.decode(items, schema=SCHEMA).tables[0].rows
    show(
        "  a kept row of 30 columns", tracemalloc.get_traced_memory()[0] / len(kept) / 1000, "KB", 2
    )
    tracemalloc.stop()


def growth(folder, account):
    print("\nTime for ten times the input")
    shapes = {
        "list items, 10,000 to 100,000 rows": [
            ((folder / f"items_{rows}.xml").read_bytes(), SCHEMA) for rows in (10_000, 100_000)
        ],
        "list items, 30 to 300 columns": [payloads.wide_list(3000, times) for times in (1, 10)],
        "search hits, 10,000 to 100,000 rows": [
            (make.query_ex_response(rows), None) for rows in (10_000, 100_000)
        ],
        "search hits, 15 to 150 columns": [(payloads.wide_search(3000, n), None) for n in (1, 10)],
    }
    for name, sizes in shapes.items():
        cases = [partial(sp.decode, data, schema=schema) for data, schema in sizes]
        show(f"  {name}", ratio(cases), "times", 13)
        gc.disable()  # to show where the time goes; the package never does this
        show("    with the garbage collector off", ratio(cases), "times")
        gc.enable()
    with sp.Site(**account) as site:
        reads = [site.lists[size].items() for size in ("10000", "100000")]
        cases = [partial(deque, items, maxlen=0) for items in reads]
        show("  items(), 10,000 to 100,000 rows, none kept", ratio(cases), "times", 13)


def command(folder, account):
    print("\nThe command line")
    show("  heavy packages that --help loads", child(COMMAND, "--help")[1], "of 4", 0)
    head, rows, tail = payloads.split((folder / "items_100000.xml").read_bytes())
    (folder / "schema.xml").write_bytes(SCHEMA)
    for times in (1, 10):
        with (folder / "huge.xml").open("wb") as file:
            file.write(head.replace(b'"100000"', b'"%d"' % (times * 100_000)))
            file.writelines([*rows * times, tail])
        size = (folder / "huge.xml").stat().st_size / 1e6
        for form in ("jsonl", "csv"):
            options = ["--schema", folder / "schema.xml", "--format", form]
            peak, _ = child(COMMAND, "decode", folder / "huge.xml", *options)
            show(f"  peak memory to decode {size:,.0f} MB to {form}", peak, "MB")


SECTIONS = {section.__name__: section for section in (decoding, reading, memory, growth, command)}


def keep_freed_memory():
    """Stop glibc from returning memory to the system between runs.

    The floor would otherwise pay for its tree's pages anew each time, which can double it.
    """
    trim_threshold, mmap_threshold = -1, -3
    libc = ctypes.CDLL(None)
    libc.mallopt(trim_threshold, 2**31 - 1)
    libc.mallopt(mmap_threshold, 2**25)


def main(names):
    if sys.platform != "linux":
        sys.exit("The benchmark reads Linux's memory counters, so it runs only there.")
    keep_freed_memory()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for rows in (10_000, 100_000):
            (folder / f"items_{rows}.xml").write_bytes(make.get_list_items_response(rows))
        with server(folder) as account:
            for name in names or SECTIONS:
                SECTIONS[name](folder, account)


if __name__ == "__main__":
    main(sys.argv[1:])
