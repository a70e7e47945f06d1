"""What a large list costs the fake site: `python -m tests.benchmarks.fake_site_scale [ITEMS]`.

A page of the large list is timed against the same page of a list of 2,000 items.
"""

import sys
import time
from datetime import UTC, datetime, timedelta

from sharepoint_ds.testing import FakeSite
from tests.testing.fake.wire import Wire, compare

COLUMNS = {"Status": "Choice", "Due": "DateTime", "Cost": "Number", "Owner": "User"}
START = datetime(2020, 1, 1, tzinfo=UTC)


def rows(count):
    for n in range(count):
        due = START + timedelta(minutes=n)
        yield {"Title": f"Item {n}", "Status": "Open", "Due": due, "Cost": n / 4, "Owner": 1}


def page_seconds(wire, name, count):
    timings = []
    for _ in range(5):
        began = time.process_time()
        wire.read(compare("Gt", "ID", count - 1000), name=name, fields=COLUMNS, limit=1000)
        timings.append(time.process_time() - began)
    return min(timings)


def main(count=1_000_000):
    with FakeSite() as fake:
        began = time.process_time()
        fake.add_list("Large", columns=COLUMNS, rows=rows(count))
        print(f"building {count:,} items: {time.process_time() - began:.1f} s of CPU")
        fake.add_list("Small", columns=COLUMNS, rows=rows(2000))
        wire = Wire(fake)
        large, small = page_seconds(wire, "Large", count), page_seconds(wire, "Small", 2000)
        print(f"a page of 1,000: {large * 1000:.0f} ms, {large / small:.2f} times the small list's")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
