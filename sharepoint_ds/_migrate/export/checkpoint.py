"""What an unfinished export remembers: its options, its lists, and each list's finished steps.

A step is done when its receipt has its final name. No file is ever changed in place, so there is
no moment at which a kill leaves the checkpoint and the data at odds.
"""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Self

from sharepoint_ds._migrate.export.layout import LITTER, MANIFEST, WORK
from sharepoint_ds._migrate.export.manifest import Entry
from sharepoint_ds._migrate.export.names import Namer, width
from sharepoint_ds._migrate.export.scratch import Scratch
from sharepoint_ds._migrate.export.stored import Options, read_versioned, reading, versioned

CHECKPOINT = "checkpoint.json"

# With these, the deepest list still leaves 70 characters for an attachment's name.
_LIST_NAME = 60
_WEB_PATH = 60


@dataclass(frozen=True, slots=True, kw_only=True)
class Checkpoint:
    """An unfinished export.

    Attributes:
        lists: The lists found so far, with their folders. A position in it never changes.
        all_found: Whether every web could be searched for lists. Then the choice is final.
    """

    options: Options
    started: str
    lists: list[Entry]
    all_found: bool

    @classmethod
    def read(cls, root: Path) -> Self | None:
        """Return the checkpoint in a directory, or `None` if there is none."""
        path = root / WORK / CHECKPOINT
        if not path.is_file():
            return None
        content = read_versioned(path)
        with reading(path):
            content["options"] = Options(**content["options"])
            content["lists"] = [Entry(**stored) for stored in content["lists"]]
            return cls(**content)

    def write(self, scratch: Scratch) -> None:
        lists = [
            {"id": each.id, "title": each.title, "web": each.web, "folder": each.folder}
            for each in self.lists
        ]
        content = versioned(asdict(self) | {"lists": lists})
        scratch.write_json(scratch.root / WORK / CHECKPOINT, content)

    def with_lists(self, found: Iterable[Entry], *, all_found: bool) -> Self:
        """Return a checkpoint that has these lists too, each new one with a folder of its own."""
        known = {(each.web, each.id) for each in self.lists}
        new = [each for each in found if (each.web, each.id) not in known]
        with Namer(reserved=[MANIFEST, WORK, *LITTER]) as namer:
            for each in self.lists:
                _remember(namer, each)
            # Webs come first, so that it is a list that yields when it has a web's name.
            parents = [_web_folder(namer, each.web) for each in new]
            placed = [
                replace(each, folder=_list_folder(namer, parent, each))
                for parent, each in zip(parents, new, strict=True)
            ]
        return replace(self, lists=[*self.lists, *placed], all_found=all_found)


def _web_names(web: str) -> list[str]:
    """Return the names of the folders for a web's path: a single one if the path is long."""
    if width(web) > _WEB_PATH:
        return [web]
    return web.split("/") if web else []


def _web_folder(namer: Namer, web: str) -> str:
    folder, names = "", _web_names(web)
    for depth, name in enumerate(names, start=1):
        folder = namer.place(folder, name, owner="web " + "/".join(names[:depth]), length=_WEB_PATH)
    return folder


def _list_folder(namer: Namer, parent: str, entry: Entry) -> str:
    return namer.place(parent, entry.title, owner=f"list {entry.web} {entry.id}", length=_LIST_NAME)


def _remember(namer: Namer, entry: Entry) -> None:
    names, folders = _web_names(entry.web), entry.folder.split("/")
    for depth in range(1, len(folders)):
        namer.take("/".join(folders[:depth]), owner="web " + "/".join(names[:depth]))
    namer.take(entry.folder)


@dataclass(frozen=True, slots=True)
class Receipts:
    """Where one list's finished steps are recorded, in the order in which they appear."""

    folder: Path

    @classmethod
    def of(cls, root: Path, position: int) -> Self:
        return cls(root / WORK / "lists" / str(position))

    @property
    def parts(self) -> Path:
        """The plan and the ID ranges read so far. It goes once they are joined."""
        return self.folder / "parts"

    @property
    def plan(self) -> Path:
        return self.parts / "plan.json"

    def part(self, number: int, kind: str = "json") -> Path:
        """A range's `rows`, the downloads that they call for (`wanted`), or its receipt."""
        return self.parts / f"{number}.{kind}"

    @property
    def orders(self) -> Path:
        """The attachments, files and histories to fetch, one batch a line."""
        return self.folder / "orders.jsonl"

    @property
    def joined(self) -> Path:
        """The list's entry as it stands when its items and schema have their final names."""
        return self.folder / "joined.json"

    @property
    def batches(self) -> Path:
        return self.folder / "batches"

    def batch(self, number: int, *, failed: bool = False) -> Path:
        """What a batch fetched. One with a failure has another name, so it is tried again."""
        return self.batches / str(number // 1000) / f"{number}.{'failed' if failed else 'json'}"

    @property
    def gone(self) -> Path:
        """It exists once a run has reported that the list is no longer on the site."""
        return self.folder / "gone.json"

    @property
    def result(self) -> Path:
        """The list's entry once nothing is left to do."""
        return self.folder / "result.json"
