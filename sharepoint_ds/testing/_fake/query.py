"""Which items and fields a query returns, and when a threshold refuses it."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, takewhile
from typing import Literal

from lxml import etree

from sharepoint_ds._xml import child, children, local
from sharepoint_ds.testing._fake.caml import Condition, compile_where
from sharepoint_ds.testing._fake.ordering import Order, read_order
from sharepoint_ds.testing._fake.soap import (
    BAD_PARAMETER,
    Element,
    SoapError,
    unsupported,
    url_path,
)
from sharepoint_ds.testing._fake.state.farm import is_within
from sharepoint_ds.testing._fake.state.fields import Field
from sharepoint_ds.testing._fake.state.lists import ListState
from sharepoint_ds.testing._fake.state.records import Item, Person

VIEW_THRESHOLD = 0x80070024
LOOKUP_THRESHOLD = 0x80070093
SCOPES = ("", "Default", "FilesOnly", "Recursive", "RecursiveAll")

_ALWAYS_SENT = ("_ModerationStatus", "_Level", "ID")
_MANDATORY = (
    *("UniqueId", "FSObjType", "Created_x0020_Date", "Modified", "FileRef"),
    *("owshiddenversion", "Created", "FileLeafRef", "PermMask"),
)

Test = Callable[[Item], bool]


def view_fields(owner: ListState, asked: Element | None, *, mandatory: bool = True) -> list[Field]:
    """Return the fields to send for a ViewFields element. With none named, that is all."""
    names = [reference.get("Name", "") for reference in children(asked, "FieldRef")]
    limit = owner.farm.settings.lookup_threshold
    if not names:
        # Asked for everything, a server drops the lookups past its threshold and says nothing.
        dropped = [field for field in owner.fields.values() if field.is_join][limit:]
        return [field for field in owner.fields.values() if field not in dropped]
    known = [name for name in dict.fromkeys(names) if name in owner.fields]
    if sum(owner.fields[name].is_join for name in known) > limit:
        raise SoapError(
            "The query cannot be completed because the number of lookup columns it contains "
            "exceeds the lookup column threshold enforced by the administrator.",
            LOOKUP_THRESHOLD,
        )
    known += _ALWAYS_SENT
    if mandatory:
        known += [*_MANDATORY, *(field.name for field in owner.fields.values() if field.required)]
    return [owner.fields[name] for name in dict.fromkeys(known)]


def find_folder(owner: ListState, url: str) -> Item | Literal[False] | None:
    """Return the folder at an absolute, server- or web-relative URL.

    The list's root gives None, and a URL that names no folder of the list gives False.
    """
    if url.lower().startswith(("http://", "https://")):
        url = url_path(url)
    for path in ("/" + url.strip("/"), f"{owner.web.path}/{url.strip('/')}"):
        if is_within(path, owner.path):
            below = path[len(owner.path) :]
            if not below:
                return None
            found = owner.find(below)
            return found if found and found.is_folder else False
    return False if url.strip("/") else None


def scope_test(folder: Item | None, scope: str) -> Test | None:
    """Return the test for a ViewAttributes scope, or None if every item passes."""
    if scope not in SCOPES:
        raise SoapError(f"The scope {scope!r} is invalid.", BAD_PARAMETER)
    if scope == "RecursiveAll":
        return (lambda item: item.is_under(folder)) if folder else None
    if scope == "Recursive":
        return lambda item: not item.is_folder and item.is_under(folder)
    if scope == "FilesOnly":
        return lambda item: not item.is_folder and item.parent is folder
    return lambda item: item.parent is folder


def select(
    owner: ListState,
    query: Element | None,
    *,
    user: Person,
    folder: Item | None = None,
    scope: str = "RecursiveAll",
    limit: int = 0,
    position: str = "",
) -> tuple[list[Item], str | None]:
    """Return a page of items and the token of the next. A limit of 0 means none."""
    for part in () if query is None else query.iterchildren("*"):
        if local(part) not in ("Where", "OrderBy"):
            raise unsupported(f"{local(part)} in a query")
    conditions = compile_where(owner, child(query, "Where"), user)
    order = read_order(owner, child(query, "OrderBy"))
    if len(owner.items) > owner.farm.settings.view_threshold:
        _check_threshold(owner, conditions, order, folder, scope, limit)

    tests = [each.test for each in conditions if not each.id_operator]
    tests += filter(None, [scope_test(folder, scope)])
    if order.keys:
        asked = (b"" if query is None else etree.tostring(query), folder, scope, user)
        found = _in_sorted_order(owner, conditions, tests, order, asked, position)
    else:
        found = _in_id_order(owner, conditions, tests, order, position)
    page = list(islice(found, limit or None))
    more = next(found, None) is not None
    return page, order.token(page[-1]) if more else None


def _in_id_order(
    owner: ListState, conditions: list[Condition], tests: list[Test], order: Order, position: str
) -> Iterator[Item]:
    if position:
        bound = ("Lt" if order.id_descending else "Gt", (order.position(position)[1],))
        conditions = [*conditions, Condition(bool, True, *bound)]
    ids, indexes = _candidates(owner, conditions)
    return _passing(owner, ids, indexes[::-1] if order.id_descending else indexes, tests)


def _in_sorted_order(
    owner: ListState,
    conditions: list[Condition],
    tests: list[Test],
    order: Order,
    asked: object,
    position: str,
) -> Iterator[Item]:
    # Every edit moves the clock, so the pages of one read share a sort until something changes.
    key = (asked, owner.farm.now, owner.farm.change_number)
    if owner.last_sort is None or owner.last_sort[0] != key:
        matching = list(_passing(owner, *_candidates(owner, conditions), tests))
        owner.last_sort = key, order.sort(matching)
    items = owner.last_sort[1]
    start = order.start(items, position) if position else 0
    return map(items.__getitem__, range(start, len(items)))


def _passing(
    owner: ListState, ids: Sequence[int], indexes: range, tests: Iterable[Test]
) -> Iterator[Item]:
    items: Iterator[Item] = map(owner.items.__getitem__, map(ids.__getitem__, indexes))
    for test in tests:
        items = filter(test, items)
    return items


def _candidates(owner: ListState, conditions: Iterable[Condition]) -> tuple[Sequence[int], range]:
    """Apply the conditions on ID without a scan: return sorted IDs, and the part that passes."""
    ids, low, high = owner.ids, 0, owner.next_id
    for condition in conditions:
        name = condition.id_operator
        if name in ("Eq", "In"):
            among = owner.items if ids is owner.ids else ids
            ids = sorted({each for each in condition.ids if each in among})
        elif name in ("Gt", "Geq"):
            low = max(low, condition.ids[0] + (name == "Gt"))
        elif name in ("Lt", "Leq"):
            high = min(high, condition.ids[0] - (name == "Lt"))
    return ids, range(bisect_left(ids, low), bisect_right(ids, high))


def _check_threshold(
    owner: ListState,
    conditions: list[Condition],
    order: Order,
    folder: Item | None,
    scope: str,
    limit: int,
) -> None:
    """Refuse a query for which the database would examine more rows than the threshold."""
    threshold = owner.farm.settings.view_threshold
    recursive = scope.startswith("Recursive")
    in_folder = owner.child_counts[folder, False] + owner.child_counts[folder, True]
    if not recursive and in_folder <= threshold:
        return
    walks_an_index = (
        0 < limit <= threshold
        and all(each.id_operator for each in conditions)
        and all(key.field.indexed for key in order.keys)
        and len(order.keys) <= 1
        and not (recursive and folder)
    )
    if walks_an_index:
        return
    leading = list(takewhile(lambda each: each.indexed, conditions))
    tests = [each.test for each in leading if not each.id_operator]
    examined = _passing(owner, *_candidates(owner, leading), tests)
    if next(islice(examined, threshold, None), None):
        raise SoapError(
            "The attempted operation is prohibited because it exceeds the list view threshold "
            "enforced by the administrator.",
            VIEW_THRESHOLD,
        )
