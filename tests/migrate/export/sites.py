"""The site that most export tests read, and ways to look at what they wrote."""

import csv
import json
from datetime import date
from decimal import Decimal

FORMATS = ["jsonl", "csv", "parquet"]
EVERYTHING = {"recursive": True, "attachments": True, "files": True, "versions": True}

# Small ranges give a small list the many tasks of a large one.
RANGE_ROWS = 4
TASK_IDS = [1, 2, 3, 5, 8, 9, 10, 11, 12, 13]


def fill(fake):
    """Add three ranges of tasks with attachments and history, a library, and a sub-web."""
    rows = [
        {"ID": n, "Title": f"Task {n}", "Due": date(2024, 7, n), "Cost": Decimal(n) / 4}
        for n in TASK_IDS
    ]
    columns = {"Due": "DateOnly", "Cost": "Currency"}
    tasks = fake.add_list("Tasks", columns=columns, rows=rows, versioning=False)
    tasks.add_attachment(2, "quote.txt", b"12 crowns")
    tasks.add_attachment(2, "Café #1 100%.bin", bytes(range(256)))
    tasks.add_attachment(12, "photo.jpg", b"\xff\xd8" * 50)
    files = {"readme.txt": "Read me.", "Plans/2024/north.txt": "North."}
    fake.add_library("Documents", files=files, versioning=False)
    notes = fake.add_web("north").add_list("Notes", rows=[{"Title": "Draft"}])
    notes.update(1, {"Title": "Final"})
    return fake


def lines(path):
    return [json.loads(line) for line in path.read_bytes().splitlines()]


def rows_in(folder, format):
    path = folder / f"items.{format}"
    if format == "jsonl":
        return lines(path)
    if format == "csv":
        with path.open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))
    import pyarrow.parquet

    return pyarrow.parquet.read_table(path).to_pylist()


def ids_in(folder, format="jsonl"):
    return [int(row["ID"]) for row in rows_in(folder, format)]


def manifest_of(directory):
    return json.loads((directory / "manifest.json").read_bytes())


def every_file(directory):
    paths = sorted(path for path in directory.rglob("*") if path.is_file())
    return {path.relative_to(directory).as_posix(): path.read_bytes() for path in paths}


def data_files(directory):
    """Return the files with final names, but for the manifest, which holds the time."""
    files = every_file(directory).items()
    return {k: v for k, v in files if not k.startswith((".sharepoint-ds/", "manifest.json"))}


def calls_of(fake, operation):
    return [call for call in fake.calls if call.operation == operation]


def stop_at(stage, done, error=KeyboardInterrupt):
    """Return a progress callback that presses Ctrl-C once so much of the tasks is done."""

    def progress(event):
        if (event.path, event.stage) == ("Tasks", stage) and event.done >= done:
            raise error

    return progress
