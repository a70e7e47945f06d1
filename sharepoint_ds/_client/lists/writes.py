"""Sending rows in batches, and accounting for every one of them."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any, TypeAlias

from sharepoint_ds._client.lists.fetch import VERSION, Fetcher, id_of
from sharepoint_ds._client.lists.folders import find_folder
from sharepoint_ds._client.lists.methods import Method, batch_xml, in_local_time
from sharepoint_ds._client.lists.outcomes import Failure, Outcome, Unsent
from sharepoint_ds._client.lists.source import Source
from sharepoint_ds._codec.faults import error_for_code
from sharepoint_ds._codec.rowset.read import type_rows
from sharepoint_ds._errors import (
    BatchError,
    DecodeError,
    QueryError,
    ServerError,
    SharePointError,
    UnknownOutcomeError,
    excerpt,
    warn,
)
from sharepoint_ds._model.row import Row
from sharepoint_ds._xml import Element, attributes_of, child, children, find, text_of

BATCH_SIZE = 100
_NOT_RUN = 0x800704C7
_FOLDER_EXISTS = 0x8107090D

_Results: TypeAlias = dict[int, tuple[int, Element]]


def write_rows(
    source: Source,
    rows: Iterable[Any],
    make: Callable[[Any], Method],
    folder: str | None = None,
    *,
    foreign: Collection[str | None] = (),
) -> list[Any]:
    """Write every row, and return the stored rows, or for a deletion, the IDs."""
    if isinstance(rows, Mapping | str | bytes) or not isinstance(rows, Iterable):
        raise QueryError(
            f"A write takes a list or another iterable, not {excerpt(rows)}. "
            "Put a single row or ID in brackets."
        )
    return _Write(source, make, folder).run(iter(rows), foreign)


def create_folder(source: Source, path: str) -> Row:
    """Make a folder and those above it, where they are missing, and return its row."""
    parent, made = source.root, None
    for name in path[len(parent) + 1 :].split("/"):
        method = Method("New", name, {"FSObjType": "1", "BaseName": name})
        try:
            [made] = write_rows(source, [method], lambda method: method, parent)
        except BatchError as error:
            if getattr(error, "code", None) != _FOLDER_EXISTS:
                raise error.failed[0].error if error.failed else error from None
            made = None
        parent = f"{parent}/{name}"
    return made or find_folder(source, path, Fetcher(source, source.stored_columns))


class _Write:
    def __init__(self, source: Source, make: Callable[[Any], Method], folder: str | None) -> None:
        self._source = source
        self._make = make
        self._folder = folder
        self._outcome = Outcome(source.title)
        self._waiting: list[Any] = []  # taken from the caller, and not accounted for yet

    def run(self, rows: Iterator[Any], foreign: Collection[str | None]) -> list[Any]:
        outcome = self._outcome
        size = self._source.web.setting("lists.batch_size", BATCH_SIZE)
        try:
            while True:
                self._waiting.extend(islice(rows, size))
                if not self._waiting:
                    return outcome.succeeded
                self._send(self._checked())
        except Exception as error:
            refused = outcome.failed and not isinstance(error, QueryError)
            if not (outcome.succeeded or outcome.unknown or refused):
                raise  # nothing has changed, so there is nothing to account for
            raise outcome.error(error, Unsent(chain(self._waiting, rows), foreign)) from error
        except BaseException as error:
            error.add_note(f"At least {len(outcome.succeeded):,} rows had been written.")
            raise

    def _checked(self) -> list[Method]:
        methods = []
        for position, row in enumerate(self._waiting):
            try:
                methods.append(self._make(row))
            except QueryError as problem:
                error = QueryError(f"Row {len(self._outcome.succeeded) + position + 1}: {problem}")
                self._outcome.failed.append(Failure(self._waiting.pop(position), error))
                raise error from None
        return methods

    def _send(self, methods: list[Method]) -> None:
        source, outcome = self._source, self._outcome
        if source.is_library:
            self._add_addresses(methods)
        self._drop_echoed_entries(methods)
        batch = batch_xml(source, methods, self._folder)
        source.count_is_stale = True
        try:
            results = _results(source.ask("UpdateListItems", updates=batch), source.title)
            done = [n for n in range(1, len(methods) + 1) if n in results and not results[n][0]]
            stored = self._stored([(methods[n - 1], results[n][1]) for n in done])
        except (UnknownOutcomeError, DecodeError):
            outcome.unknown, self._waiting = self._waiting, []
            raise
        except ServerError as fault:
            if outcome.succeeded:
                outcome.failed, self._waiting = [Failure(row, fault) for row in self._waiting], []
            raise
        before = len(outcome.succeeded)
        outcome.succeeded += stored
        self._account(methods, results, before)
        outcome.succeeded[before:] = self._read_back(stored, methods)
        if outcome.unknown:
            raise UnknownOutcomeError("The server's answer does not mention them.")
        if outcome.failed:
            raise outcome.failed[0].error

    def _account(self, methods: Sequence[Method], results: _Results, before: int) -> None:
        """Note what became of each method that did not succeed."""
        outcome, self._waiting = self._outcome, []
        for number, method in enumerate(methods, 1):
            code, result = results.get(number, (None, None))
            if outcome.failed and code in (None, _NOT_RUN):
                self._waiting.append(method.given)
            elif code is None:
                outcome.unknown.append(method.given)
            elif code:
                item = "" if method.item_id is None else f" (item {method.item_id})"
                context = f"Row {before + number}{item}"
                error = error_for_code(code, text_of(child(result, "ErrorText")), context=context)
                outcome.failed.append(Failure(method.given, error))

    def _add_addresses(self, methods: Sequence[Method]) -> None:
        """A library wants the address of an item's file beside its ID."""
        source = self._source
        ids = [method.item_id for method in methods if method.item_id]
        rows = Fetcher(source, [source.find("ID"), source.built_in("FileRef")]).by_ids(ids)
        paths = {id_of(row): row["FileRef"] for row in rows}
        for method in methods:
            if path := paths.get(method.item_id or 0):
                method.fields["FileRef"] = source.address(path)

    def _drop_echoed_entries(self, methods: Sequence[Method]) -> None:
        """A row shows an append-only note's last entry, and writing that back would repeat it."""
        source = self._source
        notes = {column.name: column for method in methods for column in method.entries}
        if not notes:
            return
        ids = [method.item_id for method in methods if method.item_id and method.entries]
        rows = Fetcher(source, [source.find("ID"), *notes.values()]).by_ids(ids)
        shown = {(id_of(row), name): row[name] for row in rows for name in notes}
        for method in methods:
            for column in method.entries:
                if method.fields[column.name] == shown.get((method.item_id or 0, column.name)):
                    del method.fields[column.name]

    def _stored(self, done: Sequence[tuple[Method, Element]]) -> list[Any]:
        source = self._source
        if any(method.command == "Delete" for method, _ in done):
            return [method.item_id for method, _ in done]
        rows = [child(result, "row") for _, result in done]
        if any(row is None for row in rows):
            raise DecodeError("The server reported success, but not what it stored.")
        return type_rows(
            [attributes_of(row) for row in rows if row is not None],
            source.stored_columns,
            table=source.title,
            bias=source.schema.bias,
            raw=False,
            limits=source.web.limits,
        )

    def _read_back(self, stored: list[Any], methods: Sequence[Method]) -> list[Any]:
        """Read rows again if the answer had its times in no zone, or may have left out lookups."""
        fetcher = Fetcher(self._source, self._source.stored_columns)
        if methods[0].command == "Delete" or not (in_local_time(methods) or fetcher.is_wide):
            return stored
        try:
            fresh = fetcher.by_ids([id_of(row) for row in stored])
        except SharePointError as error:
            warn(
                "The rows are stored, but could not be read back, so those returned may lack "
                f"lookups and the zone of their times. {error}"
            )
            return stored
        # A newer version would hide someone else's edit from the caller's next update.
        same = {(id_of(row), row.get(VERSION)): row for row in fresh}
        if fetcher.is_wide and any((id_of(row), row.get(VERSION)) not in same for row in stored):
            warn(
                "The rows are stored, but some changed again before they were read back, so those "
                "returned may lack lookups."
            )
        return [same.get((id_of(row), row.get(VERSION)), row) for row in stored]


def _results(reply: Element, title: str) -> _Results:
    """Return each method's error code and `Result`, by the method's number."""
    results = {}
    for result in children(find(reply, "Results"), "Result"):
        number, code = result.get("ID", "").partition(",")[0], text_of(child(result, "ErrorCode"))
        try:
            results[int(number)] = int(code, 16), result
        except ValueError:
            raise DecodeError(
                f"A result has the ID {excerpt(number)} and the code {excerpt(code)}.", table=title
            ) from None
    return results
