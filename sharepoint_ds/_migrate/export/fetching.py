"""The task that fetches one batch of attachments, library files and histories."""

import errno
from dataclasses import asdict, dataclass, field
from typing import Any

from sharepoint_ds._client.lists import List
from sharepoint_ds._errors import (
    NotFoundError,
    SharePointError,
    collect_warnings,
)
from sharepoint_ds._migrate.export.layout import ATTACHMENTS
from sharepoint_ds._migrate.export.names import Namer
from sharepoint_ds._migrate.export.orders import Order
from sharepoint_ds._migrate.export.stored import Digest
from sharepoint_ds._migrate.export.task import Work
from sharepoint_ds._model.plain import to_json
from sharepoint_ds._model.unreadable import keep_unreadable

_NAME_REFUSED = (errno.ENAMETOOLONG, errno.EILSEQ, errno.EINVAL)
_WHAT = {"attachments": "attachments", "files": "file", "versions": "history"}


@dataclass(slots=True)
class Fetched:
    """The receipt for one batch.

    Attributes:
        downloads: Its lines of `downloads.jsonl`.
        versions: Its lines of `versions.jsonl`.
    """

    downloads: list[dict[str, Any]] = field(default_factory=list)
    versions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


def fetch_batch(work: Work, number: int, orders: list[Order]) -> None:
    """Carry out each order whatever became of the others, and write the receipt."""
    fetcher = _Fetcher(work)
    with collect_warnings() as warnings, keep_unreadable():
        for order in orders:
            work.scratch.check()
            fetcher.carry_out(order)
    fetched = fetcher.fetched
    fetched.warnings += warnings
    receipt = work.receipts.batch(number, failed=bool(fetched.errors))
    work.scratch.write_json(receipt, asdict(fetched))


class _Fetcher:
    def __init__(self, work: Work) -> None:
        self.fetched = Fetched()
        self._work = work

    @property
    def _source(self) -> List:
        return self._work.farm.open(self._work.entry)

    def carry_out(self, order: Order) -> None:
        action = {"attachments": self._attachments, "files": self._file, "versions": self._versions}
        try:
            action[order.kind](order)
        except SharePointError as error:
            self._work.farm.survive(error)
            # Nothing would bring it back, so a failure here would be a failure for ever.
            if isinstance(error, NotFoundError) and self._is_deleted(order.id):
                self.fetched.warnings.append(
                    f"Item {order.id} was deleted after its row was read, so the export lacks "
                    f"its {_WHAT[order.kind]}."
                )
            else:
                self._fail(order, order.source, error)

    def _attachments(self, order: Order) -> None:
        folder = f"{self._work.entry.folder}/{ATTACHMENTS}/{order.id}"
        attachments = sorted(self._source.attachments(order.id), key=lambda each: each.name)
        with Namer() as namer:
            paths = [namer.place(folder, a.name, owner=str(n)) for n, a in enumerate(attachments)]
        for attachment, path in zip(attachments, paths, strict=True):
            try:
                self._download(order, attachment.name, attachment.url, path)
            except SharePointError as error:
                self._work.farm.survive(error)
                self._fail(order, attachment.name, error)

    def _file(self, order: Order) -> None:
        if not order.source:  # or the site's home page would be saved as the file
            raise SharePointError("Its row has no FileRef, so there is no address to download.")
        try:
            self._download(order, order.source, f"/{order.source}", order.path)
        except NotFoundError:
            moved = self._source.get(order.id)["FileRef"]
            if moved == order.source:
                raise
            self._download(order, order.source, f"/{moved}", order.path)
            self.fetched.warnings.append(
                f"{order.source} was moved to {moved} meanwhile, and is saved under the old name."
            )

    def _versions(self, order: Order) -> None:
        self.fetched.versions += [
            to_json(
                {
                    "id": order.id,
                    "label": version.label,
                    "modified": version.modified,
                    "editor": version.editor,
                    "values": version.values,
                }
            )
            for version in self._source.versions(order.id)
        ]

    def _download(self, order: Order, name: str, url: str, path: str) -> None:
        local = self._work.scratch.root / path
        try:
            # One that exists is whole: an earlier run stopped before this batch's receipt.
            if not local.is_file():
                with self._work.scratch.write(local) as file:
                    self._source._web.download(url, file)
        except OSError as error:
            if error.errno not in _NAME_REFUSED:
                raise
            raise SharePointError(
                f"The file system refuses the name {path!r}: {error.strerror}. Move the export to "
                "a shorter path or another file system, and run it again there."
            ) from error
        line = {"kind": order.kind, "id": order.id, "name": name, "path": path}
        self.fetched.downloads.append(line | asdict(Digest.of(local)))

    def _fail(self, order: Order, name: str, error: SharePointError) -> None:
        what = repr(name) if name else f"The {_WHAT[order.kind]}"
        self.fetched.errors.append(f"{what} of item {order.id} was not exported: {error}")
        if order.kind != "versions":
            line = {"kind": order.kind, "id": order.id, "name": name or None, "error": str(error)}
            self.fetched.downloads.append(line)

    def _is_deleted(self, item: int) -> bool:
        try:
            # Opened anew, so that a list that has gone is not taken for an item that has.
            source = self._work.farm.open(self._work.entry, fresh=True)
            try:
                source.get(item)
            except NotFoundError:
                return True
        except SharePointError as error:
            self._work.farm.survive(error)
        return False
