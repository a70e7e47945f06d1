"""The task that turns a list's ranges into `items.*`, `schema.json` and batches to fetch."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from itertools import islice
from pathlib import Path

from sharepoint_ds._client.lists import List
from sharepoint_ds._errors import SharePointError, collect_warnings
from sharepoint_ds._migrate.export.formats import format_named
from sharepoint_ds._migrate.export.layout import FILES, SCHEMA
from sharepoint_ds._migrate.export.manifest import Entry
from sharepoint_ds._migrate.export.messages import Messages
from sharepoint_ds._migrate.export.orders import Order, with_paths
from sharepoint_ds._migrate.export.ranges import Plan, read_part
from sharepoint_ds._migrate.export.schema import describe, exported_columns
from sharepoint_ds._migrate.export.stored import Digest, read_lines
from sharepoint_ds._migrate.export.task import Work
from sharepoint_ds._model.plain import to_json

# A batch is a task and a receipt. Small ones keep every worker busy up to the end; large ones
# spare a library of a million files as many receipts.
_LARGEST_BATCH = 16
_BATCHES_WANTED = 100


def join_list(work: Work, plan: Plan) -> Entry:
    """Write the list's items and schema, and return its entry as it stands without downloads."""
    with collect_warnings() as raised:
        # The server sends nothing for a column that has gone, which would read as empty cells.
        source = work.farm.open(work.entry, fresh=plan.ranges > 1)
        plan.require(source)
        columns, schema = exported_columns(source), describe(source)
    warnings = Messages([*plan.warnings, *raised])
    items, orders = _check_parts(work, plan, warnings)
    if items != plan.item_count:
        warnings.extend([_count_differs(items, plan.item_count)])

    name = f"items.{work.options.format}"
    with work.scratch.write(work.folder / name) as file:
        format_named(work.options.format).join(file, columns, _parts(work, plan, "rows"))
    work.scratch.write_json(work.folder / SCHEMA, schema)
    _write_batches(work, plan, source, min(_LARGEST_BATCH, 1 + orders // _BATCHES_WANTED))

    entry = replace(
        work.entry,
        item_count=plan.item_count,
        items=items,
        contents={each: Digest.of(work.folder / each) for each in (SCHEMA, name)},
        warnings=warnings.summary(),
    )
    work.scratch.write_json(work.receipts.joined, asdict(entry))
    work.scratch.discard(work.receipts.parts)
    return entry


def _parts(work: Work, plan: Plan, kind: str) -> Iterator[Path]:
    return (work.receipts.part(number, kind) for number in range(plan.ranges))


def _check_parts(work: Work, plan: Plan, warnings: Messages) -> tuple[int, int]:
    """Return the numbers of items and of orders, if every range is still as it was written."""
    items = orders = damaged = 0
    for number in range(plan.ranges):
        part = read_part(work, number)
        paths = {work.receipts.part(number, kind): sha for kind, sha in part.checksums.items()}
        if not all(path.exists() and Digest.of(path).sha256 == sha for path, sha in paths.items()):
            work.scratch.discard(work.receipts.part(number))
            damaged += 1
        items += part.items
        orders += sum(part.orders.values())
        warnings.extend(part.warnings)
    if damaged:
        raise SharePointError(
            f"Rows that were already read have been damaged on disk, in {damaged:,} of "
            f"{plan.ranges:,} ranges. Run the same export again to read those anew."
        )
    return items, orders


def _count_differs(items: int, stated: int) -> str:
    return (
        f"The list states an ItemCount of {stated:,}, and {items:,} were exported. That count "
        "includes items that this account may not see, and the list may have changed meanwhile."
    )


def _write_batches(work: Work, plan: Plan, source: List, size: int) -> None:
    orders = _placed_orders(work, plan, source)
    with work.scratch.write(work.receipts.orders) as file:
        while batch := list(islice(orders, size)):
            file.write(to_json(batch).encode() + b"\n")


def _placed_orders(work: Work, plan: Plan, source: List) -> Iterator[Order]:
    """Yield what there is to fetch. Folders are made on the way, so that empty ones exist too."""
    wanted = (Order(**line) for part in _parts(work, plan, "wanted") for line in read_lines(part))
    for order in with_paths(wanted, source.root_folder, f"{work.entry.folder}/{FILES}"):
        if order.kind == "folder":
            work.scratch.make_folder(work.scratch.root / order.path)
        else:
            yield order
