"""Runs the examples of the README and the manual against the demo site.

A page's Python blocks share one namespace, in which `sp`, `F` and `site` are defined. Shell blocks
run if they call `sharepoint-ds`. `<!-- not run -->` before a block skips it, and `<!-- output -->`
before a text block compares it with what the block above printed.
"""

import os
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import sharepoint_ds as sp
from sharepoint_ds.testing._fake.demo import demo_site

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(
    r"^(?: *<!-- (?P<note>[a-z ]+) -->\n+)? *```(?P<language>\w+)[^\n]*\n(?P<code>.*?)^ *```$",
    re.MULTILINE | re.DOTALL,
)


def examples(page):
    for block in BLOCK.finditer(page.read_text(encoding="utf-8")):
        code = textwrap.dedent(block["code"])
        if block["note"] == "output":
            yield "output", code
        elif block["note"] != "not run" and (
            block["language"] == "python"
            or (block["language"] == "sh" and code.startswith("sharepoint-ds"))
        ):
            yield block["language"], code


@pytest.mark.slow
@pytest.mark.parametrize("page", [p for p in PAGES if any(examples(p))], ids=lambda p: p.name)
def test_examples(page, tmp_path, monkeypatch, capfd, need_program):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    with demo_site() as fake, fake.connect() as site:
        monkeypatch.setenv("SHAREPOINT_URL", fake.url)
        monkeypatch.setenv("SHAREPOINT_USERNAME", fake.username)
        monkeypatch.setenv("SHAREPOINT_PASSWORD", fake.password)
        names = {"sp": sp, "F": sp.F, "site": site, "__name__": "example"}
        printed = ""
        for kind, code in examples(page):
            if kind == "output":
                assert printed == code
            elif kind == "python":
                exec(compile(code, page.name, "exec"), names)
            else:
                subprocess.run([need_program("bash"), "-euo", "pipefail", "-c", code], check=True)
            printed = capfd.readouterr().out


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = BLOCK.sub("", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []
