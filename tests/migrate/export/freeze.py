"""Writes the samples of a new format version: `python -m tests.migrate.export.freeze`.

A sample stands for what users have on their disks, so one that is released is never made again.
"""

import shutil
import tempfile
from pathlib import Path

import sharepoint_ds as sp
from sharepoint_ds._migrate.export import ranges
from sharepoint_ds._migrate.export.stored import FORMAT_VERSION
from sharepoint_ds.testing import FakeSite, Fault
from tests.migrate.export import sites

SAMPLES = Path(__file__).with_name("samples")


def freeze(format, state):
    sample = SAMPLES / f"v{FORMAT_VERSION}-{state}-{format}"
    if sample.with_suffix(".zip").exists():
        return
    with sites.fill(FakeSite()) as fake, tempfile.TemporaryDirectory() as directory:
        if state == "unfinished":
            # One list amid its ranges, one amid its downloads, and one done.
            last_range = {"operation": "GetListItems", "skip": 3, "times": 1}
            fake.inject(Fault.soap("Try again later."), **last_range)
            fake.deny("/sites/demo/Documents/readme.txt")
        sp.export(fake.connect(retries=0), directory, format=format, **sites.EVERYTHING)
        shutil.make_archive(sample, "zip", directory)


if __name__ == "__main__":
    ranges.RANGE_ROWS = sites.RANGE_ROWS
    freeze("jsonl", "finished")
    for format in sites.FORMATS:
        freeze(format, "unfinished")
