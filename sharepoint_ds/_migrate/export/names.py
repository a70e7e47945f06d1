"""Local names for what the server names: inside the export, legal on Windows, and distinct."""

import hashlib
import os
import re
import sqlite3
import unicodedata
from collections.abc import Iterable
from itertools import count
from typing import Self

# Windows stops at 259 characters unless long paths are on. This leaves 38 for the directory.
MAX_PATH = 220
_MAX_NAME = 128  # SharePoint's own limit, so that real names are kept
_MAX_NAME_BYTES = 255

# What Windows forbids, controls, what UTF-8 cannot hold, and marks that disguise an extension.
_FORBIDDEN = re.compile(
    '[<>:"/\\\\|?*\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]'
)
_DEVICE = re.compile(r"(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³]) *(\.|$)", re.IGNORECASE)
# On NTFS, REPORT~1.DOC can be a second name of another file.
_SHORT_ALIAS = re.compile(r"^([^.~]{1,6})~(\d+(\.[^.]{1,3})?)$")
_EXTENSION = re.compile(r"(?<=.)\.[A-Za-z0-9]{1,10}$")


def safe_name(name: str, *, length: int = _MAX_NAME, copy: int = 1) -> str:
    """Return one path segment, as near to `name` as every file system allows.

    Args:
        name: Any text.
        length: The most UTF-16 units that it may have, which is how Windows counts.
        copy: Above 1, it is put before the extension: `plan (2).doc`.
    """
    safe = _SHORT_ALIAS.sub(r"\1_\2", _FORBIDDEN.sub("_", name).rstrip(". ")) or "_"
    if _DEVICE.match(safe):
        safe = f"_{safe}"
    extension = match[0] if (match := _EXTENSION.search(safe)) else ""
    stem = safe.removesuffix(extension)
    ending = extension if copy == 1 else f" ({copy}){extension}"
    length = min(length, _MAX_NAME)
    if _fits(stem + ending, length):
        return stem + ending
    # The hash keeps long names apart, and the same in every export.
    ending = f"-{hashlib.sha256(_key(name)).hexdigest()[:8]}{ending}"
    stem = stem[:length]
    while stem and not _fits(stem + ending, length):
        stem = stem[:-1]
    return stem + ending


def locale_problem(path: str) -> str | None:
    """Say so if the locale has no way to spell a path, which Python would report as missing."""
    try:
        os.fsencode(path)
    except UnicodeEncodeError:
        return f"{path} cannot be spelt in this locale. Set PYTHONUTF8=1 and run it again."
    return None


def width(path: str) -> int:
    """Return a path's length as Windows counts it."""
    return len(path.encode("utf-16-le", "surrogatepass")) // 2


def _fits(name: str, length: int) -> bool:
    return width(name) <= length and len(name.encode()) <= _MAX_NAME_BYTES


def _key(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


def _folded(path: str) -> str:
    """Return what two paths share if Windows or macOS takes them for one."""
    return unicodedata.normalize("NFD", unicodedata.normalize("NFD", path).upper().casefold())


class Namer:
    """Gives each thing a path of its own. The same requests in the same order give the same paths.

    What is taken is kept in a temporary database, since a library can have millions of files.
    """

    def __init__(self, reserved: Iterable[str] = ()) -> None:
        self._database = sqlite3.connect("")
        self._database.execute(
            "CREATE TABLE taken (folded TEXT PRIMARY KEY, owner BLOB UNIQUE, path TEXT)"
        )
        for path in reserved:
            self.take(path)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._database.close()

    def place(self, parent: str, name: str, *, owner: str, length: int = _MAX_NAME) -> str:
        """Return the path below `parent` for `name`. An `owner` that asks again gets the same."""
        known = self._database.execute("SELECT path FROM taken WHERE owner = ?", [_key(owner)])
        if row := known.fetchone():
            return str(row[0])
        prefix = f"{parent}/" if parent else ""
        length = min(length, MAX_PATH - width(prefix))
        paths = (prefix + safe_name(name, length=length, copy=copy) for copy in count(1))
        return next(path for path in paths if self.take(path, owner=owner))

    def take(self, path: str, *, owner: str | None = None) -> bool:
        """Keep a path from everyone else, and return whether it was free."""
        row = (_folded(path), None if owner is None else _key(owner), path)
        inserted = self._database.execute("INSERT OR IGNORE INTO taken VALUES (?, ?, ?)", row)
        return inserted.rowcount == 1


def library_path(namer: Namer, root: str, parts: list[str], item: int, *, is_folder: bool) -> str:
    """Return the path below `root` of a library's file or folder, given its path's segments.

    What lies too deep for Windows goes to `_long/<ID>/` instead.
    """
    folders = parts if is_folder else parts[:-1]
    path = root
    # The slack is for the " (2)" of names that clash.
    if width("/".join([root, *map(safe_name, parts)])) + 4 * len(parts) > MAX_PATH:
        path = f"{namer.place(root, '_long', owner='long')}/{item}"
    else:
        for depth, name in enumerate(folders, start=1):
            path = namer.place(path, name, owner="folder " + "/".join(folders[:depth]))
    return path if is_folder else namer.place(path, parts[-1], owner=f"file {item}")
