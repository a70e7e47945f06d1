import re
import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sharepoint_ds._migrate.export.checkpoint import Checkpoint
from sharepoint_ds._migrate.export.manifest import Entry
from sharepoint_ds._migrate.export.names import MAX_PATH, Namer, library_path, safe_name

DEVICES = {"con", "prn", "aux", "nul"} | {f"{d}{n}" for d in ("com", "lpt") for n in range(10)}

PIECES = ["a", "A", ".", "..", " ", "/", "\\", ":", "con", "NUL", "é", "e\u0301", "\0", "\ud83d"]
PIECES += ["😀" * 40, "x" * 70, "語" * 50, ".txt", " (2)", "~1", "_long", "manifest.json"]
names = st.lists(st.sampled_from(PIECES) | st.characters(), max_size=6).map("".join)


def assert_legal(path):
    assert len(path.encode("utf-16-le")) // 2 <= MAX_PATH
    for name in path.split("/"):
        assert name
        assert name[-1] not in ". "
        assert not re.search(r'[<>:"\\|?*\x00-\x1f]', name)
        assert name.split(".")[0].rstrip().lower() not in DEVICES
        assert len(name.encode()) <= 255


def assert_distinct(paths):
    assert len({unicodedata.normalize("NFC", path).lower() for path in paths}) == len(paths)


@pytest.mark.parametrize(
    ("name", "safe"),
    [
        ("Shared Documents", "Shared Documents"),
        ("Café #1 100%.docx", "Café #1 100%.docx"),
        (".gitignore", ".gitignore"),
        ("Console.txt", "Console.txt"),
        ("../../etc/passwd", ".._.._etc_passwd"),
        ("C:\\boot.ini", "C__boot.ini"),
        ("..", "_"),
        ("", "_"),
        ("notes. ", "notes"),
        ("CON", "_CON"),
        ("nul .tar.gz", "_nul .tar.gz"),
        ("COM¹", "_COM¹"),
        ("REPORT~1.DOC", "REPORT_1.DOC"),
        ("a\x1b[2Jb", "a_[2Jb"),
        ("photo\u202egnp.exe", "photo_gnp.exe"),
    ],
)
def test_a_name_changes_only_where_it_must(name, safe):
    assert safe_name(name) == safe


def test_long_names_keep_their_extension_and_stay_apart():
    first, second = (safe_name("語" * 200 + end) for end in ("1.pdf", "2.pdf"))
    assert first != second
    assert re.fullmatch(r"語+-[0-9a-f]{8}\.pdf", first)
    assert_legal(first)


def test_names_that_a_file_system_would_confuse_are_numbered():
    wanted = ["plan.doc", "PLAN.doc", "plan (2).doc", "é", "e\u0301"]
    with Namer() as namer:
        paths = [namer.place("x", name, owner=name) for name in wanted]
    assert paths == ["x/plan.doc", "x/PLAN (2).doc", "x/plan (2) (2).doc", "x/é", "x/e\u0301 (2)"]


def test_a_file_too_deep_for_windows_moves_up():
    with Namer() as namer:
        path = library_path(namer, "Docs/files", ["d" * 100] * 3 + ["a.txt"], 7, is_folder=False)
    assert path == "Docs/files/_long/7/a.txt"


@given(st.lists(st.lists(names, min_size=1, max_size=4), max_size=12))
def test_any_library_gets_legal_distinct_paths(files):
    with Namer() as namer:
        paths = [
            library_path(namer, "L" * 121 + "/files", parts, item, is_folder=False)
            for item, parts in enumerate(files)
        ]
    folders = {path[: m.start()] for path in paths for m in re.finditer("/", path)}
    assert_distinct([*paths, *folders])
    for path in paths:
        assert_legal(path)


@given(st.lists(st.tuples(st.lists(names, max_size=3), names), max_size=10), st.integers(0, 10))
def test_lists_get_folders_of_their_own_even_when_found_in_a_later_run(lists, cut):
    found = [
        Entry(id=str(n), title=title, web="/".join(filter(None, web)), folder="")
        for n, (web, title) in enumerate(lists)
    ]
    empty = Checkpoint(options=None, started="", lists=[], all_found=False)
    first = empty.with_lists(found[:cut], all_found=False)
    second = first.with_lists(found, all_found=True)

    assert second.lists[: len(first.lists)] == first.lists
    paths = [entry.folder for entry in second.lists]
    webs = {path[: m.start()] for path in paths for m in re.finditer("/", path)}
    assert len(paths) == len(lists)
    assert_distinct([*paths, *webs, "manifest.json", ".sharepoint-ds"])
    for path in paths:
        assert_legal(f"{path}/attachments/2147483647/{'n' * 60}")
