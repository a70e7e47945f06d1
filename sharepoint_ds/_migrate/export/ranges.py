"""The first two tasks of a list: cut it into ID ranges, and read one range."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from itertools import pairwise
from typing import BinaryIO

from sharepoint_ds._client.lists import List
from sharepoint_ds._errors import SharePointError, collect_warnings
from sharepoint_ds._migrate.export.formats import format_named
from sharepoint_ds._migrate.export.messages import Messages
from sharepoint_ds._migrate.export.orders import orders_for
from sharepoint_ds._migrate.export.schema import exported_columns, fingerprint
from sharepoint_ds._migrate.export.stored import Digest, read_json, reading
from sharepoint_ds._migrate.export.task import Work
from sharepoint_ds._model.plain import to_json
from sharepoint_ds._model.row import Row
from sharepoint_ds._model.unreadable import keep_unreadable
from sharepoint_ds._query.conditions import Condition, F

# About as many rows as a kill can cost each worker.
RANGE_ROWS = 2_000


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan:
    """How a list is cut up. It holds for every run, until the columns change.

    Attributes:
        span: The IDs in a range. The last range has no end, and takes what is added meanwhile.
    """

    fingerprint: str
    item_count: int
    ranges: int
    span: int
    warnings: list[str] = field(default_factory=list)

    def bounds(self, number: int) -> tuple[int, int | None]:
        """Return the ID before a range's first, and its last."""
        return number * self.span, (number + 1) * self.span if number + 1 < self.ranges else None

    def require(self, source: List) -> None:
        """Raise unless the list's rows still have the planned columns."""
        if fingerprint(source) != self.fingerprint:
            raise SharePointError(
                "The list's columns changed while it was being read. Run the same export again "
                "to read it anew."
            )


@dataclass(frozen=True, slots=True, kw_only=True)
class Part:
    """The receipt for one range.

    Attributes:
        orders: How many fetches of each kind its rows call for.
        checksums: The SHA-256 of its `rows` and `wanted` files.
    """

    items: int
    orders: dict[str, int]
    checksums: dict[str, str]
    warnings: list[str]


def read_plan(work: Work) -> Plan:
    with reading(work.receipts.plan):
        return Plan(**read_json(work.receipts.plan))


def read_part(work: Work, number: int) -> Part:
    with reading(work.receipts.part(number)):
        return Part(**read_json(work.receipts.part(number)))


def plan_list(work: Work) -> Plan:
    """Return the stored plan if it still fits the list, or else drop its ranges and make one."""
    with collect_warnings() as warnings:
        source = work.farm.open(work.entry, fresh=True)
        shape = fingerprint(source)
        if work.receipts.plan.exists():
            if (plan := read_plan(work)).fingerprint == shape:
                return plan
            warnings.append("The list's columns changed after the export began, so it was re-read.")
            work.scratch.discard(work.receipts.parts)
        ranges, span = _cut(source)
    plan = Plan(
        fingerprint=shape, item_count=source.item_count, ranges=ranges, span=span, warnings=warnings
    )
    work.scratch.write_json(work.receipts.plan, asdict(plan))
    return plan


def _cut(source: List) -> tuple[int, int]:
    """Return the number of ranges and their span, which is wider where IDs are sparse."""
    rows = source._web.setting("export.range_rows", RANGE_ROWS)
    if source.item_count <= rows:
        return 1, 0
    newest = source.items(select=["ID"], order_by="-ID", limit=1, include_folders=True)
    highest = max((row["ID"] for row in newest), default=0)
    span = max(rows, highest * rows // source.item_count)
    return max(1, -(-highest // span)), span


def read_range(work: Work, plan: Plan, number: int) -> Part:
    """Write one range's rows, what they call for, and last the receipt."""
    paths = {kind: work.receipts.part(number, kind) for kind in ("rows", "wanted")}
    with (
        collect_warnings() as warnings,
        keep_unreadable() as unreadable,
        work.scratch.write(paths["rows"]) as rows,
        work.scratch.write(paths["wanted"]) as wanted,
    ):
        source = work.farm.open(work.entry)
        plan.require(source)
        reader = _Reader(work, source, wanted)
        pages = reader.pages(*plan.bounds(number))
        format_named(work.options.format).write(rows, exported_columns(source), pages)
        if unreadable:  # which is also how a column looks that has just been retyped
            plan.require(work.farm.open(work.entry, fresh=True))
    part = Part(
        items=reader.items,
        orders=dict(reader.orders),
        checksums={kind: Digest.of(path).sha256 for kind, path in paths.items()},
        warnings=Messages(warnings).summary(),
    )
    work.scratch.write_json(work.receipts.part(number), asdict(part))
    return part


class _Reader:
    """Passes a range's pages on, counting them and noting what else each row calls for."""

    def __init__(self, work: Work, source: List, wanted: BinaryIO) -> None:
        self.items = 0
        self.orders: Counter[str] = Counter()
        self._options = work.options
        self._source = source
        self._wanted = wanted

    def pages(self, after: int, last: int | None) -> Iterator[Sequence[Row]]:
        for page in self._source.items(_between(after, last), include_folders=True).pages():
            ids = [after, *(row["ID"] for row in page)]
            if any(a >= b for a, b in pairwise(ids)) or (last is not None and ids[-1] > last):
                raise SharePointError(
                    f"The server did not keep to the order or the range of IDs after {after}, so "
                    "rows could be repeated or missed. An external list does this."
                )
            after = ids[-1]
            orders = list(orders_for(self._source, page, self._options))
            self._wanted.write("".join(to_json(order) + "\n" for order in orders).encode())
            self.orders.update(order.kind for order in orders)
            self.items += len(page)
            yield page


def _between(after: int, last: int | None) -> Condition | None:
    if last is None:
        return after < F.ID if after else None
    return (after < F.ID) & (last >= F.ID)
