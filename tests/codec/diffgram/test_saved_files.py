"""A DiffGram gives the same DataSet however an editor or a tool has saved it."""

import re
from xml.sax.saxutils import escape

import pytest
from lxml import etree

import sharepoint_ds as sp
from tests.codec.diffgram.canonical import GOLDEN

CASES = [
    "search-relevant",
    "search-multi-value",
    "relation-nested-changes",
    "namespace-column",
    "names-escaped",
    "mapping-simple-content",
    "rows-errors",
    "type-object",
    "type-sqlxml",
]


def indented(text, space="\t"):
    root = etree.fromstring(text.encode())
    etree.indent(root, space)
    return etree.tostring(root, encoding="unicode")


def other_prefixes(text):
    return re.sub(r"\b(xs|msdata|diffgr|msprop|xsi)(?=:[A-Za-z]|=)", r"my-\1", text)


def redeclared(text, encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>' + re.sub(r"^<\?xml.*?\?>", "", text)


SAVINGS = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "wrong declaration": lambda text: redeclared(text, "utf-16").encode(),
    "blank lines first": lambda text: f"\r\n\r\n{text}\r\n".encode(),
    "re-indented": lambda text: indented(text).encode(),
    "on one line": lambda text: re.sub(r">\n\s*<", "><", text).encode(),
    "crlf": lambda text: indented(text, "  ").replace("\n", "\r\n").encode(),
    "attributes on their own lines": lambda text: text.replace('" msdata:', '"\r\n msdata:'),
    "other prefixes": other_prefixes,
    "escaped in a string": lambda text: f"<string>{escape(text)}</string>",
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("case", CASES)
def test_the_same_dataset(case, saving):
    original = (GOLDEN / f"{case}.xml").read_bytes()
    assert sp.decode(SAVINGS[saving](original.decode())) == sp.decode(original)
