"""A cassette on disk: `index.json`, and a plain file for each request and response."""

import json
import re
import shutil
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from sharepoint_ds._errors import CassetteError, DecodeError
from sharepoint_ds._soap.cassettes.calls import Call, canonical
from sharepoint_ds._soap.cassettes.layout import gather, spread
from sharepoint_ds._soap.exchange import DOWNLOAD, Response

FORMAT = "sharepoint-ds cassette"
VERSION = 1
INDEX = "index.json"

# Git for Windows would otherwise change the line ends, which are data in a reply or a download.
_GIT_ATTRIBUTES = {".gitattributes": b"* -text\n"}
_OUR_FILE = re.compile(r"\w+-[0-9a-f]{12}\.(?:request|response(?:-\d+)?)\.(?:xml|html|bin)")


@dataclass(slots=True)
class Contents:
    """All that a cassette holds.

    Attributes:
        address: The site that it was recorded from, scrubbed.
        settings: Whatever decided the requests, such as the page size.
        answers: For each call, its responses in the order that they came.
    """

    note: str = ""
    address: str = ""
    settings: dict[str, Any] = field(default_factory=dict)
    answers: dict[Call, list[Response]] = field(default_factory=dict)


def exists(folder: Path) -> bool:
    """Return whether there is a cassette, after putting one back that a crash left aside."""
    old = _beside(folder, "old")
    if not folder.exists() and (old / INDEX).is_file():
        old.rename(folder)
    return (folder / INDEX).is_file()


def check_writable(folder: Path) -> None:
    """Refuse a place that holds anything but a cassette which this release may replace."""
    if exists(folder):
        _read_index(folder)
    elif folder.is_file() or (folder.is_dir() and any(folder.iterdir())):
        raise CassetteError(
            f"{folder} holds something that is not a cassette. Record into a new or empty folder."
        )


def load(folder: Path) -> Contents:
    if not exists(folder):
        raise CassetteError(f'There is no cassette at {folder}. Record one with mode="record".')
    index = _read_index(folder)
    try:
        answers = dict(_read_call(folder, entry) for entry in index["calls"])
        return Contents(str(index["note"]), str(index["address"]), dict(index["settings"]), answers)
    except KeyError as error:
        raise _damaged(folder, f"its index lacks {error}") from error
    except (OSError, DecodeError, LookupError, TypeError, ValueError) as error:
        raise _damaged(folder, error) from error


def save(folder: Path, contents: Contents) -> None:
    """Replace the cassette as a whole. Files that someone added to it are kept."""
    check_writable(folder)
    new, old = _beside(folder, "new"), _beside(folder, "old")
    try:
        for leftover in (new, old):
            shutil.rmtree(leftover, ignore_errors=True)
        if folder.exists():
            shutil.copytree(
                folder,
                new,
                ignore=lambda at, names: (
                    set(filter(_OUR_FILE.fullmatch, names)) if Path(at) == folder else set()
                ),
            )
        new.mkdir(parents=True, exist_ok=True)
        for name, content in _files(contents).items():
            (new / name).write_bytes(content)
        if folder.exists():
            folder.rename(old)
        new.rename(folder)
    except OSError as error:
        exists(folder)
        raise CassetteError(f"The cassette {folder} could not be saved: {error}") from error
    finally:
        shutil.rmtree(new, ignore_errors=True)
    shutil.rmtree(old, ignore_errors=True)


def _beside(folder: Path, suffix: str) -> Path:
    return folder.parent / f".{folder.name}.{suffix}"


def _damaged(folder: Path, cause: object) -> CassetteError:
    return CassetteError(
        f"The cassette {folder} is damaged: {cause}. Restore it, or delete it and record it again."
    )


def _read_index(folder: Path) -> dict[str, Any]:
    try:
        index = json.loads((folder / INDEX).read_bytes())
    except (OSError, ValueError) as error:
        raise _damaged(folder, f"{INDEX} cannot be read ({error})") from error
    if not isinstance(index, dict) or index.get("format") != FORMAT:
        raise CassetteError(f"{folder} is not a cassette: its {INDEX} belongs to something else.")
    if not isinstance(index.get("version"), int):
        raise _damaged(folder, "its index has no format version")
    if index["version"] > VERSION:
        raise CassetteError(
            f"The cassette {folder} has format version {index['version']}, which is newer than "
            f"this release's {VERSION}. Upgrade sharepoint-ds."
        )
    return index


def _read_call(folder: Path, entry: dict[str, Any]) -> tuple[Call, list[Response]]:
    def read(name: str) -> bytes:
        if not re.fullmatch(r"\w[\w.-]*", name):
            raise ValueError(f"{name!r} is not a file of its own")
        return (folder / name).read_bytes()

    body = canonical(read(entry["request"])) if entry["service"] != DOWNLOAD else ""
    responses = [
        Response(
            status=int(each["status"]),
            headers={str(name): str(value) for name, value in dict(each["headers"]).items()},
            body=gather(read(each["body"])) if each.get("indented") else read(each["body"]),
        )
        for each in entry["responses"]
    ]
    if not responses:
        raise ValueError(f"a call of {entry['operation']} has no response")
    path, service, operation, action = (
        str(entry[key]) for key in ("path", "service", "operation", "action")
    )
    return Call(path.lower(), service, operation, action, body), responses


def _files(contents: Contents) -> dict[str, bytes]:
    files = dict(_GIT_ATTRIBUTES)
    index = {
        "format": FORMAT,
        "version": VERSION,
        "note": contents.note,
        "address": contents.address,
        "settings": dict(sorted(contents.settings.items())),
        "calls": [_entry(call, contents.answers[call], files) for call in sorted(contents.answers)],
    }
    text = json.dumps(index, indent=2, ensure_ascii=False) + "\n"
    return files | {INDEX: text.encode(errors="backslashreplace")}


def _entry(call: Call, responses: list[Response], files: dict[str, bytes]) -> dict[str, Any]:
    """Add a call's files to `files`, and return its entry in the index."""
    name = call.name
    entry: dict[str, Any] = {
        key: getattr(call, key) for key in ("path", "service", "operation", "action")
    }
    if call.service != DOWNLOAD:
        entry["request"] = f"{name}.request.xml"
        files[entry["request"]] = call.body.encode()
    entry["responses"] = []
    stored: dict[bytes, dict[str, Any]] = {}
    for response in responses:
        if response.body not in stored:
            is_page = "html" in response.headers.get("Content-Type", "")
            extension = "bin" if call.service == DOWNLOAD else "html" if is_page else "xml"
            file = f"{name}.response{f'-{len(stored) + 1}' if stored else ''}.{extension}"
            indented = spread(response.body) if extension == "xml" else None
            files[file] = indented or response.body
            stored[response.body] = {"body": file, "indented": bool(indented)}
        head = {"status": response.status, "headers": dict(response.headers)}
        entry["responses"].append(head | stored[response.body])
    return entry
