"""Folder paths, and reading below a folder.

A farm may answer for the root when a folder does not exist, so nothing here takes its word.
"""

from collections.abc import Iterator, Mapping, Sequence

from sharepoint_ds._client.lists.fetch import Fetcher
from sharepoint_ds._client.lists.scan import scan
from sharepoint_ds._client.lists.source import Source
from sharepoint_ds._errors import NotFoundError, QueryError, ServerError, ThresholdError, excerpt
from sharepoint_ds._model.row import Row
from sharepoint_ds._query.caml import Compiler
from sharepoint_ds._query.conditions import F
from sharepoint_ds._query.names import ColumnFinder
from sharepoint_ds._query.plan import Selection


def is_folder(row: Mapping[str, object]) -> bool:
    """Tell a folder's row, raw or typed, from an item's."""
    kind = row.get("FSObjType")
    return kind.rpartition("#")[2] == "1" if isinstance(kind, str) else kind == 1


def below(path: str) -> str:
    """Return how the folded path of everything below a folder starts."""
    return path.strip("/").casefold() + "/"


def folder_path(source: Source, folder: str | None) -> str | None:
    """Return a caller's folder in the form of `FileRef`, or `None` for the list's root."""
    if folder is None:
        return None
    if not isinstance(folder, str):
        raise QueryError(f"A folder is a path such as '2024/Plans', not {excerpt(folder)}.")
    names = list(filter(None, folder.split("/")))
    if {".", ".."} & set(names):
        raise QueryError(f"The folder {folder!r} may not have '.' or '..' in its path.")
    root = source.root.split("/")
    if below("/".join(names)).startswith(below(source.root)):
        names = names[len(root) :]
    return "/".join(root + names) if names else None


def find_folder(source: Source, path: str, fetcher: Fetcher | None = None) -> Row:
    """Return a folder's row, or raise `NotFoundError`."""
    fetcher = fetcher or Fetcher(source, [source.find("ID"), source.built_in("FileRef")])
    named = (F.FSObjType == 1) & (F.FileLeafRef == path.rpartition("/")[2])
    where = Compiler(ColumnFinder(map(source.built_in, ("FSObjType", "FileLeafRef"))))(named)
    for rows in scan(fetcher, Selection(where=where)):
        for row in rows:
            if below(row["FileRef"] or "") == below(path):
                return row
    raise NotFoundError(
        f"The list {source.title!r} has no folder {path[len(source.root) + 1 :]!r}. "
        f"Give a path that starts below the list's own folder, /{source.root}."
    )


def scan_folder(
    fetcher: Fetcher, selection: Selection, *, wanted: int | None = None
) -> Iterator[Sequence[Row]]:
    """Do what `scan` does, but yield only rows below the folder. The fetcher reads `FileRef`."""
    if selection.folder is None:
        yield from scan(fetcher, selection, wanted=wanted)
        return
    prefix, exists = below(selection.folder), False
    try:
        for rows in scan(fetcher, selection, wanted=wanted):
            inside = [row for row in rows if _path(row, fetcher.raw).startswith(prefix)]
            if not (exists or inside):
                exists = True
                find_folder(fetcher.source, selection.folder)
            exists = True
            yield inside
    except ServerError as error:
        if not (exists or isinstance(error, ThresholdError)):
            find_folder(fetcher.source, selection.folder)  # which is the clearer error, if it fails
        raise
    if not exists:
        find_folder(fetcher.source, selection.folder)


def _path(row: Row, raw: bool) -> str:
    path: str = row["FileRef"] or ""
    return (path.partition(";#")[2] if raw else path).lstrip("/").casefold()
