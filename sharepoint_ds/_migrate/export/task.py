"""What every task is given, and how its failure comes back."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from sharepoint_ds._errors import SharePointError
from sharepoint_ds._migrate.export.checkpoint import Receipts
from sharepoint_ds._migrate.export.farm import Farm
from sharepoint_ds._migrate.export.manifest import Entry
from sharepoint_ds._migrate.export.scratch import Scratch
from sharepoint_ds._migrate.export.stored import Options

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Work:
    """One list of one run: where it comes from and where it goes."""

    farm: Farm
    scratch: Scratch
    options: Options
    entry: Entry
    receipts: Receipts

    @property
    def folder(self) -> Path:
        return self.scratch.root / self.entry.folder


@dataclass(frozen=True, slots=True)
class Failure:
    """Why a list cannot be finished in this run. The others go on."""

    message: str


def attempt(action: Callable[..., T], work: Work, *arguments: Any) -> T | Failure:
    """Run one task, wherever the executor has put it."""
    work.scratch.check()
    try:
        return action(work, *arguments)
    except SharePointError as error:
        work.farm.survive(error)
        return Failure(str(error))
