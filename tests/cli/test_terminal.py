"""The command on a real pseudo-terminal."""

import re

import pytest
from rich.cells import cell_len

from sharepoint_ds.testing import Fault
from tests.cli.conftest import STYLE

HOSTILE = "a\x1b]0;b\x07\x9b2J\x08\u202e[red]c[/x]{d}:cat:"
HARMLESS = r"a\x1b]0;b\x07\x9b2J\x08\u202e[red]c[/x]{d}:cat:"


def lines_of(shown):
    return STYLE.sub("", shown).splitlines()


def test_the_demo_fits_and_shows_typed_items_and_hits(on_terminal):
    shown = on_terminal("demo")
    text = STYLE.sub("", shown)
    assert max(map(cell_len, text.splitlines())) <= 80
    assert "datetime.date(2024, 6, 14)" in text
    assert "Lookup(id=1, value='Floor pump')" in text
    assert "Cool bikes for the summer fleet" in text
    assert "\x1b[1;33mbikes" in shown


def test_a_wide_list_shows_what_matters_and_names_the_rest(on_terminal, fake):
    fake.lists["Tasks"].add_row({"Title": "日本語" * 30 + "\nend"})
    lines = lines_of(on_terminal("items", fake.url, "Tasks"))
    assert max(map(cell_len, lines)) <= 80
    assert lines[0].split()[:4] == ["ID", "Title", "Status", "Due"]
    assert re.match(r" 1  Replace the pump seal +Open +2024-06-14  Li Wen", lines[2])
    assert "…" in lines[12]
    assert lines[13] == "11 items"
    assert lines[14].startswith("No room for ")


def test_chosen_columns_are_never_left_out(on_terminal, fake):
    names = ["Title", "Status", "Due", "AssignedTo", "Asset", "Created", "Modified", "FileRef"]
    lines = lines_of(on_terminal("items", fake.url, "Tasks", "--select", ",".join(names)))
    assert [line.split()[0] for line in lines[:9]] == ["ID", *names]


def test_a_lone_item_is_shown_whole(on_terminal, fake):
    text = " ".join(STYLE.sub("", on_terminal("items", fake.url, "Tasks", "--limit", 1)).split())
    assert "Log The seal is cracked. A new one is on order." in text
    assert "Tags Repair; Safety" in text


@pytest.mark.slow
def test_a_console_that_is_not_unicode(on_terminal, fake):
    for arguments in (["items", fake.url, "Tasks", "--select", "AssignedTo"], ["demo"]):
        shown = on_terminal(*arguments, PYTHONIOENCODING="ascii")
        assert shown.isascii()
        assert "--  ---" in shown
        assert r"\u" not in shown


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        ("lists URL --recursive", 0),
        ("items URL T --select Title", 0),
        ("items URL T --select Title --format csv", 0),
        ("search URL hostile", 0),
        ("items URL Assets", 1),
    ],
)
def test_server_text_stays_text(on_terminal, fake, arguments, status):
    fake.add_list("T", rows=[{"Title": HOSTILE}] * 2)
    fake.add_web("w", title=HOSTILE).add_list(HOSTILE)
    fake.add_search_content(HOSTILE, f"hostile {HOSTILE}", Path=f"http://example.test/{HOSTILE}")
    fake.inject(Fault.soap(HOSTILE), when=lambda call: b"Assets" in call.body)
    text = STYLE.sub("", on_terminal(*arguments.replace("URL", fake.url).split(), status=status))
    assert not re.search("[\0-\x09\x0b-\x1f\x7f-\x9f\u202e]", text)
    assert "[red]c[/x]{d}:cat:" in text
    assert status or HARMLESS in text


def test_an_export_draws_bars_and_ends_with_a_summary(on_terminal, fake, tmp_path):
    fake.add_list("[/x]{y}\x1b]0;", rows=[{"Title": "x"}])
    shown = on_terminal("export", fake.url, tmp_path / "out", "--attachments")
    assert "━" in shown
    assert "\x1b]" not in shown
    assert r"[/x]{y}\x1b]0;" in shown
    assert lines_of(shown)[-1].startswith("Exported 22 items of 4 lists in ")
